cimport cython
from libcpp.vector cimport vector
from boxwood.intervals.arithmetic cimport Iv
from boxwood.intervals.box_list cimport BoxList
from boxwood.intervals.rounding cimport Upward
from boxwood.numerics.complex_system cimport ComplexSystem
from boxwood.numerics.records cimport Rectangle

@cython.final
cdef class Homotopy:
    cdef ComplexSystem system
    cdef object tracker
    cdef int size
    cdef long long own_work
    cdef readonly BoxList roots    # disjoint, and each with one root: real and imaginary sides in turn

    cdef bint is_at_a_root(self, vector[double complex] point) except -1
    cdef bint is_known(self, vector[Iv] sides) except -1
