"""Refuting far away, by which term grows fastest.

Intervals cannot subtract one unbounded term from another. Here a value is an interval times
exp(c * s) * s**k * log(s)**l, where s is the size of the largest unbounded variable and is at least
some radius. A sum keeps the order of its leading term, and the others only widen its interval.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from boxwood.expressions.expression import Relation
from boxwood.expressions.scalars import interval_of
from boxwood.intervals.box import Box
from boxwood.intervals.interval import OPERATIONS, Interval, enclose
from boxwood.kernel.watch import Watch
from boxwood.tapes.relations import common_graph

MOST_DIRECTIONS = 64  # pieces of one face of the cube of directions

Order: TypeAlias = tuple[Fraction, ...]  # c, k and l
BOUNDED: Order = (Fraction(0),) * 3
LINEAR: Order = (Fraction(0), Fraction(1), Fraction(0))
LOGARITHMIC: Order = (Fraction(0), Fraction(0), Fraction(1))
ABOVE_ZERO = Interval(0, math.inf)
_exp, _log = OPERATIONS["exp"].image, OPERATIONS["log"].image


class Growth(NamedTuple):
    factor: Interval
    order: Order = BOUNDED


def _combined(first: Order, second: Order, times: Fraction | int = 1) -> Order:
    return tuple([a + times * b for a, b in zip(first, second, strict=True)])


class Asymptotics:
    """The arithmetic, for s from `radius` up. The radius is at least 3."""

    def __init__(self, radius: float) -> None:
        self.radius, self.spans = Interval(radius), {BOUNDED: Interval(1)}

    def span(self, order: Order) -> Interval:
        """The values of an order. It falls all the way if its logarithm's slope stays <= 0."""
        if order not in self.spans:
            if order > BOUNDED:
                return 1 / self.span(_combined(BOUNDED, order, -1))
            (rate, power, logs), s = order, self.radius
            slope = rate * s + power + max(logs, Fraction(0)) / _log(s)
            start = _exp(rate * s + power * _log(s) + logs * _log(_log(s)))
            self.spans[order] = Interval(0, start.hi) if slope.hi <= 0 else ABOVE_ZERO
        return self.spans[order]

    def at_order(self, value: Growth, order: Order) -> Interval:
        return value.factor * self.span(_combined(value.order, order, -1))

    def total(self, terms: Sequence[Growth]) -> Growth:
        terms = [each for each in terms if each.factor != Interval(0)]
        order = max([each.order for each in terms], default=BOUNDED)
        return Growth(sum([self.at_order(each, order) for each in terms], Interval(0)), order)

    def exponential(self, value: Growth) -> Growth:
        if value.order == LOGARITHMIC and value.factor.is_point:
            return Growth(Interval(1), _combined(BOUNDED, LINEAR, Fraction(value.factor.lo)))
        rate = self.at_order(value, LINEAR)
        if value.order < LINEAR or 0 in rate or rate.is_empty:
            return Growth(_exp(self.at_order(value, BOUNDED)))
        slowest = Fraction(rate.lo if rate.lo > 0 else rate.hi)
        rest = _exp((rate - slowest) * self.span(LINEAR))
        return Growth(rest, (slowest, Fraction(0), Fraction(0)))

    def applied(self, operation: str, parts: list[Growth], constants: Sequence[int]) -> Growth:
        first, last = parts[0], parts[-1]
        match operation:
            case "multiply" | "divide":
                order = _combined(first.order, last.order, 1 if operation == "multiply" else -1)
                return Growth(OPERATIONS[operation].image(first.factor, last.factor), order)
            case "square" | "integer_power" | "sqrt" | "root" | "abs":
                degree = Fraction(constants[0] if constants else 1 if operation == "abs" else 2)
                exponent = 1 / degree if operation in ("sqrt", "root") else degree
                factor = (
                    first.factor**2
                    if operation == "square"
                    else OPERATIONS[operation].image(first.factor, *constants)
                )
                return Growth(factor, _combined(BOUNDED, first.order, exponent))
            case "power" if (
                last.order == BOUNDED and last.factor.is_bounded and first.order != BOUNDED
            ):
                exponent = Fraction(last.factor.lo)
                rest = OPERATIONS["power"].image(self.span(first.order), last.factor - exponent)
                factor = OPERATIONS["power"].image(first.factor, last.factor) * rest
                return Growth(factor, _combined(BOUNDED, first.order, exponent))
            case "power" if first.order == BOUNDED and first.factor.lo > 0:
                return self.exponential(Growth(_log(first.factor) * last.factor, last.order))
            case "by_cases":
                return first
            case "expm1":
                return self.total([self.exponential(first), Growth(Interval(-1))])
            case "log1p":
                return self.applied("log", [self.total([first, Growth(Interval(1))])], ())
            case "exp":
                return self.exponential(first)
            case "sinh" | "cosh":
                up, down = (
                    self.exponential(Growth(sign * first.factor, first.order)) for sign in (1, -1)
                )
                sign = -1 if operation == "sinh" else 1
                return self.total(
                    [Growth(up.factor / 2, up.order), Growth(sign * down.factor / 2, down.order)]
                )
            case "log" if not first.order[2]:
                rate, power = map(enclose, first.order[:2])
                return self.total(
                    [Growth(_log(first.factor)), Growth(rate, LINEAR), Growth(power, LOGARITHMIC)]
                )
            case "gamma" | "loggamma" | "gammaln" | "lambertw" if (
                -1 not in constants and self.at_order(first, BOUNDED).lo >= 8
            ):
                return self.special(operation, first)
        ranges = [self.at_order(each, BOUNDED) for each in parts]
        return Growth(OPERATIONS[operation].image(*ranges, *constants))

    def special(self, operation: str, value: Growth) -> Growth:
        """From u = 8 up, W(u) / log(u) and log(gamma(u)) / (u log(u)) lie between 1/2 and 1."""
        logarithm = self.applied("log", [value], ())
        share = Growth(Interval(0.5, 1) * logarithm.factor, logarithm.order)
        if operation == "lambertw":
            return share
        product = self.applied("multiply", [value, share], ())
        return self.exponential(product) if operation == "gamma" else product


