# %% [markdown]
# # 4. Search
#
# A box that holds two solutions cannot shrink to either. When propagation stops, a *brancher*
# makes a *choice* that divides the space, and each alternative is propagated in a clone.

# %%
import matplotlib.pyplot as plt

import boxwood as bw

model = bw.Space()
x, y = bw.FloatVar(model, -3, 3, "x"), bw.FloatVar(model, -3, 3, "y")
bw.post(model, [x**2 + y**2 == 4, y == 2 * bw.sin(3 * x)])
model.eps = 1e-3  # a domain this narrow is not divided

home = model.clone()
bw.branch(home, [x, y], "largest")

# %% [markdown]
# This is a whole search engine.


# %%
def search(space: bw.Space) -> list[bw.Space]:
    match space.status():
        case bw.SpaceStatus.FAILED:
            return []
        case bw.SpaceStatus.SOLVED:
            return [space]
    choice, leaves = space.choice(), []
    for alternative in range(len(choice)):
        child = space.clone()
        child.commit(choice, alternative)
        leaves += search(child)
    return leaves


leaves = search(home.clone())
print(len(leaves), "leaves")

# %% [markdown]
# `bw.DFS` does the same lazily, with limits and statistics. A `recorder` hears of each node. Here
# it collects the boxes that were divided.

# %%
divided: list[bw.Box] = []


def note(space: bw.Space, path: tuple[int, ...], choice: bw.Choice | None) -> None:
    if choice is not None:
        divided.append(space.box)


engine = bw.DFS(home, recorder=note)
assert [leaf.box for leaf in engine] == [leaf.box for leaf in leaves]
print(engine.statistics)

ax = bw.plot.boxes(divided, x, y, label="divided")
bw.plot.boxes(leaves, x, y, ax=ax, label="leaves", color="black")
plt.show()

# %% [markdown]
# A `SearchTree` is a recorder too. Open `search_tree.html` in a browser and click the nodes. In a
# notebook, a cell that ends with `tree` shows it in place.

# %%
tree = bw.SearchTree()
list(bw.DFS(home, recorder=tree))
tree.save("search_tree.html")

# %% [markdown]
# ## Exercise
#
# An engine can stop at its first leaf. Give a clone of `model` a brancher with which the first leaf
# is the solution of greatest y. See `help(bw.Bisection)` for the options of `bw.branch`.


# %%
def check(space: bw.Space) -> None:
    first = next(bw.DFS(space))
    assert first[y].width <= model.eps, "y was not divided to the end"
    assert first[y].hi >= max(leaf[y].lo for leaf in leaves), "another solution lies higher"
    print("Right.")


# %% [markdown]
# ## Worked answer
#
# Divide y before x, and search the upper half first. Depth-first search then meets the leaves from
# the top down.

# %%
answer = model.clone()
bw.branch(answer, [y, x], "first", order="upper")
check(answer)
