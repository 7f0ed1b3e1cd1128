"""Our simplex against HiGHS (`pip install highspy`), on the small dense programs of a relaxation.

HiGHS minimises and maximises the first columns, warm-started and without presolve. Boxwood bounds
all the columns, and its time includes building the rows and making the bounds rigorous.
"""

from __future__ import annotations

import statistics
import time
from typing import Any

import highspy
import numpy as np
from common import heading, row

import boxwood as bw

SLACK = 0.05


def highs(matrix: Any) -> float:
    rows, columns = matrix.shape
    solver = highspy.Highs()
    for name, value in (("output_flag", False), ("presolve", "off"), ("threads", 1)):
        solver.setOptionValue(name, value)
    start = time.perf_counter()
    solver.addVars(columns, -np.ones(columns), np.ones(columns))
    starts, indices = np.arange(rows) * columns, np.tile(np.arange(columns), rows)
    solver.addRows(
        rows,
        np.full(rows, -SLACK),
        np.full(rows, SLACK),
        matrix.size,
        starts,
        indices,
        matrix.ravel(),
    )
    for column in range(rows):
        for direction in (1, -1):
            solver.changeColCost(column, direction)
            solver.run()
        solver.changeColCost(column, 0)
    return time.perf_counter() - start


def boxwood(matrix: Any) -> float:
    home = bw.Space()
    x = bw.FloatVar.array(home, matrix.shape[1], -1, 1)
    home.post(bw.LinearRelaxation(matrix @ x == bw.Interval(-SLACK, SLACK)))
    home.fork().propagate()  # the first run lays out the system
    start = time.perf_counter()
    home.fork().propagate()
    return time.perf_counter() - start


def main() -> None:
    rng = np.random.default_rng(0)
    heading(
        "Milliseconds for one relaxation, median of 30",
        "rows",
        "columns",
        "HiGHS",
        "Boxwood",
        "ratio",
    )
    for rows, columns in ((9, 30), (16, 80)):
        # The later columns stand for errors, which are small beside the variables.
        scales = np.where(np.arange(columns) < rows, 1, 0.1)
        matrices = [rng.normal(size=(rows, columns)) * scales for _ in range(30)]
        theirs, ours = map(
            statistics.median,
            zip(*[(highs(each), boxwood(each)) for each in matrices], strict=True),
        )
        row(rows, columns, f"{1e3 * theirs:.2f}", f"{1e3 * ours:.3f}", f"{theirs / ours:.0f}")


if __name__ == "__main__":
    main()
