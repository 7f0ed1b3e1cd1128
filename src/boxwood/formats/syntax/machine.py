"""A stack machine that writes a model out: the parser's code goes in, expressions come out.

The code of a loop or a function is parsed once and run many times. Calls are kept on a list, so
nothing here is recursive.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

from cython.cimports.boxwood.expressions.instances import blank_instance

from boxwood.expressions.expression import Constant, Expression
from boxwood.formats.errors import Mismatch
from boxwood.formats.limits import MOST_OPERATIONS, Budget
from boxwood.formats.syntax import arrays, calculus
from boxwood.formats.syntax.tokens import Tokens
from boxwood.formats.syntax.values import Array, Pair, Value, described, whole_number
from boxwood.kernel.watch import Watch

# What an instruction does, and with what argument.
PUSH = 0  # a value
ARITHMETIC = 1  # the name of an operation on the top two values
APPLY = 2  # an action, and how many values it takes
LOAD = 3  # a Local
STORE = 4  # a Local
CALL = 5  # a DeclaredFunction
LOOP = 6  # a Loop, to run for each number of the pair on the stack
ROUND = 7  # a Loop, and the value of its counter
YIELD = 8  # no argument: the top value is a result

Instruction: TypeAlias = tuple[int, Any, int]  # the last is the place of its word in the file
Code: TypeAlias = list[Instruction]


class Local:
    """A parameter, a loop's counter or a temporary.

    One value is enough, because a function is not known inside itself. It `is_varied` if a
    derivative is taken with respect to it.
    """

    value: Value

    def __init__(self, at: int) -> None:
        self.at, self.is_used, self.is_varied = at, False, False


class DeclaredFunction:
    """A parameter with no shape takes any. `size` counts the functions that it calls too."""

    def __init__(self, parameters: list[tuple[Local, arrays.Shape | None]], body: Code) -> None:
        self.parameters, self.body = parameters, body
        size = len(body) + sum([callee.size for kind, callee, _ in body if kind == CALL])
        self.size: int = min(size, MOST_OPERATIONS + 1)


class Loop:
    """It `is_regular` if its number of rounds cannot depend on the loops or calls around it."""

    def __init__(self, counter: Local, code_of_ends: Iterable[Instruction]) -> None:
        self.counter, self.body = counter, Code()
        self.is_regular = not any(kind in (LOAD, LOOP) for kind, _, _ in code_of_ends)


class Machine:
    def __init__(self, tokens: Tokens, watch: Watch) -> None:
        self.tokens, self.watch, self.budget = tokens, watch, Budget()
        self.stack: list[Value] = []
        self.results: list[tuple[Value, int]] = []
        self.runs = 1  # how often, at least, the current code runs in all

    def run(self, code: Code) -> None:
        frames: list[tuple[Iterator[Instruction], int]] = [(iter(code), 1)]
        while frames:
            self.watch()
            frame, self.runs = frames[-1]
            called = self.resume(frame)
            if called is None:
                frames.pop()
            else:
                frames.append((called, self.runs))

    def resume(self, frame: Iterator[Instruction]) -> Iterator[Instruction] | None:
        """Run to the end of some code, or up to other code that is to run first."""
        stack, budget, at = self.stack, self.budget, 0
        try:
            for kind, argument, at in frame:
                if kind == PUSH:
                    stack.append(argument)
                elif kind == ARITHMETIC:
                    b, a = stack.pop(), stack[-1]
                    if isinstance(a, Expression) and isinstance(b, Expression):
                        stack[-1] = node = blank_instance(Expression)  # `__init__` is slow
                        node.operation, node.arguments = argument, (a, b)
                    else:
                        stack[-1] = arrays.arithmetic(budget, argument, a, b)
                elif kind == APPLY:
                    action, count = argument
                    stack[-count:] = [action(budget, *stack[-count:])]
                elif kind == LOAD:
                    stack.append(argument.value)
                elif kind == STORE:
                    self.store(argument, stack.pop())
                elif kind == YIELD:
                    self.results.append((stack.pop(), at))
                elif kind == CALL:
                    return self.call(argument)
                elif kind == LOOP:
                    return self.loop(argument, at)
                else:
                    loop: Loop = argument[0]
                    loop.counter.value = argument[1]
                    return iter(loop.body)
        except ValueError as error:
            raise self.tokens.located(error, at) from None
        return None

    def store(self, local: Local, value: Value) -> None:
        if not isinstance(value, (Expression, Array)):
            raise Mismatch(f"expected a number, a vector or a matrix, found {described(value)}")
        if isinstance(value, Array) or value.arguments:
            self.budget.parts_are_shared = True
        local.value = value

    def call(self, function: DeclaredFunction) -> Iterator[Instruction]:
        self.budget.foresee(self.runs * function.size)
        self.budget.spend(len(function.body) + len(function.parameters))
        for local, shape in reversed(function.parameters):
            value = self.stack.pop()
            if shape is not None:
                value = arrays.from_entries(shape, arrays.entries_for(self.budget, shape, value))
            self.store(local, value)
            if local.is_varied:
                local.value = calculus.independent(self.budget, value)
        return iter(function.body)

    def loop(self, loop: Loop, at: int) -> Iterator[Instruction]:
        ends = self.stack.pop()
        if not isinstance(ends, Pair) or isinstance(ends.first, Pair):
            raise ValueError("a counter runs from first:last, in steps of 1")
        first, last = whole_number(self.budget, ends.first), whole_number(self.budget, ends.second)
        steps = range(first, last + 1)
        self.runs = len(steps) * (self.runs if loop.is_regular else 1)
        self.budget.foresee(self.runs * (len(loop.body) + 1))
        self.budget.spend(len(steps) * (len(loop.body) + 1))
        return ((ROUND, (loop, Constant(step)), at) for step in steps)
