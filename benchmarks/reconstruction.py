"""Time the reconstruction of each scene, and of a tower ten times the size of the largest.

python benchmarks/reconstruction.py [--method thesis] [--time-limit S] [NAME ...]
"""

from __future__ import annotations

import argparse
import importlib
import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "examples" / "reconstruction"))

from scene import scene_of
from shapes import SOLIDS, scene_for, tower
from solving import reconstruct


def main() -> None:
    solids = SOLIDS | {"tower": tower}
    parser = argparse.ArgumentParser(description="Time the reconstruction of scenes.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(solids))
    parser.add_argument("--method", choices=("descent", "thesis"), default="descent")
    parser.add_argument("--time-limit", type=float, default=120.0)
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.names if name not in solids]:
        parser.error(f"there is no scene called {unknown[0]}")
    importlib.import_module("scipy.sparse.linalg")  # or the first scene would pay for it

    print(
        "| scene | vertices | faces | relations | status | model, s | solve, s | residual | width |"
    )
    print("|---" * 9 + "|")
    for name in arguments.names or solids:
        scene = scene_of(scene_for(solids[name]())[0])
        outcome = reconstruct(scene, arguments.method, time_limit=arguments.time_limit)
        row = [name, len(scene.boxes), len(scene.faces), len(scene.relations), outcome.status]
        row += [f"{seconds:.2f}" for seconds in outcome.seconds.values()]
        row.append(f"{max(outcome.shape.residuals.values()):.1e}" if outcome.shape else "")
        before, after = (
            np.diff(np.array(boxes, float)).sum()
            for boxes in (scene.boxes, outcome.boxes or scene.boxes)
        )
        print("|", " | ".join(map(str, [*row, f"{after / before:.0%}"])), "|", flush=True)


if __name__ == "__main__":
    main()
