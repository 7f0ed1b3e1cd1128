"""Expressions and formulas, for every format: from words to code for the machine.

This is Dijkstra's shunting yard. Operators and open brackets wait on lists, so depth costs no
recursion.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import islice
from re import Pattern
from typing import Any, TypeAlias

import cython

from boxwood.expressions.expression import Constant
from boxwood.expressions.scalars import PI
from boxwood.formats.errors import Mismatch, ModelError
from boxwood.formats.limits import DEEPEST_NESTING
from boxwood.formats.syntax import arrays, calculus, operations, ranges
from boxwood.formats.syntax.machine import (
    APPLY,
    ARITHMETIC,
    CALL,
    LOAD,
    LOOP,
    PUSH,
    Code,
    DeclaredFunction,
    Local,
    Loop,
)
from boxwood.formats.syntax.operations import Action, Builtin
from boxwood.formats.syntax.tokens import END, Tokens, is_name, is_numeral, quoted
from boxwood.formats.syntax.values import EVERYTHING, Array, Listing, numeral, range_between
from boxwood.kernel.watch import Watch

IMPLIES, OR, AND, NOT, COMPARISON, SUM, PRODUCT, SIGN, POWER = range(2, 11)
COLON = 1

# The precedence, whether it groups to the right, and the instruction with its argument.
Operator: TypeAlias = tuple[int, bool, int, Any]


def _comparison(sense: str) -> Operator:
    return COMPARISON, False, APPLY, (partial(operations.compared, sense=sense), 2)


OPERATORS: dict[str, Operator] = {
    ":": (COLON, False, APPLY, (operations.pair, 2)),
    "or": (OR, False, APPLY, (operations.either, 2)),
    "and": (AND, False, APPLY, (operations.both, 2)),
    "in": (COMPARISON, False, APPLY, (operations.member, 2)),
    "=": _comparison("=="),
    **{sense: _comparison(sense) for sense in ("==", "!=", "<", "<=", ">", ">=")},
    "+": (SUM, False, ARITHMETIC, "add"),
    "-": (SUM, False, ARITHMETIC, "subtract"),
    "*": (PRODUCT, False, ARITHMETIC, "multiply"),
    "/": (PRODUCT, False, ARITHMETIC, "divide"),
}

PREDEFINED: dict[str, Any] = {
    **operations.BUILTINS,
    **dict.fromkeys(["pi", "\N{GREEK SMALL LETTER PI}"], Constant(PI)),
    **dict.fromkeys(["oo", "inf", "\N{INFINITY}"], math.inf),
}

DIFF = Builtin(calculus.differentiated, None)

CLOSERS = {"(": ")", "[": "]", "{": "}", "|": "|", "<": ">"}
OTHER_SPELLINGS = {"e": "exp(1)", "log10": "log(x)/log(10)", "log2": "log(x)/log(2)"}
OTHER_SPELLINGS |= {f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan")}
WORDS_BETWEEN_WATCHES = 4096


@dataclass
class Language:
    """How a format's expressions differ. Its words are given in lower case."""

    lexer: Pattern[str]
    operators: dict[str, Operator]
    predefined: dict[str, Any]
    keywords: frozenset[str]
    brackets: str  # those that may open an operand
    has_arrays: bool
    calls: dict[str, Builtin]  # known only before "(", so the words stay free for other uses


class Bracket:
    """An open bracket. `close` writes its code, once that of its parts is written."""

    def __init__(self, at: int, close: Any, outer: list[tuple[int, Any]], subject: Any) -> None:
        self.at, self.close, self.outer_operators, self.subject = at, close, outer, subject
        self.separators: list[int] = []


