# Compiled only to spare the interpreter's overhead: every posted constraint passes through here.
from libcpp.vector cimport vector
from boxwood.expressions.scalars cimport equals, key_of, plus, times
from boxwood.kernel.watch cimport count_steps

cdef class Graph:
    cdef readonly list nodes, defined_everywhere
    cdef readonly dict variables
    cdef dict numbers
    cdef vector[char] is_fixed      # by node: it depends on variables with a single value alone
    cdef vector[int] starts, edges  # the arguments of node n are edges[starts[n]:starts[n + 1]]
    cdef vector[char] is_reached    # scratch for `numbers_below`, all false outside it
    cdef object varying

    cpdef intern(self, operation, tuple arguments, tuple constants)
    cpdef with_arguments(self, number, arguments)
    cpdef variable(self, variable)
    cpdef node_of(self, dict form)
    cpdef dict form_at(self, number)
    cpdef form_of(self, expression, dict mentioned=*)
    cdef dict leaf(self, node, dict mentioned)
    cdef dict arithmetic(self, operation, dict left, dict right)
    cdef dict apply(self, node, list operands)
    cpdef dict sum(self, dict left, dict right)
    cdef bint vanishes(self, term, coefficient) except -1
    cpdef dict scaled(self, dict form, factor)
    cpdef factored(self, dict form)
    cpdef dict product(self, dict left, dict right)
    cpdef dict quotient(self, dict left, dict right)
    cpdef dict power(self, dict base, dict exponent)
    cpdef fixed_value(self, dict form)
    cpdef list below(self, roots)
    cdef vector[int] numbers_below(self, roots) except *

cpdef bint is_total(operation, tuple constants) except -1
cdef dict reuses_in(expression)
cpdef constant_in(dict form)
