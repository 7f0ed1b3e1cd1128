cimport cython
from libcpp.vector cimport vector

@cython.final
cdef class Model:
    cdef list variables, branchers
    cdef dict constraints
    cdef object objective
    # By variable. An absolute precision below zero stands for the space's `eps`.
    cdef vector[double] absolute_precision, relative_precision

    cdef Model copy(self)
