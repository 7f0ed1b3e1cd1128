"""Catalogues: the formula that says a tuple of variables is one of a table's rows."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate
from typing import Any

from boxwood.expressions.connectives import And, Formula, Or
from boxwood.expressions.expression import Expression, Operand, Relation, Variable, as_expression
from boxwood.expressions.nesting import flattened
from boxwood.expressions.protocols import Nested
from boxwood.expressions.scalars import interval_of
from boxwood.intervals.box import Box
from boxwood.intervals.interval import Interval
from boxwood.intervals.numbers import bounds_around, is_infinite
from boxwood.intervals.shielding import shielded
from boxwood.tapes.graph import constant_value


class Table(Formula):
    """A catalogue: the constraint that the variables in `columns` match one of the `rows`.

    A cell is a number, or a (lo, hi) pair that allows that whole range. An `Interval`, such as
    `pi`, is one number, as it is in an expression.

    It means the disjunction of its rows, but builds a row's formula only when that is asked for.

    >>> home = bw.Space()
    >>> size, load = bw.FloatVar(home), bw.FloatVar(home, 30, 50)
    >>> propagators = bw.post(home, bw.Table([size, load], [(1, 20), (2, 35), (4, 60)]))
    >>> [solution.midpoint for solution in bw.solve(home).solutions]
    [[2.0, 35.0]]
    """

    @shielded
    def __init__(self, columns: Iterable[Variable], rows: Iterable[Nested[Operand]]) -> None:
        self.columns: list[Variable] = flattened(columns)
        if not self.columns or not all(isinstance(column, Variable) for column in self.columns):
            raise TypeError("the columns of a table must be one or more variables")
        self._formulas: dict[int, Formula] = {}
        self.rows: list[tuple[Any, ...]] = [
            tuple(row) if isinstance(row, Iterable) else (row,) for row in rows
        ]
        self.boxes: list[Box] = []
        self.inner_boxes: list[Box] = []  # rounded inward, so often empty
        for number, row in enumerate(self.rows):
            if len(row) != len(self.columns):
                raise ValueError(
                    f"row {number} has {len(row)} cells for {len(self.columns)} columns"
                )
            try:
                outer, inner = zip(*map(_rounded, row), strict=True)
            except (TypeError, ValueError) as error:
                raise type(error)(f"row {number} of the table: {error}") from None
            self.boxes.append(Box(outer))
            self.inner_boxes.append(Box(inner))

    def row(self, number: int) -> Formula:
        """The formula of one row, counted from 0."""
        if number not in self._formulas:
            self._formulas[number] = And(list(map(_allows, self.columns, self.rows[number])))
        return self._formulas[number]

    def written_out(self) -> Or:
        """The disjunction of all its rows."""
        return Or([self.row(number) for number in range(len(self.rows))])

    def rows_meeting(self, box: Box) -> list[int]:
        """The rows that meet a box of all the variables, found without visiting the rest."""
        column, order, starts, reach = self._index
        sides = box.select([variable.index for variable in self.columns])
        near = order[bisect_left(reach, sides[column].lo) : bisect_right(starts, sides[column].hi)]
        return [number for number in near if self.boxes[number].is_near(sides)]

    @cached_property
    def _index(self) -> tuple[int, list[int], list[float], list[float]]:
        """The most varied column, the rows in its order, their starts, and their furthest ends."""
        column = max(range(len(self.columns)), key=lambda at: len({box[at] for box in self.boxes}))
        cells = [box[column] for box in self.boxes]
        order = sorted(range(len(cells)), key=lambda number: cells[number].lo)
        reach = list(accumulate((cells[number].hi for number in order), max))
        return column, order, [cells[number].lo for number in order], reach

    def negated(self, negated_arguments: list[Formula]) -> Formula:
        return ~self.written_out()

    def expressions(self) -> list[Expression]:
        return list(self.columns)

    def __repr__(self) -> str:
        return f"table({self.columns}, {len(self.rows)} rows)"

    def __reduce__(self) -> tuple[Any, ...]:
        return Table, (self.columns, self.rows)


def _is_range(cell: object) -> bool:
    return isinstance(cell, (tuple, list))


def _ends(cell: Any) -> tuple[Any, Any]:
    if len(cell) != 2:
        raise ValueError(f"a range is a (lo, hi) pair, not {cell!r}")
    return cell[0], cell[1]


def _around(number: Any) -> tuple[float, float]:
    if isinstance(number, Expression) or getattr(number, "may_be_undefined", False):
        value = constant_value(as_expression(number))
        if value is None:
            raise ValueError(f"{number} is not a defined constant")
        number = interval_of(value)
    return (number.lo, number.hi) if isinstance(number, Interval) else bounds_around(number)


def _rounded(cell: Any) -> tuple[Interval, Interval]:
    """A cell rounded outward, and inward."""
    if _is_range(cell):
        lo, hi = map(_around, _ends(cell))
    else:
        lo = hi = _around(cell)
    inward = Interval(lo[1], hi[0]) if lo[1] <= hi[0] else Interval.empty()
    return Interval(lo[0], hi[1]), inward


def _allows(variable: Variable, cell: Any) -> Formula:
    return between(variable, *_ends(cell)) if _is_range(cell) else Relation(variable, "==", cell)


@shielded
def between(value: Operand, lo: Operand, hi: Operand) -> Formula:
    """lo <= expression <= hi. A bound may be infinite, and equal bounds make an equation.

    >>> x = bw.FloatVar(bw.Space(), name="x")
    >>> bw.between(x**2, 1, 4)
    (x**2 >= 1) & (x**2 <= 4)
    """
    expression = as_expression(value)
    if not (is_infinite(lo) or is_infinite(hi)):
        least = constant_value(as_expression(lo))
        if least is not None and least == constant_value(as_expression(hi)):
            return Relation(expression, "==", lo)
    elif (is_infinite(lo) and lo > 0) or (is_infinite(hi) and hi < 0):
        return Or(())
    sides = []
    if not is_infinite(lo):
        sides.append(expression >= lo)
    if not is_infinite(hi):
        sides.append(expression <= hi)
    return And(sides or [0 * expression == 0])  # even without bounds it must be defined
