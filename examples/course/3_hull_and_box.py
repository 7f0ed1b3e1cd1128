# %% [markdown]
# # 3. Hull against box consistency
#
# There are two classic ways to narrow with one constraint (Benhamou, Goualard, Granvilliers and
# Puget, "Revising Hull and Box Consistency").
#
# - **Hull** (HC4) evaluates the expression upward, then undoes each operation on the way down. It
#   is cheap, but treats each occurrence of a variable as if it were a different one.
# - **Box** tries thin slices at each end of a domain, and drops those on which the constraint
#   cannot hold. It costs more, but on a thin slice the dependency problem fades.

# %%
import matplotlib.pyplot as plt
import numpy as np

import boxwood as bw

home = bw.Space()
x, y = bw.FloatVar(home, -4, 6, "x"), bw.FloatVar(home, -4, 4, "y")


def narrowed(constraint: bw.Formula, consistency: str) -> bw.Space:
    space = home.clone()
    bw.post(space, constraint, consistency=consistency)
    space.propagate()
    return space


# %% [markdown]
# Here is one disc, written in two ways. With x once, hull finds the best box. With x three times,
# box does much better.

# %%
forms = [(x - 1) ** 2 + y**2 <= 1, x * (x - 1) - x + y**2 <= 0]
figure, panels = plt.subplots(1, 2, figsize=(9, 4), sharex=True, sharey=True, layout="constrained")
angles = np.linspace(0, 2 * np.pi, 200)
for ax, form in zip(panels, forms, strict=True):
    for consistency, color in [("hull", "tab:orange"), ("box", "tab:blue")]:
        space = narrowed(form, consistency)
        print(f"{form}, {consistency}: x in {space[x]}")
        bw.plot.boxes([space], x, y, ax=ax, label=consistency, color=color)
    ax.plot(1 + np.cos(angles), np.sin(angles), "k")
    ax.set_title(str(form), pad=28)
plt.show()

# %% [markdown]
# `consistency="bc4"` takes the best of both: hull, and box for the repeated variables only.
#
# ## Exercise
#
# Box consistency slices one variable at a time, while the others stay wide. Write an equation that
# is true of *no* point, but that neither hull nor box consistency refutes.


# %%
def check(equation: bw.Formula) -> None:
    for consistency in ("hull", "box"):
        assert not narrowed(equation, consistency).failed, f"{consistency} refutes it"
    result = bw.solve(narrowed(equation, "hull"), eps=1e-3, node_limit=10_000)
    assert result.complete and not result.solutions, "search does not refute it either"
    print("Right.")


# %% [markdown]
# ## Worked answer
#
# Repeat *both* variables. The left side is (x - y)², which is never -1. But whichever variable is
# sliced, the other still occurs twice with its whole domain. Only search, next, sees through it.

# %%
check(x**2 - 2 * x * y + y**2 == -1)
