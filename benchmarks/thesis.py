"""The benchmarks of chapter 4 of Ivezić, "Extending the Gecode Framework with Interval Constraint
Programming", modelled as there, and the cost of one propagation."""

from __future__ import annotations

import argparse
import math
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor

from common import heading, row

import boxwood as bw


def broyden_banded(n: int) -> tuple[float, float, float, float]:
    """Box consistency and no branching. Returns the seconds to build and to propagate, the widest
    domain that is left, and the peak memory in GB."""
    start = time.perf_counter()
    home = bw.Space()
    x = [bw.FloatVar(home, -100, 100) for _ in range(n)]
    for i in range(n):
        band = [x[j] * (1 + x[j]) for j in range(max(0, i - 5), min(n, i + 2)) if j != i]
        bw.post(home, x[i] * (2 + 5 * x[i] ** 2) + 1 == bw.sum(band), consistency="box")
    built = time.perf_counter()
    home.threshold, home.resolution = 0.1, 1e-9
    if not home.propagate():
        raise AssertionError("the root was lost")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        2**30 if sys.platform == "darwin" else 2**20
    )
    return built - start, time.perf_counter() - built, home.box.width, peak


def broyden_tridiagonal(n: int) -> bw.Space:
    home = bw.Space()
    x = [0, *(bw.FloatVar(home, -100, 100) for _ in range(n)), 0]
    equations = [(3 - 2 * x[i]) * x[i] - x[i - 1] - 2 * x[i + 1] + 1 == 0 for i in range(1, n + 1)]
    bw.post(home, equations, consistency="box")
    return home


def brown(n: int) -> bw.Space:
    """Hull primitives only, with a variable for the sum."""
    home = bw.Space()
    x = [bw.FloatVar(home, -1e8, 1e8) for _ in range(n)]
    total = bw.FloatVar(home, -1e8 * n, 1e8 * n)
    bw.post(home, [bw.Sum(x, total), bw.Product(x, 1)])
    bw.post(home, [bw.Sum([each, total], n + 1) for each in x[:-1]])
    return home


def nanoseconds_a_propagation(kind: str, upper: float) -> float:
    """A cycle of constraints that cannot hold: each raises a lower bound a little, and wakes the
    next. Where the upper bounds are finite, each lowers one of those too."""
    home = bw.Space()
    home.threshold = 0
    x = [bw.FloatVar(home, 1, upper) for _ in range(10)]
    step = bw.FloatVar(home, 1, 1)
    growth = bw.FloatVar(home, 1 + 2**-18, 1 + 2**-18 + 2**-40)
    for a, b in zip(x, x[1:] + x[:1], strict=True):
        primitives = {
            "Compare": bw.Compare(bw.OffsetView(a, 1), "<=", b),
            "Sum": bw.Sum([a, step], b),
            "Difference": bw.Difference(a, step, b),
            "Product": bw.Product([a, growth], b),
            "Quotient": bw.Quotient(a, growth, b),
        }
        bw.post(home, primitives[kind])
    start = time.perf_counter()
    next(bw.DFS(home, bw.Limits(time=0.1), fork=True), None)
    return 1e9 * (time.perf_counter() - start) / home.workspace.propagations


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--largest", type=int, default=100_000, help="size of Broyden Banded")
    largest = parser.parse_args().largest

    heading(
        "One propagation with its scheduling, ns (least of 7)",
        "primitive",
        "narrows one variable",
        "narrows two",
    )
    for kind in ("Compare", "Sum", "Difference", "Product", "Quotient"):
        times = [
            min(nanoseconds_a_propagation(kind, upper) for _ in range(7))
            for upper in (math.inf, 1e12)
        ]
        row(kind, *[f"{each:.0f}" for each in times])

    heading(
        "Broyden Banded",
        "n",
        "building, s",
        "propagation, s",
        "total, s",
        "widest domain",
        "peak GB",
    )
    for n in (largest // 10, largest):
        with ProcessPoolExecutor(1) as fresh:
            built, propagated, width, peak = fresh.submit(broyden_banded, n).result()
        row(
            n,
            f"{built:.1f}",
            f"{propagated:.1f}",
            f"{built + propagated:.1f}",
            f"{width:.0e}",
            f"{peak:.2f}",
        )

    heading(
        "Search",
        "model",
        "strategy",
        "n",
        "roots",
        "certified",
        "s",
        "depth",
        "nodes",
        "propagations",
    )
    runs = [(broyden_tridiagonal, "auto", n) for n in (20, 300)] + [
        (broyden_tridiagonal, "acid", 300)
    ]
    runs += [(brown, "hc4", n) for n in range(2, 31)]
    for model, strategy, n in runs:
        result = bw.solve(model(n), strategy=strategy, time_limit=60)
        counts, certified = (
            result.statistics,
            sum(each.status == "certified" for each in result.solutions),
        )
        roots = len(result.solutions) if result.complete else "unfinished"
        effort = f"{counts.seconds:.3f}", counts.depth, counts.nodes, counts.propagations
        row(model.__name__, strategy, n, roots, certified, *effort)


if __name__ == "__main__":
    main()
