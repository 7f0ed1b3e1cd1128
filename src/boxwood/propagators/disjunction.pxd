cimport cython
from libcpp.vector cimport vector
from boxwood.intervals.arithmetic cimport Iv
from boxwood.intervals.box cimport Box
from boxwood.kernel.network cimport Network
from boxwood.kernel.probe cimport Probe
from boxwood.kernel.propagator cimport Propagator
from boxwood.kernel.store cimport Store

# The alternatives not yet refuted in a space, and the box that each leaves. Spaces share these,
# so one never changes once it is stored.
@cython.final
cdef class Survivors:
    cdef vector[int] alive
    cdef vector[Iv] sides    # for each in turn, one for each of its variables

cdef class Disjunction(Propagator):
    cdef readonly object formula
    cdef list networks, equations    # by alternative; a row of a table has no network
    # The variables of alternative a are places[starts[a]:starts[a + 1]], as places in `scope`.
    cdef vector[int] scope, starts, places
    cdef Survivors initial
    cdef vector[Iv] entailing    # the cells of a table, rounded inward

    cdef int add_alternative(self, variables, Box box, place_of) except -1
    cdef Survivors survivors(self, Store home)
    # Rounding is upward in these.
    cdef int revise(self, Store home) except -1
    cdef int check_row(self, Store home, int row) noexcept
    cdef int attempt(self, Probe probe, int alternative, Iv* sides) except -1
    cdef bint narrow_to_hull(self, Store home, Survivors survivors) except -1
    cdef vector[vector[Iv]] projections(self, Store home) except *
