"""A picture of a mesh with its boxes, before and after reconstruction."""

from __future__ import annotations

import itertools
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from meshes import Points
from mpl_toolkits.mplot3d.art3d import (  # type: ignore[import-untyped]
    Line3DCollection,
    Poly3DCollection,
)
from scene import Scene
from solving import Outcome

CORNERS = np.array(list(itertools.product((0, 1), repeat=3)))
EDGES = [
    (a, b) for a, b in itertools.combinations(range(8), 2) if (CORNERS[a] != CORNERS[b]).sum() == 1
]
LIGHT = np.array([0.5, -0.3, 0.81])


def draw(path: str, scene: Scene, outcome: Outcome) -> None:
    assert outcome.shape is not None
    given, tightened = np.array(scene.boxes, float), np.array(outcome.boxes, float)
    lower, upper = given[..., 0].min(axis=0), given[..., 1].max(axis=0)
    size = (upper - lower).max() or 1.0
    panels = [
        ("given boxes, mesh through their centres", given, given.mean(axis=-1), "#c0392b"),
        ("tightened boxes, reconstruction", tightened, outcome.shape.vertices, "#1565c0"),
    ]
    figure = Figure(figsize=(8, 3.8), dpi=90)
    for at, (title, boxes, points, colour) in enumerate(panels):
        axes: Any = figure.add_axes((at / 2, 0, 0.5, 0.94), projection="3d", computed_zorder=False)
        _draw_mesh(axes, (np.array(points, float) - lower) / size, scene)
        corners = ((boxes - lower[:, None]) / size)[:, np.arange(3), CORNERS]
        lines = corners[:, EDGES].reshape(-1, 2, 3)
        axes.add_collection3d(Line3DCollection(lines, colors=colour, linewidths=0.6))
        extent = np.maximum((upper - lower) / size, 0.05)
        axes.set(xlim=(0, extent[0]), ylim=(0, extent[1]), zlim=(0, extent[2]))
        axes.set_box_aspect(extent, zoom=1.2)
        axes.view_init(elev=26, azim=-50)
        axes.set_axis_off()
        figure.text(at / 2 + 0.25, 0.95, title, ha="center")
    figure.savefig(path)


def _draw_mesh(axes: Any, points: Points, scene: Scene) -> None:
    if not scene.faces:
        return
    triangles = points[np.array(scene.faces)]
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    light = abs(normals @ LIGHT) / np.maximum(np.linalg.norm(normals, axis=1), 1e-300)
    colours = (0.55 + 0.45 * light[:, None]) * np.array([0.96, 0.9, 0.76])
    axes.add_collection3d(
        Poly3DCollection(triangles, facecolors=colours, edgecolors="#555555", linewidths=0.4)
    )
