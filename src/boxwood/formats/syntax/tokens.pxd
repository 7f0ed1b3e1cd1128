# Compiled only to spare the interpreter's overhead: every word of a file passes through here.
cdef class Tokens:
    cdef dict __dict__
    cdef readonly list words
    cdef public Py_ssize_t at, start

cdef bint is_in_a_name(Py_UCS4 character) noexcept
