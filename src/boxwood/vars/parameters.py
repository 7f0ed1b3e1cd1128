# cython: annotation_typing=False
"""Checks on what users pass to propagators and branchers."""

from __future__ import annotations

from collections.abc import Iterable
from numbers import Integral
from typing import Any

from boxwood.expressions.expression import Relation, Variable
from boxwood.expressions.nesting import flattened
from boxwood.kernel.propagator import Propagator

LARGEST_COUNT = 2**30


def distinct(variables: Iterable[Any]) -> list[Variable]:
    """The variables in nested collections, each once."""
    listed = flattened(variables)
    try:
        return list({variable.key: variable for variable in listed}.values())
    except AttributeError:
        wrong = [each for each in listed if not isinstance(each, Variable)]
        raise TypeError(f"expected a variable, not {wrong[0]!r}") from None


def check_relation(relation: object) -> None:
    if not isinstance(relation, Relation):
        raise TypeError(f"expected a relation, such as x + y == 1, not {relation!r}")


def relations_in(items: Iterable[Any], equations_only: bool = False) -> list[Relation]:
    relations = flattened(items)
    for relation in relations:
        check_relation(relation)
        if equations_only and relation.sense != "==":
            raise ValueError(f"only equations will do here, and {relation} is not one")
    return relations


def check_propagator(propagator: object) -> None:
    if not isinstance(propagator, Propagator) or propagator.variables is None:
        raise TypeError(f"expected a propagator, such as HC4(x == y), not {propagator!r}")


def propagators_in(items: Iterable[Any]) -> list[Propagator]:
    propagators = flattened(items)
    for propagator in propagators:
        check_propagator(propagator)
    return propagators


def count(name: str, value: Any, least: int) -> int:
    if (
        isinstance(value, bool)
        or not isinstance(value, (int, Integral))
        or not least <= int(value) <= LARGEST_COUNT
    ):
        raise ValueError(f"{name} must be a whole number from {least} to 2**30, not {value!r}")
    return int(value)


def share(name: str, value: float) -> float:
    if not 0 <= value < 1:
        raise ValueError(f"{name} must be at least 0 and below 1, not {value!r}")
    return float(value)
