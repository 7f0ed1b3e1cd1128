"""A model with parameters, from a space, a function or SymPy's equations."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from boxwood.expressions.connectives import Formula
from boxwood.expressions.expression import Relation, Variable, is_constant
from boxwood.expressions.nesting import flattened
from boxwood.expressions.walking import bottom_up
from boxwood.intervals.arrays import is_array
from boxwood.intervals.box import Box
from boxwood.intervals.box_list import BoxList
from boxwood.intervals.interval import Interval, enclose
from boxwood.kernel.space import Space
from boxwood.modelling.posting import post
from boxwood.modelling.problems import Statement, system_of
from boxwood.tapes.relations import tape_of
from boxwood.tapes.tape import WHOLE_VALUED, compile_tape

if TYPE_CHECKING:
    from boxwood.modelling.spot_check import SpotCheck

Builder: TypeAlias = Callable[[Sequence[Any]], Statement]


class Family:
    """`home` has the `parameters` as variables. It is None if the model cannot be built without
    their values. Then, and for values that fail the `check`, `afresh` builds it."""

    steps: Sequence[Relation] = ()  # for their tapes: the jumps that depend on parameters alone

    def __init__(
        self, home: Space | None, parameters: Sequence[Variable], afresh: Builder | None = None
    ) -> None:
        self.home, self.parameters, self.afresh = home, list(parameters), afresh
        self.check: SpotCheck | None = None
        self.allowed = (
            [] if home is None else [home.allowed_box[home.index_of(each)] for each in parameters]
        )

    def numbers_in(self, values: Sequence[Any]) -> list[Interval] | None:
        """One for each parameter. None if `home` does not stand for these values."""
        if self.home is None:
            return None
        numbers = [enclose(each) for each in _entries(values, len(self.parameters))]
        for number, variable in zip(numbers, self.parameters, strict=True):
            if number.is_empty or number.may_be_undefined or number not in variable.domain:
                raise ValueError(
                    f"{number} is no value for {variable.name}, which is in {variable.domain}"
                )
        if self.steps:  # on its threshold, a parameter takes one branch only if it is a number
            box = Box([*self.home.box.first(self.home.variable_count - len(numbers)), *numbers])
            if any(tape_of(step).evaluate(box).width > 0 for step in self.steps):
                return None
        return numbers if self.check is None or self.check.passes(values, numbers) else None

    def confirms(self, solutions: BoxList, values: Sequence[Any], numbers: list[Interval]) -> bool:
        """Whether the function, if there is one, agrees with `home` at these solutions."""
        check = self.check
        return check is None or all(check.passes_at(box, values, numbers) for box in solutions)

    def allows(self, numbers: list[Interval]) -> bool:
        """Whether no bound that was rounded, or that a script has moved, is in the way."""
        return all(map(Interval.__contains__, self.allowed, numbers))

    def member(self, values: Sequence[Any], numbers: list[Interval] | None) -> Statement:
        """The model for these values, given the `numbers_in` them."""
        if self.home is None or numbers is None:
            assert self.afresh is not None
            return self.afresh(values)
        model = self.home.clone()
        for variable, value, number in zip(
            self.parameters, flattened(values), numbers, strict=True
        ):
            post(model, variable == value)
            # The margin leaves room for a proof, which needs its root inside the domains.
            model.intersect(variable, number + Interval(-0.01, 0.01) * (number.magnitude or 1))
        return Statement(model)


def _entries(values: Sequence[Any], count: int) -> list[Any]:
    entries = list(values) if all(isinstance(each, float) for each in values) else flattened(values)
    if len(entries) != count:
        raise ValueError(f"there are {count} parameters, and {len(entries)} values")
    return entries


def of_space(home: Space, parameters: Any) -> Family:
    listed = flattened([parameters])
    if not listed or not all(isinstance(each, Variable) for each in listed):
        raise TypeError(
            "after a Space come its parameters: one of its variables, or a list of them"
        )
    if len({home.index_of(each) for each in listed}) < len(listed):
        raise ValueError("a parameter is given twice")
    return Family(home.clone(), listed)


def of_equations(equations: Any, bounds: Any, symbols: Any) -> Family:
    import sympy

    from boxwood.algebra.symbolic import from_sympy
    from boxwood.modelling.equations import SymbolicModel, scalars_in

    equations, listed = scalars_in(equations), scalars_in([symbols])
    if not listed or not all(
        isinstance(each, sympy.Basic) and each not in bounds for each in listed
    ):
        raise TypeError("after the bounds come the parameters: symbols that have no bounds")
    if len(set(listed)) < len(listed):
        raise ValueError("a parameter is given twice")

    def afresh(values: Sequence[Any]) -> Statement:
        """Not by `subs`, which would round floats, and forget where 0 * log(x) is undefined."""
        model = SymbolicModel(bounds)
        for symbol, value in zip(listed, _entries(values, len(listed)), strict=True):
            model.variables[symbol] = from_sympy(value, {})
        return Statement(model.home, lambda: model.require(equations))

    home = system_of(equations, {**bounds, **dict.fromkeys(listed)}, ()).completed()
    return _hiding(home, len(listed), afresh)


def pattern_of(value: Any) -> object:
    """Values of a function's parameters share a family if they have the same pattern."""
    if type(value) in (list, tuple):
        return type(value), *map(pattern_of, value)
    if is_array(value):
        return type(value), value.shape, value.dtype.kind
    return float if isinstance(value, float) or _is_number(value) else type(value)


