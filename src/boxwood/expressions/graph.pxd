# Compiled only to spare the interpreter's overhead: every posted constraint passes through here.
cimport cython

@cython.final
cdef class Graph:
    cdef readonly list nodes, defined_everywhere
    cdef readonly dict variables
    cdef dict numbers
