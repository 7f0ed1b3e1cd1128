"""A small set of constraints that cannot hold together."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from boxwood.expressions.formula import Relation, all_of, conjuncts
from boxwood.intervals.rounding import Nearest
from boxwood.kernel.space import Space
from boxwood.search.limits import Limits
from boxwood.solver.tolerant import Deadline, TolerantSystem, checked_relations

# Ways to refute, from the cheapest: propagation, tightening, then searches of so many nodes.
PROPAGATION, TIGHTENING = 0, 1
EFFORTS = (PROPAGATION, TIGHTENING, 2_000, 50_000, 1_000_000)


def find_conflict(
    home: Space,
    constraints: Iterable[Any],
    tolerance: float = 1e-8,
    time_limit: float | None = 60.0,
) -> list[int] | None:
    """The positions of a few `constraints` that are proved not to hold together in `home`.

    They do not even hold within `tolerance`. Each is an equation, an inequality, or a collection of
    them that is kept or dropped as one. Those that are posted in `home` are always in force, so the
    list is empty if they conflict by themselves. None means that no conflict was proved.

    The set is cut down for as long as a proof is found and time is left. It may not be the least.
    """
    with Nearest():
        system, deadline = TolerantSystem(home, tolerance), Deadline(time_limit)
        groups = [checked_relations(conjuncts(all_of(each))) for each in constraints]
        for relation in dict.fromkeys(relation for group in groups for relation in group):
            for variable in relation.variables:
                home.index_of(variable)

        def refutes(effort: int, positions: Sequence[int]) -> bool:
            chosen = [relation for position in positions for relation in groups[position]]
            return _refutes(system, list(dict.fromkeys(system.relations + chosen)), effort, deadline)

        conflict = list(range(len(groups)))
        effort = next((each for each in EFFORTS if refutes(each, conflict)), None)
        if effort is None:
            return None
        conflict = _reduced(conflict, partial(refutes, effort))
        if effort < EFFORTS[2]:  # few are left, so a stronger proof is now cheap
            conflict = _reduced(conflict, partial(refutes, EFFORTS[2]))
        return conflict


def _refutes(
    system: TolerantSystem, relations: list[Relation], effort: int, deadline: Deadline
) -> bool:
    if not deadline.left:
        return False
    box = (system.propagate if effort == PROPAGATION else system.tighten)(relations, deadline)
    if box is None or effort <= TIGHTENING:
        return box is None
    engine = system.search(relations, box)
    engine.limits = Limits(nodes=effort, time=deadline.left)
    return next(engine, None) is None and engine.stopped is None


def _reduced(conflict: list[int], refutes: Callable[[list[int]], bool]) -> list[int]:
    """Drop runs of members, of half the length each time.

    Every set that is kept has itself been refuted. That matters, since a filter that refutes a set
    need not refute a larger one.
    """
    length = len(conflict)
    while length and conflict:
        start = 0
        while start < len(conflict):
            rest = conflict[:start] + conflict[start + length :]
            if refutes(rest):
                conflict = rest
            else:
                start += length
        length = (min(length, len(conflict)) + 1) // 2 if length > 1 else 0
    return conflict
