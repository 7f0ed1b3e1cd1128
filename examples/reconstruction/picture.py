"""A picture of a mesh with its boxes, before and after reconstruction.

Matplotlib's 3D axes sort whole faces by depth, which draws a hollow solid wrongly. So the faces go
through a depth buffer here.
"""

from __future__ import annotations

import itertools
import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from meshes import Points
from scene import Scene
from solving import Outcome

PIXELS = 900  # along each side of a panel, before it is scaled down
CORNERS = np.array(list(itertools.product((0, 1), repeat=3)))
EDGES = [(a, b) for a, b in itertools.combinations(range(8), 2) if (a ^ b).bit_count() == 1]
STONE, LIGHT = np.array([0.97, 0.91, 0.77]), np.array([-0.4, 0.7, 0.59])

AZIMUTH, ELEVATION = math.radians(-32), math.radians(28)
RIGHT = np.array([-math.sin(AZIMUTH), math.cos(AZIMUTH), 0])
NEAR = np.array([math.cos(AZIMUTH), math.sin(AZIMUTH), math.tan(ELEVATION)]) * math.cos(ELEVATION)
VIEW = np.array([RIGHT, np.cross(NEAR, RIGHT), NEAR]).T


def draw(path: str, scene: Scene, outcome: Outcome) -> None:
    assert outcome.shape is not None
    given, tightened = np.array(scene.boxes, float), np.array(outcome.boxes, float)
    vertices = np.array(outcome.shape.vertices, float)
    seen = (np.vstack([_corners(given).reshape(-1, 3), vertices]) - vertices[0]) @ VIEW
    middle = (seen.min(axis=0) + seen.max(axis=0)) / 2
    size = 1.04 * float(np.ptp(seen[:, :2], axis=0).max()) or 1.0

    def projected(points: Points) -> Points:
        """To the right, upward and towards the eye, in pixels."""
        return np.asarray((((points - vertices[0]) @ VIEW - middle) / size + 0.5) * PIXELS)

    panels = [
        ("given boxes, mesh through their centres", given, given.mean(axis=-1), "#c0392b"),
        ("tightened boxes, reconstruction", tightened, vertices, "#1565c0"),
    ]
    figure = Figure(figsize=(7.6, 4), dpi=90)
    for at, (title, boxes, points, colour) in enumerate(panels):
        axes = figure.add_axes((at / 2, 0, 0.5, 0.92))
        _draw_faces(axes, [projected(points[list(face)]) for face in scene.faces])
        lines = projected(_corners(boxes))[:, EDGES, :2].reshape(-1, 2, 2)
        axes.add_collection(LineCollection(list(lines), colors=colour, linewidths=0.6), False)
        axes.set_title(title, fontsize=10)
        axes.set_axis_off()
    figure.savefig(path)


def _corners(boxes: Points) -> Points:
    return boxes[:, np.arange(3), CORNERS]


def _draw_faces(axes: Axes, triangles: list[Points]) -> None:
    image, nearest = np.ones((PIXELS, PIXELS, 3)), np.full((PIXELS, PIXELS), -math.inf)
    for triangle in triangles:
        normal = np.cross(triangle[1] - triangle[0], triangle[2] - triangle[0])
        if abs(normal[2]) < 1e-6:  # it is seen edge on
            continue
        (left, low), (right, high) = triangle[:, :2].min(axis=0), triangle[:, :2].max(axis=0)
        window = np.s_[int(low) : int(high) + 2, int(left) : int(right) + 2]
        y, x = np.mgrid[window]
        # Each pixel's weights for the corners, and its distance from the nearest edge.
        inverse = np.linalg.inv(np.vstack([triangle[:, :2].T, np.ones(3)]))
        weights = np.stack([x, y, np.ones_like(x)], axis=-1) @ inverse.T
        margin = (weights / np.hypot(inverse[:, 0], inverse[:, 1])).min(axis=-1)
        depth = weights @ triangle[:, 2]
        shown = (margin >= 0) & (depth > nearest[window])
        light = np.sign(normal[2]) * (normal @ LIGHT) / np.linalg.norm(normal)
        colours = np.where(margin[..., None] < 0.8, 0.35, STONE * (0.72 + 0.27 * light))
        nearest[window][shown], image[window][shown] = depth[shown], colours[shown]
    axes.imshow(image, origin="lower")
