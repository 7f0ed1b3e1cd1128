cimport cython
from libcpp.vector cimport vector
from boxwood.intervals.arithmetic cimport Iv
from boxwood.intervals.interval cimport Interval
from boxwood.numerics.records cimport Rectangle

@cython.final
cdef class ComplexSystem:
    cdef int size
    cdef readonly int work                # of one evaluation and one factorisation
    cdef vector[int] degrees
    cdef vector[int] parents, factors     # a monomial is an earlier one times an unknown

    # Each row is a sum of coefficients times monomials: the equations, then the Jacobian's entries.
    cdef vector[int] starts, columns
    cdef vector[double] numbers
    cdef vector[Iv] coefficients

    cdef vector[double complex] monomials, values
    cdef vector[int] pivots
    cdef vector[Rectangle] monomial_ranges, ranges

    cdef void evaluate(self, double complex* point) noexcept
    cdef bint factorise(self) noexcept
    cdef void solve(self, double complex* side) noexcept
    cdef void refine(self, double complex* point) noexcept
    # Rounding is upward in these.
    cdef void enclose(self, Rectangle* box, int rows) noexcept
    cdef bint certify(self, double complex* point, Rectangle* box) except -1

cdef double size_of(double complex number) noexcept
cdef Rectangle plus_product(Rectangle total, Rectangle first, Rectangle second) noexcept
cdef Rectangle exactly(double complex number) noexcept
