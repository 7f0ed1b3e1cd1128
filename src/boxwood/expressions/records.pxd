# A fraction in machine integers.
cdef struct Short:
    long long top, bottom
