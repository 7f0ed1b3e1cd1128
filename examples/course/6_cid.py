# %% [markdown]
# # 6. Constructive interval disjunction
#
# Propagation looks at one constraint at a time, so it stalls once each constraint, alone, touches
# every side of the box. CID (Trombettoni and Chabert, "Constructive Interval Disjunction") gets
# further without branching. It cuts one domain into slices, propagates *all* the constraints on
# each, and keeps the hull of what is left.

# %%
import matplotlib.pyplot as plt
import numpy as np

import boxwood as bw

home = bw.Space()
x, y = bw.FloatVar(home, -4, 4, "x"), bw.FloatVar(home, -4, 4, "y")
bw.post(home, [bw.abs(x + y) <= 1, bw.abs(x - y) <= 1])
home.propagate()
print("propagation:", home.box)

ax = bw.plot.cid(home, x, y, slices=5)
ax.plot([1, 0, -1, 0, 1], [0, 1, 0, -1, 0], "k")
plt.show()

# %% [markdown]
# The hull narrows every variable, not just the sliced one. *Shaving* (3B) only drops refuted slices
# from the ends of that one, and leaves the rest to propagation. Compare what they make of y.

# %%
for propagator in (bw.ThreeB([x], slices=5), bw.CID([x], slices=5)):
    space = home.clone()
    bw.post(space, propagator)
    space.propagate()
    print(propagator, space.box)

# %% [markdown]
# ## Does it pay?
#
# A node costs more, and there are fewer of them. Compare the strategies on Broyden's tridiagonal
# system. `3bcid` shaves first and takes the hull after; `acid` learns how many variables to slice.

# %%
broyden = bw.Space()
v = bw.FloatVar.array(broyden, 10, -100, 100, "v")
padded = np.concatenate([[0], v, [0]])
bw.post(broyden, (3 - 2 * v) * v - padded[:-2] - 2 * padded[2:] + 1 == 0)
for strategy in ("hc4", "cid", "3bcid", "acid"):
    statistics = bw.solve(broyden, strategy=strategy).statistics
    print(f"{strategy:6} {statistics.nodes:6} nodes {statistics.propagations:8} propagations")

# %% [markdown]
# ## Exercise
#
# Two numbers cannot differ by at least 1 while their squared difference is at most 1/4. Propagation
# does not see it. Find a propagator that refutes this space without any search.

# %%
puzzle = bw.Space()
a, b = bw.FloatVar(puzzle, -4, 4, "a"), bw.FloatVar(puzzle, -4, 4, "b")
bw.post(puzzle, [bw.abs(a - b) >= 1, (a - b) ** 2 <= 0.25])
assert puzzle.propagate()


def check(propagator: bw.Propagator) -> None:
    space = puzzle.clone()
    bw.post(space, propagator)
    assert not space.propagate(), f"this is left: {space.box}"
    print("Right.")


# %% [markdown]
# ## Worked answer
#
# On a slice of a of width w, the second constraint keeps b within 1/2 of the slice, so a - b is
# within w + 1/2 of zero. The first constraint refutes that if w < 1/2: more than 16 slices are
# enough.

# %%
check(bw.CID([a], slices=17))
