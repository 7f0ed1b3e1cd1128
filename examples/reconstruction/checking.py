"""From a point of a model to vertices that can be printed, with proved bounds on their residuals.

The bounds are worked out afresh from the printed numbers, so they owe nothing to the model's
normals, and they allow for the rounding of the output.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache

import geometry
from geometry import FLATTEST, TOLERANCE, Vector
from modelling import Model
from scene import Relation

import boxwood as bw


@dataclass(frozen=True)
class Shape:
    vertices: list[list[Decimal]]  # inside the boxes as they were typed
    residuals: dict[Relation, float]  # proved upper bounds, none above the tolerance
    fits_doubles: bool  # whether the bounds also hold once the vertices are rounded to doubles


def checked_shape(model: Model, point: Sequence[float], parallel: str) -> Shape | None:
    """None if a face has collapsed, or if a relation is not proved to be within the tolerance."""
    exact = [
        [model.coordinate(v, axis, point[each.index]) for axis, each in enumerate(vertex)]
        for v, vertex in enumerate(model.vertices)
    ]
    short = _clamped(model, [[Decimal(repr(float(x))) for x in vertex] for vertex in exact])
    as_printed = _residuals(model, short, parallel)
    as_doubles = _residuals(model, [[*map(float, vertex)] for vertex in short], parallel)
    if as_printed is not None and as_doubles is not None:
        bounds = {each: max(bound, as_doubles[each]) for each, bound in as_printed.items()}
        return Shape(short, bounds, True)
    # Far from the origin, doubles are too coarse for the tolerance. Decimals need not be.
    places = 20 - math.floor(math.log10(model.unit.numerator) - math.log10(model.unit.denominator))
    scale = Fraction(10) ** places
    long = _clamped(model, [[Decimal(f"{round(x * scale)}e{-places}") for x in v] for v in exact])
    as_printed = _residuals(model, long, parallel)
    return None if as_printed is None else Shape(long, as_printed, False)


def _clamped(model: Model, vertices: list[list[Decimal]]) -> list[list[Decimal]]:
    return [
        [min(max(x, lo), hi) for x, (lo, hi) in zip(vertex, box, strict=True)]
        for vertex, box in zip(vertices, model.scene.boxes, strict=True)
    ]


def _residuals(
    model: Model, vertices: Sequence[Sequence[Decimal | float]], parallel: str
) -> dict[Relation, float] | None:
    points = [[Fraction(x) / model.unit for x in vertex] for vertex in vertices]

    @cache
    def edge(start: int, end: int) -> Vector:
        return [bw.Interval(x) for x in geometry.minus(points[end], points[start])]

    normals = []
    for face in model.scene.faces:
        normal = geometry.normal(edge, face)
        longest = max(geometry.squared(edge(*ends)).hi for ends in itertools.combinations(face, 2))
        if not bw.sqrt(geometry.squared(normal)).lo > FLATTEST * longest:
            return None
        normals.append(geometry.unit(normal))
    bounds = {}
    for relation in model.scene.relations:
        members = relation.members
        if relation.kind != "coplanar":
            parts = geometry.angle_residuals(relation.kind, [normals[f] for f in members], parallel)
        elif len({tuple(points[vertex]) for vertex in members}) == 4:
            parts = [geometry.warp(edge, members) | geometry.gap(edge, members)]
        else:  # three points always lie in a plane
            parts = []
        size = bw.sqrt(sum([part**2 for part in parts], bw.Interval(0)))
        if size.is_empty or size.hi > TOLERANCE:
            return None
        bounds[relation] = size.hi
    return bounds
