cimport cython
from boxwood.intervals.arithmetic cimport FloatState

@cython.freelist(8)
cdef class Upward:
    cdef FloatState saved

cdef class Nearest(Upward):
    pass
