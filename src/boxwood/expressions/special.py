# mypy: disable-error-code="empty-body, has-type, overload-overlap"
"""The special functions. Each takes numbers, intervals, expressions or arrays of them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, overload

from boxwood.expressions.expression import Constant, Expression, Operand
from boxwood.expressions.functions import (
    FUNCTIONS,
    Argument,
    ElementaryFunction,
    Known,
    UnaryFunction,
    Value,
    atan2,
    exp,
    sqrt,
)
from boxwood.expressions.nesting import flattened
from boxwood.expressions.scalars import PI
from boxwood.expressions.ufuncs import UFUNCS
from boxwood.intervals.interval import ORDERS, Interval, checked_order
from boxwood.intervals.numbers import if_complex, is_complex
from boxwood.intervals.operation_names import OwnName

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class SpecialFunction(ElementaryFunction):
    """One that model files do not have. An order or a branch is its last argument."""

    def __reduce__(self) -> str:
        return f"_{self.name}" if self.name in ORDERS else self.name


class UnarySpecialFunction(UnaryFunction, SpecialFunction):
    pass


def _bell(x: Expression) -> Any:
    return 2 / sqrt(Constant(PI)) * exp(-(x**2))


@UnarySpecialFunction.with_derivatives(_bell)
def erf(x: Argument, /) -> Value:
    """The error function.

    >>> bw.erf(bw.Interval.entire())
    Interval(-1.0, 1.0)
    """


@UnarySpecialFunction.with_derivatives(lambda x: -_bell(x))
def erfc(x: Argument, /) -> Value:
    """1 - erf(x), which stays accurate where it is tiny.

    >>> 0 < bw.erfc(10).lo < 1e-44
    True
    """


@UnarySpecialFunction.with_derivatives(lambda x: gamma(x) * polygamma(0, x))
def gamma(x: Argument, /) -> Value:
    """The gamma function. It is undefined at 0, -1, -2 and so on.

    >>> 24 in bw.gamma(5)
    True
    """


@UnarySpecialFunction.with_derivatives(lambda x: polygamma(0, x))
def loggamma(x: Argument, /) -> Value:
    """log(gamma(x)), for x > 0, also where gamma(x) would overflow.

    >>> round(bw.loggamma(1000).midpoint, 3)
    5905.22
    """


# The `atan2` of C, NumPy and AMPL, which is 0 at the origin.
arctan2 = SpecialFunction("arctan2", *atan2.derivatives)
# exp(x) - 1 and log(1 + x), which stay accurate near 0.
expm1 = SpecialFunction("expm1", exp)
log1p = SpecialFunction("log1p", lambda x: 1 / (1 + x))
ELEMENTARY = ("arctan2", "expm1", "log1p")
gammaln = SpecialFunction("gammaln", lambda x: polygamma(0, x))  # log |gamma(x)|
_polygamma: ElementaryFunction = SpecialFunction(
    "polygamma", lambda x, n: _polygamma(x, n + 1), lambda x, n: 0
)
_lambertw = SpecialFunction(
    "lambertw", lambda x, k: exp(-lambertw(x, k)) / (1 + lambertw(x, k)), lambda x, k: 0
)
_besselj: ElementaryFunction = SpecialFunction(
    "besselj",
    lambda x, n: (_besselj(x, n - 1) - _besselj(x, n + 1)) / 2 if n else -_besselj(x, 1),
    lambda x, n: 0,
)


def _with_order(function: ElementaryFunction, x: Any, order: Any) -> Value:
    """A number is checked at once. An expression may yet turn out constant, when it is compiled."""
    for entry in flattened(order):
        if isinstance(entry, Constant) or not isinstance(entry, Expression):
            checked_order(function.name, getattr(entry, "scalar", entry), is_typed=True)
    value: Value = function(x, order)
    return value


def polygamma(n: Any, x: Any) -> Any:
    """The derivative of order n + 1 of log |gamma(x)|."""
    return _with_order(_polygamma, x, n)


@overload
def lambertw(x: Expression, k: Operand = 0) -> Expression: ...
@overload
def lambertw(x: Known, k: Known = 0) -> Interval: ...
@overload
def lambertw(x: Argument, k: Argument = 0) -> NDArray[np.object_]: ...
def lambertw(x: Argument, k: Argument = 0) -> Value:
    """The w with `w * exp(w) == x`: from -1 up on the branch k = 0, and from -1 down on k = -1.

    >>> bw.lambertw(0)
    Interval(0.0, 0.0)
    """
    return _with_order(_lambertw, x, k)


@overload
def besselj(n: Operand, x: Expression) -> Expression: ...
@overload
def besselj(n: Known, x: Known) -> Interval: ...
@overload
def besselj(n: Argument, x: Argument) -> NDArray[np.object_]: ...
def besselj(n: Argument, x: Argument) -> Value:
    """Bessel's function of the first kind, of a constant whole order n.

    >>> bw.besselj(0, 0)
    Interval(1.0, 1.0)
    """
    return _with_order(_besselj, x, n)


def special_work(name: str, orders: Sequence[int]) -> int:
    """What a call costs beyond an elementary one, in interval additions. Limits are checked by the
    work done, so an estimate that was far too low would delay them."""
    if isinstance(name, OwnName):
        return name.work
    if name == "besselj":
        return 1000 + 50 * min(abs(orders[0]), 400)  # capped, since a tape's total is a C int
    is_series = isinstance(FUNCTIONS.get(name), SpecialFunction) and name not in ELEMENTARY
    return 200 if is_series else 0


# SciPy's ufuncs, where their names are not those above.
UFUNCS.update(
    psi=lambda x: if_complex("psi", x) if is_complex(x) else polygamma(0, x),
    _lambertw=lambda x, k, tolerance: _lambertw(x, k) if is_complex(x) else lambertw(x, k),
    j0=lambda x: besselj(0, x),
    j1=lambda x: besselj(1, x),
    ndtr=lambda x: erfc(-x / sqrt(2)) / 2,
    expit=lambda x: 1 / (1 + exp(-x)),
)