class Parser:
    def __init__(self, tokens: Tokens, language: Language, watch: Watch) -> None:
        self.tokens, self.words, self.language, self.watch = tokens, tokens.words, language, watch
        self.code: Code = []
        self.meanings: dict[str, Any] = {}  # of the declared names, and of the numerals seen
        self.hidden: list[tuple[str, Any]] = []
        self.operators: list[tuple[int, Any]] = []  # precedences and instructions
        self.brackets: list[Bracket] = []
        self.balls: dict[int, int] = {}  # the place of the ">" for each "<" that is a bracket
        self.local_names: set[str] = set()  # all that there have been
        self.disputed_signs: list[int] = []  # the places of those right after / or ^
        self.infix, self.has_arrays = language.operators, language.has_arrays
        self.open_diffs = 0  # those that have reached their variables

    # Local names

    def bind(self, at: int) -> Local:
        """Give a name a new meaning, until `unbind`."""
        name, local = self.words[at], Local(at)
        self.hidden.append((name, self.meanings.get(name)))
        self.meanings[name] = local
        self.local_names.add(name)
        return local

    def unbind(self, keep: int) -> list[Local]:
        """End all but the first so many local names."""
        ended = []
        while len(self.hidden) > keep:
            name, meaning = self.hidden.pop()
            ended.append(self.meanings.pop(name))
            if meaning is not None:
                self.meanings[name] = meaning
        return ended

    # The yard

    def expression(self) -> None:
        """Add to `code` the longest expression or formula that starts at the next word."""
        tokens, next_watch = self.tokens, self.tokens.at + WORDS_BETWEEN_WATCHES
        while not self.operand() or self.follower():
            if tokens.at > next_watch:
                self.watch()
                next_watch += WORDS_BETWEEN_WATCHES

    def operand(self) -> bool:
        """Read an operand, or else something that goes before one."""
        tokens, words = self.tokens, self.words
        at = tokens.at
        meaning = self.meanings.get(words[at])
        if meaning is None:
            if self.prefix(at):
                return False
            meaning = self.first_meaning(at)
        tokens.at = at + 1
        kind = type(meaning)
        if kind is Local:
            meaning.is_used = True
            meaning.is_varied |= self.open_diffs > 0
            self.code.append((LOAD, meaning, at))
            return True
        if kind is Builtin or kind is DeclaredFunction:
            tokens.expect("(")
            self.open(at + 1, self.close_call, meaning)
            return False
        if kind is Array and words[at + 1] == "(" and words[at + 3] == ")":
            # Most words of most files are in the likes of x(12), which need no code.
            inside = self.meanings.get(words[at + 2])
            if inside is None and words[at + 2].isascii() and words[at + 2].isdigit():
                inside = self.first_meaning(at + 2)
            index = getattr(inside, "scalar", None)
            if type(index) is int and 1 <= index <= meaning.shape[0] == len(meaning.entries):
                meaning, tokens.at = meaning.entries[index - 1], at + 4
        self.code.append((PUSH, meaning, at))
        return True

    def prefix(self, at: cython.Py_ssize_t) -> bool:
        word: str = self.words[at]
        if len(word) > 1:
            word = word.lower()
        elif word in ("+", "-") and self.words[at - 1] in ("/", "^"):
            self.disputed_signs.append(at)
        if word == "-":
            self.operators.append((SIGN, (APPLY, (operations.negative, 1), at)))
        elif word == "not":
            self.operators.append((NOT, (APPLY, (operations.negated, 1), at)))
        elif word in CLOSERS and word in self.language.brackets:
            self.open(at, self.close_ball if word == "<" else self.close_group, None)
        elif word == "sum" and self.has_arrays:
            self.open_sum(at)
            return True
        elif word != "+":
            return False
        self.tokens.at += 1
        return True

    def first_meaning(self, at: int) -> Any:
        """Of a word that has not been declared."""
        word = self.words[at]
        if is_numeral(word):
            try:
                self.meanings[word] = numeral(word)
            except ValueError as error:
                raise self.tokens.located(error, at) from None
            return self.meanings[word]
        if word.lower() in self.language.calls and self.words[at + 1] == "(":
            return self.language.calls[word.lower()]
        if word.lower() in self.language.predefined:
            return self.language.predefined[word.lower()]
        if word == ":" and self.has_arrays and self.words[at + 1] in (",", ")", "]"):
            return EVERYTHING
        if not is_name(word) or word.lower() in self.language.keywords:
            raise self.missing_operand()
        raise self.undeclared(at)

    def missing_operand(self) -> ModelError:
        """A bracket left open takes the statements after it for the entries of a column."""
        if self.brackets and self.tokens.peek() in (END, *self.language.keywords):
            for at in self.brackets[-1].separators:
                if self.words[at] == ";":
                    self.tokens.at = at
                    return self.unclosed(self.brackets[-1])
        return self.tokens.expected("an expression")

    def undeclared(self, at: int, remark: str = "") -> ModelError:
        word = self.words[at]
        alike = [name for name in self.meanings if name != word and name.lower() == word.lower()]
        hint = f"; names keep their case, and there is {quoted(alike[0])}" if alike else ""
        if not hint and word in OTHER_SPELLINGS:
            hint = f"; perhaps you mean {OTHER_SPELLINGS[word]}"
        return self.tokens.error(f"{quoted(word)} is not declared{remark}{hint}", at)

    def follower(self) -> bool:
        """Read what follows an operand. False at the end, and True if an operand is due."""
        tokens, infix = self.tokens, self.infix
        while True:
            at = tokens.at
            word: str = self.words[at]
            binding = infix.get(word if len(word) == 1 else word.lower())
            if binding and not (word[0] == ">" and self.is_in_ball()):
                precedence, groups_right, kind, argument = binding
                self.release(precedence + groups_right)
                self.operators.append((precedence, (kind, argument, at)))
            elif word in ("(", "[") and self.has_arrays:
                self.open(at, self.close_index, None)
            elif word == "'" and self.has_arrays:
                self.apply(arrays.transposed, 1, at)
                tokens.at += 1
                continue
            else:
                self.release(0)
                if not self.brackets:
                    return False
                if self.close_or_separate(at):
                    tokens.at += 1
                    continue
            tokens.at += 1
            return True

    def is_in_ball(self) -> bool:
        return bool(self.brackets) and self.words[self.brackets[-1].at] == "<"

    def release(self, precedence: cython.int) -> None:
        """Write out the waiting operators that bind at least this tightly."""
        while self.operators and self.operators[-1][0] >= precedence:
            self.code.append(self.operators.pop()[1])

    def apply(self, action: Action, count: int, at: int) -> None:
        self.code.append((APPLY, (action, count), at))

    # Brackets

    def open(self, at: cython.Py_ssize_t, close: Callable[[Bracket], None], subject: Any) -> None:
        if len(self.brackets) >= DEEPEST_NESTING:
            raise self.tokens.error(f"brackets may nest only {DEEPEST_NESTING:,} deep", at)
        self.brackets.append(Bracket(at, close, self.operators, subject))
        self.operators = []

    def close_or_separate(self, at: cython.Py_ssize_t) -> bool:
        """After one part of a bracket. True if the bracket closes."""
        bracket: Bracket = self.brackets[-1]
        opener, word = self.words[bracket.at], self.words[at]
        if word == CLOSERS[opener]:
            self.brackets.pop()
            self.operators = bracket.outer_operators
            bracket.close(bracket)
            return True
        is_literal = opener == "(" and bracket.close == self.close_group
        if is_literal:
            allowed = self.has_arrays and word in (",", ";")
        else:
            allowed = word == "," and opener != "|"
        if not allowed:
            raise self.unclosed(bracket)
        if bracket.close == self.close_sum and not bracket.separators:
            self.begin_loop(bracket.at + 1, bracket.subject[1], bracket.at - 1)
        if bracket.subject is DIFF and not bracket.separators:
            self.open_diffs += 1
        bracket.separators.append(at)
        return False

    def unclosed(self, bracket: Bracket) -> ModelError:
        opener = self.words[bracket.at]
        place = self.tokens.error("", bracket.at)
        where = f"the {opener!r} at line {place.line}, column {place.column}"
        if opener == "<" and not bracket.separators:  # more likely a slip than a ball
            cause = "expected an expression, found '<'; a ball is written <centre, radius>"
            if self.words[bracket.at - 1] == "=":
                cause += ", and 'at most' is <="
            return self.tokens.error(cause, bracket.at)
        return self.tokens.expected(f"an operator, or {CLOSERS[opener]!r} to close {where}")

    def mismatch(self, cause: str, at: int) -> ModelError:
        return self.tokens.located(Mismatch(cause), at)

    def close_group(self, bracket: Bracket) -> None:
        opener, separators = self.words[bracket.at], bracket.separators
        count = len(separators) + 1
        if opener == "[":
            self.apply(range_between, count, bracket.at)
        elif opener == "{":
            check = partial(self.tokens.refuse_decimal_commas, separators)
            self.apply(lambda _, *members: Listing(list(members), check), count, bracket.at)
        elif opener == "|":
            self.apply(operations.BUILTINS["abs"].action, 1, bracket.at)
        elif separators:
            kinds = {self.words[at] for at in separators}
            if len(kinds) > 1:
                raise self.mismatch("each row needs its own brackets: ((a, b); (c, d))", bracket.at)
            self.apply(arrays.stacked if ";" in kinds else arrays.side_by_side, count, bracket.at)

    def close_ball(self, bracket: Bracket) -> None:
        self.balls[bracket.at] = self.tokens.at
        self.apply(ranges.ball, len(bracket.separators) + 1, bracket.at)

    def close_index(self, bracket: Bracket) -> None:
        first = 1 if self.words[bracket.at] == "(" else 0
        self.apply(partial(arrays.indexed, first=first), len(bracket.separators) + 2, bracket.at)

    def close_call(self, bracket: Bracket) -> None:
        function, at, count = bracket.subject, bracket.at - 1, len(bracket.separators) + 1
        arity = function.arity if isinstance(function, Builtin) else len(function.parameters)
        if function is DIFF:
            self.open_diffs -= count > 1
        elif arity is None:
            self.tokens.refuse_decimal_commas(bracket.separators)
        if count != (arity or max(count, 2)):
            wanted = "1 argument" if arity == 1 else f"{arity or '2 or more'} arguments"
            raise self.mismatch(f"{quoted(self.words[at])} takes {wanted}, not {count}", at)
        if isinstance(function, Builtin):
            self.apply(function.action, count, at)
        else:
            self.code.append((CALL, function, at))

    # sum(i=first:last, term), whose term has code of its own

    def open_sum(self, at: int) -> None:
        self.tokens.at += 1
        self.tokens.expect("(")
        if not is_name(self.tokens.peek()):
            raise self.tokens.expected("a counter, as in sum(i=1:n, x(i))")
        self.tokens.at += 1
        self.tokens.expect("=")
        self.code.append((PUSH, operations.EMPTY_SUM, at))
        self.open(at + 1, self.close_sum, (self.code, len(self.code)))

    def begin_loop(self, counter: int, ends_from: int, at: int) -> None:
        """The code from `ends_from` on gives first:last. Further code goes into the loop."""
        loop = Loop(self.bind(counter), islice(reversed(self.code), len(self.code) - ends_from))
        self.code.append((LOOP, loop, at))
        self.code = loop.body

    def close_sum(self, bracket: Bracket) -> None:
        if len(bracket.separators) != 1:
            raise self.mismatch("a sum is written sum(i=first:last, term)", bracket.at - 1)
        self.apply(operations.accumulated, 2, bracket.at - 1)
        self.unbind(len(self.hidden) - 1)
        self.code = bracket.subject[0]
