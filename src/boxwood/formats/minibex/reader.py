"""The Minibex language of Ibex, with `and`, `or` and `not` besides."""

from __future__ import annotations

import re
from itertools import product
from math import prod

from boxwood.expressions.expression import Expression
from boxwood.formats.errors import ModelWarning, error_at
from boxwood.formats.limits import DEEPEST_NESTING
from boxwood.formats.minibex.signs import sign_warnings
from boxwood.formats.syntax import arrays, jumps, ranges, values
from boxwood.formats.syntax.arrays import Shape
from boxwood.formats.syntax.machine import ARITHMETIC, STORE, YIELD, Code, DeclaredFunction, Local
from boxwood.formats.syntax.operations import Builtin
from boxwood.formats.syntax.parser import DIFF, OPERATORS, POWER, PREDEFINED, Language
from boxwood.formats.syntax.statements import WHOLE_LINE, StatementReader
from boxwood.formats.syntax.tokens import END, is_name, lexer
from boxwood.formats.syntax.values import Array, Value
from boxwood.vars.float_var import FloatVar

BLOCKS = ("constants", "variables", "function", "minimize", "maximize", "constraints")
AFTER_A_BLOCK = frozenset([*BLOCKS, "end"])

# A comment that is never closed runs to the end of the file, or each /* would be searched from.
COMMENT = r"//.*|/\*[\s\S]*?(?:\*/|\Z)"
HEXADECIMAL = r"\#[0-9a-fA-F]+(?![\w.])"

MINIBEX = Language(
    lexer=lexer(COMMENT, HEXADECIMAL),
    operators={**OPERATORS, "^": (POWER, False, ARITHMETIC, "power")},
    predefined=PREDEFINED,
    keywords=frozenset([*BLOCKS, "end", "for", "in", "return"]),
    brackets="([<",
    has_arrays=True,
    calls={
        "chi": Builtin(jumps.chi, 3),
        "saw": Builtin(jumps.saw, 1),
        "diff": DIFF,
        "inf": Builtin(ranges.infimum, 1),
        "mid": Builtin(ranges.midpoint, 1),
        "sup": Builtin(ranges.supremum, 1),
    },
)


