"""Time and memory on banded systems, as they grow tenfold."""

from __future__ import annotations

import argparse
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor

from common import heading, row
from models import FAMILIES

import boxwood as bw


def measure(family: str, n: int, limit: float) -> tuple[str, str, str]:
    text = FAMILIES[family][0](n)
    start = time.perf_counter()
    result = bw.solve(bw.parse(text), time_limit=limit)
    seconds = time.perf_counter() - start
    certified = sum(each.status == "certified" for each in result.solutions)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )
    return (
        f"{certified} of {len(result.solutions)}" if result.complete else "unfinished",
        f"{seconds:.1f}",
        f"{peak:.0f}",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--limit", type=float, default=120, help="seconds for each run")
    limit = parser.parse_args().limit
    heading("Reading, solving and certifying", "family", "n", "certified", "s", "peak MB")
    for family in ("discrete_boundary", "broyden_banded", "broyden_tridiagonal"):
        for n in (1000, 10_000):
            with ProcessPoolExecutor(1) as fresh:
                row(family, n, *fresh.submit(measure, family, n, limit).result())


if __name__ == "__main__":
    main()
