"""Building formulas out of others."""

from __future__ import annotations

from boxwood.expressions.connectives import And, Formula, Or, as_formula, formula_from_steps
from boxwood.expressions.expression import Relation
from boxwood.expressions.nesting import flattened
from boxwood.expressions.protocols import Nested
from boxwood.kernel.propagator import Propagator

# Pickles of earlier releases look for the last two here.
__all__ = ["all_of", "any_of", "if_then_else", "implies", "Relation", "_from_steps"]  # noqa: RUF022
_from_steps = formula_from_steps


def all_of(*formulas: Nested[Formula | Propagator | bool]) -> Formula:
    """The conjunction of constraints, given one by one or in collections.

    >>> x = bw.FloatVar(bw.Space(), name="x")
    >>> bw.all_of(x != k for k in (1, 2))
    (x != 1) & (x != 2)
    """
    return And([as_formula(formula) for formula in flattened(formulas)])


def any_of(*formulas: Nested[Formula | Propagator | bool]) -> Formula:
    """The disjunction of constraints, given one by one or in collections.

    >>> x = bw.FloatVar(bw.Space(), name="x")
    >>> bw.any_of(x <= 1, x >= 2)
    (x <= 1) | (x >= 2)
    """
    return Or([as_formula(formula) for formula in flattened(formulas)])


def implies(
    condition: Formula | Propagator | bool, consequence: Formula | Propagator | bool
) -> Formula:
    """The condition's negation holds, or the consequence does.

    >>> x = bw.FloatVar(bw.Space(), name="x")
    >>> bw.implies(x > 0, x >= 5)
    (x <= 0) | (x >= 5)
    """
    return as_formula(condition).implies(consequence)


def if_then_else(
    condition: Formula | Propagator,
    then: Formula | Propagator | bool,
    otherwise: Formula | Propagator | bool,
) -> Formula:
    """The constraint `then` where the condition holds, and `otherwise` where its negation does.

    >>> x = bw.FloatVar(bw.Space(), name="x")
    >>> bw.if_then_else(x > 0, x == 2, x == -1)
    ((x > 0) & (x == 2)) | ((x <= 0) & (x == -1))
    """
    condition = as_formula(condition)
    return (condition & then) | (~condition & otherwise)
