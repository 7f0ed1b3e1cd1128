"""What a run returns."""

from __future__ import annotations

import csv
import io
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from boxwood.expressions.functions import Known
from boxwood.expressions.nesting import flattened
from boxwood.expressions.protocols import Nested
from boxwood.formats.box_text import written
from boxwood.formats.saved.fingerprint import fingerprint
from boxwood.formats.saved.notes import box_from, text_of_box
from boxwood.intervals.box import Box
from boxwood.intervals.box_list import BoxList
from boxwood.intervals.interval import Interval, enclose
from boxwood.intervals.neighbours import Groups
from boxwood.intervals.shielding import shielded
from boxwood.kernel.space import Space
from boxwood.proofs.labels import Label
from boxwood.results.display import Report
from boxwood.results.measures import place_of, volume
from boxwood.results.solution import Layout, Solution, Solutions, array_of
from boxwood.search.limits import Statistics

if TYPE_CHECKING:
    import numpy as np


def inert(name: str) -> str:
    """A spreadsheet would run a cell that starts like a formula. An apostrophe marks it as text."""
    return f"'{name}" if name.lstrip().startswith(("=", "+", "-", "@")) else name


@dataclass(repr=False)
class Result:
    """`solutions` and `pending` together cover every solution of the model.

    If the search is not `complete`, `stopped` says why ("time", "nodes", "boxes", "interrupt",
    "failure" or "checkpoint") and `message` says more. For a model with an objective, `optimum`
    encloses the best value and `solutions` has only the best solution that was proved.

    >>> result = bw.solve(bw.parse("Variables x in [-9, 9]; Constraints x^2 = 2; end"))
    >>> result.complete, result.variables, result.to_numpy().shape
    (True, ['x'], (2, 1, 2))
    """

    variables: list[str]
    solutions: Solutions | list[Solution]
    pending: Solutions | list[Solution]
    statistics: Statistics
    stopped: str | None = None
    message: str = ""
    optimum: Interval | None = None
    _model: Space | str = ""
    _notes: dict[str, Any] | None = None  # what the task needs to carry on
    _find_optimal_box: Callable[[], Box] | None = None  # until that has been asked for

    @property
    def fingerprint(self) -> str:
        """A digest of the model, against which a resumed run is checked."""
        if not isinstance(self._model, str):
            self._model = fingerprint(self._model)
        return self._model

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_model": self.fingerprint, "_find_optimal_box": None}

    @property
    def complete(self) -> bool:
        """Whether the search ran to its end, so that no box is pending."""
        return not self.pending

    def _arrays(self) -> tuple[BoxList, BoxList, Layout]:
        """The solutions and the pending boxes, with all their sides."""
        layouts = [each[0]._layout for each in (self.solutions, self.pending) if each]
        layout = layouts[0] if layouts else Layout(self.variables, list(range(len(self.variables))))
        width = len(layout.names)
        solutions, pending = (array_of(each, width) for each in (self.solutions, self.pending))
        return solutions or BoxList(width), pending or BoxList(width), layout

    def _cover(self) -> tuple[BoxList, Layout]:
        """Boxes that hold every solution."""
        if self.optimum is not None:
            raise ValueError("the result of an optimisation does not cover the solutions")
        solutions, pending, layout = self._arrays()
        return solutions + pending, layout

    @property
    def resolution(self) -> float | None:
        """For a set that was solved with no `eps`, the width that its boxes were divided to."""
        return (self._notes or {}).get("resolution")

    @property
    @shielded
    def volume(self) -> Interval:
        """An interval around the length, area or volume of the solutions, in the space of
        `variables`. Those that were declared with a single value do not count."""
        boxes, layout = self._cover()
        constants = (self._notes or {}).get("constants", ())
        hidden = [index for index in range(boxes.width) if index not in layout.shown]
        return volume(boxes, [each for each in layout.shown if each not in constants], hidden)

    @property
    @shielded
    def hull(self) -> Box:
        """The least box around `solutions` and `pending`. It is empty if there is no solution."""
        boxes, layout = self._cover()
        return boxes.hull().select(layout.shown)

    @property
    @shielded
    def optimal_box(self) -> Box:
        """A box that is proved to hold every global minimiser, or maximiser, with a side for each
        of `variables`. It is tight if there is one, and that is regular.

        It is worked out when it is first asked for, by a further search. A result that was saved or
        pickled before then has only what the run itself knew, which may be the domains.
        """
        if self.optimum is None:
            raise ValueError("only an optimisation has an optimal box: for solutions, use hull")
        notes = self._notes = dict(self._notes or {})
        if self._find_optimal_box is not None:
            notes["optimal_box"] = text_of_box(self._find_optimal_box())
            self._find_optimal_box = None
        if "optimal_box" not in notes:
            side = Interval.empty() if self.optimum.is_empty else Interval.entire()
            return Box([side] * len(self.variables))
        return self._shown(notes["optimal_box"])

    @property
    @shielded
    def near_misses(self) -> list[Solution]:
        """Points that miss the constraints by no more than a rounding of their constants, where no
        solution exists, or where they would be better than the optimum. They are not solutions."""
        label, texts = Label("unproved", "near miss"), (self._notes or {}).get("near_misses", ())
        layout = getattr(self.solutions, "layout", None)
        if layout is not None and all(len(each) == len(layout.names) for each in texts):
            return [Solution(label, box_from(each, len(each)), layout) for each in texts]
        layout = Layout(self.variables, list(range(len(self.variables))))
        return [Solution(label, self._shown(each), layout) for each in texts]

    def _shown(self, text: list[list[str]]) -> Box:
        """From the text of a box with all the model's sides."""
        shown = (self._notes or {}).get("shown", range(len(self.variables)))
        sides = [text[place] for place in shown]
        if any(float(lo) > float(hi) for lo, hi in sides):
            return Box([Interval.empty()] * len(sides))
        return box_from(sides, len(sides))

    @shielded
    def components(self) -> list[Solutions]:
        """The boxes, pending ones too, in groups that touch. No path of solutions joins two."""
        boxes, layout = self._cover()
        return [Solutions(each, layout) for each in Groups(boxes.columns(layout.shown)).of(boxes)]

    @shielded
    def locate(self, point: Nested[Known] | Mapping[Any, Known]) -> str:
        """Whether a point is "in" the set of solutions, "out" of it, or "undecided".

        It has a number for each of `variables`, in their order or in a mapping.
        """
        boxes, layout = self._cover()
        if isinstance(point, Mapping):
            given = {layout.side_of(key): value for key, value in point.items()}
            point = [given[index] for index in layout.shown if index in given]
        coordinates = [enclose(each) for each in flattened(point)]
        if len(coordinates) != len(self.variables):
            raise ValueError(f"a point needs a number for each of {', '.join(self.variables)}")
        place = place_of(Box(coordinates), boxes.columns(layout.shown))
        sides = dict(zip(layout.shown, coordinates, strict=True))
        rounded = [each for each in (self._notes or {}).get("rounded", ()) if each[0] in sides]
        is_allowed = all(sides[index] in Interval(lo, hi) for index, lo, hi in rounded)
        return "undecided" if place == "in" and not is_allowed else place

    @shielded
    def to_numpy(self) -> np.ndarray[Any, np.dtype[np.float64]]:
        """The bounds, in an array of shape (solutions, variables, 2)."""
        import numpy as np

        boxes, _, layout = self._arrays()
        doubles = np.frombuffer(boxes.columns(layout.shown).doubles())
        return doubles.reshape(len(boxes), len(self.variables), 2) * [-1.0, 1.0] + 0.0

    @shielded
    def to_csv(self, path: str | PathLike[str] | None = None) -> str:
        """A row for each solution and pending box. The bounds read back to the same doubles."""
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        names = map(inert, self.variables)
        writer.writerow(["status", *[f"{name}.{end}" for name in names for end in ("lo", "hi")]])
        solutions, pending, layout = self._arrays()
        boxes = (solutions + pending).columns(layout.shown)
        text.write(written(boxes, lambda label: (label.status, "\n"), False))
        if path is not None:
            Path(path).write_text(text.getvalue(), encoding="utf-8")
        return text.getvalue()

    def _report(self) -> Report:
        return Report(
            self.variables,
            self.solutions,
            self._arrays()[0].counts(),
            len(self.pending),
            self.statistics,
            self.message,
            self.optimum,
            bool((self._notes or {}).get("short")),
        )

    def __repr__(self) -> str:
        return self._report().as_text()

    def _repr_html_(self) -> str:
        return self._report().as_html()
