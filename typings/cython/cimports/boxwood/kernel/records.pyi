from dataclasses import dataclass

@dataclass
class Subscription:
    variable: int
    propagator: int
    events: int
    cost: int

END: int
IDLE: int
RUNNING: int
WOKEN: int
RESTING: int
RETIRED: int
COST_CLASSES: int
