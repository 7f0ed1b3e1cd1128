cdef struct Subscription:
    int variable
    int propagator
    short events
    short cost

# A propagator's entry in Store.links: one of these, or the index of the next in its queue.
cdef enum:
    END = -1        # queued, and last of its cost class
    IDLE = -2
    RUNNING = -3
    WOKEN = -4      # running, and woken by its own narrowing
    RESTING = -5    # has had its one run of this propagation
    RETIRED = -6    # subsumed

cdef enum:
    COST_CLASSES = 8
