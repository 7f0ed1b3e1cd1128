# %% [markdown]
# # 7. Box-k: a subsystem as one constraint
#
# Large systems are often made of small ones. Here each of three points lies at given distances from
# two earlier ones. Ordering the equations and unknowns shows three blocks of two, which can be
# solved one after another.

# %%
import matplotlib.pyplot as plt
from matplotlib.patches import Circle

import boxwood as bw

home = bw.Space()
p, q, r = (bw.FloatVar.array(home, 2, -10, 10, name) for name in "pqr")
bars = [(p, (0, 0), 5), (p, (2, 2), 4), (q, p, 3), (q, (1, 1), 5), (r, p, 4), (r, q, 3)]
equations = [bw.sum((one - other) ** 2) == length**2 for one, other, length in bars]
bw.post(home, equations)

bw.plot.blocks(home)
plt.show()

# %% [markdown]
# Box-k (Araya, Trombettoni and Neveu, "Filtering Numerical CSPs Using Well-Constrained Subsystems")
# turns k equations in k *outputs* into one propagator. It runs a small search of its own, with
# Newton's method, and narrows to the hull of the *leaves*. For the first block these are the two
# points where two circles cross.

# %%
home.propagate()
space = home.clone()
first = bw.BoxK(equations[:2], p)
bw.post(space, first)

ax = bw.plot.boxes([home], *p, label="propagation alone", color="grey")
bw.plot.leaves(space, first, ax=ax)
for centre, length in [((0, 0), 5), ((2, 2), 4)]:
    ax.add_patch(Circle(centre, length, fill=False))
plt.show()

# %% [markdown]
# The hull is mostly empty. *Multisplit* is a brancher that uses the leaves as its alternatives, and
# so jumps over the space between them. The strategy `boxk` finds the blocks and posts all this.
# A system this small is easy either way, but with multisplit no node is wasted.

# %%
for strategy in ("hc4", "boxk"):
    result = bw.solve(home, strategy=strategy)
    print(
        f"{strategy}: {len(result.solutions)} solutions, failed nodes: {result.statistics.failures}"
    )

# %% [markdown]
# ## Exercise
#
# Build that strategy by hand: a Box-k for each block of `bw.decompose(equations, home.variables)`,
# and a `bw.Multisplit` of them. The search should find every solution with no bisection.


# %%
def check(space: bw.Space) -> None:
    assert [type(each) for each in space.branchers] == [bw.Multisplit], "use multisplit alone"
    leaves = list(bw.DFS(space))
    assert len(leaves) == len(result.solutions), f"there are {len(leaves)} leaves"
    assert all(leaf.box.width < 1e-6 for leaf in leaves), "some block is still unsolved"
    print("Right.")


# %% [markdown]
# ## Worked answer
#
# A block waits while its inputs are wide. Each multisplit fixes one block, and so lets the next one
# find its own leaves.

# %%
answer = home.clone()
blocks = bw.decompose(equations, home.variables).blocks
subsystems = [bw.BoxK(block.equations, block.variables) for block in blocks]
bw.post(answer, subsystems)
answer.branch(bw.Multisplit(subsystems))
check(answer)
