"""From an approximate root to a proof, with no search."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from boxwood.expressions.nesting import flattened
from boxwood.expressions.protocols import Nested
from boxwood.intervals.box import Box
from boxwood.intervals.interval import Interval
from boxwood.intervals.numbers import Number, is_number
from boxwood.intervals.shielding import shielded
from boxwood.kernel.space import Space
from boxwood.modelling.large import seldom_collecting
from boxwood.modelling.problems import is_function, system_of
from boxwood.proofs.certifier import Certifier, bound_indices, with_sides
from boxwood.proofs.exact import ExactCertifier
from boxwood.proofs.labels import CERTIFIED, FEASIBLE, Label
from boxwood.proofs.reasons import NO_ROOT_NEAR, VIOLATED, reason_for
from boxwood.proofs.sizes import has_scipy
from boxwood.proofs.tuning import BLUR, CASES_TRIED, MOST_DENSE
from boxwood.results.solution import Layout, Solution
from boxwood.tapes.relations import tape_of


@shielded
@seldom_collecting()
def verify(
    model: Space | Callable[..., object], point: Nested[Number], *, args: object = ()
) -> Solution:
    """Prove that there is a solution near a point, such as one that `fsolve` has found.

    `model` is a function, as for `roots`, or a Space. `point` has a number for each variable.
    Newton's method goes on from there, and the root that it reaches is put to the same test as in
    a search. No bounds are needed, and nothing is said of roots elsewhere.

    The status is "certified" if the box holds exactly one solution, "feasible" if it holds at
    least one, and else "unproved", with a `reason`.

    >>> solution = bw.verify(lambda x: [x[0] ** 2 - 2, x[0] * x[1] - 1], [1.414, 0.707])
    >>> solution.status, round(solution[0].lo, 12)
    ('certified', 1.414213562373)
    """
    values = _numbers_of(point)
    confirm = None
    if isinstance(model, Space):
        if not (isinstance(args, tuple) and not args):
            raise TypeError("args is for a Python function, and not for a Space")
        home = model
    elif is_function(model):
        line = (-math.inf, math.inf)
        is_scalar = is_number(point) or getattr(point, "shape", None) == ()
        statement = system_of(model, line if is_scalar else [line] * len(values), args)
        home, confirm = statement.completed(), statement.confirm
    else:
        raise TypeError(f"verify takes a function or a Space, not {type(model).__name__}")
    layout = Layout.of(home.variables, bound_indices(home))
    if len(values) != len(layout.shown):
        raise ValueError(f"the point has {len(values)} numbers for {len(layout.shown)} variables")
    certifier = ExactCertifier(home)
    start = _start(certifier, dict(zip(layout.shown, values, strict=True)))
    label, box = (Label("unproved", VIOLATED), start) if home.failed else _judged(certifier, start)
    if confirm is not None and label.status != "unproved":
        confirm([[side.midpoint for side in box]])
    return Solution(label, box, layout)


def _numbers_of(point: Any) -> list[float]:
    if hasattr(point, "keys"):  # a dict, or the whole of a result of SciPy's
        raise TypeError("a point is a list or an array of numbers, such as a result's x")
    entries = flattened(point)
    for entry in entries:
        if not is_number(entry):
            raise TypeError(f"a point has a real number for each variable, not {entry!r}")
        if not abs(entry) < math.inf:
            raise ValueError(f"a point has a finite number for each variable, not {entry!r}")
    if not entries:
        raise ValueError("the point has no numbers")
    return [float(entry) for entry in entries]


def _start(certifier: Certifier, values: dict[int, float]) -> Box:
    """Fixed variables keep their values, and integers are rounded."""
    sides = {}
    for index in certifier.unknowns:
        variable = certifier.variables[index]
        value = values.get(index, variable.domain.midpoint)
        sides[index] = Interval(float(round(value)) if variable.is_whole else value)
    return with_sides(certifier.allowed, sides)


def _judged(certifier: Certifier, start: Box) -> tuple[Label, Box]:
    box, is_isolated = _root_near(certifier, start)
    finding = certifier.judge(box)
    if finding is not None and finding[0] == "certified":
        return CERTIFIED, finding[1]
    if finding is not None and finding[0] == "inner" and certifier.is_allowed(box):
        return FEASIBLE, box
    if not is_isolated and len(certifier.unknowns) <= MOST_DENSE:
        found = certifier.solution_near(_blurred(box, _reals(certifier)))
        if found is not None:
            return FEASIBLE, found
    if finding is not None:
        return Label("unproved", reason_for(certifier, finding[1])), finding[1]
    return Label("unproved", VIOLATED if is_isolated else NO_ROOT_NEAR), box


def _reals(certifier: Certifier) -> list[int]:
    return [index for index in certifier.unknowns if not certifier.variables[index].is_whole]


def _root_near(certifier: Certifier, start: Box) -> tuple[Box, bool]:
    """The box of a root of the equations, and True. Or else the start, and False."""
    unknowns = _reals(certifier)
    cases = certifier.cases(_blurred(start, unknowns)) if certifier.disjunctions else None
    for case in (cases or [certifier.relations])[:CASES_TRIED]:
        equations = [each for each in case if each.sense == "==" and each.whole_number is None]
        if len(unknowns) > MOST_DENSE and not (len(unknowns) == len(equations) and has_scipy()):
            raise ValueError(
                f"beyond {MOST_DENSE:,} unknowns, verify needs as many equations as unknowns, "
                "and SciPy (pip install scipy)"
            )
        if 0 < len(unknowns) <= len(equations):
            tapes = [tape_of(each) for each in equations]
            for point in certifier.newton_points(tapes, unknowns, start):
                if (root := certifier.isolate_near(equations, unknowns, point)) is not None:
                    return root.box, True
    return start, False


def _blurred(box: Box, unknowns: list[int]) -> Box:
    margin = Interval(-BLUR, BLUR)
    return with_sides(box, {each: box[each] + margin * (1 + abs(box[each])) for each in unknowns})
