# Compiled only to spare the interpreter's overhead: every step of exact algebra is paid for here.
from boxwood.expressions.rationals cimport terms_of

cdef class WorkBudget:
    cdef public double limit, spent
    cdef public object watch
    cdef double next_look

cpdef double length_factor(double bits) except -1
