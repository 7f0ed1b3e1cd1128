"""Learning which rule splits a model best, by racing.

No rule suits all models: on some, splitting by smear takes a hundred times as many nodes as
splitting the largest domain, and on others it is the reverse. So now and then the rival rule is
given a subtree that the rule in use has been working on. If it finishes in half the work, it takes
over. Races come at longer and longer intervals, which keeps their share of the work small.
"""

from __future__ import annotations

from dataclasses import dataclass

from boxwood.kernel.brancher import Brancher, Choice
from boxwood.kernel.space import Space, SpaceStatus

FIRST_RACE = 20_000_000  # work; a few hundredths of a second
BUDGET = 1 / 16  # of all the work so far


@dataclass(slots=True)
class Ancestor:
    """A node on the path from the root, and the search's work when it was reached."""

    space: Space
    work: int
    parent: Ancestor | None

    def __reduce__(self) -> tuple[type[None], tuple[()]]:
        return type(None), ()


@dataclass
class Standing:
    leader: Brancher
    rival: Brancher
    is_racing: bool = False
    next_race: float = FIRST_RACE


class Racing(Brancher):
    """Two rules for the same variables, whose choices need no state. It is for depth-first search,
    where the work since a node was reached is that of its subtree."""

    def __init__(self, leader: Brancher, rival: Brancher) -> None:
        self.rules = leader, rival

    def status(self, home: Space) -> bool:
        return self.rules[0].status(home)

    def choice(self, home: Space) -> Choice:
        workspace = home.workspace
        if self not in workspace.memory:
            workspace.memory[self] = Standing(*self.rules)
        standing: Standing = workspace.memory[self]
        if not standing.is_racing:
            ancestor = Ancestor(home.fork(), workspace.work, home.state(self))
            home.set_state(self, ancestor)
            if workspace.work >= standing.next_race:
                race(standing, ancestor)
        return (standing.rival if standing.is_racing else standing.leader).choice(home)


def race(standing: Standing, ancestor: Ancestor) -> None:
    workspace = ancestor.space.workspace
    start = workspace.work
    while ancestor.parent is not None and start - ancestor.work < 2 * BUDGET * start:
        ancestor = ancestor.parent
    budget = min(BUDGET * start, (start - ancestor.work) / 2)
    stack = [ancestor.space.fork()]
    standing.is_racing, standing.next_race = True, 2.5 * start
    try:
        while stack and workspace.work - start < budget:
            space = stack.pop()
            if space.status() == SpaceStatus.BRANCH:
                choice = space.choice()
                for alternative in range(len(choice)):
                    stack.append(space.fork())
                    stack[-1].commit(choice, alternative)
    finally:
        standing.is_racing = False
    if not stack:
        standing.leader, standing.rival = standing.rival, standing.leader
        standing.next_race = 1.5 * start  # it may have been luck
