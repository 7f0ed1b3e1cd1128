"""Presolve: equivalent or implied relations on which hull consistency prunes more.

They only filter: Newton's method and the certificates keep to the relations as they were posted.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import suppress

import cython
from cython.cimports.libcpp.vector import vector

from boxwood.algebra.budget import TooLarge, WorkBudget
from boxwood.algebra.echelon import ReducedEchelon
from boxwood.algebra.factoring import Factoring
from boxwood.algebra.polynomials import CONSTANT, ScalarRing
from boxwood.expressions.scalars import interval_of, key_of, times
from boxwood.kernel.space import Space
from boxwood.kernel.watch import Watch
from boxwood.strategies.tuning import GAUSS_JORDAN_WORK, SHORTEST_SHARED_SUM
from boxwood.tapes.graph import ONE, Form, Graph
from boxwood.tapes.relations import NodeRelation
from boxwood.vars.float_var import FloatVar

NOBODY = cython.declare(cython.int, -1)
SEVERAL = cython.declare(cython.int, -2)


def linear_combinations(
    graph: Graph, roots: Sequence[int], watch: Watch = lambda: None
) -> list[NodeRelation]:
    """Gauss-Jordan elimination on the linear equations among the roots.

    It is exact, or rounded outward, and needs no bounds on the variables. If the work runs out,
    the combinations found so far are returned.
    """
    forms = [graph.form_at(root) for root in roots]
    forms = [form for form in forms if form.keys() - {ONE} <= graph.variables.keys()]
    if len(forms) < 2:
        return []
    echelon = ReducedEchelon(ScalarRing(WorkBudget(GAUSS_JORDAN_WORK, watch)))
    unsolved = []  # rows without a pivot: each says nothing, or is a contradiction
    with suppress(TooLarge):
        for form in forms:
            row = {CONSTANT if term == ONE else (term,): each for term, each in form.items()}
            rest = echelon.remainder(row)
            sizes = {key: interval_of(each) for key, each in rest.items() if key != CONSTANT}
            pivots = [key for key, size in sizes.items() if 0 not in size]
            if pivots:
                echelon.add(rest, max(pivots, key=lambda key: sizes[key].magnitude))
            else:
                unsolved.append(rest)
    solved = [
        {key: times(-1, each) for key, each in value.items()} | {pivot: 1}
        for pivot, value in echelon.values.items()
    ]
    relations = []
    for row in solved + unsolved:
        form = {ONE if key == CONSTANT else key[0]: each for key, each in row.items()}
        relations.append(NodeRelation(graph, graph.node_of(form), "=="))
    return relations


def terms_in(form: Form) -> list[tuple[int, Hashable]]:
    return [(term, key_of(coefficient)) for term, coefficient in form.items()]


def commonest_terms(forms: list[Form]) -> Form:
    """Those that more than half of the sums have, with the same coefficient."""
    votes: dict[tuple[int, Hashable], int] = {}
    for form in forms:
        for pair in terms_in(form):
            votes[pair] = votes.get(pair, 0) + 1
    common = {}
    for form in forms:
        for term, coefficient in form.items():
            is_new = term not in common and term != ONE
            if is_new and 2 * votes[term, key_of(coefficient)] > len(forms):
                common[term] = coefficient
    return common


def saving(form: Form, common: Form) -> cython.Py_ssize_t:
    """How many terms shorter a form is, once a variable stands for the common part."""
    saved: cython.Py_ssize_t = -1
    for term, coefficient in common.items():
        if term not in form:
            saved -= 1
        elif key_of(form[term]) == key_of(coefficient):
            saved += 1
    return saved


class CommonSubexpressions:
    """Common subexpression elimination, on factored relations.

    Each part that several relations share gets a new auxiliary variable of `home`, and an equation
    that defines it. What one relation learns about that part then reaches the others. On the
    model's own variables, the solutions stay exactly the same.

    Araya, Neveu and Trombettoni, "Exploiting Common Subexpressions in Numerical CSPs" (2008).
    """

    def __init__(self, home: Space, graph: Graph, watch: Watch = lambda: None) -> None:
        self.home, self.graph, self.watch = home, graph, watch

    def relations(self, roots: Sequence[int], senses: Sequence[str]) -> list[NodeRelation]:
        """The relations in their order, and then the definitions of the new variables. Roots beyond
        the senses are equations."""
        factoring = Factoring(self.graph, self.watch)
        factored = [factoring.rewrite(root) for root in self.with_shared_sums(roots)]
        roots = self.with_shared_nodes(factored)
        senses = [*senses, *["==" for _ in roots[len(senses) :]]]
        return [NodeRelation(self.graph, *pair) for pair in zip(roots, senses, strict=True)]

    def name(self, form: Form, definitions: list[int]) -> int:
        """A new variable for the form. Its defining equation joins the definitions."""
        variable = self.graph.variable(FloatVar(self.home, auxiliary=True))
        definitions.append(self.graph.node_of(form | {variable: -1}))
        return variable

    def with_shared_sums(self, roots: Sequence[int]) -> list[int]:
        """Name the parts that long sums share. For each term, the commonest first, the candidate
        is all the terms that most sums with this one have. It is named if that saves terms."""
        forms = [self.graph.form_at(root) for root in roots]
        having: dict[tuple[int, Hashable], list[int]] = {}
        for place, form in enumerate(forms):
            if len(form) > SHORTEST_SHARED_SUM:
                for pair in terms_in(form):
                    having.setdefault(pair, []).append(place)
        definitions: list[int] = []
        tried: set[int] = set()
        for (term, _), sums in sorted(having.items(), key=lambda entry: -len(entry[1])):
            places = [place for place in sums if place not in tried]
            if term == ONE or len(places) < 2:
                continue
            self.watch()
            tried.update(places)
            common = commonest_terms([forms[place] for place in places])
            if len(common) < SHORTEST_SHARED_SUM:
                continue
            sharing = {place for pair in terms_in(common) for place in having[pair]}
            savings = {place: saving(forms[place], common) for place in sharing}
            if sum([each for each in savings.values() if each > 0]) > len(common) + 1:
                variable = self.name(common, definitions)
                for place in sharing:
                    if savings[place] > 0:
                        forms[place] = self.without(forms[place], common) | {variable: 1}
                        tried.add(place)
        return [self.graph.node_of(form) for form in forms] + definitions

    def without(self, form: Form, common: Form) -> Form:
        """Equal coefficients cancel exactly. The definition keeps such a term defined."""
        rest, missing = form.copy(), {}
        for term, coefficient in common.items():
            if term in form and key_of(form[term]) == key_of(coefficient):
                del rest[term]
            else:
                missing[term] = times(-1, coefficient)
        return self.graph.sum(rest, missing)

    def with_shared_nodes(self, roots: list[int]) -> list[int]:
        """Name each operation that is reached from two relations, or from two named nodes."""
        graph, below = self.graph, self.graph.below(roots)
        is_shared = self.shared_among(roots, below)
        copies: dict[int, int] = {}
        definitions: list[int] = []
        arguments: tuple[int, ...]
        for number in below:
            arguments = graph.nodes[number][1]
            copy = graph.with_arguments(number, [copies[each] for each in arguments])
            if is_shared[number]:
                self.watch()
                copy = self.name(graph.form_at(copy), definitions)
            copies[number] = copy
        return [copies[root] for root in roots] + definitions

    def shared_among(self, roots: Sequence[int], below: Sequence[int]) -> vector[cython.char]:
        """By node. A node's owner is the relation, or the shared node, that it belongs to."""
        graph = self.graph
        owners = vector[cython.int](len(graph.nodes), NOBODY)
        is_shared = vector[cython.char](len(graph.nodes))
        number: cython.int
        for number in roots:
            owners[number] = number
        for number in reversed(below):
            owner = owners[number]
            for edge in range(graph.starts[number], graph.starts[number + 1]):
                if owner == SEVERAL:
                    is_shared[number], owner = True, number
                earlier = owners[graph.edges[edge]]
                owners[graph.edges[edge]] = owner if earlier in (NOBODY, owner) else SEVERAL
        return is_shared
