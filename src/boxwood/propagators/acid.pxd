cimport cython
from boxwood.kernel.probe cimport Probe
from boxwood.kernel.store cimport Store
from boxwood.propagators.cid cimport ThreeBCID
from boxwood.numerics.smear cimport Smear

@cython.final
cdef class LearningState:
    cdef long long calls, useful
    cdef int treated

cdef class ACID(ThreeBCID):
    cdef int learning, cycle
    cdef double gain

    cdef int revise(self, Store home) except -1

cdef class VectorisedACID(ACID):
    cdef list tapes

    cdef bint treat(self, Probe probe, int variable, int turn, double* ratio) except -1
