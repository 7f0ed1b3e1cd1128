cimport cython
from libcpp.vector cimport vector
from boxwood.intervals.arithmetic cimport Iv
from boxwood.intervals.box cimport Box
from boxwood.intervals.interval cimport Interval, enclose
from boxwood.intervals.rounding cimport Upward
from boxwood.kernel.choice cimport Choice
from boxwood.kernel.divider cimport Divider
from boxwood.kernel.network cimport Network
from boxwood.kernel.propagator cimport Propagator
from boxwood.kernel.store cimport Store
from boxwood.kernel.workspace cimport Workspace

cdef class Space(Store):
    # What each variable is allowed, rounded inward: its declared domain less what scripts and
    # choices took away. Propagation leaves it alone. A certified root must lie inside.
    cdef vector[Iv] allowed
    cdef bint owns_model

    cdef int check_idle(self) except -1
    cdef int own_model(self) except -1
    cdef bint tell(self, int variable, Iv to) except -1
    cdef Divider divider(self, int brancher)
    cpdef Space fork(self)
    cpdef declare(self, constraint)

    # Rounding is upward in these.
    cdef int open_brancher(self) except -2
    cdef Choice choice_by(self, int brancher)
    cdef int enter(self, Choice choice, int alternative) except -1
    cdef int narrow_to(self, Choice choice, int alternative) except -1
