"""The precision of each variable when no eps is given."""

from __future__ import annotations

from boxwood.intervals.interval import Interval
from boxwood.kernel.space import Space
from boxwood.strategies.tuning import FINEST_PROPAGATION, ORDINARY

USUAL_EPS = 1e-8  # the documented default: of a variable's unit, or of its size if that is larger


def unit_of(domain: Interval) -> float:
    return min(1.0, domain.width) or 1.0


def follow_the_model(root: Space) -> None:
    """Give each variable a precision in proportion to its domain. Where that is too coarse to tell
    roots apart, their cluster is searched again more finely afterwards."""
    root.eps, box = USUAL_EPS, root.box
    scales: dict[tuple[float, float], tuple[float, float, float | None]] = {}  # domains repeat
    for variable, bounds in zip(root.variables, box.bounds(), strict=True):
        if variable.value is not None or root.failed:
            continue
        if bounds not in scales:
            scales[bounds] = _scales_of(box[variable.index])
        times_eps, relative, unit = scales[bounds]
        root._set_precision(variable, times_eps, relative)
        if unit is not None:
            root._set_unit(variable, unit)
    least = min([each[0] for each in scales.values()], default=1.0)
    root.resolution = max(root.resolution, FINEST_PROPAGATION * USUAL_EPS * least)


def _scales_of(domain: Interval) -> tuple[float, float, float | None]:
    """The absolute precision in times eps, the relative one, and a unit if it needs its own."""
    unit, start, width = unit_of(domain), abs(domain).lo, domain.width
    # A domain that is narrow for its size has the precision of its width.
    share = width / domain.magnitude if 0 < width < domain.magnitude else 1.0
    is_ordinary = unit >= ORDINARY.lo and start <= ORDINARY.hi
    return unit, USUAL_EPS * share, None if is_ordinary else max(min(start, width), unit)
