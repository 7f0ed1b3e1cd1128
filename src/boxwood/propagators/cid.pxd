from libcpp.vector cimport vector
from boxwood.kernel.probe cimport Probe
from boxwood.kernel.store cimport Store
from boxwood.propagators.slicing cimport Slicing

cdef class CID(Slicing):
    cdef vector[int] schedule

    cdef bint treat(self, Probe probe, int variable, int turn, double* ratio) except -1

cdef class ThreeB(Slicing):
    cdef int slices

    cdef bint treat(self, Probe probe, int variable, int turn, double* ratio) except -1

cdef class ThreeBCID(Slicing):
    cdef int slices, middle_slices

    cdef bint treat(self, Probe probe, int variable, int turn, double* ratio) except -1

cdef int first_survivor(Probe probe, int variable, int slices, int start, int stop) except -2
cdef bint conclude(Probe probe, double* ratio) except -1
