# Compiled only to spare the interpreter's overhead: every exact coefficient passes through here.
from boxwood.expressions.records cimport Short

cpdef tuple terms_of(number)
cdef Short short_terms_of(number) except *
cdef bint fits(number, long long* value) except -1
cpdef rational_sum(a, b)
cpdef rational_product(a, b)
cdef reduced(long long top, long long bottom)
cpdef in_lowest_terms(numerator, denominator)
cpdef reciprocal(number)
