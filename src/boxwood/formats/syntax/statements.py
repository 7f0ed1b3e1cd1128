"""What the readers of all formats share: names, values, functions, and filling the space."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

from boxwood.expressions.connectives import Formula
from boxwood.expressions.expression import Relation
from boxwood.formats.errors import ModelWarning
from boxwood.formats.limits import MOST_RELATIONS, MOST_VARIABLES
from boxwood.formats.syntax import values
from boxwood.formats.syntax.machine import Machine
from boxwood.formats.syntax.parser import Language, Parser
from boxwood.formats.syntax.tokens import Tokens, is_name, quoted, words_in
from boxwood.formats.syntax.values import Range, Value
from boxwood.kernel.space import Space
from boxwood.kernel.watch import Watch
from boxwood.modelling.objective import Objective
from boxwood.modelling.posting import post
from boxwood.tapes.tape import compile_tape

P = ParamSpec("P")
T = TypeVar("T")

WHOLE_LINE = Range(-math.inf, math.inf)


class StatementReader:
    language: Language

    def __init__(self, text: str, file: str, watch: Watch) -> None:
        self.tokens = Tokens(text, file, self.language.lexer, words_in(text, self.language.lexer))
        self.parser = Parser(self.tokens, self.language, watch)
        self.machine = Machine(self.tokens, watch)
        self.budget, self.watch = self.machine.budget, watch
        self.home = Space()
        self.constraints: list[tuple[Formula, int]] = []
        self.relations = 0
        self.bare_name: int | None = None  # a variable with no domain, and then a comma

    def read(self) -> Space:
        self.statements()
        if not self.home.variable_count:
            raise self.tokens.error("the model has no variables", self.tokens.at)
        # Posting is most of the work, so it waits until the whole file is known to be good.
        for formula, at in self.constraints:
            self.watch()
            self.checked(at, post, self.home, formula)
        return self.home

    def statements(self) -> None:
        raise NotImplementedError

    def warnings(self) -> list[ModelWarning]:
        """About a file that has been read."""
        return []

    def checked(self, at: int, action: Callable[P, T], *given: P.args, **named: P.kwargs) -> T:
        """Do something, and lay the blame for a ValueError on the word at this place."""
        try:
            return action(*given, **named)
        except ValueError as error:
            raise self.tokens.located(error, at) from None

    # Names

    def name(self) -> int:
        """Pass a name, and return its place."""
        word = self.tokens.peek()
        if not is_name(word) or word in self.language.keywords:
            raise self.tokens.expected("a name")
        self.tokens.at += 1
        return self.tokens.at - 1

    def new_name(self) -> int:
        """The name that starts a declaration."""
        at = self.tokens.start = self.name()
        if self.tokens.words[at] in self.parser.meanings:
            raise self.tokens.error(f"{quoted(self.tokens.words[at])} is declared twice", at)
        return at

    def declare(self, at: int, meaning: Any) -> None:
        self.parser.meanings[self.tokens.words[at]] = meaning

    def parameter(self, earlier: set[str]) -> int:
        at = self.name()
        if self.tokens.words[at] in earlier:
            raise self.tokens.error(f"{quoted(self.tokens.words[at])} is a parameter twice", at)
        earlier.add(self.tokens.words[at])
        return at

    # Values

    def value(self) -> Value:
        """Read an expression or a formula, and work it out."""
        outer, self.parser.code = self.parser.code, []
        self.parser.expression()
        code, self.parser.code = self.parser.code, outer
        self.machine.run(code)
        return self.machine.stack.pop()

    def value_as(self, convert: Callable[..., T]) -> T:
        at = self.tokens.at
        return self.checked(at, convert, self.budget, self.value())

    # The model

    def check_variables(self, at: int, count: int, has_domain: bool) -> None:
        """At the end of a declaration of variables."""
        if self.home.variable_count + count > MOST_VARIABLES:
            raise self.tokens.error(f"a model may have only {MOST_VARIABLES:,} variables", at)
        if has_domain and self.bare_name is not None:
            bare, last = (quoted(self.tokens.words[place]) for place in (self.bare_name, at))
            raise self.tokens.error(
                f"ambiguous: is the domain of {last} meant for {bare} too? Give each variable its "
                f"own, or end {bare} with ';' to leave it unbounded",
                self.bare_name,
            )
        is_bare = not has_domain and self.tokens.peek() == ","
        self.bare_name = (self.bare_name or at) if is_bare else None

    def require(self, value: Value, at: int) -> None:
        formula = (
            value if isinstance(value, Formula) else self.checked(at, values.constraint, value)
        )
        parts = self.checked(at, self.budget.walk, [formula]) if formula.arguments else [formula]
        for part in parts:
            self.relations += isinstance(part, Relation)
            if self.budget.parts_are_shared:
                self.watch()
                self.checked(at, self.budget.walk, part.expressions())
        if self.relations > MOST_RELATIONS:
            raise self.tokens.error(f"a model may have only {MOST_RELATIONS:,} relations", at)
        self.constraints.append((formula, at))

    def objective(self, maximize: bool) -> None:
        at = self.tokens.start = self.tokens.at
        if self.home.objective is not None:
            raise self.tokens.error("a model can have only one objective", at - 1)
        expression = self.checked(at, values.number, self.value())
        # Compiling it now brings its faults out here, where they have a place.
        self.checked(at, compile_tape, expression)
        self.home.objective = Objective(expression, maximize)
