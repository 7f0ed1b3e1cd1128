# cython: binding=True, embedsignature=False, annotation_typing=False
"""From constraints to propagators."""

from __future__ import annotations

from functools import partial
from typing import Any, TypeAlias

from boxwood.expressions.connectives import And, Formula, as_formula
from boxwood.expressions.expression import Expression, Relation, Variable
from boxwood.expressions.membership import needs_separators
from boxwood.expressions.nesting import flattened
from boxwood.expressions.own_functions import FunctionName
from boxwood.expressions.protocols import Nested, SymPyObject
from boxwood.expressions.scalars import interval_of
from boxwood.intervals.shielding import shielded
from boxwood.kernel.propagator import Propagator
from boxwood.kernel.space import Space
from boxwood.modelling.assumptions import is_from_sympy, on_variables
from boxwood.modelling.global_constraints import GlobalConstraint
from boxwood.modelling.global_terms import has_global_terms, post_with_global_terms
from boxwood.propagators.box import BoxConsistency
from boxwood.propagators.disjunction import Disjunction
from boxwood.propagators.hc4 import HC4
from boxwood.propagators.primitives import Compare, Elementary, Sum
from boxwood.propagators.separating import Separating
from boxwood.tapes.graph import Graph
from boxwood.tapes.relations import ModelGraph, tape_of
from boxwood.vars.float_var import FloatVar
from boxwood.vars.views import ConstantView, ScaleView

Constraints: TypeAlias = "Nested[Formula | bool | Propagator | SymPyObject]"

CONSISTENCIES = ("hull", "box", "bc4", "hc3")


@shielded
def post(home: Space, constraints: Constraints, consistency: str | None = None) -> list[Propagator]:
    """Add a constraint, a propagator, or any collection of them, and return the new propagators.

    `consistency` is "hull" (HC4, the default), "box", "bc4" (hull, and box for the variables that
    occur more than once) or "hc3" (hull on primitives, with auxiliary variables). If anything is
    refused, nothing is posted.

    >>> home = bw.Space()
    >>> x, y = bw.FloatVar(home, name="x"), bw.FloatVar(home, name="y")
    >>> bw.post(home, [x**2 + y**2 == 1, y >= 0])
    [HC4(x, y), HC4(y)]
    """
    if not isinstance(home, Space):
        raise TypeError(f"post takes the Space first, not {home!r}")
    if consistency is not None and consistency not in CONSISTENCIES:
        raise ValueError(
            f"the consistency is one of {', '.join(CONSISTENCIES)}, not {consistency!r}"
        )
    propagators: list[Propagator] = []
    for item in [constraints] if isinstance(constraints, Formula) else flattened(constraints):
        if isinstance(item, Propagator):
            propagators.append(item)
            continue
        whole = _as_formula(home, item)
        if type(whole) is Relation and home.workspace is not None:  # or it is refused below
            if ModelGraph not in home.workspace.memory:
                home.workspace.memory[ModelGraph] = ModelGraph()
            home.workspace.memory[ModelGraph].compile(whole)
        _check_variables(home, whole)
        for formula in _conjuncts_and_globals(whole):
            if isinstance(formula, Relation):
                propagators += filters_for(formula, consistency)
            elif isinstance(formula, GlobalConstraint):
                propagators += formula.propagators()
            elif needs_separators(formula):
                propagators.append(Separating(formula))
            else:
                propagators.append(
                    Disjunction(formula, partial(filters_for, consistency=consistency))
                )
    for propagator in propagators:
        home.check(propagator)
    posted: list[Propagator] = []
    for propagator in propagators:
        if consistency == "hc3" and isinstance(propagator, HC4):
            posted += _post_primitives(home, propagator.relation)
        elif type(propagator) is HC4 and has_global_terms(propagator.relation):
            posted += post_with_global_terms(home, propagator)
        else:
            home.post(propagator)
            posted.append(propagator)
    return posted


def formulas_in(home: Space, constraints: Any) -> list[Formula]:
    """Whatever `post` takes, other than propagators."""
    items = [constraints] if isinstance(constraints, Formula) else flattened(constraints)
    formulas = [_as_formula(home, item) for item in items]
    for formula in formulas:
        _check_variables(home, formula)
    return formulas


def filters_for(relation: Relation, consistency: str | None) -> list[Propagator]:
    if consistency == "box":
        return [BoxConsistency(relation)]
    if consistency == "bc4" and (repeated := tape_of(relation).repeated_variables):
        return [HC4(relation), BoxConsistency(relation, repeated)]
    return [HC4(relation)]


def _conjuncts_and_globals(formula: Formula) -> list[Formula]:
    """As `conjuncts`, but a global constraint stays whole."""
    if type(formula) is not And:
        return [formula]
    found: dict[int, Formula] = {}
    stack: list[Formula] = [formula]
    while stack:
        node = stack.pop()
        if id(node) not in found:
            found[id(node)] = node
            if type(node) is And:
                stack += node.arguments[::-1]
    return [node for node in found.values() if type(node) is not And]


def has_only_usual_propagators(home: Space) -> bool:
    """Whether each is what `post` makes of one of the constraints by default. An engine that works
    from the formulas then loses nothing by leaving the propagators out."""
    constraints = set(home.constraints)
    for each in home.propagators:
        if type(each) is HC4:
            is_usual = each.relation in constraints
        elif type(each) is Disjunction:
            filtering = each.__reduce__()[1][1][2]  # as it was given, to be built again
            is_usual = filtering is None or getattr(filtering, "func", None) is filters_for
        else:
            is_usual = type(each) is Separating
        if not is_usual:
            return False
    return True


def _check_variables(home: Space, formula: Formula) -> None:
    """Also those that cancel out, and so are in no propagator."""
    for variable in (
        tape_of(formula).mentioned if isinstance(formula, Relation) else formula.variables
    ):
        home.index_of(variable)


def _as_formula(home: Space, item: object) -> Formula:
    if isinstance(item, Formula):
        return item
    if item is False:  # almost always a slip, and it would pass for a proof that nothing solves
        raise TypeError("a constraint is False: with SymPy symbols, write Eq(a, b) for a == b")
    return as_formula(on_variables(item, home.variables) if is_from_sympy(item) else item)


def _post_primitives(home: Space, relation: Relation) -> list[Propagator]:
    """HC3: an auxiliary variable and a primitive for each operation.

    Lhomme, "Consistency Techniques for Numeric CSPs".
    """
    graph = Graph()
    root = graph.add(relation.difference)
    stands_for: dict[int, Variable] = dict(graph.variables)
    primitives: list[Propagator] = []
    for number in graph.below([root]):
        operation, arguments, constants = graph.nodes[number]
        if operation == "variable":
            continue
        result = stands_for[number] = FloatVar(home, auxiliary=True)
        operands = [stands_for[argument] for argument in arguments]
        if operation == "sum":
            offset, *factors = map(interval_of, constants)
            primitives.append(
                Sum([ConstantView(offset), *map(ScaleView, operands, factors)], result)
            )
        elif operation == "square":
            primitives.append(Elementary("integer_power", [operands[0], 2], result))
        elif isinstance(operation, FunctionName):  # it may have any number of arguments
            primitives.append(HC4(Expression(operation, tuple(operands)) == result))
        else:
            primitives.append(Elementary(operation, [*operands, *constants], result))
    primitives.append(Compare(stands_for[root], relation.sense, 0))
    home.declare(relation)
    for primitive in primitives:
        home.post(primitive, implied=True)
    return primitives
