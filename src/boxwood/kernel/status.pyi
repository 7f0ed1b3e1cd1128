from enum import IntFlag

class Status(IntFlag):
    FAILED = 0
    FIXPOINT = 1
    NO_FIXPOINT = 2
    SUBSUMED = 3

class Event(IntFlag):
    LOWER = 1
    UPPER = 2
    BOUNDS = 3
    ASSIGNED = 4

class Cost(IntFlag):
    CONSTANT = 0
    LINEAR = 1
    ITERATIVE = 2
    NESTED = 3
    SUBSYSTEM = 4
    PROBING = 5
    GLOBAL = 6
    LAST = 7
