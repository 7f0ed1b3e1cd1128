# Compiled only to spare the interpreter's overhead: every node of a model passes through here.
from libcpp.vector cimport vector
from boxwood.expressions.scalars cimport key_of, times
from boxwood.tapes.graph cimport Graph

cdef class CommonSubexpressions:
    cdef object home, watch
    cdef Graph graph

    cdef dict without(self, dict form, dict common)
    cdef vector[char] shared_among(self, list roots, list below) except *

cdef list terms_in(dict form)
cdef dict commonest_terms(list forms)
cdef Py_ssize_t saving(dict form, dict common) except? -1
