from boxwood.intervals.arithmetic cimport Coefficient, Iv
from boxwood.intervals.interval cimport Interval, enclose
from boxwood.intervals.rounding cimport Nearest, Upward
from boxwood.kernel.space cimport Space
from boxwood.kernel.store cimport Store

cdef class View:
    # Rounding is upward. `write` is False when it leaves nothing.
    cdef Iv read(self, Store home) except *
    cdef bint write(self, Store home, Iv to) except -1

cdef class _Compiled(View):
    cdef tuple arguments

cdef class FloatView(_Compiled):
    cdef readonly object variable
    cdef int index

cdef class ConstantView(_Compiled):
    cdef Iv value

cdef class MinusView(_Compiled):
    cdef View inner

cdef class OffsetView(_Compiled):
    cdef View inner
    cdef Iv offset

cdef class ScaleView(_Compiled):
    cdef View inner
    cdef Iv factor

cpdef View as_view(item)
cdef Interval _exactly(number)
