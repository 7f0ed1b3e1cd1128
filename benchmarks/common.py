"""Timing and tables for the benchmarks."""

from __future__ import annotations

import argparse
import statistics
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import boxwood as bw

SHARED = Path(__file__).resolve().parents[2] / "shared" / "benchmarks"


@dataclass
class Timing:
    result: bw.Result
    seconds: float

    def __str__(self) -> str:
        """The seconds and, in brackets, the choice points."""
        if not self.result.complete:
            return f"> {self.seconds:.0f}"
        return f"{self.seconds:.2f} ({self.result.statistics.choices})"


def timed(model: Path | bw.Space, limit: float, **options: Any) -> Timing:
    """Reading a file counts towards the time."""
    start = time.perf_counter()
    result = bw.solve(
        bw.read(model) if isinstance(model, Path) else model, time_limit=limit, **options
    )
    return Timing(result, time.perf_counter() - start)


def heading(title: str, *columns: str) -> None:
    print(f"\n{title}\n")
    row(*columns)
    print("|" + "---|" * len(columns))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def geometric_mean(values: Iterable[float]) -> float:
    listed = list(values)
    return statistics.geometric_mean(listed) if listed else float("nan")


def folder_and_limit(description: str | None, limit: float) -> tuple[Path, float]:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "folder", nargs="?", type=Path, default=SHARED, help="holds coprin/ and blocks/"
    )
    parser.add_argument("--limit", type=float, default=limit, help="seconds for each run")
    arguments = parser.parse_args()
    if not (arguments.folder / "coprin").is_dir():
        parser.error(
            f"{arguments.folder} has no coprin/ folder: see docs/performance.md for the models"
        )
    return arguments.folder, arguments.limit
