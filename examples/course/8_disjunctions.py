# %% [markdown]
# # 8. Disjunctions
#
# Constraints join with `&`, `|` and `~`. An `or` is propagated *constructively*: each alternative
# is tried on its own, and the box shrinks to the hull of what they leave. A refuted alternative is
# dropped for the whole subtree.

# %%
import matplotlib.pyplot as plt

import boxwood as bw

home = bw.Space()
x, y = bw.FloatVar(home, -20, 20, "x"), bw.FloatVar(home, -10, 10, "y")
circles = [(1, 1, 1), (6, 2, 2), (8, 1, 1.5), (14, 2, 2), (30, 1, 1)]
either = bw.Disjunction(bw.any_of((x - a) ** 2 + (y - b) ** 2 == r**2 for a, b, r in circles))
bw.post(home, either)

with bw.Trace(home, probes=True) as trace:
    trace.step()
print(*trace.steps, sep="\n")
print("alive:", either.alive(home))

# %% [markdown]
# The hull hides what the propagator has learnt: between the alternatives there are *gaps* with no
# solution. The places where an alternative begins or ends are its *interesting points* (Douillard
# and Jermann, "Splitting Heuristics for Disjunctive Numerical Constraints").

# %%
figure, (above, below) = plt.subplots(2, sharex=True, layout="constrained")
bw.plot.boxes(bw.solve(home, eps=0.2), ax=above)
bw.plot.gaps(home, either, x, ax=below)
plt.show()

# %% [markdown]
# Cutting there, and not in the middle, separates the alternatives at once. When only one is left it
# acts as an ordinary equation, so Newton's method can certify the roots.

# %%
bw.post(home, y == 1 + x / 20)
for split in ("round-robin", "lg", "aipag"):
    result = bw.solve(home, strategy="hc4", split=split)
    certified = sum(each.status == "certified" for each in result.solutions)
    print(f"{split}: {certified} certified, {result.statistics.choices} choices")

# %% [markdown]
# ## Exercise
#
# A thermostat's power is 4 below 18 degrees, 0 above 22, and 22 - t between. The room settles where
# t = 15 + 2 * power. Write the thermostat as one formula.

# %%
room = bw.Space()
t, power = bw.FloatVar(room, 0, 40, "t"), bw.FloatVar(room, -50, 50, "power")


def check(thermostat: bw.Formula) -> None:
    for outside, expected in [(5, 13), (15, 59 / 3), (30, 30)]:
        space = room.clone()
        bw.post(space, [thermostat, t == outside + 2 * power])
        found = [each[t].midpoint for each in bw.solve(space, node_limit=1000).solutions]
        assert len(found) == 1 and abs(found[0] - expected) < 1e-6, f"at {outside}: {found[:3]}"
    print("Right.")


# %% [markdown]
# ## Worked answer
#
# One alternative for each regime, each with its condition. `bw.piecewise` and `bw.Table` are short
# ways to write such formulas.

# %%
check(
    ((t <= 18) & (power == 4))
    | (bw.between(t, 18, 22) & (power == 22 - t))
    | ((t >= 22) & (power == 0))
)
