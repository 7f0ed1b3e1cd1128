# Compiled only to spare the interpreter's overhead: every word of a file passes through here.
from boxwood.formats.syntax.tokens cimport Tokens

cdef class Bracket:
    cdef readonly object at, close, subject
    cdef readonly list outer_operators, separators

cdef class Parser:
    cdef readonly Tokens tokens
    cdef readonly list words, hidden, disputed_signs
    cdef readonly dict meanings, balls
    cdef readonly set local_names
    cdef readonly object language, watch
    cdef public list code
    cdef list operators, brackets
    cdef dict infix
    cdef bint has_arrays
    cdef Py_ssize_t open_diffs

    cdef bint operand(self) except -1
    cdef bint prefix(self, Py_ssize_t at) except -1
    cdef bint follower(self) except -1
    cdef open(self, Py_ssize_t at, close, subject)
    cdef release(self, int precedence)
    cdef bint close_or_separate(self, Py_ssize_t at) except -1
