import os

from boxwood.propagators.relaxation import LinearRelaxation
from boxwood.solver.strategies import *


def auto(home, system, settings):
    k = os.environ.get("K", "alr")
    home.threshold = 0.1
    if "a" in k:
        add(home, [ACID(system.unknowns, using=system.filters)])
    if "l" in k:
        add(home, [LinearRelaxation(system.relations)])
    add(home, newton(system, matrix="slopes"))
    return home, "smear"
