"""Our form of Tables 1 to 3 of Araya, Trombettoni and Neveu, "Filtering Numerical CSPs Using
Well-Constrained Subsystems". Every subsystem is chosen automatically."""

from __future__ import annotations

import math
from itertools import product

from common import folder_and_limit, heading, row, timed

DECOMPOSED = "chair latham mechanism ponts-eq ponts-geo sierp3geo star tangenteq tangentgeo tetra"
STRUCTURED = (
    "Bratu-0060 Brent-10 BroydenBanded-020 BroydenTri-0030 CountercurrentReactors2-10 "
    "Trigexp1-030 Trigexp2-11"
)
VARIANTS = list(product(("hc4", "3bcid"), ("round-robin", "multisplit")))


def main() -> None:
    folder, limit = folder_and_limit(__doc__, 5)
    decomposed = [folder / "blocks" / f"{name}.bch" for name in DECOMPOSED.split()]
    structured = [folder / "coprin" / f"{name}.bch" for name in STRUCTURED.split()]
    tables = [
        ("boxk", "ibb", decomposed),
        ("skb", "boxk", [*structured, folder / "blocks/sierp3eq46.bch"]),
    ]
    for number, (strategy, other, files) in enumerate(tables, 1):
        names = [f"{strategy}({inner}), {split}" for inner, split in VARIANTS]
        heading(f"Table {number}: seconds (choice points)", "model", "3bcid", other, *names, "auto")
        for file in files:
            runs = [timed(file, limit, strategy=name) for name in ("3bcid", other)]
            runs += [
                timed(file, limit, strategy=strategy, sub_contractor=inner, split=split)
                for inner, split in VARIANTS
            ]
            row(file.stem, *runs, timed(file, limit))

    heading(
        "Table 3: leaf reuse and lazy leaves", "model", "both", "no reuse", "not lazy", "neither"
    )
    for strategy, files in (("boxk", decomposed), ("skb", structured)):
        for file in files:
            variants = product((None, math.inf), (True, False))
            row(
                file.stem,
                *[
                    timed(file, limit, strategy=strategy, input_ratio=ratio, reuse=reuse)
                    for ratio, reuse in variants
                ],
            )


if __name__ == "__main__":
    main()