def within_radius(box: Box, indices: list[int], radius: float) -> Box:
    return box._with_sides({index: box[index] & Interval(-radius, radius) for index in indices})


class FarField:
    """Which far parts of a box hold no solution of some relations."""

    def __init__(self, relations: Sequence[Relation], watch: Watch) -> None:
        graph, roots = common_graph(relations)
        self.graph = graph.copy()
        self.rows = [
            (self.graph.below([root]), each.sense)
            for root, each in zip(roots, relations, strict=True)
        ]
        self.watch = watch
        self.users: dict[int, list[int]] = {}  # the rows of each variable
        for row, (nodes, _) in enumerate(self.rows):
            for node in nodes:
                if node in self.graph.variables:
                    self.users.setdefault(self.graph.variables[node].index, []).append(row)

    def clipped(
        self, box: Box, wide: list[int], is_far: Callable[[Box], bool] = lambda box: True
    ) -> Box:
        """The box without what is refuted far out in these variables: in all at once, and then in
        each, for as long as it `is_far`. It may come back empty."""
        singles = [[index] for index in wide] if len(wide) > 1 else []
        for group in [wide, *singles]:
            if not box.is_empty and is_far(box):
                box = within_radius(box, group, self.radius_of(box, group))
        return box

    def radius_of(self, box: Box, wide: list[int]) -> float:
        """A bound on these variables at the solutions in the box, perhaps infinite."""
        reach = min(max(box[index].magnitude for index in wide), 1e307)
        least, most = 2, math.frexp(reach)[1] - 1
        if most <= least or not self.is_empty_beyond(box, wide, 2.0**most):
            return math.inf
        while most - least > 4:
            middle = min((least + most) // 2, 4 * least)
            is_empty = self.is_empty_beyond(box, wide, 2.0**middle)
            least, most = (least, middle) if is_empty else (middle, most)
        return 2.0**most

    def is_empty_beyond(self, box: Box, wide: list[int], radius: float) -> bool:
        """Whether the box has no solution at which a `wide` variable reaches the radius."""
        arithmetic, sides = Asymptotics(radius), list(box)
        # Each wide variable as a share of s.
        shares = {
            index: Interval(-float(sides[index].lo < 0), float(sides[index].hi > 0))
            for index in wide
            if sides[index].magnitude >= radius
        }
        return all(
            self.refutes_face(arithmetic, sides, shares | {index: Interval(sign)}, index)
            for index in shares
            for sign, end in ((-1, -sides[index].lo), (1, sides[index].hi))
            if end >= radius
        )

    def refutes_face(
        self,
        arithmetic: Asymptotics,
        sides: list[Interval],
        face: dict[int, Interval],
        largest: int,
    ) -> bool:
        own = self.users.get(largest, [])
        rows = list(dict.fromkeys([*own, *range(min(len(self.rows), 12))]))
        pieces = [face]
        for _ in range(MOST_DIRECTIONS):
            shares = pieces.pop()
            if not any(self.refutes(arithmetic, sides, shares, row) for row in rows):
                index = max(shares, key=lambda each: shares[each].width)
                side = shares[index]
                if side.is_point:
                    return False
                pieces += [shares | {index: Interval(side.lo, side.midpoint)}]
                pieces += [shares | {index: Interval(side.midpoint, side.hi)}]
            if not pieces:
                return True
        return False

    def refutes(
        self, arithmetic: Asymptotics, sides: list[Interval], shares: dict[int, Interval], row: int
    ) -> bool:
        self.watch()
        nodes, sense = self.rows[row]
        values: dict[int, Growth] = {}
        for node in nodes:
            operation, arguments, constants = self.graph.nodes[node]
            parts = [values[each] for each in arguments]
            if operation == "variable":
                index = self.graph.variables[node].index
                values[node] = (
                    Growth(shares[index], LINEAR) if index in shares else Growth(sides[index])
                )
            elif operation == "sum":
                offset, *weights = map(interval_of, constants)
                terms = [
                    Growth(a * each.factor, each.order)
                    for a, each in zip(weights, parts, strict=True)
                ]
                values[node] = arithmetic.total([Growth(offset), *terms])
            else:
                values[node] = arithmetic.applied(operation, parts, constants)
            if values[node].factor.is_empty:
                return True
        factor = values[nodes[-1]].factor
        return (factor.lo > 0 and sense in ("==", "<", "<=")) or (
            factor.hi < 0 and sense in ("==", ">", ">=")
        )
