"""Where to look first: a user's `start`, and points around it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from random import Random
from typing import Any, TypeAlias

from boxwood.expressions.nesting import flattened
from boxwood.feasibility import tuning
from boxwood.intervals.box import Box
from boxwood.intervals.interval import Interval
from boxwood.intervals.numbers import is_number
from boxwood.kernel.space import Space
from boxwood.proofs.certifier import bound_indices
from boxwood.results.solution import Layout

Start: TypeAlias = dict[int, float]  # by a variable's index. It need not have them all


def start_in(home: Space, given: Any) -> Start:
    """From a number for each variable that results show, or a mapping from some or their names."""
    if given is None:
        return {}
    layout = Layout.of(home.variables, bound_indices(home))
    if isinstance(given, Mapping):
        if not all(isinstance(key, str) or hasattr(key, "key") for key in given):
            raise TypeError("the keys of a start are variables, or their names")
        values = {layout.side_of(key): value for key, value in given.items()}
    elif len(numbers := flattened(given)) == len(layout.shown):
        values = dict(zip(layout.shown, numbers, strict=True))
    else:
        raise ValueError(
            f"the start has {len(numbers)} numbers, but the model has {len(layout.shown)} variables"
        )
    for index, value in values.items():
        if not (is_number(value) and abs(value) < 1e308):
            raise ValueError(
                f"the start of {layout.names[index]} is {value!r}, not a finite number"
            )
    return {index: float(value) for index, value in values.items()}


def clipped(value: float, side: Interval) -> float:
    return min(max(value, side.lo), side.hi)


def point_for(attempt: int, start: Start, box: Box) -> list[float]:
    """Where an attempt begins, the same in every run. The first is at the start, and in the middle
    of the box where there is none. Later ones are ever further from the start, or anywhere."""
    random, point = Random(attempt), []
    reach = tuning.FIRST_REACH * tuning.GROWTH ** min(attempt - 1, 100) if attempt else 0.0
    for index, side in enumerate(box):
        if index in start:
            centre = clipped(start[index], side)
            radius = reach * max(abs(centre), min(side.width, 1.0))
        else:
            centre = clipped(0.0, side)
            is_wide = side.width > 1e6 * max(1.0, abs(centre))
            radius = tuning.RANDOM_REACH * max(1.0, abs(centre)) if is_wide else math.inf
        lo, hi = max(side.lo, centre - radius, -1e308), min(side.hi, centre + radius, 1e308)
        share = random.random() if attempt else 0.5
        point.append(clipped((1 - share) * lo + share * hi, side))
    return point


def distance(start: Start, box: Box) -> float:
    """From the start to the nearest point of a box."""
    return math.hypot(*[value - clipped(value, box[index]) for index, value in start.items()])


def box_at(point: list[float]) -> Box:
    return Box([(value, value) for value in point])
