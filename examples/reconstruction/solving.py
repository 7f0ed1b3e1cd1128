"""Reconstruction: a shape for a scene, or the relations that rule one out."""

from __future__ import annotations

import math
import time
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from checking import Shape, checked_shape
from geometry import TOLERANCE
from modelling import Model, ThesisModel, UnitNormalModel
from scene import Relation, Scene, Side

import boxwood as bw

THESIS_PRECISION = 1e-11  # of a vertex, in edges: its residuals are then well within the tolerance


@dataclass
class Outcome:
    status: str  # "solved", "impossible" or "undecided"
    shape: Shape | None = None
    boxes: list[list[Side]] | None = None  # proved to hold every shape that fits the scene
    conflict: list[Relation] | None = None  # proved not to hold together
    seconds: dict[str, float] = field(default_factory=dict)


def reconstruct(
    scene: Scene, method: str = "descent", parallel: str = "cross", time_limit: float = 60.0
) -> Outcome:
    start = time.perf_counter()
    if method == "descent":
        model = UnitNormalModel(scene, parallel)
        home = model.posted()
        built = time.perf_counter()
        outcome = _by_descent(model, home, parallel, start + time_limit)
    else:
        thesis = ThesisModel(scene, parallel)
        built = time.perf_counter()
        outcome = _by_bisection(thesis, parallel, start + time_limit)
    outcome.seconds = {"model": built - start, "solve": time.perf_counter() - built}
    return outcome


def _left(deadline: float) -> float:
    return max(0.0, deadline - time.perf_counter())


def _by_descent(model: UnitNormalModel, home: bw.Space, parallel: str, deadline: float) -> Outcome:
    shapes = []

    def accept(result: bw.PointResult) -> bool:
        assert result.point is not None
        shapes.append(checked_shape(model, result.point, parallel))
        return shapes[-1] is not None

    # A share of the time is kept for naming a conflict.
    result = bw.find_point(home, TOLERANCE, 0.75 * _left(deadline), accept=accept)
    if result.box is None:
        # Should time run out, the relations as a whole are still proved to conflict.
        conflict = _conflict(model, True, deadline)
        return Outcome("impossible", conflict=conflict or model.scene.relations)
    if result.status == "found":
        return Outcome("solved", shapes[-1], _boxes(model, result.box))
    # In wide boxes a search gets lost among the vertices. The angles may conflict without them.
    if conflict := _conflict(model, False, deadline):
        return Outcome("impossible", conflict=conflict)
    return Outcome("undecided", boxes=_boxes(model, result.box))


def _by_bisection(model: ThesisModel, parallel: str, deadline: float) -> Outcome:
    model.home.eps, model.home.threshold = THESIS_PRECISION, 0.1
    visited: list[bw.Box] = []

    def note_root(space: bw.Space, path: tuple[int, ...], choice: bw.Choice | None) -> None:
        if not path and not space.failed:
            visited.append(space.box)

    engine = bw.DFS(model.home, bw.Limits(time=_left(deadline)), recorder=note_root)
    for leaf in engine:
        point = [side.midpoint for side in leaf.box]
        if shape := checked_shape(model, point, parallel):
            return Outcome("solved", shape, _boxes(model, visited[0]))
    if conflict := _conflict(UnitNormalModel(model.scene, parallel), True, deadline):
        return Outcome("impossible", conflict=conflict)
    return Outcome("undecided", boxes=_boxes(model, visited[0]) if visited else model.scene.boxes)


def _conflict(
    model: UnitNormalModel, with_vertices: bool, deadline: float
) -> list[Relation] | None:
    relations = model.scene.relations
    meanings = [model.meaning(relation, with_vertices) for relation in relations]
    positions = bw.find_conflict(model.home, meanings, TOLERANCE, _left(deadline))
    return None if positions is None else [relations[position] for position in positions]


def _boxes(model: Model, box: bw.Box) -> list[list[Side]]:
    """The domains in the scene's own coordinates, rounded outward."""

    def side(vertex: int, axis: int) -> Side:
        domain = box[model.vertices[vertex][axis].index]
        lo, hi = model.scene.boxes[vertex][axis]
        if not domain.is_bounded:
            return lo, hi
        ends = [model.coordinate(vertex, axis, end) for end in (domain.lo, domain.hi)]
        return max(lo, _outward(ends[0], -1)), min(hi, _outward(ends[1], 1))

    return [[side(vertex, axis) for axis in range(3)] for vertex in range(len(model.vertices))]


def _outward(number: Fraction, direction: int) -> Decimal:
    """A bound that holds both as the decimal that is printed and as the double that is read."""
    around = bw.Interval(number)
    # The decimal that prints a double may lie on either side of it, but not beyond its neighbour.
    bound = math.nextafter(around.lo if direction < 0 else around.hi, direction * math.inf)
    return Decimal(repr(bound))
