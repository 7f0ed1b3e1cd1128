"""Reconstruction: a shape for a scene, or the relations that rule one out."""

from __future__ import annotations

import itertools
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

    def attempt(space: bw.Space, share: float, restarts: int | None) -> bw.PointResult:
        seconds = share * _left(deadline)
        return bw.find_point(space, TOLERANCE, seconds, restarts=restarts, accept=accept)

    result = attempt(home, 0.9, 1)
    if result.status == "undecided":  # the boxes are wide, or the scene is only just impossible
        if conflict := _conflict_of_angles(model, 0.2 * _left(deadline)):
            return Outcome("impossible", conflict=conflict)
        for space, share, restarts in (
            (model.without_normals(parallel), 0.4, 40),
            (home, 0.8, None),
        ):
            if result.status == "undecided" and result.box is not None:
                space.restrict(result.box)
                result = attempt(space, share, restarts)
    if result.box is None:
        # Should time run out, the relations as a whole are still proved to conflict.
        relations = model.scene.relations
        conflict = _conflict(model, relations, True, _left(deadline))
        return Outcome("impossible", conflict=conflict or relations)
    if result.status == "found":
        return Outcome("solved", shapes[-1], _boxes(model, result.box))
    return Outcome("undecided", boxes=_boxes(model, result.box))


def _by_bisection(model: ThesisModel, parallel: str, deadline: float) -> Outcome:
    model.home.eps, model.home.threshold = THESIS_PRECISION, 0.01
    visited: list[bw.Box] = []

    def note_root(space: bw.Space, path: tuple[int, ...], choice: bw.Choice | None) -> None:
        if not (visited or space.failed):
            visited.append(space.box)

    # A bad guess shows only deep in the tree, so it is quicker to start again than to back up.
    for seed in itertools.count():
        limits = bw.Limits(nodes=10 * len(model.vertices) + 100 + seed, time=_left(deadline))
        engine = bw.DFS(model.with_guesses(seed), limits, recorder=note_root)
        for leaf in engine:
            point = [side.midpoint for side in leaf.box]
            if shape := checked_shape(model, point, parallel):
                return Outcome("solved", shape, _boxes(model, visited[0]))
        if engine.stopped != "nodes":
            break
    scene = model.scene
    if _left(deadline) and (
        conflict := _conflict(
            UnitNormalModel(scene, parallel), scene.relations, True, _left(deadline)
        )
    ):
        return Outcome("impossible", conflict=conflict)
    return Outcome("undecided", boxes=_boxes(model, visited[0]) if visited else model.scene.boxes)


def _conflict(
    model: UnitNormalModel, relations: list[Relation], with_vertices: bool, seconds: float
) -> list[Relation] | None:
    meanings = [model.meaning(relation, with_vertices) for relation in relations]
    positions = bw.find_conflict(model.home, meanings, TOLERANCE, seconds)
    return None if positions is None else [relations[position] for position in positions]


def _conflict_of_angles(model: UnitNormalModel, seconds: float) -> list[Relation] | None:
    """Relations that no normals can meet, wherever the vertices are.

    A search gets lost among many normals, so least squares first picks the suspects.
    """
    deadline = time.perf_counter() + seconds
    relations = [each for each in model.scene.relations if each.kind != "coplanar"]
    home = model.home.clone()
    bw.post(home, [model.lengths, [model.equations[each] for each in relations]])
    result = bw.find_point(home, TOLERANCE, seconds / 3, restarts=6)
    if result.status == "found":
        return None
    if residuals := result.residuals:
        relations.sort(key=lambda r: -sum(residuals[each].magnitude for each in model.equations[r]))
    for size in (2, 3, 4, 6, len(relations)):
        if conflict := _conflict(model, sorted(relations[:size]), False, _left(deadline) / 3):
            return conflict
    return None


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
