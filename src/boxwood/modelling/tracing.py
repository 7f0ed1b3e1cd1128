"""A Python function as expressions: it is called with unknowns in place of numbers.

A function that needs their values, as `math.sin` and `if` do, is traced in a second way: a copy of
it is run, once for each path.

That is right only if it does to unknowns what it does to numbers. So an error that it catches on
the way is reported, and the result is compared with its values: at a few points before the search,
and at the proved solutions after it.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Iterable, Sequence
from random import Random
from typing import Any

import numpy as np

from boxwood.algebra.conditionals import Indicator, by_indicators
from boxwood.expressions.connectives import Formula
from boxwood.expressions.expression import Expression, Variable, is_constant
from boxwood.expressions.nesting import flattened
from boxwood.expressions.refusals import REFUSALS
from boxwood.intervals.interval import Interval
from boxwood.intervals.numbers import is_complex
from boxwood.kernel.watch import count_steps
from boxwood.modelling import diagnosis
from boxwood.modelling.agreement import TracedResults
from boxwood.modelling.arrays import array
from boxwood.modelling.entries import as_entry
from boxwood.modelling.large import occurs_in, seldom_collecting
from boxwood.modelling.masks import is_truth

SAMPLES = 5  # random points
NEAR_THE_ENDS = (0.0013, 0.9987)  # two more, as shares of each domain: square roots often end there
LONGEST_TRIED = 32  # entries, to find whether a function uses more than one

Function = Callable[..., Any]
Outcome = list[Any] | Exception  # of a call on floats


class Tracer:
    """The unknowns are the first variables of their space."""

    def __init__(self, unknowns: Sequence[Variable], is_scalar: bool) -> None:
        self.unknowns, self.is_scalar = list(unknowns), is_scalar
        random = Random(0)
        self.points = [
            [_within(each.domain, random.random()) for each in unknowns] for _ in range(SAMPLES)
        ]
        self.points += [[_within(each.domain, end) for each in unknowns] for end in NEAR_THE_ENDS]
        self.may_copy = True  # whether the second way may be tried
        self.traces: list[tuple[Function, Any, TracedResults]] = []

    @seldom_collecting()
    def trace(self, function: Function, args: Any) -> TracedResults:
        # Numbers go first: what a function keeps of an unknown could spoil its later calls.
        outcomes = [self.outcome_at(function, point, args) for point in self.points]
        results = [_result(function, each) for each in self.traced(function, args, outcomes)]
        if not results:
            raise TypeError(f"{diagnosis.name_of(function)} returns no values")
        if occurs_in([each for each in results if isinstance(each, Expression)], Indicator):
            results = [by_indicators(x) if isinstance(x, Expression) else x for x in results]
        traced = TracedResults(self.unknowns, results)
        for point, outcome in zip(self.points, outcomes, strict=True):
            _compare(function, traced, point, outcome)
        self.traces.append((function, args, traced))
        return traced

    def confirm(self, points: Iterable[list[float]]) -> None:
        """Raise unless each function that was traced agrees with its trace at these points too."""
        for point in points:
            for function, args, traced in self.traces:
                _compare(function, traced, point, self.outcome_at(function, point, args))

    def outcome_at(self, function: Function, point: list[float], args: Any) -> Outcome:
        count_steps(len(point))
        return _outcome(function, self.argument(np.array(point) + 0.0), args)  # no negative zero

    def argument(self, entries: Any) -> Any:
        return entries[0] if self.is_scalar else entries

    def takes_a_guess(self, function: Function, args: Any) -> bool:
        """Whether it needs an array, or reduces one: then a pair is a point, and not bounds."""
        numbers = np.array(self.points[0] + self.points[1])
        of_both, of_one = (_outcome(function, each, args) for each in (numbers, numbers[0]))
        needs_array = isinstance(of_one, (TypeError, IndexError))
        return isinstance(of_both, list) and (len(of_both) == 1 or needs_array)

    def takes_more(self, function: Function, args: Any) -> bool:
        """Whether a function of one unknown would also use the entries of a longer array."""
        [first], [second] = self.points[:2]
        for count in range(1, LONGEST_TRIED):
            a, b = (
                _outcome(function, np.array([first, *[rest] * count]), args)
                for rest in (first, second)
            )
            if isinstance(a, list) and isinstance(b, list) and len(a) == len(b) == 1 and a != b:
                return True
        return False

    def traced(self, function: Function, args: Any, outcomes: list[Any]) -> list[Any]:
        """As it stands if that works, and else by its copies."""
        try:
            return self.checked(function, outcomes, lambda: self.on_unknowns(function, args))
        except diagnosis.Untraceable:
            if not self.may_copy:
                raise
        return self.checked(function, outcomes, lambda: self.by_copies(function, args))

    def on_unknowns(self, function: Function, args: Any) -> list[Any]:
        return _entries(function, self.argument(array(self.unknowns)), args)

    def by_copies(self, function: Function, args: Any) -> list[Any]:
        """A path on which the function raises, or returns nothing, has no value."""
        from boxwood.modelling.copies import Copier  # most functions need none of this
        from boxwood.modelling.paths import over_all_paths
        from boxwood.modelling.stand_ins import fillable

        shared: dict[int, tuple[Any, Any]] = {}
        errors: list[Exception] = []
        before = sys.exception()

        def run() -> list[Any] | None:
            copied, unknowns = Copier(shared).copied, fillable(array(self.unknowns))
            try:
                entries = _entries(copied(function), self.argument(unknowns), copied(args))
            except Exception as error:
                if REFUSALS.get() or not diagnosis.is_meant(error, before):
                    raise
                errors.append(error)
                return None
            return None if len(entries) == 1 and entries[0] is None else entries

        entries = over_all_paths(run)
        if entries is None and errors:
            raise errors[0]
        return [None] if entries is None else entries

    def checked(
        self, function: Function, outcomes: list[Any], run: Callable[[], list[Any]]
    ) -> list[Any]:
        refusals: list[TypeError] = []
        token = REFUSALS.set(refusals)
        try:
            entries = run()
        except MemoryError:
            raise
        except Exception as error:
            fails_alike = all(type(each) is type(error) for each in outcomes)
            if fails_alike and not refusals:  # so it is no matter of tracing
                error.add_note(diagnosis.how_called(function, len(self.unknowns), self.is_scalar))
                raise
            raise diagnosis.untraceable(function, error) from error
        finally:
            REFUSALS.reset(token)
        for refusal in refusals:
            if diagnosis.is_in_user_code(refusal):
                raise diagnosis.untraceable(function, refusal, was_caught=True) from refusal
        return entries


def _compare(
    function: Function, traced: TracedResults, point: list[float], outcome: Outcome
) -> None:
    if isinstance(outcome, list) and (found := traced.disagreement(point, outcome)) is not None:
        raise diagnosis.different(function, point, *found)


def _within(domain: Interval, share: float) -> float:
    """Near the finite bound, or near 0, if the domain has no end."""
    lo, hi = domain.lo, domain.hi
    if math.isinf(lo):
        lo = -4.0 if math.isinf(hi) else hi - 4 * max(1, abs(hi))
    if math.isinf(hi):
        hi = lo + 2 * max(4, abs(lo))
    return min(max(lo * (1 - share) + hi * share, domain.lo), domain.hi)


def _entries(function: Function, argument: Any, args: Any) -> list[Any]:
    """As in SciPy, `args` need not be a tuple if it is one argument."""
    with np.errstate(all="ignore"):
        result = function(argument, *(args if isinstance(args, tuple) else (args,)))
    if isinstance(result, (dict, set)):
        raise TypeError(f"return a list or an array, not a {type(result).__name__}")
    return flattened(np.asarray(result) if isinstance(result, np.matrix) else result)


def _outcome(function: Function, argument: Any, args: Any) -> Outcome:
    try:
        return _entries(function, argument, args)
    except MemoryError:
        raise
    except Exception as error:
        return error


def _result(function: Function, value: Any) -> Any:
    if isinstance(value, Formula):
        return value
    if isinstance(value, float) and not math.isfinite(value):
        advice = "that is no real number, whatever the unknowns are"
    elif is_truth(value):
        advice = "for a == b, return a - b"
    elif isinstance(value, Expression) or is_constant(value) or is_complex(value):
        return as_entry(value)
    else:
        advice = "it must return numbers. Is a return missing, or an entry never set?"
    raise TypeError(f"{diagnosis.name_of(function)} gives {value!r}: {advice}")
