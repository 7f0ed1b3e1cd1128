# Compiled only to spare the interpreter's overhead: every exact coefficient passes through here.
cpdef tuple terms_of(number)
cdef bint is_short(number, long long* top, long long* bottom) except -1
cdef bint fits(number, long long* value) except -1
cpdef rational_sum(a, b)
cpdef rational_product(a, b)
cdef reduced(long long top, long long bottom)
cpdef in_lowest_terms(numerator, denominator)
cpdef reciprocal(number)
