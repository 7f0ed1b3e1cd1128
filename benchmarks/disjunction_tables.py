"""Our form of Tables 1 and 2 of Douillard and Jermann, "Splitting Heuristics for Disjunctive
Numerical Constraints", and the cost of a large catalogue."""

from __future__ import annotations

import argparse
import random
import time
import tracemalloc

from common import Timing, geometric_mean, heading, row, timed
from disjunctive_models import generate

import boxwood as bw

SPLITS = ("round-robin", "multisection", "lg", "ag", "aipag", "aiprr", "best-cut")
# The variables, which are also the clauses, and the alternatives in a clause.
SIZES = {
    "poly": [(3, 5), (4, 4), (2, 30)],
    "uniform": [(3, 5), (4, 4), (2, 30)],
    "spheres": [(5, 8), (7, 8), (4, 30)],
}


def splits(instances: int, limit: float, strategy: str) -> None:
    runs: dict[tuple[str, int, int], dict[str, list[Timing]]] = {}
    for kind, sizes in SIZES.items():
        for size, alternatives in sizes:
            homes = [
                generate(kind, size, alternatives, seed=seed).home for seed in range(instances)
            ]
            side_by_side = [
                [timed(home, limit, strategy=strategy, split=split) for split in SPLITS]
                for home in homes
            ]
            runs[kind, size, alternatives] = dict(
                zip(SPLITS, map(list, zip(*side_by_side, strict=True)), strict=True)
            )

    heading(f"Table 1: time-outs in {instances} runs", "class, variables, alternatives", *SPLITS)
    for key, timings in runs.items():
        row(
            ", ".join(map(str, key)),
            *[sum(not each.result.complete for each in timings[split]) for split in SPLITS],
        )

    heading("Table 2: seconds (nodes), geometric means", "class, variables, alternatives", *SPLITS)
    seconds = {
        key: {split: geometric_mean(each.seconds for each in timings[split]) for split in SPLITS}
        for key, timings in runs.items()
    }
    for key, timings in runs.items():
        nodes = [
            geometric_mean(each.result.statistics.nodes for each in timings[split])
            for split in SPLITS
        ]
        cells = [
            f"{seconds[key][split]:.3f} ({count:.0f})"
            for split, count in zip(SPLITS, nodes, strict=True)
        ]
        row(", ".join(map(str, key)), *cells)
    groups = {kind: [key for key in runs if key[0] == kind] for kind in SIZES}
    for name, keys in (groups | {"30 alternatives": [key for key in runs if key[2] == 30]}).items():
        means = [geometric_mean(seconds[key][split] for key in keys) for split in SPLITS]
        row(
            f"{name}, over the best of the paper's six",
            *[f"{mean / min(means[:-1]):.2f}" for mean in means],
        )


def catalogue(rows: int) -> int:
    """Every row is a solution."""
    rng = random.Random(rows)
    home = bw.Space()
    a, b, c, cost = (bw.FloatVar(home, 0, 1e7) for _ in range(4))
    bw.post(
        home,
        bw.Table([a, b, c], [[rng.randrange(10**6) / 1000 for _ in range(3)] for _ in range(rows)]),
    )
    bw.post(home, cost == a * b + c)
    return len(bw.solve(home).solutions)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=int, default=3)
    parser.add_argument("--limit", type=float, default=10, help="seconds for each run")
    parser.add_argument("--strategy", default="auto")
    arguments = parser.parse_args()
    splits(arguments.instances, arguments.limit, arguments.strategy)
    heading("A catalogue, with every row listed", "rows", "solutions", "s", "peak Python MB")
    for rows in (1000, 10_000):
        start = time.perf_counter()
        found = catalogue(rows)
        seconds = time.perf_counter() - start
        tracemalloc.start()
        catalogue(rows)
        row(rows, found, f"{seconds:.2f}", f"{tracemalloc.get_traced_memory()[1] / 1e6:.0f}")
        tracemalloc.stop()


if __name__ == "__main__":
    main()
