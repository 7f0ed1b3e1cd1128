"""A square system, read as a network: linear terms, and branches that each follow a law.

An interval Jacobian forgets that one branch adds the same slope to several entries, and that a
slope which may be zero at a point is not zero along any chord. This form keeps both.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from boxwood.expressions.expression import Relation
from boxwood.intervals.box import Box
from boxwood.intervals.interval import Interval
from boxwood.kernel.watch import Watch
from boxwood.proofs.uniqueness.coefficients import Factored
from boxwood.proofs.uniqueness.trends import Step, Trend, trend_of
from boxwood.tapes.graph import ONE
from boxwood.tapes.relations import common_graph
from boxwood.tapes.tape import Tape

# A linear form of variables and ONE, by their nodes, whose first unknown has the coefficient 1.
Direction: TypeAlias = tuple[tuple[int, Factored], ...]
MIXED: Direction = ()  # stands for several


@dataclass
class Branch:
    """A function of one linear form, and the multiples of it that the equations have."""

    form: dict[int, Factored]  # by column
    multiples: dict[int, Factored]  # by row
    trend: Trend


class NetworkForm:
    """Take two points of the box, and let d be their difference. An equation's values at them
    differ by the sum of

    - its row of `linear`, times d
    - for each branch, its multiple, times a slope of its trend, times its form of d
    - a row within its row of `rest`, times d: the terms that are functions of several forms

    Rows are the places of equations, and columns those of unknowns. If a term may be undefined or
    may jump, its entries in `rest` are the whole line.
    """

    def __init__(
        self, equations: list[Relation], unknowns: list[int], box: Box, watch: Watch
    ) -> None:
        graph, roots = common_graph(equations, lambda each: _watched(each, watch))
        self.graph = graph.copy()
        self.box, self.size, self.watch = box, len(unknowns), watch
        self.place_of = {index: column for column, index in enumerate(unknowns)}
        self.columns = {
            node: self.place_of[variable.index]
            for node, variable in self.graph.variables.items()
            if variable.index in self.place_of
        }
        self.linear: list[dict[int, Factored]] = [{} for _ in roots]
        self.rest: list[dict[int, Interval]] = [{} for _ in roots]
        self.branches: list[Branch] = []
        self.directions: dict[int, Direction] = {}  # of the nodes that depend on an unknown
        self.scales: dict[int, Factored] = {}  # of those that are a multiple of their direction
        self.trends: dict[tuple[tuple[Step, ...], Interval], Trend | None] = {}
        multiples: dict[int, dict[int, Factored]] = defaultdict(dict)
        for row, root in enumerate(roots):
            watch()
            for node, scalar in self.graph.multiplied_out(self.graph.form_at(root)).items():
                if node in self.columns:
                    self.linear[row][self.columns[node]] = Factored.of(scalar)
                elif node != ONE:
                    multiples[node][row] = Factored.of(scalar)
        for node in self.graph.below(multiples):
            watch()
            self.find_direction(node)
        for node, own in multiples.items():
            watch()
            if node in self.directions:
                self.add_term(node, own)

    def find_direction(self, node: int) -> None:
        """Those of its arguments are known."""
        operation, arguments, _ = self.graph.nodes[node]
        below = {self.directions[each] for each in arguments if each in self.directions}
        is_affine = operation == "sum" and all(each in self.graph.variables for each in arguments)
        if node in self.columns or (below and is_affine):
            form = {term: Factored.of(each) for term, each in self.graph.form_at(node).items()}
            scale = form[min(form.keys() & self.columns.keys())]
            self.directions[node] = MIXED
            if scale.sign:
                self.scales[node] = scale
                self.directions[node] = tuple((term, form[term] / scale) for term in sorted(form))
        elif below:
            self.directions[node] = below.pop() if len(below) == 1 else MIXED

    def add_term(self, node: int, multiples: dict[int, Factored]) -> None:
        direction = self.directions[node]
        trend = self.trend_along(node, direction) if direction != MIXED else None
        if trend is not None:
            form = {self.columns[term]: each for term, each in direction if term in self.columns}
            self.branches.append(Branch(form, multiples, trend))
            return
        tape = Tape(self.graph, [node])
        gradient = tape.gradient(self.box) or [Interval.entire()] * len(tape.variables)
        for variable, slope in zip(tape.variables, gradient, strict=True):
            if (column := self.place_of.get(variable.index)) is not None:
                for row, multiple in multiples.items():
                    entry = Interval.entire() if slope.is_empty else multiple.interval * slope
                    self.rest[row][column] = self.rest[row].get(column, 0) + entry

    def trend_along(self, node: int, direction: Direction) -> Trend | None:
        """Many branches follow one law on one domain, and that is examined once."""
        domain = Interval(0)
        for term, each in direction:
            side = 1 if term == ONE else self.box[self.graph.variables[term].index]
            domain = domain + each.interval * side
        steps = self.steps_to(node)
        if steps is None:
            return None
        if (steps, domain) not in self.trends:
            self.trends[steps, domain] = trend_of(steps, domain)
        return self.trends[steps, domain]

    def steps_to(self, root: int) -> tuple[Step, ...] | None:
        """A node as a function of its direction. None if a constant in it may be undefined."""
        nodes, waiting = {root}, [root]
        while waiting:
            node = waiting.pop()
            if node in self.directions and node not in self.scales:
                waiting += set(self.graph.nodes[node][1]) - nodes
                nodes.update(self.graph.nodes[node][1])
        places = {node: place for place, node in enumerate(sorted(nodes))}
        steps: list[Step] = []
        for node in places:
            operation, arguments, constants = self.graph.nodes[node]
            if node in self.scales:
                steps.append(("scaled", (), (self.scales[node],)))
            elif node in self.directions:
                steps.append((operation, tuple(places[each] for each in arguments), constants))
            elif (tape := Tape(self.graph, [node])).is_defined(self.box):
                steps.append(("constant", (), (tape.evaluate(self.box),)))
            else:
                return None
        return tuple(steps)

    def entries(self, row: int) -> dict[int, Interval]:
        """Of `linear` and `rest` together."""
        entries = dict(self.rest[row])
        for column, each in self.linear[row].items():
            entries[column] = entries.get(column, 0) + each.interval
        return entries


def _watched(equations: list[Relation], watch: Watch) -> Iterator[Relation]:
    for equation in equations:
        watch()
        yield equation
