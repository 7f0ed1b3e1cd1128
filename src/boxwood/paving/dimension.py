"""How many equations a model has, which tells roots from sets."""

from __future__ import annotations

from boxwood.expressions.connectives import And, Formula, Or
from boxwood.expressions.expression import Relation
from boxwood.expressions.quantified import Quantified
from boxwood.kernel.space import Space
from boxwood.paving import tuning
from boxwood.proofs.certifier import Certifier, unknowns_of
from boxwood.propagators.separating import Separating
from boxwood.vars.table import Table


def equations_in(formula: Formula) -> tuple[int, int]:
    """The fewest and the most that one of its alternatives has."""
    counts: dict[int, tuple[int, int]] = {}
    for node in formula.nodes:
        count = (0, 0)
        if isinstance(node, Relation):
            count = (1, 1) if node.sense == "==" else count
        elif isinstance(node, Table):
            exact = [
                sum(side.width <= 1e-15 * side.magnitude for side in box) for box in node.boxes
            ]
            count = min(exact, default=len(node.columns)), max(exact, default=0)
        elif not isinstance(node, Quantified) and node.arguments:
            fewest, most = zip(*[counts[id(part)] for part in node.arguments], strict=True)
            count = (min(fewest), max(most)) if isinstance(node, Or) else (sum(fewest), sum(most))
        counts[id(node)] = count
    return counts[id(formula)]


class EquationCount:
    """A model's constraints by kind, and the `fewest` and the `most` equations that one of its
    alternatives has. The `opaque` constraints have no formula."""

    def __init__(self, home: Space) -> None:
        constraints = home.constraints
        self.formula = And([each for each in constraints if isinstance(each, Formula)])
        self.separating = [each for each in constraints if isinstance(each, Separating)]
        self.opaque = [each for each in constraints if not isinstance(each, (Formula, Separating))]
        plain = [each.formula for each in self.separating if not each.is_complement]
        self.fewest, self.most = equations_in(And([self.formula, *plain]))


def can_pave(certifier: Certifier) -> bool:
    is_empty = certifier.home.failed or certifier.allowed.is_empty
    return (
        certifier.can_prove and not is_empty and 0 < len(certifier.unknowns) <= tuning.MOST_UNKNOWNS
    )


def is_a_set(home: Space) -> bool:
    """Whether some alternative has too few equations for isolated roots, and can be paved."""
    senses = [each.sense for each in home.constraints if isinstance(each, Relation)]
    if senses.count("==") >= home.variable_count:
        return False
    equations = EquationCount(home)
    if equations.opaque or equations.fewest >= len(unknowns_of(home)):
        return False
    return can_pave(Certifier(home))