def _is_number(value: Any) -> bool:
    return is_constant(value) and not isinstance(value, bool)


def _like(value: Any, entries: Iterator[Any]) -> Any:
    """The value with these entries for its numbers. A list stays one: its + is not an array's."""
    import numpy as np

    from boxwood.modelling.arrays import array

    if type(value) in (list, tuple):
        return type(value)([_like(each, entries) for each in value])
    if type(value) is np.ndarray and value.dtype.kind in "iufO":
        parts = [_like(each, entries) for each in value.flat]
        kind = array if any(isinstance(each, Variable) for each in parts) else np.array
        return kind(parts).reshape(value.shape)[()]
    if not _is_number(value):
        raise TypeError(f"no variable can stand for {value!r}")
    return next(entries)


def of_function(function: Callable[..., Any], bounds: Any, first: Sequence[Any]) -> Family:
    """The parameters have the pattern of their `first` values."""
    from boxwood.modelling.scipy_forms import FunctionModel
    from boxwood.modelling.spot_check import SpotCheck

    def afresh(values: Sequence[Any]) -> Statement:
        return system_of(function, bounds, tuple(values))

    plain = afresh(first).completed()  # a function's own faults come out here
    given = FunctionModel(bounds)
    unknowns, count = len(given.pairs), len(flattened(first))

    def joined(entries: Any) -> Any:
        arguments = _like(tuple(first), iter(entries[unknowns:]))
        return function(entries[0] if given.is_scalar else entries[:unknowns], *arguments)

    model = FunctionModel([*given.pairs, *[(None, None)] * count])
    try:
        model.declare(joined, ())
        model.tracer.may_copy = _needs_copies(given, function, tuple(first))
        traced = model.tracer.trace(joined, ())
        post(model.home, traced.as_constraints())
    except Exception:  # it needs a parameter as a number, as `if` and `range` do
        return Family(None, [], afresh)
    for variable, named in zip(model.home.variables, plain.variables, strict=False):
        variable.name = named.name
    family, points = _hiding(model.home, count, afresh), model.tracer.points
    family.check = SpotCheck(
        function, traced.results, [point[:unknowns] for point in points], given.is_scalar
    )
    return family


def _needs_copies(model: Any, function: Callable[..., Any], values: tuple[Any, ...]) -> bool:
    """Even with numbers for its parameters. If only those need values, tracing the function again
    for each is better than following all its paths at once."""
    model.declare(function, values)
    model.tracer.may_copy = False
    try:
        model.tracer.traced(function, values, [None])
    except TypeError:
        return True
    return False


def _hiding(home: Space, count: int, afresh: Builder) -> Family:
    """The last variables are the parameters. As a number, an exponent would allow a negative base
    if it were whole; as a variable it does not."""
    parameters = home.variables[home.variable_count - count :]
    formulas = [
        node for each in home.constraints if isinstance(each, Formula) for node in each.nodes
    ]
    keys = {each.key for each in parameters}
    steps = []
    for node in bottom_up([side for formula in formulas for side in formula.expressions()]):
        if node.operation in WHOLE_VALUED and {each.key for each in node.variables} <= keys:
            steps.append(node == 0)
        is_exponent = node.operation == "power" and any(
            each.key in keys for each in node.arguments[1].variables
        )
        if is_exponent and not compile_tape(node.arguments[0]).evaluate(home.box).lo > 0:
            return Family(None, [], afresh)
    for place, variable in enumerate(parameters):
        variable.auxiliary, variable.name = True, f"parameter {place + 1}"
    family = Family(home, parameters, afresh)
    family.steps = steps
    return family