class MinibexReader(StatementReader):
    language = MINIBEX
    last_domain: tuple[list[str], Value] = [], WHOLE_LINE

    def statements(self) -> None:
        tokens = self.tokens
        self.check_comments()
        while not tokens.accept("end"):
            # Without an objective, a file that stops here has been cut short.
            if tokens.peek() == END and (self.home.objective or not self.home.variable_count):
                break
            block = tokens.expect(*BLOCKS)
            if block == "constraints":
                self.constraint_block()
                break
            if block == "function":
                self.function()
            elif block in ("minimize", "maximize"):
                self.objective(maximize=block == "maximize")
                self.end_statement()
            else:
                while (word := tokens.peek()) != END and word not in AFTER_A_BLOCK:
                    (self.constant if block == "constants" else self.variable)()
                    self.end_statement(",")
        self.skip_semicolons()
        if tokens.peek() != END:
            raise tokens.expected("nothing after the last 'end'")

    def warnings(self) -> list[ModelWarning]:
        return sign_warnings(self.parser)

    def check_comments(self) -> None:
        text = self.tokens.text
        if "/*" not in text:
            return
        for comment in re.finditer(COMMENT, text):
            if comment[0].startswith("/*") and not comment[0].endswith("*/", 2):
                raise error_at(self.tokens.file, text, comment.start(), "this /* has no */")

    def end_statement(self, *other_separators: str) -> None:
        """The last statement of a block may go without its semicolon."""
        if self.tokens.words[self.tokens.at] != ";":
            if self.tokens.peek() in AFTER_A_BLOCK:
                return
            self.tokens.expect(";", *other_separators)
        self.skip_semicolons()

    def skip_semicolons(self) -> None:
        tokens = self.tokens
        while tokens.words[tokens.at] == ";":
            tokens.at += 1

    # Declarations

    def sizes(self) -> Shape:
        """`[3]` or `[3][4]` after a name."""
        tokens, sizes = self.tokens, list[int]()
        while tokens.accept("["):
            at = tokens.at
            size = self.value()
            if tokens.peek() == ",":
                raise tokens.error("sizes are written x[2][3], and a domain x in [2, 3]", at - 1)
            tokens.expect("]")
            sizes.append(self.checked(at, values.whole_number, self.budget, size))
            if sizes[-1] < 1 or len(sizes) > 3:
                raise tokens.error("an array has one to three sizes, each at least 1", at)
        return tuple(sizes)

    def constant(self) -> None:
        name, sizes = self.new_name(), self.sizes()
        self.tokens.expect("=", "in")
        at = self.tokens.at
        self.declare(name, self.checked(at, self.folded, sizes, self.value()))

    def folded(self, sizes: Shape, value: Value) -> Value:
        shape = arrays.shape_of(sizes)
        if isinstance(value, Array):
            entries = arrays.entries_for(self.budget, shape, value)
            return Array(shape, [values.folded(self.budget, entry) for entry in entries])
        if not sizes:
            return values.named_constant(self.budget, value)
        self.budget.spend(prod(shape))
        entry = values.folded(self.budget, value)
        return arrays.from_entries(shape, [values.another(entry) for _ in range(prod(shape))])

    def variable(self) -> None:
        name, sizes = self.new_name(), self.sizes()
        has_domain = bool(self.tokens.accept("in"))
        at = self.tokens.at
        domain = self.domain() if has_domain else WHOLE_LINE
        self.check_variables(name, prod(sizes), has_domain)
        stem, shape = self.tokens.words[name], arrays.shape_of(sizes)
        sides = self.checked(at, arrays.ranges_for, self.budget, shape, domain)
        variables: list[Expression] = []
        positions = product(*[map(str, range(1, size + 1)) for size in sizes])
        for position, side in zip(positions, sides, strict=True):
            self.watch()
            label = f"{stem}({','.join(position)})" if sizes else stem
            variables.append(self.checked(at, FloatVar, self.home, side.lo, side.hi, label))
        self.declare(name, arrays.from_entries(shape, variables))

    def domain(self) -> Value:
        """Long lists of variables tend to repeat one. With what ends them, the same words have the
        same value, unless one is a name, which a declaration may take over. A sign after `/` or `^`
        is read each time, for its warning."""
        tokens, (words, value) = self.tokens, self.last_domain
        start = tokens.at
        if words and tokens.words[start : start + len(words)] == words:
            tokens.at += len(words) - 1
        else:
            value = self.value()
            words = tokens.words[start : tokens.at + 1]
            if not any(is_name(word) or word in ("/", "^") for word in words):
                self.last_domain = words, value
        return value

    def function(self) -> None:
        tokens, parser = self.tokens, self.parser
        name, seen = self.new_name(), set[str]()
        tokens.expect("(")
        declared = [(self.parameter(seen), self.sizes())]
        while tokens.expect(",", ")") == ",":
            declared.append((self.parameter(seen), self.sizes()))
        parameters = [
            (parser.bind(at), arrays.shape_of(sizes) if sizes else None) for at, sizes in declared
        ]
        parser.code = []
        while not tokens.accept("return"):
            if tokens.peek(1) != "=":
                raise tokens.expected("'return', or an assignment to a name")
            self.assignment()
        parser.expression()
        self.end_statement()
        tokens.expect("end")
        self.skip_semicolons()
        temporaries = parser.unbind(0)[: -len(parameters)]
        if any(temporary.is_varied for temporary in temporaries):  # it may stand for any parameter
            for local, _ in parameters:
                local.is_varied = True
        self.declare(name, DeclaredFunction(parameters, parser.code))

    def assignment(self) -> None:
        at = self.tokens.start = self.name()
        self.tokens.expect("=")
        self.parser.expression()
        self.parser.code.append((STORE, self.parser.bind(at), at))
        self.end_statement()

    # Constraints

    def constraint_block(self) -> None:
        tokens, parser = self.tokens, self.parser
        parser.code = []
        loops: list[tuple[Code, int]] = []  # the code around each, and the local names before it
        self.skip_semicolons()
        while True:
            at, word = tokens.at, tokens.peek()
            if not loops:
                tokens.start = at
            if word == "end":
                tokens.at += 1
                if not loops:
                    self.end_temporaries(parser.unbind(0))
                    return
                parser.code, names = loops.pop()
                self.end_temporaries(parser.unbind(names)[:-1])
                self.skip_semicolons()
            elif word == "for":
                tokens.at += 1
                if len(loops) >= DEEPEST_NESTING:
                    raise tokens.error(f"loops may nest only {DEEPEST_NESTING:,} deep", at)
                loops.append((parser.code, len(parser.hidden)))
                self.begin_loop(at)
            elif word == END:
                raise tokens.expected("'end'")
            elif tokens.words[at + 1] == "=" and self.is_new_temporary(tokens.words[at]):
                self.assignment()
            else:
                parser.expression()
                parser.code.append((YIELD, None, at))
                self.end_statement()
            if not loops:
                self.run_statement()

    def begin_loop(self, at: int) -> None:
        counter, ends_from = self.name(), len(self.parser.code)
        self.tokens.expect("=")
        self.parser.expression()
        self.end_statement()
        self.parser.begin_loop(counter, ends_from, at)

    def is_new_temporary(self, word: str) -> bool:
        return is_name(word) and word not in self.parser.meanings and word.lower() not in PREDEFINED

    def end_temporaries(self, temporaries: list[Local]) -> None:
        """One that is never used is an equation with a misspelt variable, and must not vanish."""
        for temporary in reversed(temporaries):
            if not temporary.is_used:
                raise self.parser.undeclared(temporary.at, ", nor used later as a temporary")

    def run_statement(self) -> None:
        self.machine.run(self.parser.code)
        for value, at in self.machine.results:
            self.require(value, at)
        self.parser.code, self.machine.results = [], []
