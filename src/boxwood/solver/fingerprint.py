"""A digest of a model, so that a saved run is resumed only with the model that made it.

It is part of the saved format: for the same model it must never change.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from typing import Any

from boxwood.expressions.expression import Constant, Expression, Variable, bottom_up
from boxwood.expressions.formula import And, Formula, Relation
from boxwood.expressions.scalars import Enclosed
from boxwood.expressions.table import Table
from boxwood.kernel.space import Space


def fingerprint(home: Space) -> str:
    digest = hashlib.sha256()
    for word in _words(home):
        digest.update(word.encode(errors="backslashreplace") + b"\0")
    return digest.hexdigest()


def _words(home: Space) -> Iterator[str]:
    for variable, side in zip(home.variables, home.allowed_box.bounds(), strict=True):
        yield f"{variable.name} {side[0].hex()} {side[1].hex()}"
    for constraint in home.constraints:
        if isinstance(constraint, Formula):
            yield from _formula_words(constraint)
        else:
            yield f"{type(constraint).__name__} {[each.index for each in constraint.variables]}"
    if home.objective is not None:
        yield "maximize" if home.objective.maximize else "minimize"
        yield from _expression_words(home.objective.expression)


def _formula_words(formula: Formula) -> Iterator[str]:
    places: dict[int, int] = {}
    for node in bottom_up([formula]):
        places[id(node)] = len(places)
        if isinstance(node, Relation):
            yield node.sense
            yield from _expression_words(node.difference)
        elif isinstance(node, Table):
            yield f"table {[each.index for each in node.columns]}"
            yield from (str(box.bounds()) for box in node.boxes)
        else:
            connective = "and" if isinstance(node, And) else "or"
            yield f"{connective} {[places[id(part)] for part in node.arguments]}"


def _expression_words(expression: Expression) -> Iterator[str]:
    """Equal sub-expressions get one number, so that it does not matter which objects are shared."""
    numbers: dict[str, int] = {}
    places: dict[int, int] = {}
    for node in bottom_up([expression]):
        if isinstance(node, Variable):
            word = f"variable {node.index}"
        elif isinstance(node, Constant):
            word = f"constant {_scalar_word(node.scalar)}"
        else:
            word = f"{node.operation} {[places[id(each)] for each in node.arguments]}"
        places[id(node)] = numbers.setdefault(word, len(numbers))
    yield from numbers


def _scalar_word(scalar: Any) -> str:
    """By recipe where there is one: an enclosure of exp(1) may differ between machines."""
    if not isinstance(scalar, Enclosed):
        return f"{scalar.numerator:x}/{scalar.denominator:x}"
    if isinstance(scalar.recipe, tuple):
        return f"{scalar.recipe[0]}({','.join(map(_scalar_word, scalar.recipe[1:]))})"
    if isinstance(scalar.recipe, (str, float)):
        return repr(scalar.recipe)
    return f"[{scalar.interval.lo.hex()},{scalar.interval.hi.hex()}]"
