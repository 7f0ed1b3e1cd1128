from libcpp.vector cimport vector
from boxwood.intervals.rounding cimport Nearest, Upward
from boxwood.kernel.records cimport Subscription
from boxwood.kernel.store cimport Store

cdef class Propagator:
    cdef readonly tuple variables
    cdef vector[Subscription] subscribed    # for each variable; a network fills in the rest
    cdef readonly int cost
    cdef public bint once, repeats
    cdef bint scripted    # `propagate` is overridden in Python
    cdef public dict _posted_with    # a copy of its attributes, from before any run could change them
    cdef tuple recipe     # builds it again: the compiled class, its arguments, perhaps keywords

    cdef int set_up(self, list variables, int cost) except -1
    cdef int set_up_on_bounds(self, list variables, vector[int] indices, int cost) except -1

    # The filtering rule of a compiled propagator. Rounding is upward.
    cdef int revise(self, Store home) except -1
    cdef int run(self, Store home) except -1
