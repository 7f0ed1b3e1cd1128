cimport cython
from libcpp.vector cimport vector
from boxwood.kernel.propagator cimport Propagator
from boxwood.kernel.records cimport Subscription

@cython.final
cdef class Network:
    cdef readonly list propagators
    cdef dict places    # each propagator's index
    cdef vector[int] costs
    # The subscribers of a variable are in buckets[variable & mask]. A plain table by variable
    # would make each of many small networks as large as the whole model.
    cdef vector[vector[Subscription]] buckets
    cdef int mask
    cdef int subscriptions, largest_variable
    cdef bint watches_assignment
    cdef dict cheaper

    cdef int add(self, Propagator propagator) except -1
    cdef void make_room(self, Propagator propagator) except *
    cdef Network copy(self)
    cdef Network cheaper_than(self, int cost)
