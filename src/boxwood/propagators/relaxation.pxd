cimport cython
from libcpp.vector cimport vector
from boxwood.tapes.tape cimport Tape
from boxwood.intervals.arithmetic cimport Iv
from boxwood.linear.systems cimport SparseRows
from boxwood.linear.simplex cimport Simplex
from boxwood.kernel.propagator cimport Propagator
from boxwood.kernel.store cimport Store
from boxwood.tapes.affine cimport AffineSystem

cdef class LinearRelaxation(Propagator):
    cdef list relations

    cdef int revise(self, Store home) except -1

@cython.final
cdef class LinearProgram:
    cdef AffineSystem system
    cdef Simplex simplex
    cdef vector[double] scales    # by row
    cdef vector[Iv] combined      # by column
    cdef vector[int] open_bounds  # 2 * column for a lower bound, and one more for an upper
    cdef double last_work         # of the workspace, at which this contraction gives up

    # Rounding is upward in all of these.
    cdef bint contract(self, Store home) except -1
    cdef bint is_feasible(self, Store home) except -1
    cdef int take_nearest_bound(self) noexcept
    cdef Iv combine(self, int variable) except *
