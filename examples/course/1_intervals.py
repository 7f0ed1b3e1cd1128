# %% [markdown]
# # 1. Intervals
#
# A float is usually a little wrong, and does not say by how much. An interval is two floats with a
# promise: the true value lies between them. Every operation rounds outward to keep that promise.

# %%
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise

import matplotlib.pyplot as plt
import numpy as np

import boxwood as bw

tenth = bw.enclose(0.1)
print("In floats, 0.1 + 0.1 + 0.1 == 0.3 is", 0.1 + 0.1 + 0.1 == 0.3)
print(tenth + tenth + tenth, "holds 3/10:", Fraction(3, 10) in tenth + tenth + tenth)

# %% [markdown]
# An operation on intervals holds its result for *every* choice of points in them. So one
# evaluation can prove something of infinitely many points: here, that exp(x) - x has no zero in
# [1, 2]. Points where an operation is undefined are left out.

# %%
x = bw.Interval(1, 2)
print("exp(x) - x:", bw.exp(x) - x)
print(bw.sqrt(bw.Interval(-4, 9)), 1 / bw.Interval(0, 2))

# %% [markdown]
# ## The dependency problem
#
# Arithmetic does not know that two operands are the same number, so `x - x` is not zero. Where a
# variable occurs more than once the result is still right, but may be far too wide. The excess
# shrinks with the interval, which is why solvers divide domains.


# %%
def parabola(x: bw.Interval) -> bw.Interval:
    return x**2 - 2 * x


print("x - x:", x - x)
figure, panels = plt.subplots(1, 3, sharey=True, figsize=(9, 3), layout="constrained")
points = np.linspace(0, 3, 200)
for ax, pieces in zip(panels, [1, 4, 16], strict=True):
    for lo, hi in pairwise(np.linspace(0, 3, pieces + 1)):
        value = parabola(bw.Interval(lo, hi))
        ax.fill_between([lo, hi], value.lo, value.hi, color="tab:blue", alpha=0.3)
    ax.plot(points, points**2 - 2 * points, "k")
    ax.set(title=f"pieces: {pieces}", xlabel="x")
plt.show()

# %% [markdown]
# ## Exercise
#
# On [0, 3] the parabola takes the values [-1, 3], but `parabola` gives [-6, 9]. Write the same
# function so that one evaluation gives the true range, and pass it to `check`.


# %%
def check(function: Callable[[bw.Interval], bw.Interval]) -> None:
    for point in range(-3, 4):
        assert point**2 - 2 * point in function(bw.Interval(point)), "that is another function"
    assert function(bw.Interval(0, 3)) in bw.Interval(-1.001, 3.001), "it is still too wide"
    print("Right.")


# %% [markdown]
# ## Worked answer
#
# Complete the square, so that x occurs once. Then nothing is lost but rounding.

# %%
check(lambda x: (x - 1) ** 2 - 1)
