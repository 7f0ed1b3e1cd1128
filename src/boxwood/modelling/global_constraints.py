"""Global constraints: formulas that have a propagator of their own."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import combinations
from typing import Any

from boxwood.algebra.definedness import complement
from boxwood.algebra.ranges import declared_range, may_be_undefined
from boxwood.algebra.switches import Switches
from boxwood.expressions import functions
from boxwood.expressions.connectives import And, Formula, Or, as_formula
from boxwood.expressions.expression import Constant, Expression, Operand, Relation, as_expression
from boxwood.expressions.membership import needs_separators
from boxwood.expressions.nesting import flattened
from boxwood.expressions.protocols import Nested
from boxwood.expressions.walking import variables_of
from boxwood.intervals.interval import Interval
from boxwood.intervals.shielding import shielded
from boxwood.kernel.propagator import Propagator
from boxwood.kernel.watch import count_steps
from boxwood.modelling.masks import as_number
from boxwood.propagators.all_different import AllDifferent
from boxwood.propagators.counting import Counting
from boxwood.propagators.cumulative import Cumulative
from boxwood.propagators.disjoint_boxes import DisjointBoxes
from boxwood.propagators.no_overlap import NoOverlap


class GlobalConstraint(And):
    """It is the conjunction of its `meaning`, and proofs and logic see nothing else. Where it is
    posted outside any disjunction, its `propagators` stand in for those of all the conjuncts.

    The meaning is quadratic in size, so it is written out only when it is first needed.
    """

    name = ""

    def __init__(self, *fields: Any) -> None:
        self.fields = fields

    def meaning(self) -> list[Formula]:
        raise NotImplementedError

    def propagators(self) -> list[Propagator]:
        raise NotImplementedError

    @property
    def terms(self) -> list[Expression]:
        return [each for each in flattened(self.fields) if isinstance(each, Expression)]

    @cached_property
    def arguments(self) -> tuple[Formula, ...]:  # type: ignore[override]
        # Each term must have a value, even if the meaning holds whatever that is.
        defined = [0 * each <= 0 for each in self.terms if may_be_undefined(each)]
        return (*self.meaning(), *defined)

    @property
    def variables(self) -> list[Any]:
        return variables_of(self.terms)

    def __repr__(self) -> str:
        return f"{self.name}({', '.join(map(repr, self.fields))})"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.fields


class Distinct(GlobalConstraint):
    name = "all_different"

    def meaning(self) -> list[Formula]:
        return [Relation(a, "!=", b) for a, b in combinations(self.fields[0], 2)]

    def propagators(self) -> list[Propagator]:
        return [AllDifferent(self, *self.fields)]


class Apart(GlobalConstraint):
    """Its fields are the corners and the sizes of boxes, each a tuple with a term for each axis."""

    name = "no_overlap"

    def meaning(self) -> list[Formula]:
        corners, sizes = self.fields
        ends = [
            [a + b for a, b in zip(*box, strict=True)] for box in zip(corners, sizes, strict=True)
        ]
        pairs: list[Formula] = []
        for i, j in combinations(range(len(corners)), 2):
            count_steps()
            ways = zip([*ends[i], *ends[j]], [*corners[j], *corners[i]], strict=True)
            pairs.append(Or([end <= start for end, start in ways]))
        return pairs + _not_negative(flattened(sizes))

    def propagators(self) -> list[Propagator]:
        corners, sizes = map(flattened, self.fields)
        axes = len(self.fields[0][0]) if corners else 1
        if axes == 1:
            return [NoOverlap(self, corners, sizes)]
        propagators: list[Propagator] = [DisjointBoxes(self, corners, sizes, axes)]
        if axes == 2:
            # The rectangles that a line crosses must fit side by side along it.
            for along, across in ((0, 1), (1, 0)):
                room = _span(corners[across::2], sizes[across::2])
                if room.is_bounded:
                    tasks = corners[along::2], sizes[along::2], sizes[across::2]
                    propagators.append(Cumulative(self, *tasks, as_expression(Interval(room.hi))))
        return propagators


class WithinCapacity(GlobalConstraint):
    name = "cumulative"

    def meaning(self) -> list[Formula]:
        """The load rises only where a task starts, so it is enough to look there."""
        starts, lengths, demands, capacity = self.fields
        ends = [start + length for start, length in zip(starts, lengths, strict=True)]
        limits: list[Formula] = []
        for own, time in enumerate(starts):
            count_steps(len(starts))
            running = [
                (start <= time) & (time < end) for start, end in zip(starts, ends, strict=True)
            ]
            running[own] = lengths[own] > 0
            switches = [Switches().of(each, may_be_undefined=False) for each in running]
            load = functions.sum(on * each for on, each in zip(switches, demands, strict=True))
            limits.append(load <= capacity)
        return limits + _not_negative([*lengths, *demands, capacity])

    def propagators(self) -> list[Propagator]:
        return [Cumulative(self, *self.fields)]


class Reified(GlobalConstraint):
    name = "reify"

    def meaning(self) -> list[Formula]:
        condition, truth = self.fields
        return [((truth == 1) & condition) | ((truth == 0) & complement(condition))]

    def propagators(self) -> list[Propagator]:
        condition, truth = self.fields
        return [Counting(self, [condition], truth)]

    @property
    def variables(self) -> list[Any]:
        return variables_of([*self.fields[0].variables, self.fields[1]])


def _not_negative(terms: Sequence[Expression]) -> list[Formula]:
    return [each >= 0 for each in terms if each.variables or not declared_range(each).lo >= 0]


def _span(starts: Sequence[Expression], lengths: Sequence[Expression]) -> Interval:
    """Its upper end bounds the distance from the first start to the last end."""
    whole = Interval.empty()
    for start, length in zip(starts, lengths, strict=True):
        whole |= declared_range(start) | declared_range(start + length)
    return Interval.entire() if whole.is_empty else whole - whole


def _terms(items: Any) -> list[Expression]:
    return [as_expression(as_number(each)) for each in flattened(items)]


def _sizes(name: str, items: Any, count: int) -> list[Expression]:
    """So many terms, none of them a negative number."""
    terms = _terms(items)
    if len(terms) != count:
        raise ValueError(f"expected {count} {name}, not {len(terms)}")
    for each in terms:
        if isinstance(each, Constant) and declared_range(each).hi < 0:
            raise ValueError(f"{name} cannot be negative, and {each} is")
    return terms


@shielded
def all_different(values: Nested[Operand]) -> Formula:
    """The constraint that no two of these expressions are equal.

    >>> home = bw.Space()
    >>> x, y, z = bw.IntVar(home, 1, 2), bw.IntVar(home, 1, 2), bw.IntVar(home, 1, 3)
    >>> propagators = bw.post(home, bw.all_different([x, y, z]))
    >>> home.propagate(), home[z]
    (True, Interval(3.0, 3.0))
    """
    return Distinct(_terms(values))


@shielded
def no_overlap(starts: Nested[Operand], lengths: Nested[Operand]) -> Formula:
    """The constraint that of any two tasks, one ends before or just as the other starts.

    For rectangles, each start is an (x, y) corner and each length a (width, height), and any two
    are apart along one of the axes. More axes work alike. All may be expressions. No length is
    negative, and a task of length 0 may touch another but not lie inside it.

    >>> home = bw.Space()
    >>> a, b = bw.FloatVar(home, 0, 1), bw.FloatVar(home, 0, 9)
    >>> propagators = bw.post(home, bw.no_overlap([a, b], [2.5, 2]))
    >>> home.propagate(), home[b]
    (True, Interval(2.5, 9.0))
    """
    corners = [tuple(_terms(each)) for each in _listed("starts", starts)]
    sizes = _listed("lengths", lengths)
    if len(sizes) != len(corners):
        raise ValueError(f"there are {len(corners)} starts, but {len(sizes)} lengths")
    if len(set(map(len, corners))) > 1 or () in corners:
        raise ValueError("each start must have the same number of coordinates, and at least one")
    axes = len(corners[0]) if corners else 1
    return Apart(corners, [tuple(_sizes("lengths of a task", each, axes)) for each in sizes])


def _listed(name: str, items: Any) -> list[Any]:
    try:
        return list(items)
    except TypeError:
        raise TypeError(f"the {name} are a collection, one for each task, not {items!r}") from None


@shielded
def cumulative(
    starts: Nested[Operand], lengths: Nested[Operand], demands: Nested[Operand], capacity: Operand
) -> Formula:
    """The constraint that the tasks which run at any one time demand at most the capacity.

    A task runs from its start up to, but not at, its start plus its length. All may be expressions.
    No length or demand is negative, and nor is the capacity.

    >>> home = bw.Space()
    >>> a, b = bw.FloatVar(home, 0, 1), bw.FloatVar(home, 0, 9)
    >>> propagators = bw.post(home, bw.cumulative([a, b], [4, 2], [2, 2], 3))
    >>> home.propagate(), home[b]
    (True, Interval(4.0, 9.0))
    """
    times = _terms(starts)
    return WithinCapacity(
        times,
        _sizes("lengths", lengths, len(times)),
        _sizes("demands", demands, len(times)),
        *_sizes("capacities", capacity, 1),
    )


@shielded
def reify(condition: Formula | bool, truth: Operand) -> Formula:
    """The constraint that `truth` is 1 where the condition holds, and 0 everywhere else.

    The condition is any formula. Where it is undefined, it does not hold.

    >>> home = bw.Space()
    >>> x, is_large = bw.FloatVar(home, 0, 9), bw.IntVar(home, 0, 1)
    >>> propagators = bw.post(home, [bw.reify(x >= 5, is_large), is_large == 1])
    >>> home.propagate(), home[x]
    (True, Interval(5.0, 9.0))
    """
    reified = Reified(as_formula(condition), as_expression(as_number(truth)))
    # Such a condition is proved only by the propagator that `post` gives the formula around it.
    return And(reified.arguments) if needs_separators(reified.fields[0]) else reified
