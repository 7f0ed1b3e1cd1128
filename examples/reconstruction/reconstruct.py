"""Find a shape whose vertices lie in given boxes and whose faces meet given relations.

    python reconstruct.py SCENE.json [--json] [--mesh FILE] [--picture FILE]

docs/reconstruction.md describes scenes and the output.
"""

from __future__ import annotations

import argparse
import importlib.util
import sys
from decimal import ROUND_CEILING, Context, Decimal
from statistics import fmean
from typing import Any

import numpy as np
from commands import run
from geometry import TOLERANCE
from meshes import format_of, write_mesh
from scene import KINDS, Scene, read_scene, to_json
from solving import Outcome, reconstruct

EXIT_STATUSES = {"solved": 0, "impossible": 1, "undecided": 3}
MOST_NAMED = 20  # relations of a conflict, in the summary


def parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description="Find a shape that fits a scene.",
        epilog="Exit status: 0 solved, 1 proved impossible, 2 bad input, 3 undecided, 130 Ctrl-C.",
    )
    option = parser.add_argument
    option("scene", help='a JSON file, or "-" for standard input')
    option("--json", action="store_true", help="print the result as JSON")
    option("--mesh", action="append", default=[], metavar="FILE", help="write OBJ, PLY or STL")
    option("--picture", metavar="FILE", help="draw the mesh and its boxes, before and after")
    option(
        "--method",
        choices=("descent", "thesis"),
        default="descent",
        help="tightening and least squares (the default), or the thesis's model and bisection",
    )
    option(
        "--parallel",
        choices=("cross", "dot"),
        default="cross",
        help="a cross product of 0 (the default), or the thesis's unit dot product of 1",
    )
    option("--time-limit", type=float, default=60.0, metavar="S", help="default: %(default)s")
    return parser


def rounded_up(bound: float) -> Decimal:
    return Context(prec=2, rounding=ROUND_CEILING).create_decimal_from_float(bound)


def report(outcome: Outcome) -> dict[str, Any]:
    proved: dict[str, Any] = {}
    data: dict[str, Any] = {"status": outcome.status, "vertices": None, "proved": proved}
    if outcome.boxes is not None:
        proved["boxes"] = outcome.boxes
    if (shape := outcome.shape) is not None:
        data |= {"vertices": shape.vertices, "fits_doubles": shape.fits_doubles}
        proved["residuals"] = {
            kind: [
                rounded_up(bound) for each, bound in shape.residuals.items() if each.kind == kind
            ]
            for kind in KINDS
        }
    if outcome.conflict is not None:
        proved["conflict"] = [each._asdict() for each in outcome.conflict]
    return data | {"tolerance": TOLERANCE, "seconds": outcome.seconds}


def summary(scene: Scene, outcome: Outcome) -> str:
    sizes = f"{len(scene.boxes)} vertices, {len(scene.faces)} faces"
    seconds = f"{sum(outcome.seconds.values()):.2f} s, {outcome.seconds['model']:.2f} s of it model"
    lines = [f"{outcome.status}: {sizes}, {len(scene.relations)} relations ({seconds})", "Proved:"]
    if outcome.conflict is not None:
        lines.append(f"  no shape in the boxes meets these relations, even within {TOLERANCE}:")
        lines += [f"    {relation}" for relation in outcome.conflict[:MOST_NAMED]]
        if len(outcome.conflict) > MOST_NAMED:
            lines.append(f"    and {len(outcome.conflict) - MOST_NAMED} more, which --json lists")
    if outcome.boxes is not None:
        shares = [
            float((new[1] - new[0]) / (old[1] - old[0]))
            for given, tightened in zip(scene.boxes, outcome.boxes, strict=True)
            for old, new in zip(given, tightened, strict=True)
            if old[0] < old[1]
        ]
        lines.append(
            "  every shape that fits lies in the tightened boxes, whose sides are on average "
            f"{fmean(shares or [1]):.0%} of those given"
        )
    if (shape := outcome.shape) is not None:
        worst = rounded_up(max(shape.residuals.values(), default=0.0))
        lines += [
            f"  the vertices below lie in their boxes, and meet every relation within {worst:g}",
            "Not proved:",
            "  that a shape meets the relations exactly, or that this is the true one",
            "Vertices:" if shape.fits_doubles else "Vertices (doubles are too coarse for them):",
            *[f"  {at}: {x} {y} {z}" for at, (x, y, z) in enumerate(shape.vertices)],
        ]
    elif outcome.conflict is None:
        lines += ["Not proved:", "  that a shape fits, or that none does"]
    return "\n".join(lines)


def main() -> int:
    arguments = parser().parse_args()
    if not arguments.time_limit >= 0:
        raise ValueError(f"the time limit must be at least 0, not {arguments.time_limit}")
    for path in arguments.mesh:
        format_of(path)
    for package, is_needed in (
        ("scipy", True),
        ("trimesh", arguments.mesh),
        ("matplotlib", arguments.picture),
    ):
        if is_needed and importlib.util.find_spec(package) is None:
            raise ImportError(
                f"this needs {package}: pip install it, or the [reconstruction] extra"
            )
    scene = read_scene(arguments.scene)
    outcome = reconstruct(scene, arguments.method, arguments.parallel, arguments.time_limit)
    print(to_json(report(outcome)) if arguments.json else summary(scene, outcome))
    if outcome.shape is not None:
        points = np.array(outcome.shape.vertices, float)
        for path in arguments.mesh:
            write_mesh(path, points, np.array(scene.faces, np.int64).reshape(-1, 3))
        if arguments.picture:
            from picture import draw  # importing Matplotlib takes half a second

            draw(arguments.picture, scene, outcome)
    return EXIT_STATUSES[outcome.status]


if __name__ == "__main__":
    sys.exit(run(main))
