"""Small linear programs that have many objectives on the same rows."""

from __future__ import annotations

import cython
from cython.cimports.boxwood.intervals.arithmetic import INF
from cython.cimports.boxwood.intervals.lanes import LANES, Row, filled
from cython.cimports.libcpp.vector import vector

from boxwood.linear import tuning

SMALLEST_GAIN = cython.declare(cython.double, tuning.SMALLEST_GAIN)
SMALLEST_PIVOT = cython.declare(cython.double, tuning.SMALLEST_PIVOT)


class Simplex:
    """The primal simplex method with bounded variables, on a dense tableau, over the box [-1, 1]^n.

    `point` stays within the box and within the rows enforced so far, so every objective starts from
    the optimum of the last. The objectives are the variables themselves: see `push`.

    Nothing here is rigorous: the caller takes only the `multipliers`, and derives its bounds from
    them in interval arithmetic. docs/performance.md says why this is not a library.
    """

    def __init__(self) -> None:
        self.lower, self.upper = vector[cython.double](), vector[cython.double]()
        self.up, self.down = vector[cython.double](), vector[cython.double]()
        self.point, self.storage = vector[cython.double](), vector[Row]()
        self.basic, self.free = vector[cython.int](), vector[cython.int]()
        self.place, self.multipliers = vector[cython.int](), vector[cython.double]()
        self.rows, self.columns, self.work = 0, 0, 0

    def reset(self, rows: cython.int, columns: cython.int) -> None:
        """Start at the origin, with a zero tableau to fill in and no row enforced yet."""
        self.rows, self.columns = rows, columns
        self.stride = (columns + LANES - 1) // LANES * LANES
        self.storage.assign(rows * (self.stride // LANES), filled(0.0))
        self.tableau = cython.cast(cython.p_double, self.storage.data())
        self.point.assign(columns + rows, 0.0)
        self.lower.assign(columns, -1.0)
        self.upper.assign(columns, 1.0)
        self.lower.resize(columns + rows, -INF)
        self.upper.resize(columns + rows, INF)
        self.up.assign(columns, 1.0)
        self.down.assign(columns, -1.0)
        self.basic.resize(rows)
        self.free.resize(columns)
        self.place.resize(columns + rows)
        for column in range(columns):
            self.free[column], self.place[column] = column, -1 - column
        for row in range(rows):
            self.basic[row], self.place[columns + row] = columns + row, row

    def enforce(self, row: cython.int, lower: float, upper: float) -> bool:
        """Bring a row within bounds, keeping the earlier ones there. False if it cannot be."""
        variable = self.columns + row
        value, reached = self.point[variable], True
        self.lower[variable], self.upper[variable] = min(lower, value), max(upper, value)
        if value < lower:
            reached = self.push(variable, 1, lower)
        elif value > upper:
            reached = self.push(variable, -1, upper)
        value = self.point[variable]
        self.lower[variable], self.upper[variable] = min(lower, value), max(upper, value)
        self.note_room(variable)
        return reached

    def note_room(self, variable: cython.int) -> None:
        """After a change to its value or its bounds, if it is not basic.

        No row can move further than `reach`. With its infinite bound in place of that, a rate
        that is only a rounding error would win the pricing, and the method would go in circles."""
        column, reach = -1 - self.place[variable], 2.0 * self.columns
        if column >= 0:
            self.up[column] = min(self.upper[variable] - self.point[variable], reach)
            self.down[column] = max(self.lower[variable] - self.point[variable], -reach)

    def push(self, variable: cython.int, direction: float, goal: float) -> bool:
        """Move a variable up (1) or down (-1) as far as it goes. True once it is at `goal`."""
        for _ in range(20 + 2 * (self.rows + self.columns)):  # a bound against cycling
            if direction * (self.point[variable] - goal) >= -SMALLEST_GAIN:
                return True
            row = self.place[variable]
            if row < 0:
                self.move(-1 - row, direction)
                continue
            column = self.entering(row, direction)
            if column < 0:
                break
            self.move(
                column, direction if self.tableau[row * self.stride + column] > 0 else -direction
            )
        return False

    def entering(self, row: cython.int, direction: float) -> cython.int:
        """Pricing: the column that would gain most if nothing blocked it, or -1 at the optimum."""
        rates, up, down = self.tableau + row * self.stride, self.up.data(), self.down.data()
        best: cython.int = -1
        most = SMALLEST_GAIN
        for column in range(self.columns):
            rate = direction * rates[column]
            gain = max(rate * up[column], rate * down[column])
            if gain > most:
                best, most = column, gain
        return best

    def move(self, column: cython.int, direction: float) -> None:
        """The ratio test: move a non-basic variable until it meets a bound, or a basic one does,
        whose place it then takes."""
        rates, basic, stride = self.tableau + column, self.basic.data(), self.stride
        lower, upper, point = self.lower.data(), self.upper.data(), self.point.data()
        variable = self.free[column]
        step = (
            upper[variable] - point[variable]
            if direction > 0
            else point[variable] - lower[variable]
        )
        blocking: cython.int = -1
        for row in range(self.rows):
            rate, other = direction * rates[row * stride], basic[row]
            # Its room times the size of its rate, without a branch on the sign of that.
            room = max(rate * (upper[other] - point[other]), rate * (lower[other] - point[other]))
            if room < step * rate * rate and abs(rate) > SMALLEST_PIVOT:
                # The slack makes the larger pivot win a tie.
                allowed = (max(room, 0.0) + 1e-13 * abs(rate)) / (rate * rate)
                if allowed < step:
                    blocking, step = row, allowed
        point[variable] += direction * step
        for row in range(self.rows):
            point[basic[row]] += direction * step * rates[row * stride]
        self.work += 2 * self.rows + self.columns
        if blocking >= 0:
            self.exchange(blocking, column)
        self.note_room(self.free[column])

    def exchange(self, row: cython.int, column: cython.int) -> None:
        """Pivot on an entry of the tableau."""
        count, tableau, stride = self.stride // LANES, self.tableau, self.stride
        solved = self.storage.data() + row * count
        inverse = 1 / tableau[row * stride + column]
        tableau[row * stride + column] = -1
        for part in range(count):
            solved[part] = solved[part] * filled(-inverse)
        updated: cython.int = 0
        for other in range(self.rows):
            factor = tableau[other * stride + column]
            if other != row and abs(factor) > 1e-30:
                target = self.storage.data() + other * count
                for part in range(count):
                    target[part] = target[part] + filled(factor) * solved[part]
                tableau[other * stride + column] = factor * inverse
                updated += 1
        self.work += updated * (2 + self.columns // 6)
        self.basic[row], self.free[column] = self.free[column], self.basic[row]
        self.place[self.basic[row]], self.place[self.free[column]] = row, -1 - column

    def explain(self, variable: cython.int) -> None:
        """Set `multipliers` to the combination of rows that keeps a variable from going further."""
        self.multipliers.assign(self.rows, 0.0)
        row = self.place[variable]
        if variable >= self.columns:
            self.multipliers[variable - self.columns] = -1
        if row < 0:  # it is at a bound of its own
            return
        for column in range(self.columns):
            if self.free[column] >= self.columns:
                weight = self.tableau[row * self.stride + column]
                self.multipliers[self.free[column] - self.columns] = weight
