from libcpp.vector cimport vector
from boxwood.branchers.records cimport Edge
from boxwood.intervals.arithmetic cimport Iv
from boxwood.intervals.rounding cimport Upward
from boxwood.kernel.store cimport Store
from boxwood.propagators.disjunction cimport Disjunction

cdef double sweep(vector[Edge] edges, vector[int] counts, Iv domain, double* cut) except -1
