"""A model from SymPy's equations and bounds."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from boxwood.algebra.conditionals import by_indicators
from boxwood.algebra.symbolic import from_sympy
from boxwood.algebra.unfolding import entries_of, is_matrix
from boxwood.expressions.expression import Expression, is_constant
from boxwood.expressions.nesting import flattened
from boxwood.kernel.space import Space
from boxwood.modelling.assumptions import check_assumptions, warn
from boxwood.modelling.posting import post
from boxwood.vars.float_var import FloatVar


class SymbolicModel:
    """A space with a variable for each symbol that has bounds."""

    def __init__(self, bounds: Mapping[Any, Any]) -> None:
        if not isinstance(bounds, Mapping):
            raise TypeError(f"the bounds are a dict, such as {{x: (-10, 10)}}, not {bounds!r}")
        self.home = Space()
        self.variables: dict[Any, FloatVar] = {}
        for key, ends in bounds.items():
            for symbol in scalars_in(key):
                self.declare(symbol, ends)

    def declare(self, symbol: Any, ends: Any) -> None:
        import sympy

        if symbol in self.variables:
            raise ValueError(f"{symbol} has bounds twice")
        lo, hi, is_open = _ends(symbol, ends)
        self.variables[symbol] = variable = FloatVar(self.home, lo, hi, str(symbol))
        post(self.home, [variable > lo] if is_open[0] else [])
        post(self.home, [variable < hi] if is_open[1] else [])
        if isinstance(symbol, sympy.Basic):
            check_assumptions(symbol, variable, any(is_open) and not ends.contains(0))

    def expression(self, item: Any) -> Any:
        converted = from_sympy(item, self.variables)
        return by_indicators(converted) if isinstance(converted, Expression) else converted

    def require(self, equations: Any, allows_expressions: bool = True) -> None:
        """An expression stands for its being zero."""
        import sympy

        for given in scalars_in(equations):
            if isinstance(given, bool):
                raise TypeError(
                    f"an equation is {given}: in SymPy, write Eq(a, b) or a - b for a == b"
                )
            if given is sympy.false:
                warn("SymPy made False of an equation. Are its sides of different shapes?")
            if not (isinstance(given, sympy.Basic) or is_constant(given)):
                raise TypeError(f"expected SymPy's equations, or else one function, not {given!r}")
            converted = self.expression(sympy.sympify(given, strict=True))
            if isinstance(converted, Expression) and not allows_expressions:
                raise TypeError(f"the constraint {given} needs a sense: write Eq(a, b) or a >= b")
            post(self.home, converted == 0 if isinstance(converted, Expression) else converted)


def scalars_in(items: Any) -> list[Any]:
    """The entries of nested collections and matrices."""
    listed = [items] if is_matrix(items) else flattened(items)
    return [entry for each in listed for entry in (entries_of(each) if is_matrix(each) else [each])]


def _ends(symbol: Any, ends: Any) -> tuple[Any, Any, tuple[bool, bool]]:
    """The two bounds, and whether each is left out."""
    import sympy

    def bound(value: Any, absent: float) -> Any:
        if not isinstance(value, sympy.Basic):
            return absent if value is None else value
        return float(value) if value.is_infinite else from_sympy(value, {})

    is_open = False, False
    if isinstance(ends, sympy.Interval):
        is_open = ends.left_open and ends.start.is_finite, ends.right_open and ends.end.is_finite
        ends = ends.start, ends.end
    try:
        lo, hi = (None, None) if ends is None else ends
    except (TypeError, ValueError):
        raise TypeError(
            f"{symbol} needs a pair of bounds (lo, hi) to search between, not {ends!r}. "
            "Put a known value into the equations with subs"
        ) from None
    return bound(lo, -math.inf), bound(hi, math.inf), is_open
