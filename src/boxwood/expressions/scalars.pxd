# Compiled only to spare the interpreter's overhead: every coefficient passes through here.
from boxwood.expressions.rationals cimport in_lowest_terms, rational_product, rational_sum, reciprocal, terms_of
from boxwood.intervals.interval cimport enclose

cpdef scalar_of(number)
cpdef interval_of(scalar)
cpdef plus(a, b)
cpdef times(a, b)
cpdef key_of(scalar)
cpdef bint equals(scalar, int whole) except -1
cdef _bits(number)
cdef _tidy(number)
