"""Make a scene from a noisy mesh, by finding the relations that nearly hold.

python survey.py MESH --distance D [--angle DEGREES] > SCENE.json
"""

from __future__ import annotations

import argparse
import math
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import combinations
from typing import Any, TypeVar

import numpy as np
from commands import run
from meshes import Indices, Points, read_mesh
from scene import scene_of, to_json

T = TypeVar("T")


def relations_in(points: Points, faces: Indices, distance: float, angle: float) -> dict[str, Any]:
    """The relations that hold within an angle, in radians, and a distance along each axis."""
    points = points - points.mean(axis=0)
    size = float(abs(points).max())
    points, distance = points / size, distance / size
    a, b, c = points[faces].transpose(1, 0, 2)
    normals = np.cross(b - a, c - a)
    areas = np.linalg.norm(normals, axis=1)
    normals /= np.where(areas > 0, areas, 1.0)[:, None]

    def between(f: int, g: int) -> float:
        return math.atan2(math.hypot(*np.cross(normals[f], normals[g])), normals[f] @ normals[g])

    def parallel(f: int, g: int) -> bool:
        return bool(abs(normals[f] @ normals[g]) >= math.cos(angle))

    def in_one_plane(f: int, g: int) -> bool:
        # Each of the two faces may be off by the distance.
        offsets = points[faces[g]] - points[faces[f]].mean(axis=0)
        allowed = 2 * distance * abs(normals[f]).sum()
        return bool(abs(offsets @ normals[f]).max() <= allowed)

    # The largest face of a group has the surest normal, so it stands for the others.
    directions = _groups(np.argsort(-areas.round(9), kind="stable").tolist(), parallel)
    leader = {face: group[0] for group in directions for face in group}
    found: dict[str, Any] = {"coplanar": [], "orthogonal": []}
    for direction in directions:
        for first, *others in _groups(direction, in_one_plane):
            rest = sorted(set(faces[others].ravel().tolist()) - set(faces[first].tolist()))
            found["coplanar"] += [[*faces[first].tolist(), vertex] for vertex in rest]
    found["parallel"] = [[group[0], face] for group in directions for face in group[1:]]

    creases = {}  # one for each two directions that meet along an edge
    for f, g in _neighbours(faces):
        if leader[f] != leader[g]:
            creases[frozenset((leader[f], leader[g]))] = f, g
    slanted: list[list[int]] = []
    for crease in creases.values():
        is_right = abs(between(*crease) - math.pi / 2) <= angle
        (found["orthogonal"] if is_right else slanted).append(list(crease))
    angles = {tuple(crease): between(*crease) for crease in slanted}
    alike = _groups(angles, lambda one, other: abs(angles[one] - angles[other]) <= angle)
    found["equal_angle"] = [[*group[0], *crease] for group in alike for crease in group[1:]]
    return found


def _groups(items: Iterable[T], belongs: Callable[[T, T], bool]) -> list[list[T]]:
    """Each item joins the first group with whose first member it belongs, or starts another."""
    groups: list[list[T]] = []
    for item in items:
        group = next((group for group in groups if belongs(group[0], item)), None)
        if group is None:
            groups.append([item])
        else:
            group.append(item)
    return groups


def _neighbours(faces: Indices) -> list[tuple[int, int]]:
    along = defaultdict(list)
    for f, face in enumerate(faces.tolist()):
        for edge in combinations(sorted(face), 2):
            along[edge].append(f)
    return [(sharing[0], other) for sharing in along.values() for other in sharing[1:]]


def survey(points: Points, faces: Indices, distance: float, degrees: float) -> dict[str, Any]:
    """A scene whose boxes reach `distance` to each side of the points."""
    if not 0 < distance < math.inf:
        raise ValueError(f"the distance must be above 0 and finite, not {distance}")
    if not 0 < degrees < 45:
        raise ValueError(f"the angle must be between 0 and 45 degrees, not {degrees}")
    boxes = np.stack([points - distance, points + distance], axis=-1)
    data = {"vertices": boxes.tolist(), "faces": faces.tolist()}
    scene_of(data)  # which refuses what could not be read back
    return data | relations_in(points, faces, distance, math.radians(degrees))


def main() -> int:
    parser = argparse.ArgumentParser(description="Print a scene for a noisy mesh.")
    parser.add_argument("mesh", help="an OBJ, PLY or STL file")
    parser.add_argument(
        "--distance", type=float, required=True, help="how far a coordinate may be from the truth"
    )
    parser.add_argument(
        "--angle",
        type=float,
        default=3.0,
        help="by how many degrees a relation may fail (default: %(default)s)",
    )
    arguments = parser.parse_args()
    print(to_json(survey(*read_mesh(arguments.mesh), arguments.distance, arguments.angle)))
    return 0


if __name__ == "__main__":
    sys.exit(run(main))
