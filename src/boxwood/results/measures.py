"""What the boxes of a result say about the set of solutions."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any

from boxwood.intervals.box import Box
from boxwood.intervals.box_list import BoxList
from boxwood.intervals.interval import Interval
from boxwood.intervals.neighbours import meeting, volume_of
from boxwood.kernel.space import Space
from boxwood.proofs.labels import Label

LARGEST = sys.float_info.max


def facts_for_measures(home: Space) -> dict[str, Any]:
    """For a result's notes: the constants, and the bounds that an inner box may overhang."""
    facts: dict[str, Any] = {"constants": [each.index for each in home.variables if each.fixed]}
    overhangs = home.box not in home.allowed_box
    sides = enumerate(zip(home.box, home.allowed_box, strict=True)) if overhangs else ()
    facts["rounded"] = [
        [index, max(allowed.lo, -LARGEST), min(allowed.hi, LARGEST)]
        for index, (domain, allowed) in sides
        if domain not in allowed and not (allowed.is_empty or home.failed)
    ]
    return {key: value for key, value in facts.items() if value}


def volume(boxes: BoxList, columns: Sequence[int], hidden: Sequence[int]) -> Interval:
    """In the space of these columns. A root has no volume there, nor has a chart of fewer."""

    def is_thin(label: Label) -> bool:
        return label.status == "certified" or 0 < len(label.parameters) < len(columns)

    inner = boxes.where(lambda label: label.status == "inner")
    if hidden and inner:  # boxes that differ in a hidden side may overlap in the others
        sides = list(inner[0])
        slice_at = [
            Interval(sides[index].midpoint) if index in hidden else Interval.entire()
            for index in range(boxes.width)
        ]
        if inner.columns(hidden).hull() != inner[0].select(hidden):
            inner = _through(inner, Box(slice_at), hidden)
    outer = volume_of(boxes.where(lambda label: not is_thin(label)), columns)
    return Interval(volume_of(inner, columns).lo, outer.hi)


def _through(boxes: BoxList, plane: Box, hidden: Sequence[int]) -> BoxList:
    """Of two that share a face in the plane, only the upper one."""
    kept = [
        box
        for box in meeting(boxes, plane)
        if all(box[each].is_point or plane[each].lo < box[each].hi for each in hidden)
    ]
    return BoxList(boxes.width, kept)


def place_of(point: Box, boxes: BoxList) -> str:
    """A point whose coordinates are not doubles is a tiny box."""
    near = meeting(boxes, point)
    inner = near.where(lambda label: label.status == "inner")
    exact = [box for box in near.where(lambda label: label.status == "certified") if not box.width]
    if any(point in box for box in [*inner, *exact]):
        return "in"
    return "undecided" if near else "out"
