"""Finding the terms of a Minibex file that Ibex would give another value.

In Ibex a sign takes in every factor and power that follows it, so `12/-2*3` is `12/-(2*3)`. That
can matter only for a sign right after `/` or `^`.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import islice
from random import Random

from boxwood.expressions.expression import Constant, Expression
from boxwood.expressions.scalars import Enclosed, Scalar, interval_of, times
from boxwood.formats.errors import ModelWarning
from boxwood.formats.limits import MOST_WARNINGS
from boxwood.formats.syntax.parser import POWER, PRODUCT, SIGN, SUM, Parser
from boxwood.formats.syntax.tokens import is_name
from boxwood.tapes.graph import constant_value

SIGNS = ("+", "-")
OPERATIONS = {"*": (PRODUCT, "multiply"), "/": (PRODUCT, "divide"), "^": (POWER, "power")}
LOGIC = ("and", "or", "not")

MOST_FACTORS_TRIED = 100  # a longer term is judged by its form alone
LONGEST_OPERAND = 24  # in words; a longer one is neither shown nor compared with others
LONGEST_READING = 120  # in characters
SAME_VALUE = 1e-12  # the relative width within which two inexact values count as one


@dataclass
class Factor:
    """An operand, the signs before it, and the operator before those ("" for the first)."""

    operator: str
    signs: range
    operand: range


def sign_warnings(parser: Parser) -> list[ModelWarning]:
    """For a file that has been read without a fault."""
    if not parser.disputed_signs:
        return []
    found = list(islice(_Terms(parser).disputed(), MOST_WARNINGS + 1))
    if len(found) > MOST_WARNINGS:
        more = "Ibex reads this sign differently too; any further ones are not reported"
        found[-1] = found[-1][0], more
    places = [parser.tokens.error(cause, at) for at, cause in found]
    return [ModelWarning(place.file, place.line, place.column, place.cause) for place in places]


class _Terms:
    """A term is a longest run of factors joined by `*`, `/` and `^`."""

    def __init__(self, parser: Parser) -> None:
        self.parser, self.words, self.random = parser, parser.words, Random(0)

    def disputed(self) -> Iterator[tuple[int, str]]:
        """The place of the first such sign in each term, and what to say about it."""
        seen: set[int] = set()
        for at in self.parser.disputed_signs:
            if at in seen:
                continue
            self.parser.watch()
            term = self.term_from(self.start_of_term(at - 1))
            seen.update(factor.signs.start for factor in term)
            ends = self.cut_short(term)
            if ends and not self.values_agree(term):
                ours, theirs = self.readings(term, ends)
                yield (
                    term[min(ends)].signs.start,
                    f"this is read as {ours}, but Ibex reads it as {theirs}; "
                    "write the brackets of the one you mean",
                )

    # The extent of a term

    @cached_property
    def partners(self) -> dict[int, int]:
        """For each bracket, the place of the other one."""
        partners, opened = dict(self.parser.balls), []
        for at, word in enumerate(self.words):
            if word in ("(", "["):
                opened.append(at)
            elif word in (")", "]"):
                partners[opened.pop()] = at
        return partners | {closer: opener for opener, closer in partners.items()}

    def start_of_term(self, operator: int) -> int:
        while True:
            start = self.start_of_operand(operator)
            operator = start - 1
            while self.words[operator] in SIGNS:
                operator -= 1
            if self.words[operator] not in OPERATIONS:
                return start

    def start_of_operand(self, end: int) -> int:
        at = end
        while self.words[at - 1] == "'" or self.partners.get(at - 1, at) < at - 1:
            at = self.partners.get(at - 1, at - 1)
        word = self.words[at - 1].lower()
        is_called = is_name(word) and word not in (*self.parser.language.keywords, *LOGIC)
        return at - 1 if is_called or at == end or self.words[at] == "'" else at

    def term_from(self, at: int) -> list[Factor]:
        words, term, operator = self.words, list[Factor](), ""
        while True:
            start = at
            while words[start] in SIGNS:
                start += 1
            end = self.partners.get(start, start) + 1
            while words[end] in ("(", "[", "'"):
                end = self.partners.get(end, end) + 1
            term.append(Factor(operator, range(at, start), range(start, end)))
            operator, at = words[end], end + 1
            if operator not in OPERATIONS:
                return term

    def is_negated(self, factor: Factor) -> bool:
        return any(self.words[at] == "-" for at in factor.signs)

    def cut_short(self, term: list[Factor]) -> dict[int, int]:
        """The factors whose signs reach further in Ibex, each with the last that ours reach."""
        ends: dict[int, int] = {}
        last_power = len(term) - 1
        for number, factor in reversed(list(enumerate(term))):
            if factor.signs and factor.operator in ("/", "^"):
                is_passed_over = factor.operator == "^" and not self.is_negated(factor)
                end = number if is_passed_over else last_power
                if end < len(term) - 1:
                    ends[number] = end
            if factor.operator != "^":
                last_power = number - 1
        return ends

    # Values

    def values_agree(self, term: list[Factor]) -> bool:
        """As in `x/-y*1`. The readings are tried with arbitrary values for what is not constant."""
        if len(term) > MOST_FACTORS_TRIED:
            return False
        samples: dict[str | int, Scalar] = {}
        operands = [Constant(self.sample(factor.operand, samples)) for factor in term]
        try:
            ours = constant_value(self.grouped(term, operands, SIGN))
            theirs = constant_value(self.grouped(term, operands, SUM))
        except ValueError:  # an exponent that may or may not be whole
            return False
        if ours is None or theirs is None:
            return False
        if ours == theirs or not (isinstance(ours, Enclosed) or isinstance(theirs, Enclosed)):
            return ours == theirs
        a, b = interval_of(ours), interval_of(theirs)
        is_narrow = max(a.width, b.width) < SAME_VALUE * min(a.magnitude, b.magnitude)
        return is_narrow and a.lo <= b.hi and b.lo <= a.hi

    def sample(self, operand: range, samples: dict[str | int, Scalar]) -> Scalar:
        arbitrary = 1 + Fraction(self.random.randrange(1, 1_000_003), 1_000_003)
        if len(operand) > LONGEST_OPERAND:
            return arbitrary
        words = self.words[operand.start : operand.stop]
        core = [word for word in words if word not in ("(", ")", *SIGNS)]
        if len(core) == 1 and core[0] not in self.parser.local_names:
            scalar = getattr(self.parser.meanings.get(core[0]), "scalar", None)
            if isinstance(scalar, (int, Fraction)):
                return times((-1) ** words.count("-"), scalar)
        is_new_unknown = "[" in words or "<" in words
        return samples.setdefault(operand.start if is_new_unknown else " ".join(words), arbitrary)

    def grouped(self, term: list[Factor], operands: list[Constant], sign: int) -> Expression:
        """The term, if signs have this precedence."""
        values: list[Expression] = []
        waiting: list[tuple[int, str]] = []

        def release(precedence: int) -> None:
            while waiting and waiting[-1][0] >= precedence:
                operation = waiting.pop()[1]
                count = 1 if operation in ("negate", "add") else 2
                values[-count:] = [Expression(operation, tuple(values[-count:]))]

        for factor, operand in zip(term, operands, strict=True):
            if factor.operator:
                release(OPERATIONS[factor.operator][0])
                waiting.append(OPERATIONS[factor.operator])
            if self.is_negated(factor) or (factor.signs and sign == SUM):
                is_odd = sum(self.words[at] == "-" for at in factor.signs) % 2
                waiting.append((sign, "negate" if is_odd else "add"))
            values.append(operand)
        release(0)
        return values[0]

    # Text

    def readings(self, term: list[Factor], ends: dict[int, int]) -> tuple[str, str]:
        """Ours and that of Ibex, each bracketed so that both programs read it alike."""
        closers = [""] * len(term)
        for end in ends.values():
            closers[end] += ")"
        ours, theirs = [], []
        for number, factor in enumerate(term):
            signs, operand = self.text(factor.signs), self.text(factor.operand)
            opener = "(" if number in ends else ""
            ours.append(factor.operator + opener + signs + operand + closers[number])
            theirs.append(factor.operator + signs + opener + operand)
        theirs[-1] += ")" * len(ends)
        return _shortened(ours, min(ends)), _shortened(theirs, min(ends))

    def text(self, span: range) -> str:
        if len(span) > LONGEST_OPERAND:
            return "(...)"
        return "".join(self.words[span.start : span.stop])


def _shortened(factors: list[str], disputed: int) -> str:
    """A long term keeps its end, and the part around the sign."""
    before, after = "".join(factors[:disputed]), "".join(factors[disputed:])
    if len(before) + len(after) <= LONGEST_READING:
        return before + after
    third = LONGEST_READING // 3
    if len(before) > third:
        before = "..." + before[-third:]
    if len(after) > 2 * third:
        after = after[:third] + "..." + after[-third:]
    return before + after
