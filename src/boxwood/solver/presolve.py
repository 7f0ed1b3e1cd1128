"""Equivalent relations on which hull consistency prunes more.

They only filter: Newton's method and the certificates keep to the relations as they were posted.
Araya, Neveu and Trombettoni, "Exploiting Common Subexpressions in Numerical CSPs".
"""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Sequence

from boxwood.expressions.factoring import Factoring
from boxwood.expressions.formula import NodeRelation, Relation
from boxwood.expressions.graph import ONE, Form, Graph
from boxwood.expressions.scalars import Scalar, fold, interval_of, times
from boxwood.kernel.space import Space
from boxwood.vars.float_var import FloatVar

LARGEST_ELIMINATION = 2_000_000  # operations on coefficients
SHORTEST_SHARED_SUM = 3


def linear_combinations(graph: Graph, roots: Sequence[int]) -> list[Relation]:
    """Gauss-Jordan elimination on the linear equations among the roots.

    It is exact, or rounded outward, and needs no bounds on the variables.
    """
    forms = [graph.form_at(root) for root in roots]
    rows = [form for form in forms if all(term == ONE or term in graph.variables for term in form)]
    solved: dict[int, Form] = {}  # each has a coefficient of 1 for its variable, which no other has
    contradictions, effort = [], 0
    for row in rows:
        for pivot in [term for term in row if term in solved]:
            effort += _eliminate(graph, row, pivot, solved[pivot])
        sizes = {term: interval_of(each) for term, each in row.items() if term != ONE}
        candidates = [term for term, size in sizes.items() if 0 not in size]
        if not candidates:
            contradictions.append(row)  # or a row that says nothing
            continue
        pivot = max(candidates, key=lambda term: sizes[term].magnitude)
        inverse = fold("divide", 1, row[pivot])
        assert inverse is not None
        scaled = {term: times(each, inverse) for term, each in row.items()} | {pivot: 1}
        for other in solved.values():
            effort += _eliminate(graph, other, pivot, scaled) if pivot in other else 1
        solved[pivot] = scaled
        if effort > LARGEST_ELIMINATION:
            break
    nodes = [graph.node_of(row) for row in [*solved.values(), *contradictions]]
    return [NodeRelation(graph, node, "==") for node in nodes] if len(rows) > 1 else []


def _eliminate(graph: Graph, row: Form, pivot: int, solved: Form) -> int:
    """The pivot's coefficient becomes exactly zero, even where it is known only by an interval."""
    factor = times(-1, row.pop(pivot))
    change = {term: times(each, factor) for term, each in solved.items() if term != pivot}
    total = graph.sum(row.copy(), change)
    row.clear()
    row.update(total)
    return 20 * len(solved)


def rewritten(home: Space, graph: Graph, roots: Sequence[int], senses: Sequence[str]) -> list[Relation]:
    """The relations factored, with a new auxiliary variable of `home` for each part they share."""
    opts = os.environ.get("PS", "sfn")
    definitions: list[int] = []

    def name(node: int) -> int:
        variable = graph.variable(FloatVar(home, auxiliary=True))
        definitions.append(graph.node_of(graph.sum(graph.form_at(node), {variable: -1})))
        return variable

    roots = list(roots)
    if "s" in opts:
        forms = [graph.form_at(root) for root in roots]
        while (common := _common_sum(graph, forms)) is not None:
            variable = name(graph.node_of(common))
            forms = [_shortened(graph, form, common, variable) for form in forms]
        roots = [graph.node_of(form) for form in forms] + definitions
        definitions.clear()
    if "f" in opts:
        factoring = Factoring(graph)
        roots = [factoring.rewrite(root) for root in roots]
    if "n" in opts or "m" in opts:
        below = graph.below(roots)
        owners: dict[int, set[int]] = {}  # two at most: the roots and named nodes that use a node
        for place, root in enumerate(roots):
            owners.setdefault(root, set()).add(-1 - place)
        shared = set()
        for number in reversed(below):
            op = graph.nodes[number][0]
            cheap = "m" in opts and op in ("square", "multiply", "sum") and all(a in graph.variables for a in graph.nodes[number][1])
            if len(owners[number]) > 1 and graph.nodes[number][1] and not cheap:
                shared.add(number)
            for argument in graph.nodes[number][1]:
                users = owners.setdefault(argument, set())
                if len(users) < 2:
                    users |= {number} if number in shared else owners[number]
        copies: dict[int, int] = {}
        for number in below:
            operation, arguments, constants = graph.nodes[number]
            copy = graph.intern(operation, tuple([copies[each] for each in arguments]), constants)
            copies[number] = name(copy) if number in shared else copy
        roots = [copies[root] for root in roots] + definitions
    senses = [*senses, *["=="] * (len(roots) - len(senses))]
    return [NodeRelation(graph, root, sense) for root, sense in zip(roots, senses, strict=True)]


def _common_sum(graph: Graph, forms: list[Form]) -> Form | None:
    """Take the rows that have the commonest term, and in them each term that most have."""
    counts = Counter([(term, each) for form in forms if len(form) > SHORTEST_SHARED_SUM for term, each in form.items() if term != ONE])
    for (term, coefficient), count in counts.most_common(8):
        rows = [form for form in forms if form.get(term) == coefficient]
        votes = Counter([pair for form in rows for pair in form.items() if pair[0] != ONE])
        common = {pair[0]: pair[1] for pair, number in votes.items() if 2 * number > count}
        if count > 1 and len(common) >= SHORTEST_SHARED_SUM:
            saved = sum(len(form) - len(_shortened(graph, form, common, -2)) for form in forms)
            if saved > len(common) + 1:
                return common
    return None


def _shortened(graph: Graph, form: Form, common: Form, variable: int) -> Form:
    if sum(form.get(term) == each for term, each in common.items()) <= len(common) // 2 + 1:
        return form
    rest = form.copy()
    for term, each in common.items():
        # Equal constants cancel exactly, even those known only by an interval.
        if rest.get(term) == each and graph.defined_everywhere[term]:
            del rest[term]
        else:
            rest = graph.sum(rest, {term: times(-1, each)})
    return rest | {variable: 1}
