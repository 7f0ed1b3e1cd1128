"""Real variables, alone and in arrays."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from boxwood.expressions.expression import (
    Constant,
    Expression,
    Operand,
    Variable,
    as_expression,
    is_constant,
)
from boxwood.expressions.protocols import Nested
from boxwood.expressions.scalars import Scalar, interval_of, scalar_of
from boxwood.intervals.interval import Interval
from boxwood.intervals.numbers import bounds_around, is_number
from boxwood.intervals.shielding import shielded
from boxwood.kernel.space import Space
from boxwood.tapes.graph import constant_value

if TYPE_CHECKING:
    from boxwood.expressions.array import ExpressionArray

COMMON_BOUNDS = (Constant, float, int)


class FloatVar(Variable):
    """A real unknown between two bounds. It is a handle, valid in `home` and in its clones.

    It counts as assigned when its domain is no wider than `precision`, or than
    `relative_precision` times its size. With neither, the `eps` of the search applies.
    An `auxiliary` variable is left out of results.

    >>> home = bw.Space()
    >>> x = bw.FloatVar(home, -1, 5, "x")
    >>> home[x]
    Interval(-1.0, 5.0)
    """

    __slots__ = ()

    @shielded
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
        name = name_in(home, name)
        try:
            domain, allowed, value = declared_sides(lo, hi)
        except (TypeError, ValueError) as error:
            raise type(error)(f"{name}: {error}") from None
        for share in (precision, relative_precision):
            if share is not None and not (is_number(share) and share >= 0):
                raise ValueError(f"{name}: a precision must be at least 0, not {share!r}")
        if precision is None:
            precision = -1.0 if relative_precision is None else 0.0
        super().__init__(name, auxiliary)
        self.bounds, self.domain, self.value = (lo, hi), domain, value
        home.add_variable(self, domain, allowed, float(precision), float(relative_precision or 0))

    @classmethod
    def array(
        cls,
        home: Space,
        shape: int | tuple[int, ...],
        lo: Nested[Operand] = -math.inf,
        hi: Nested[Operand] = math.inf,
        name: str | None = None,
        *,
        precision: float | None = None,
        relative_precision: float | None = None,
        auxiliary: bool = False,
    ) -> ExpressionArray:
        """A NumPy array of new variables. The bounds broadcast to its shape.

        >>> v = bw.FloatVar.array(bw.Space(), 3, lo=0, hi=[1, 2, 3], name="v")
        >>> v.sum() == 1
        v[0] + v[1] + v[2] == 1
        """
        from boxwood.expressions.array import array_of  # importing NumPy takes a tenth of a second

        stem = name_in(home, name)
        given = {"precision": precision, "relative_precision": relative_precision}
        options: dict[str, Any] = {key: value for key, value in given.items() if value is not None}
        if auxiliary:  # only what was given is passed on: a subclass may not take all three
            options["auxiliary"] = True
        return array_of(lambda *given: cls(home, *given, **options), shape, [lo, hi], stem)


def name_in(home: Space, name: str | None) -> str:
    """The name of the next variable of a space."""
    if not isinstance(home, Space):
        raise TypeError(f"a variable's first argument is its Space, not {home!r}")
    return f"_{home.variable_count}" if name is None else str(name)


def declared_sides(lo: Any, hi: Any) -> tuple[Interval, Interval, Scalar | None]:
    """Two bounds rounded outward; the part in which a proved solution must lie; and their value, if
    they are one number."""
    is_hashable = type(lo) in COMMON_BOUNDS and type(hi) in COMMON_BOUNDS
    return _remembered_sides(lo, hi) if is_hashable else _sides(lo, hi)


def _sides(lo: Any, hi: Any) -> tuple[Interval, Interval, Scalar | None]:
    lower, upper = _bound(lo), _bound(hi)
    if lower[0] > upper[1] or (_is_plain(lo) and type(lo) is type(hi) and lo > hi):
        raise ValueError(f"the lower bound {lo} is above the upper bound {hi}")
    if lower[0] == math.inf or upper[1] == -math.inf:
        raise ValueError(f"[{lo}, {hi}] holds no real number")
    domain = Interval(lower[0], upper[1])
    if lower[1] < upper[0]:
        return domain, Interval(lower[1], upper[0]), None
    value = scalar_of(domain) if domain.is_point else _common_value(lo, hi)
    if value is not None:
        return domain, domain, value
    has_inside = lower[1] <= upper[0] and lower[1] < math.inf and upper[0] > -math.inf
    return domain, Interval(lower[1], upper[0]) if has_inside else Interval.empty(), None


# Variables are declared many at a time, with the same bounds.
_remembered_sides = lru_cache(maxsize=64, typed=True)(_sides)


def _is_plain(bound: object) -> bool:
    return not isinstance(bound, (Expression, Interval))


def _bound(bound: object) -> tuple[float, float]:
    """The doubles around a bound, which may be infinite."""
    if isinstance(bound, Expression):
        value = constant_value(bound)
        if value is None:
            raise ValueError(f"the bound {bound} is not a defined constant")
        bound = interval_of(value)
    if not is_constant(bound):
        hint = "; the name comes after the bounds" if isinstance(bound, str) else ""
        raise TypeError(f"a bound must be a number, not {bound!r}{hint}")
    if isinstance(bound, Interval):
        if bound.is_empty:
            raise ValueError("a bound cannot be an empty interval")
        if bound.may_be_undefined:
            raise ValueError(f"the bound {bound} is not a defined constant")
        return bound.lo, bound.hi
    try:
        return bounds_around(bound)
    except ValueError:
        raise ValueError("a bound cannot be NaN") from None


def _common_value(lo: Any, hi: Any) -> Scalar | None:
    """The number that both bounds are, or None. Two bounds that are one interval are not enough: it
    may stand for a range."""
    if _is_plain(lo) and _is_plain(hi):
        return scalar_of(lo) if type(lo) is type(hi) and lo == hi else None
    if _is_plain(lo) or _is_plain(hi):
        return None
    value = constant_value(as_expression(lo))
    thin = value is not None and (side := interval_of(value)).width <= 1e-14 * side.magnitude
    return value if thin and value == constant_value(as_expression(hi)) else None
