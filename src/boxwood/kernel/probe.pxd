cimport cython
from libcpp.vector cimport vector
from boxwood.intervals.arithmetic cimport Iv
from boxwood.kernel.network cimport Network
from boxwood.kernel.space cimport Space
from boxwood.kernel.store cimport Store

@cython.final
cdef class Probe:
    cdef Space scratch
    cdef Store home

    # The hull of the outcomes kept so far. Only a variable that every one of them narrowed can be
    # narrowed in the hull, so the first outcome's variables are the candidates.
    cdef int outcomes
    cdef vector[int] candidates
    cdef vector[Iv] hull
    cdef double gain    # the shares of their widths that domains have lost to hulls, summed
    cdef double size, shrinkage    # home's, and what the outcomes have lost of it in all

    cdef void use(self, Network network) except *
    cdef void undo(self) noexcept
    cdef bint holds_on(self, int variable, Iv piece) except -1
    cdef bint holds(self) except -1
    cdef void keep(self) except *
    cdef double size_ratio(self) noexcept
    cdef bint narrow_to_hull(self) except -1

cdef double size(Iv domain) noexcept
cdef Probe open_probe(Store home, Network network, double threshold)
