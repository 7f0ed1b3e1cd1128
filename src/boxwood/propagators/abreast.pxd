cimport cython
from libcpp.vector cimport vector
from boxwood.intervals.arithmetic cimport Iv
from boxwood.intervals.lanes cimport Lanes
from boxwood.kernel.store cimport Store
from boxwood.tapes.records cimport Excerpt, Step, Term
from boxwood.tapes.tape cimport Tape

@cython.final
cdef class Abreast:
    cdef vector[Excerpt] relations
    cdef vector[Step] steps
    cdef vector[Term] terms
    cdef vector[int] inputs            # the slots of each relation's variables
    cdef vector[int] variables         # by slot: the index in the space
    cdef dict slots                    # the inverse
    cdef vector[vector[int]] readers   # by slot: the relations
    cdef int first_step                # the slot of each tape's first step

    cdef vector[Lanes] values, evaluated, prefixes
    cdef vector[Lanes] announced       # by slot: the domain when its readers were last woken
    cdef vector[Lanes] calls           # three to a call: its last arguments, and its value on them
    cdef double patience               # revisions for each relation that a slicing reaches
    cdef int alive                     # a bit for each lane that is not refuted
    cdef vector[int] queue             # relations, those that have had their turn too
    cdef vector[int] loaded            # the slots of the variables that have been reached
    cdef vector[char] is_loaded, is_queued, is_visited

    cdef int add(self, Tape tape) except -1
    cdef void clear(self) noexcept
    cdef inline int load(self, Iv* domains, int slot) except -1
    cdef inline int wake(self, int slot, int cause) except -1
    cdef int propagate(self, Store home) except -1
    cdef inline int announce(self, Excerpt* relation, int index) except -1
    cdef inline void forward(self, Excerpt* relation) noexcept
    cdef inline void backward(self, Excerpt* relation) noexcept
    cdef void call(self, Step* step, Lanes* value) noexcept
    cdef void project(self, Step* step, Lanes* value, int lanes) noexcept
    cdef double narrow_to_hull(self, Store home) except -2
