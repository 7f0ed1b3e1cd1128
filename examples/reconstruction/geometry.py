"""The relations in normalised form. The same formulas serve for expressions and for intervals."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import boxwood as bw

Vector: TypeAlias = Sequence[Any]
Edge: TypeAlias = Callable[[int, int], Vector]  # from one vertex to another, by their indices

TOLERANCE = 1e-8
FLATTEST = 1e-6  # a face has collapsed if its height is at most this share of its longest edge


def minus(a: Vector, b: Vector) -> Vector:
    return [x - y for x, y in zip(a, b, strict=True)]


def dot(a: Vector, b: Vector) -> Any:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vector, b: Vector) -> Vector:
    return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]


def squared(a: Vector) -> Any:
    return a[0] ** 2 + a[1] ** 2 + a[2] ** 2


def normal(edge: Edge, face: Sequence[int]) -> Vector:
    a, b, c = face
    return cross(edge(a, b), edge(a, c))


def unit(a: Vector) -> Vector:
    length = bw.sqrt(squared(a))
    return [x / length for x in a]


def volume(edge: Edge, corners: Sequence[int]) -> Any:
    """Six times the signed volume of a tetrahedron."""
    return dot(normal(edge, corners[:3]), edge(corners[0], corners[3]))


def warp(edge: Edge, corners: Sequence[int]) -> Any:
    """That volume over the cube of the root mean square of the six edges."""
    squares = [squared(edge(a, b)) for a, b in itertools.combinations(corners, 2)]
    return volume(edge, corners) / bw.sqrt(sum(squares) / 6) ** 3


def gap(edge: Edge, corners: Sequence[int]) -> Any:
    """About the distance of one corner from the plane of the others, over the length of an edge.

    Unlike the warp, it is not small merely because the corners are near a line.
    """
    size = sum(squared(edge(a, b)) for a, b in itertools.combinations(corners, 2)) / 6
    areas = sum(squared(normal(edge, face)) for face in itertools.combinations(corners, 3))
    return volume(edge, corners) / bw.sqrt(size * (areas / 4 + (FLATTEST * size) ** 2))


def angle_residuals(kind: str, normals: Sequence[Vector], parallel: str) -> Vector:
    """What vanishes where a relation holds between faces with these unit normals."""
    if kind == "orthogonal":
        return [dot(*normals)]
    if kind == "parallel":
        return cross(*normals) if parallel == "cross" else [dot(*normals) - 1]
    return [dot(*normals[:2]) - dot(*normals[2:])]
