"""Whether a function, given numbers for its parameters, does what it did when they were variables.

It need not: a variable is in no set or dict, and is no `int`, and Python asks those things without
telling it. The function may also read something that has changed since.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from boxwood.expressions.connectives import Formula
from boxwood.expressions.expression import Expression
from boxwood.expressions.nesting import flattened
from boxwood.intervals.box import Box
from boxwood.intervals.interval import Interval
from boxwood.modelling.agreement import is_near
from boxwood.tapes.relations import tape_of

FLOATS = {float, np.float64}


class SpotCheck:
    """`results` are the function's, in variables for the unknowns and then for the parameters.
    `points` have a number for each unknown."""

    def __init__(
        self,
        function: Callable[..., Any],
        results: Sequence[Any],
        points: Sequence[Sequence[float]],
        is_scalar: bool,
    ) -> None:
        self.function, self.length, self.is_scalar = function, len(results), is_scalar
        self.points = [
            (np.float64(point[0]) if is_scalar else np.array(point), list(map(Interval, point)))
            for point in points
        ]
        self.parts = [
            (place, part, getattr(each, part) == 0)
            for place, each in enumerate(results)
            if not isinstance(each, Formula)
            for part in (["real"] if isinstance(each, Expression) else ["real", "imag"])
        ]

    def passes(self, values: Sequence[Any], numbers: list[Interval]) -> bool:
        """It ends at the first point where all the results are finite."""
        for point, sides in self.points:
            is_finite = self.compared(
                point if self.is_scalar else point.copy(), sides + numbers, values
            )
            if is_finite is not False:
                return bool(is_finite)
        return True

    def passes_at(self, solution: Box, values: Sequence[Any], numbers: list[Interval]) -> bool:
        """The same, at the middle of a box of the unknowns and the parameters."""
        point = [side.midpoint + 0.0 for side in solution.first(len(solution) - len(numbers))]
        argument = np.float64(point[0]) if self.is_scalar else np.array(point)
        return self.compared(argument, [*map(Interval, point), *numbers], values) is not None

    def compared(self, argument: Any, sides: list[Interval], values: Sequence[Any]) -> bool | None:
        """None if the function differs from its trace, and else whether all results are finite."""
        outcome = self.outcome(argument, values)
        if len(outcome) != self.length:
            return None
        box, is_finite = Box(sides), True
        for place, part, relation in self.parts:
            value = getattr(outcome[place], part, outcome[place])
            side = tape_of(relation).evaluate(box)
            if isinstance(value, float) and value in side and side.is_bounded:
                continue
            if not is_near(value, side):
                return None
            is_finite = is_finite and side.is_bounded and not side.is_empty
        return is_finite

    @np.errstate(all="ignore")
    def outcome(self, argument: Any, values: Sequence[Any]) -> list[Any]:
        try:
            result = self.function(argument, *values)
        except ArithmeticError:
            return [complex(math.nan, math.nan)] * self.length
        except Exception:  # tracing it again will report that
            return []
        entries = result if isinstance(result, list) else [result]
        return entries if set(map(type, entries)) <= FLOATS else flattened(entries)
