cimport cython
from libcpp.vector cimport vector
from boxwood.intervals.arithmetic cimport Iv
from boxwood.intervals.rounding cimport Nearest

@cython.final
cdef class Workspace:
    cdef readonly long long propagations
    cdef readonly long long work
    cdef long long next_poll
    cdef public object watch, observer
    cdef readonly dict memory
    cdef vector[Iv] scratch    # for a propagator that does not probe, while it runs
    cdef list probes    # one for each depth of nesting

    cdef int spend(self, long long work) except -1
    cdef int poll(self) except -1
