# %% [markdown]
# # 9. Writing a propagator and a brancher
#
# A propagator names its variables and overrides `propagate`. It has one duty: never remove a
# solution. So compute with intervals, which round outward, and not with floats.
#
# This one keeps a point within a distance of the origin, in the taxicab metric.

# %%
import math
from collections.abc import Callable

import matplotlib.pyplot as plt

import boxwood as bw
from boxwood.testing import check_propagator


class Diamond(bw.Propagator):
    """|x| + |y| <= radius."""

    def __init__(self, x: bw.FloatVar, y: bw.FloatVar, radius: int) -> None:
        super().__init__([x, y], cost=bw.Cost.CONSTANT)
        self.x, self.y, self.radius = x, y, radius

    def propagate(self, home: bw.Space) -> bw.Status:
        for one, other in [(self.x, self.y), (self.y, self.x)]:
            room = (self.radius - abs(home[other])).hi
            if room < 0 or not home.intersect(one, bw.Interval(-room, room)):
                return bw.Status.FAILED
        if (abs(home[self.x]) + abs(home[self.y])).hi <= self.radius:
            return bw.Status.SUBSUMED  # true of the whole box: never run again, and prove it inner
        return bw.Status.NO_FIXPOINT


# %% [markdown]
# The harness tries it on many boxes, against a definition in exact fractions.

# %%
check_propagator(
    lambda x, y: Diamond(x, y, 2), lambda x, y: abs(x) + abs(y) <= 2, [(-3, 3), (-3, 3)]
)

# %% [markdown]
# A brancher says whether it has work left, and if so how to divide the space. The alternatives must
# cover every solution. This one cuts the widest domain in three.


# %%
class Thirds(bw.Brancher):
    def __init__(self, *variables: bw.FloatVar) -> None:
        self.variables = variables

    def status(self, home: bw.Space) -> bool:
        return not all(map(home.is_assigned, self.variables))

    def choice(self, home: bw.Space) -> bw.Choice:
        widest = max(self.variables, key=lambda variable: home[variable].width)
        domain = home[widest]
        cuts = [domain.lo + domain.width / 3, domain.hi - domain.width / 3]
        return bw.Choice.split(widest, domain, cuts)


# %% [markdown]
# Both work with everything else: here, with an ordinary constraint and `solve`.

# %%
home = bw.Space()
x, y = bw.FloatVar(home, -3, 3, "x"), bw.FloatVar(home, -3, 3, "y")
bw.post(home, [Diamond(x, y, 2), x**2 + y**2 >= 1])
home.branch(Thirds(x, y))
bw.plot.boxes(bw.solve(home, eps=0.1, strategy="hc4")).set_aspect("equal")
plt.show()

# %% [markdown]
# ## Exercise
#
# Write a propagator `Gap(x, y)` for x + 1 <= y.


# %%
def check(kind: Callable[[bw.FloatVar, bw.FloatVar], bw.Propagator]) -> None:
    check_propagator(kind, lambda x, y: x + 1 <= y, [(-4, 4), (-4, 4)])
    space = bw.Space()
    x, y = bw.FloatVar(space, 0, 5), bw.FloatVar(space, 0, 5)
    bw.post(space, kind(x, y))
    space.propagate()
    assert space.box == bw.Box([(0, 4), (1, 5)]), f"it leaves {space.box}"
    print("Right.")


# %% [markdown]
# ## Worked answer
#
# Each variable bounds the other on one side. The float `home[x].lo + 1` might round up and lose a
# solution, so add first and take the bound after.


# %%
class Gap(bw.Propagator):
    def __init__(self, x: bw.FloatVar, y: bw.FloatVar) -> None:
        super().__init__([x, y], cost=bw.Cost.CONSTANT)
        self.x, self.y = x, y

    def propagate(self, home: bw.Space) -> bw.Status:
        x, y = self.x, self.y
        if not (
            home.intersect(y, bw.Interval((home[x] + 1).lo, math.inf))
            and home.intersect(x, bw.Interval(-math.inf, (home[y] - 1).hi))
        ):
            return bw.Status.FAILED
        return bw.Status.SUBSUMED if (home[x] + 1).hi <= home[y].lo else bw.Status.NO_FIXPOINT


check(Gap)
