from libcpp.vector cimport vector
from boxwood.intervals.arithmetic cimport Iv
from boxwood.kernel.network cimport Network
from boxwood.kernel.probe cimport Probe
from boxwood.kernel.propagator cimport Propagator
from boxwood.kernel.store cimport Store

cdef class Slicing(Propagator):
    cdef readonly list sliced_variables
    cdef dict options
    cdef vector[int] sliced
    cdef Network network      # the sub-filter; None for the cheaper propagators of the space
    cdef double threshold, precision, share
    cdef int per_node

    cdef int revise(self, Store home) except -1
    cdef Probe probe(self, Store home)
    cdef bint treat(self, Probe probe, int variable, int turn, double* ratio) except -1
    cdef bint has_settled(self, Store home, vector[Iv] before) noexcept

cdef Iv slice_of(Iv domain, int index, int count) noexcept
