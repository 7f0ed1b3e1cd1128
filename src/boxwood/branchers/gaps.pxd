from libcpp.vector cimport vector
from boxwood.intervals.arithmetic cimport Iv
from boxwood.intervals.rounding cimport Upward
from boxwood.kernel.store cimport Store
from boxwood.propagators.disjunction cimport Disjunction

cdef class Coverage:
    cdef readonly int variable
    cdef readonly object disjunction
    cdef readonly double largest_gap, all_gaps, overlap, width
    cdef Iv domain
    cdef vector[double] starts, ends    # of the pieces, each sorted

    cdef void measure(self, vector[Iv] pieces) except *
