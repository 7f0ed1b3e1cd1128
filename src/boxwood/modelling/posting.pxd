# Compiled only to spare the interpreter's overhead: every constraint passes through here.
from boxwood.kernel.space cimport Space

cpdef list filters_for(relation, consistency)
cdef list _conjuncts_and_globals(formula)
cdef _check_variables(Space home, formula)
cdef _as_formula(home, item)
