cpdef enum Status:
    FAILED        # the space holds no solution
    FIXPOINT      # running again at once would change nothing
    NO_FIXPOINT   # running again might narrow more
    SUBSUMED      # every point of the box satisfies the constraint

# A propagator subscribes to a union of these.
cpdef enum Event:
    LOWER = 1
    UPPER = 2
    BOUNDS = 3
    ASSIGNED = 4  # the domain has become as narrow as the variable's precision

# The scheduler empties each class before it starts on the next.
cpdef enum Cost:
    CONSTANT      # a primitive of a few variables
    LINEAR        # one pass over an expression
    ITERATIVE     # many passes, or plain Python
    NESTED        # one probe for each alternative
    SUBSYSTEM     # a search of its own over a few variables
    PROBING       # several probes for each variable
    GLOBAL        # linear algebra on the whole system
    LAST
