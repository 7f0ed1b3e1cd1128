"""Exact solutions. Intervals cannot show that a root lies on the edge of a domain, or that it also
satisfies one more equation. A simple rational point can, since it is checked exactly."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction

from boxwood.expressions.expression import OPPOSITE, Constant, Relation, Variable, substitute
from boxwood.expressions.scalars import Enclosed, scalar_of
from boxwood.intervals.box import Box
from boxwood.proofs.tuning import LARGEST_DENOMINATOR
from boxwood.tapes.graph import constant_value
from boxwood.tapes.relations import tape_of

Point = dict[int, Fraction]  # by the variable's index


def simple_point(box: Box, indices: Sequence[int]) -> Point | None:
    """A point of the box with small denominators, if it has one."""
    bounds, point = box.bounds(), {}
    # Most boxes have none, which the sides that are neither a point nor around zero soon show.
    for index in sorted(indices, key=lambda each: _is_trivial(*bounds[each])):
        lo, hi = bounds[index]
        if not math.isfinite(hi - lo):
            return None
        value = Fraction(0 if lo <= 0 <= hi else lo)
        if value and lo < hi:
            value = Fraction(box[index].midpoint).limit_denominator(LARGEST_DENOMINATOR)
            if not lo <= value <= hi:
                return None
        point[index] = value
    return point


def _is_trivial(lo: float, hi: float) -> bool:
    return lo == hi or lo <= 0 <= hi


def holds_at(relation: Relation, point: Point, around: Box) -> bool:
    """Whether the relation is proved to hold at the point, which lies in the box."""
    return truth_at(relation, point, around) is True


def exact_truth(relation: Relation, box: Box) -> bool | None:
    """As `Tape.truth`, but in exact arithmetic if all the relation's variables have single values,
    as integers do once they are assigned. Intervals cannot show that 2**n is 1024 at 10."""
    tape = tape_of(relation)
    if (truth := tape.truth(box)) is not None:
        return truth
    values: dict[int, int | Fraction | float] = {}
    for variable in tape.variables:
        if variable.value is None and box[variable.index].is_point:
            values[variable.index] = box[variable.index].lo
        elif variable.value is None or isinstance(variable.value, Enclosed):
            return None
        else:
            values[variable.index] = variable.value
    point = {index: Fraction(value) for index, value in values.items()}
    return truth_at(relation, point, box)


def truth_at(relation: Relation, point: Point, around: Box) -> bool | None:
    """Whether the relation holds at the point, which lies in the box. None if in doubt."""

    def value_of(node: object) -> Constant | None:
        if isinstance(node, Variable) and node.index in point:
            return Constant(scalar_of(point[node.index]))
        return None

    try:
        value = constant_value(substitute(relation.difference, value_of))
        if isinstance(value, Enclosed) and 0 in value.interval:
            # Both sides may be one number that no double holds, as when 1.2 is looked up.
            left, right = (constant_value(substitute(x, value_of)) for x in relation.expressions())
            value = 0 if isinstance(left, Enclosed) and left.is_known and left == right else value
    except ValueError:  # an exponent that may or may not be whole
        return None
    # The solver takes x ** y to be undefined for x < 0, which folding at a whole y would forget.
    if value is None or not tape_of(relation).is_defined(around):
        return None
    lo, hi = (
        (value.interval.lo, value.interval.hi) if isinstance(value, Enclosed) else (value, value)
    )
    holds = {
        "==": lo == 0 == hi,
        "!=": lo > 0 or hi < 0,
        "<": hi < 0,
        "<=": hi <= 0,
        ">": lo > 0,
        ">=": lo >= 0,
    }
    if holds[relation.sense]:
        return True
    return False if holds[OPPOSITE[relation.sense]] else None
