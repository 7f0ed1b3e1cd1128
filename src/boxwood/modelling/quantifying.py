"""`exists` and `forall`."""

from __future__ import annotations

from typing import Any

from boxwood.expressions.connectives import Formula
from boxwood.expressions.expression import Variable
from boxwood.expressions.formula import all_of
from boxwood.expressions.nesting import flattened
from boxwood.expressions.protocols import Nested
from boxwood.expressions.quantified import Exists, Forall
from boxwood.intervals.shielding import shielded
from boxwood.kernel.propagator import Propagator
from boxwood.modelling.discrete import IntVar
from boxwood.vars.float_var import declared_sides


@shielded
def exists(variables: Nested[Variable], formula: Nested[Formula | Propagator | bool]) -> Formula:
    """Some values of the variables, in their declared domains, satisfy the formula.

    Either may be one or a collection. The variables are left out of the result.

    >>> home = bw.Space()
    >>> x, t = bw.FloatVar(home, -9, 9, "x"), bw.FloatVar(home, 1, 2, "t")
    >>> propagators = bw.post(home, bw.exists(t, x == t**2))
    >>> result = bw.solve(home, eps=0.01)
    >>> result.variables, result.locate([3]), result.locate([5])
    (['x'], 'in', 'out')
    """
    return Exists(_bound(variables), _body(formula))


@shielded
def forall(variables: Nested[Variable], formula: Nested[Formula | Propagator | bool]) -> Formula:
    """All values of the variables, in their declared domains, satisfy the formula.

    Either may be one or a collection. The variables are left out of the result.

    >>> home = bw.Space()
    >>> x, error = bw.FloatVar(home, 0, 9, "x"), bw.FloatVar(home, -1, 1, "error")
    >>> propagators = bw.post(home, bw.forall(error, x + error <= 5))
    >>> result = bw.solve(home, eps=0.01)
    >>> result.locate([3.5]), result.locate([4.5])
    ('in', 'out')
    """
    return Forall(_bound(variables), _body(formula))


def _body(formula: Any) -> Formula:
    return formula if isinstance(formula, Formula) else all_of(formula)


def _bound(variables: Any) -> list[Variable]:
    bound = list(flattened([variables]))
    for each in bound:
        if not isinstance(each, Variable):
            raise TypeError(f"a quantifier takes its variables first, and {each!r} is not one")
        if isinstance(each, IntVar):
            raise TypeError(f"{each.name} is an integer: join its cases with all_of or any_of")
        if each.bounds and declared_sides(*each.bounds)[1].is_empty:
            raise ValueError(f"the domain of {each.name} may be empty, so it cannot be quantified")
    return list({each.key: each for each in bound}.values())
