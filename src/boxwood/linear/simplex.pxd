cimport cython
from libcpp.vector cimport vector
from boxwood.intervals.lanes cimport Row

@cython.final
cdef class Simplex:
    # Variables 0 to columns - 1 are the columns; variable columns + r is the value of row r.
    cdef int rows, columns
    cdef vector[double] lower, upper, point

    # Row r gives variable basic[r] as a combination of the variables in `free`.
    cdef double* tableau
    cdef int stride            # doubles from one row to the next
    cdef vector[Row] storage   # of the tableau, whose rows are whole registers
    cdef vector[double] up, down    # by place in `free`: how far the variable can move
    cdef vector[int] basic, free
    cdef vector[int] place    # r for a basic variable; -1 - k for free[k]
    cdef vector[double] multipliers
    cdef long long work

    cdef void reset(self, int rows, int columns) except *
    cdef bint enforce(self, int row, double lower, double upper) noexcept
    cdef bint push(self, int variable, double direction, double goal) noexcept
    cdef void note_room(self, int variable) noexcept
    cdef int entering(self, int row, double direction) noexcept
    cdef void move(self, int column, double direction) noexcept
    cdef void exchange(self, int row, int column) noexcept
    cdef void explain(self, int variable) except *
