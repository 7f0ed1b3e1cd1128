# The C++ arithmetic, as compiled modules see it. The headers give the contracts.

cdef extern from "boxwood/intervals/rounding.hpp" nogil:
    const bint BOXWOOD_VECTOR

cdef extern from "boxwood/intervals/arithmetic.hpp" namespace "boxwood" nogil:
    bint has_avx2()
    bint has_avx512()
    const double INF

    cdef cppclass FloatState:
        pass
    FloatState float_state()
    void restore(FloatState)
    void round_upward()
    void round_to_nearest()

    double step_up(double)
    double step_down(double)
    double without_signed_zero(double)

    cdef cppclass Iv:
        Iv()
        Iv(double point)
        Iv(double lo, double hi)
        double lo()
        double hi()
        double width()
        double magnitude()
        double mignitude()
        double midpoint()
        bint is_empty()
        bint is_point()
        bint is_bounded()
        bint can_split()
        bint contains(double)
        bint inside(Iv)
        bint strictly_inside(Iv)
        bint meets(Iv)
        bint equals(Iv)
        Iv operator-()
        Iv operator+(Iv)
        Iv operator-(Iv)
        Iv operator*(Iv)
        Iv operator/(Iv)
        Iv operator&(Iv)
        Iv operator|(Iv)

    Iv empty()
    Iv entire()
    Iv scale(Iv x, double factor)
    Iv square(Iv)
    Iv product_of(double a, double b)
    double share_lost(Iv before, Iv after)
    Iv project_factor(Iv product, Iv factor, Iv x)
    Iv project_square(Iv y, Iv x)

    cdef cppclass Coefficient:
        Coefficient()
        Coefficient(Iv)
        Iv value()
        Iv times(Iv)
        Iv divide(Iv)

    Coefficient coefficient_in_any_mode(Iv)

    const int PARTIAL, DEFINED, CONTINUOUS

    cdef cppclass Rules:
        const char* name
        int arity
        Iv value(Iv x, Iv y) const
        int regularity(Iv x, Iv y) const
        Iv project(Iv x, Iv y, Iv z) const
        Iv project_second(Iv x, Iv y, Iv z) const
        Iv slope(Iv x, Iv y, Iv z) const
        Iv slope_second(Iv x, Iv y, Iv z) const
        Iv curvature(Iv x, Iv y, Iv z) const

ctypedef const Rules* RulesPointer
