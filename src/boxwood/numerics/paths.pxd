cimport cython
from libcpp.vector cimport vector
from boxwood.intervals.lanes cimport Complexes, Row
from boxwood.numerics.complex_system cimport ComplexSystem

@cython.final
cdef class PathTracker:
    cdef ComplexSystem system
    cdef int size
    cdef readonly long long work
    cdef double complex twist
    cdef double aim

    # The last two points of the paths, with their tangents, and the next.
    cdef vector[Complexes] earlier, earlier_slope, point, slope, trial, trial_slope
    cdef vector[Complexes] monomials
    cdef vector[Complexes] matrix    # rows of the Jacobian, each followed by two right-hand sides
    # By lane: where the path is, its next step and its last, and how many it has tried.
    cdef vector[double] rests, steps, lasts
    cdef vector[int] tries

    cdef int start(self, int lane, path) except -1
    cdef void predict(self) noexcept
    cdef Row correct(self) noexcept
    cdef void evaluate(self, Row rest) noexcept
    cdef void solve(self) noexcept
    cdef int judge(self, int lane, double first, double second) noexcept
    cdef void accept(self, Row lanes) noexcept
