cimport cython
from boxwood.intervals.arithmetic cimport Iv, RulesPointer

@cython.final
@cython.freelist(64)
cdef class Interval:
    cdef Iv value    # an empty value is always [inf, -inf]

@cython.final
cdef class Operation:
    cdef RulesPointer rules
    cdef readonly str name
    cdef readonly int arity
    cdef Interval second(self, Interval x, y)

cdef Interval wrap(Iv value)
cpdef Interval enclose(number)
