cimport cython
from libcpp.vector cimport vector
from boxwood.expressions.scalars cimport interval_of
from boxwood.tapes.graph cimport Graph, is_total
from boxwood.tapes.records cimport Step, Term
from boxwood.intervals.arithmetic cimport Iv
from boxwood.intervals.box cimport Box
from boxwood.intervals.interval cimport Interval, Operation
from boxwood.intervals.rounding cimport Upward

@cython.final
cdef class Tape:
    cdef readonly list variables, mentioned    # the latter has those that cancel out too
    cdef readonly str sense
    cdef readonly bint is_equation, is_linear, repeats_a_variable
    cdef readonly bint calls_back    # a step is a function in Python
    cdef Iv target              # the closure of the values that satisfy the relation
    cdef bint excludes_zero, has_cases
    cdef int arity, root
    cdef readonly int work
    cdef vector[int] inputs     # the variable in each of the first slots
    cdef vector[int] uses       # by slot: 1, or 2 if more than one path leads to it from the root
    cdef vector[char] is_nonlinear    # by slot: it is below a step that is not a sum
    cdef vector[Step] steps
    cdef list operations        # which own the rules that the steps point to
    cdef vector[Term] terms

    # Scratch, by slot and by term. No Python code runs between writing and reading it.
    cdef vector[Iv] values, evaluated, centres, adjoints
    cdef vector[Iv] prefixes    # after those of the terms, two cases for each step if any has cases

    cdef int add_node(self, Graph graph, int number, vector[int]* places) except -1
    cdef int add_sum(self, tuple constants, vector[int]* slots) except -1
    cdef int add_step(self, int kind, operation, int first, int second, bint total) except -1
    cdef vector[int] arguments_of(self, int slot) except *
    cdef vector[int] slots_below(self, int root) except *
    cdef void count_uses(self) except *
    cdef void count_use(self, int argument, int slot, bint is_sum) noexcept

    # Rounding is upward in all of these.
    cdef void load(self, Iv* domains) noexcept
    cdef bint forward(self) noexcept
    cdef Iv over_cases(self, int slot) noexcept
    cdef Iv supposing(self, int fixed, double whole, int last) noexcept
    cdef Iv possible_cases(self, int slot) noexcept
    cdef bint backward(self, Iv value) noexcept
    cdef int regularity(self) noexcept
    cdef void differentiate(self, bint around_centres) noexcept
    cdef bint refutes(self, Iv value) noexcept
    cdef bint entails(self, Iv value) noexcept
    cdef bint evaluate_on(self, Box box) except -1

cdef size_t place_of(int number, vector[int]* numbers) noexcept
cdef Iv target_of(str sense) except *
