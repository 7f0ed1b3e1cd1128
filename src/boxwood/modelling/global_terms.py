"""Expressions that have a propagator of their own: an array's entry at an unknown index, and the
number of conditions that hold.

Each is an ordinary expression made of switches, so it can stand anywhere, and proofs need nothing
more. But HC4 does little with those switches. So where a relation is posted, an auxiliary variable
takes the term's place in the filter, and the term's propagator ties that variable to its arguments.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from boxwood.algebra.conditionals import indicator
from boxwood.algebra.integrality import is_whole
from boxwood.algebra.switches import Switches, opposite, step_of
from boxwood.expressions import functions
from boxwood.expressions.connectives import Formula, as_formula
from boxwood.expressions.expression import Constant, Expression, Relation, substitute
from boxwood.expressions.membership import needs_separators
from boxwood.expressions.nesting import flattened
from boxwood.expressions.protocols import Nested
from boxwood.intervals.shielding import shielded
from boxwood.kernel.propagator import Propagator
from boxwood.kernel.space import Space
from boxwood.propagators.counting import Counting
from boxwood.propagators.element import Element
from boxwood.propagators.formula_filters import relation_filters
from boxwood.propagators.hc4 import HC4
from boxwood.tapes.relations import tape_of
from boxwood.vars.float_var import FloatVar


class GlobalTerm(Expression):
    """A sum that remembers what it was made of. A copy of it is a plain sum, of the same value."""

    __slots__ = ()

    def propagator(self, value: Expression) -> Propagator:
        """That of `self == value`."""
        raise NotImplementedError


class Entry(GlobalTerm):
    """entries[index]. It is undefined unless the index is one of the places."""

    __slots__ = ("entries", "index")

    def __init__(self, entries: Sequence[Expression], index: Expression) -> None:
        switches = [opposite(step_of(index == place)[0]) for place in range(len(entries))]
        shares = [
            Switches().share(entry, on) if entry.arguments else on * entry
            for entry, on in zip(entries, switches, strict=True)
        ]
        is_within = functions.sign(functions.sqrt(functions.sum(switches) - Fraction(1, 2)))
        super().__init__("add", (*shares, 0 * is_within))
        self.entries, self.index = entries, index

    def propagator(self, value: Expression) -> Propagator:
        return Element(self == value, self.entries, self.index, value)

    def __repr__(self) -> str:
        return f"{list(self.entries)}[{self.index}]"


class Count(GlobalTerm):
    __slots__ = ("conditions",)

    def __init__(self, conditions: Sequence[Formula]) -> None:
        super().__init__("add", (Constant(0), *map(indicator, conditions)))
        self.conditions = conditions

    def propagator(self, value: Expression) -> Propagator:
        return Counting(self == value, self.conditions, value)

    def __repr__(self) -> str:
        return f"count({list(self.conditions)})"


@shielded
def count(*conditions: Nested[Formula | bool]) -> Expression:
    """An expression for how many of the conditions hold, given one by one or in collections.

    A condition is any formula without quantifiers or propagators. An undefined one does not hold.

    >>> home = bw.Space()
    >>> x = bw.FloatVar(home, 0, 9)
    >>> propagators = bw.post(home, bw.count(abs(x - each) <= 1 for each in (2, 3, 8)) >= 2)
    >>> home.propagate(), home[x]
    (True, Interval(2.0, 3.0))
    """
    formulas = [as_formula(each) for each in flattened(conditions)]
    if any(map(needs_separators, formulas)):
        raise TypeError(
            "count takes no quantifier or propagator: reify each such condition, and add the truths"
        )
    return Count(formulas) if formulas else Constant(0)


def has_global_terms(relation: Relation) -> bool:
    # Each has a switch, so most tapes spare the walk.
    return tape_of(relation).has_a_sign and bool(_outermost(relation.expressions()))


def post_with_global_terms(home: Space, plain: HC4) -> list[Propagator]:
    """Post propagators that stand in for the HC4 of a relation that `has_global_terms`."""
    relation = plain.relation
    named: dict[int, Expression] = {}
    propagators: list[Propagator] = []
    left, right = relation.left, relation.right
    if isinstance(right, GlobalTerm):
        left, right = right, left
    if relation.sense == "==" and isinstance(left, GlobalTerm) and not _outermost([right]):
        propagators.append(left.propagator(right))  # the other side will do as its variable
    else:
        for term in _outermost(relation.expressions()):
            named[id(term)] = _Integer(home) if is_whole(term) else FloatVar(home, auxiliary=True)
            propagators.append(term.propagator(named[id(term)]))
        left, right = (
            substitute(side, lambda node: named.get(id(node))) for side in relation.expressions()
        )
        propagators += relation_filters(Relation(left, relation.sense, right))
    home.declare(relation)
    for propagator in propagators:
        home.post(propagator, implied=True)
    return propagators


class _Integer(FloatVar):
    """For a term that is whole. Its propagator keeps it so, and it needs no constraint for that."""

    __slots__ = ()

    is_whole = True

    def __init__(self, home: Space) -> None:
        super().__init__(home, auxiliary=True)


def _outermost(expressions: Sequence[Expression]) -> list[GlobalTerm]:
    """The global terms that lie within no other."""
    found: dict[int, Expression] = {}
    stack = list(expressions)
    while stack:
        node = stack.pop()
        if id(node) not in found:
            found[id(node)] = node
            if not isinstance(node, GlobalTerm):
                stack += node.arguments
    return [node for node in found.values() if isinstance(node, GlobalTerm)]
