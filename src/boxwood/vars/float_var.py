"""Real variables, alone and in arrays."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from boxwood.expressions.expression import Expression, Operand, Variable, is_constant
from boxwood.expressions.graph import constant_value
from boxwood.expressions.scalars import interval_of
from boxwood.intervals.interval import Interval
from boxwood.intervals.numbers import bounds_around
from boxwood.kernel.space import Space

if TYPE_CHECKING:
    from boxwood.expressions.array import ExpressionArray


class FloatVar(Variable):
    """A real unknown between two bounds. It is a handle, valid in `home` and in its clones.

    It counts as assigned when its domain is no wider than `precision`, or than
    `relative_precision` times its size. With neither, the `eps` of the search applies.
    An `auxiliary` variable is left out of results.
    """

    __slots__ = ()

    def __init__(
        self,
        home: Space,
        lo: Operand = -math.inf,
        hi: Operand = math.inf,
        name: str | None = None,
        *,
        precision: float | None = None,
        relative_precision: float | None = None,
        auxiliary: bool = False,
    ) -> None:
        if not isinstance(home, Space):
            raise TypeError(f"a variable's first argument is its Space, not {home!r}")
        name = f"_{home.variable_count}" if name is None else str(name)
        lower, upper = _bound(lo, name), _bound(hi, name)
        reversed_numbers = _is_plain(lo) and _is_plain(hi) and type(lo) is type(hi) and lo > hi  # type: ignore[operator]
        if lower[0] > upper[1] or reversed_numbers:
            raise ValueError(f"{name}: the lower bound {lo} is above the upper bound {hi}")
        if lower[0] == math.inf or upper[1] == -math.inf:
            raise ValueError(f"{name}: [{lo}, {hi}] holds no real number")
        for share in (precision, relative_precision):
            if share is not None and not share >= 0:
                raise ValueError(f"{name}: a precision must be at least 0, not {share}")

        domain = Interval(lower[0], upper[1])
        fixed = domain.is_point or _same_number(lo, hi)
        inward = lower[1] <= upper[0] and lower[1] < math.inf and upper[0] > -math.inf
        allowed = domain if fixed else Interval(lower[1], upper[0]) if inward else Interval.empty()
        if precision is None:
            precision = -1.0 if relative_precision is None else 0.0
        super().__init__(name, auxiliary, domain if fixed else None)
        home.add_variable(self, domain, allowed, float(precision), float(relative_precision or 0))

    @classmethod
    def array(
        cls,
        home: Space,
        shape: int | tuple[int, ...],
        lo: Any = -math.inf,
        hi: Any = math.inf,
        name: str | None = None,
        **options: Any,
    ) -> ExpressionArray:
        """A NumPy array of new variables. The bounds broadcast to its shape."""
        from boxwood.expressions.array import array_of  # importing NumPy takes a tenth of a second

        stem = f"_{home.variable_count}" if name is None else name
        return array_of(lambda *given: cls(home, *given, **options), shape, lo, hi, stem)


def _is_plain(bound: object) -> bool:
    return not isinstance(bound, (Expression, Interval))


def _bound(bound: object, name: str) -> tuple[float, float]:
    """The doubles around a bound, which may be infinite."""
    if isinstance(bound, Expression):
        value = constant_value(bound)
        if value is None:
            raise ValueError(f"{name}: the bound {bound} is not a defined constant")
        bound = interval_of(value)
    if not is_constant(bound):
        hint = "; the name comes after the bounds" * isinstance(bound, str)
        raise TypeError(f"{name}: a bound must be a number, not {bound!r}{hint}")
    if isinstance(bound, Interval):
        if bound.is_empty:
            raise ValueError(f"{name}: a bound cannot be an empty interval")
        return bound.lo, bound.hi
    try:
        return bounds_around(bound)
    except ValueError:
        raise ValueError(f"{name}: a bound cannot be NaN") from None


def _same_number(lo: Any, hi: Any) -> bool:
    """Two bounds that are one interval are not enough: it may stand for a range."""
    if isinstance(lo, Expression) and isinstance(hi, Expression):
        value = constant_value(lo)
        thin = value is not None and (side := interval_of(value)).width <= 1e-14 * side.magnitude
        return thin and value == constant_value(hi)
    return _is_plain(lo) and type(lo) is type(hi) and bool(lo == hi)
