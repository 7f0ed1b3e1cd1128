# cython: binding=True, embedsignature=False, annotation_typing=False
"""Relations, compiled."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import Any

from boxwood.expressions.expression import ENCLOSING, Constant, Expression, Relation, Variable
from boxwood.intervals.interval import Interval
from boxwood.intervals.shielding import shielded
from boxwood.tapes.graph import Graph
from boxwood.tapes.tape import Tape, compile_in, compile_tape

REMEMBERED_TAPES = 4096  # of expressions that were looked up in a space
LARGEST_MODEL_GRAPH = 30_000  # nodes: one takes several times the memory of an expression's


def tape_of(relation: Relation) -> Tape:
    """The tape of the left side less the right. It is made once."""
    if relation.compiled is None:
        if isinstance(relation, NodeRelation):
            relation.compiled = Tape(relation.graph, [relation.node], relation.sense)
        else:
            relation.compiled = compile_tape(relation.difference, relation.sense)
    return relation.compiled  # type: ignore[no-any-return]


def enclosure_in(expression: Expression, home: Any) -> Interval:
    """A propagator asks about the same expressions at every node, so the latest tapes are kept."""
    tape = _tape_for(expression)
    for variable in tape.mentioned:
        home.index_of(variable)
    return Interval.empty() if home.failed else tape.enclosure(home.box)


@lru_cache(maxsize=REMEMBERED_TAPES)
@shielded
def _tape_for(expression: Expression) -> Tape:
    """Expressions hash by identity, so the cache never compares two."""
    return compile_tape(expression)


ENCLOSING.append(enclosure_in)


class NodeRelation(Relation):
    """A node of a graph compared with zero. It is turned back into an expression only on demand."""

    def __init__(self, graph: Graph, node: int, sense: str) -> None:
        self.graph, self.node, self.sense, self.right = graph, node, sense, Constant(0)

    @cached_property
    def left(self) -> Expression:  # type: ignore[override]
        return self.graph.expression_at(self.node)

    @property
    def variables(self) -> list[Variable]:
        known = self.graph.variables
        return [known[number] for number in self.graph.below([self.node]) if number in known]


class ModelGraph:
    """One graph for the relations that are posted in a space, from which their tapes are made.

    A sub-expression is then put in normal form only once, and presolve finds the graph ready. It is
    given up if it grows large.
    """

    def __init__(self) -> None:
        self.graph: Graph | None = Graph()

    def compile(self, relation: Relation) -> None:
        graph = self.graph
        if graph is None or relation.compiled is not None or type(relation) is not Relation:
            return
        self.graph = None  # and so it stays, should an error leave it half changed
        relation.compiled, node = compile_in(graph, relation.difference, relation.sense)
        if len(graph.nodes) <= LARGEST_MODEL_GRAPH:
            self.graph, relation._place = graph, (self, node)


def place_of(relation: Relation) -> tuple[Graph | None, int]:
    """A graph that has the relation's difference already, if there is one, and the node."""
    if relation._place is not None:
        return relation._place[0].graph, relation._place[1]
    return (relation.graph, relation.node) if isinstance(relation, NodeRelation) else (None, -1)


def common_graph(
    relations: Sequence[Relation], watched: Callable[[Any], Any] = iter
) -> tuple[Graph, list[int]]:
    """One graph for the differences of all the relations, and the node of each. It may have other
    nodes and other users, so add only to a copy."""
    places = [place_of(each) for each in relations]
    graphs = {graph for graph, _ in places}
    if len(graphs) == 1 and (graph := graphs.pop()) is not None:
        return graph, [node for _, node in places]
    graph = Graph()
    return graph, [graph.add(each.difference) for each in watched(relations)]
