# Several intervals side by side, as compiled modules see them. The header gives the contracts.

from boxwood.intervals.arithmetic cimport Coefficient, Iv

cdef extern from "boxwood/intervals/lanes.hpp" namespace "boxwood" nogil:
    const int LANES, ALL_LANES

    cdef cppclass Lanes:
        Lanes()
        Lanes(Iv each)
        Iv at(int lane)
        void set(int lane, Iv x)
        int are_empty()
        int inside(Lanes)
        int equal(Lanes)
        bint spans(Iv x, int lanes)
        int narrower(Lanes, double share)
        Lanes operator+(Lanes)
        Lanes operator-(Lanes)
        Lanes operator*(Lanes)
        Lanes operator&(Lanes)

    Lanes times(Coefficient, Lanes)
    Lanes divided(Lanes, Coefficient)
    Lanes squares(Lanes)
    Lanes project_squares(Lanes y, Lanes x)
    Lanes project_factors(Lanes product, Lanes factor, Lanes x)

    # Plain floating point.
    cdef cppclass Row:
        Row()
        double at(int lane)
        void set(int lane, double number)
        int bits()
        Row operator+(Row)
        Row operator-(Row)
        Row operator*(Row)
        Row operator/(Row)

    cdef cppclass Complexes:
        Row real, imag
        Complexes()
        Complexes(double real, double imag)
        Complexes operator+(Complexes)
        Complexes operator-(Complexes)
        Complexes operator*(Complexes)
        Complexes operator*(Row)
        Complexes inverse()
        Row size()    # |real| + |imag|

    Row filled(double number)
    Row below(Row, Row)    # a truth in each lane
    Complexes where(Row truth, Complexes, Complexes)
