"""A file as a list of words. Where each word stands is worked out only if there is an error."""

from __future__ import annotations

import re
from functools import cached_property
from itertools import pairwise

import cython

from boxwood.formats.errors import Mismatch, ModelError, error_at

END = ""
DIGITS = frozenset("0123456789")
LONGEST_QUOTED = 40

_WORD = (
    r"[-+*^(),;](?![>*])|(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[^\W\d]\w*"
    r"|[<>=!]=|->|\*\*|\S"
)

SYMBOLS = {
    "\N{MULTIPLICATION SIGN}": "*",
    "\N{MIDDLE DOT}": "*",
    "\N{DOT OPERATOR}": "*",
    "\N{ASTERISK OPERATOR}": "*",
    "\N{DIVISION SIGN}": "/",
    "\N{LESS-THAN OR EQUAL TO}": "<=",
    "\N{GREATER-THAN OR EQUAL TO}": ">=",
    "\N{NOT EQUAL TO}": "!=",
    "\N{ELEMENT OF}": "in",
    "\N{RIGHT SINGLE QUOTATION MARK}": "'",
}


def lexer(comment: str, *own_words: str) -> re.Pattern[str]:
    """A pattern whose one group is a word, and is empty for a comment."""
    return re.compile(f"{comment}|({'|'.join([*own_words, _WORD])})")


def words_in(text: str, pattern: re.Pattern[str]) -> list[str]:
    """As a `lexer` finds them. Blanks, lone symbols, whole numbers and ASCII names are nearly all
    of a file, and are cut off here, five times as fast."""
    words = []
    start: cython.Py_ssize_t = 0
    text += "\n"  # so that each word has a character after it
    while start < len(text):
        first: cython.Py_UCS4 = text[start]
        end: cython.Py_ssize_t = start + 1
        if first in " \n\t":
            start = end
            continue
        if "0" <= first <= "9":
            while "0" <= text[end] <= "9":
                end += 1
            is_plain = text[end] not in ".eE"
        elif is_in_a_name(first):
            while is_in_a_name(text[end]):
                end += 1
            is_plain = text[end] <= "~"
        else:
            is_plain = first in "+-*/^()[],;=" and text[end] not in ">*/="
        if is_plain:
            words.append(text[start:end])
        elif (match := pattern.match(text, start)) is not None:
            end = match.end()
            if match[1]:
                words.append(match[1])
        start = end
    return words


def is_in_a_name(character: cython.Py_UCS4) -> bool:
    is_letter = "a" <= character <= "z" or "A" <= character <= "Z"
    return is_letter or "0" <= character <= "9" or character == "_"


def is_name(word: str) -> bool:
    return len(word) > 0 and (word[0].isalpha() or word[0] == "_")


def is_numeral(word: str) -> bool:
    return word[:1] in DIGITS or (word[:1] in (".", "#") and len(word) > 1)


def quoted(word: str) -> str:
    if word == END:
        return "the end of the file"
    return repr(word if len(word) <= LONGEST_QUOTED else word[:LONGEST_QUOTED] + "...")


class Tokens:
    """`at` is the place of the next word, and `start` that of the statement being read."""

    def __init__(
        self, text: str, file: str, pattern: re.Pattern[str], words: list[str] | None = None
    ) -> None:
        """The `words` are those that the pattern finds, if they are known already."""
        self.text, self.file, self.pattern = text, file, pattern
        self.words: list[str] = words or list(filter(None, pattern.findall(text)))
        if not text.isascii():
            self.words = [SYMBOLS.get(word, word) for word in self.words]
        self.words += [END] * 4  # so that looking ahead needs no check
        self.at = self.start = 0

    def peek(self, ahead: int = 0) -> str:
        """The next word in lower case, as keywords are compared."""
        return self.words[self.at + ahead].lower()

    def accept(self, *keywords: str) -> str:
        """Pass the next word and return it if it is one of these. Otherwise return ""."""
        word = self.words[self.at].lower()
        if word not in keywords:
            return ""
        self.at += 1
        return word

    def expect(self, *keywords: str) -> str:
        word = self.accept(*keywords)
        if not word:
            *others, last = map(repr, keywords)
            raise self.expected(f"{', '.join(others)} or {last}" if others else last)
        return word

    def expected(self, wanted: str) -> ModelError:
        word, before = self.words[self.at], self.words[max(self.at - 1, 0)]
        cause = f"expected {wanted}, found {quoted(word)}"
        if word == "**":
            cause += "; a power is written with ^"
        elif "#" in word + before or word == "%" or (word == "/" and self.peek(1) in ("/", "*")):
            cause += "; comments are // and /* */ in Minibex, and # in RealPaver"
        elif before == "0" and re.fullmatch(r"[xX][0-9a-fA-F]\w*", word):
            cause += "; in Minibex a hexadecimal constant is # and the bits of a double"
        elif word in ("|", "&"):
            cause += "; write or, and, not"
        elif word.lower() in ("minimize", "maximize"):
            cause += "; in Minibex the objective comes before Constraints"
        elif misspelt := [
            each
            for each in ("variable", "constraint", "constant")
            if each in (word.lower(), before.lower())
        ]:
            cause += f"; the keyword is {misspelt[0]}s"
        elif before.lower() in ("int", "real"):
            cause += "; a declaration is `x in [0, 5]`, or in RealPaver `n integer in [0, 5]`"
        elif before == ";" and "'aliases'" in wanted:
            cause += "; in RealPaver a comma separates the items of a section, and ; ends it"
        elif word == "\x1b":
            cause += "; the file holds a terminal's colour codes"
        elif not word.isascii() and len(word) == 1:
            cause += f" (U+{ord(word):04X})"
        elif is_numeral(before) and is_name(word) and self.touches_next(self.at - 1):
            cause += "; a product is written with *"
        is_between_numbers = word == ";" and (self.peek(1) == "-" or is_numeral(self.peek(1)))
        nearby = range(self.at, self.at - (3 if is_between_numbers else 2), -1)  # as in [0,5; 1,5]
        commas = [at for at in nearby if self.may_be_decimal_comma(at)]
        return self.error(cause + self.comma_hint(commas), self.at)

    def error(self, cause: str, at: int) -> ModelError:
        offset = self.offsets[at] if at < len(self.offsets) else len(self.text.rstrip())
        return error_at(self.file, self.text, offset, cause)

    def located(self, error: ValueError, at: int) -> ModelError:
        """An error from building the model, given its place in the file."""
        if isinstance(error, ModelError):
            return error
        commas = self.doubtful_commas() if isinstance(error, Mismatch) else []
        commas.sort(key=lambda comma: abs(comma - at))
        return self.error(str(error) + self.comma_hint(commas), at)

    @cached_property
    def offsets(self) -> list[int]:
        return [match.start() for match in self.pattern.finditer(self.text) if match[1]]

    def touches_next(self, at: int) -> bool:
        return self.offsets[at] + len(self.words[at]) == self.offsets[at + 1]

    # Decimal commas

    def may_be_decimal_comma(self, at: int) -> bool:
        """Whether a word is a comma with digits right against both its sides."""
        if at < 1 or self.words[at] != ",":
            return False
        whole, fraction = self.words[at - 1], self.words[at + 1]
        digits = whole.isdigit() and fraction[:1] in DIGITS and "." not in fraction
        return digits and self.touches_next(at - 1) and self.touches_next(at)

    def doubtful_commas(self) -> list[int]:
        """Those in and next to this statement, but for the one comma that a range needs."""
        doubtful: list[int] = []
        opened = [("", doubtful)]
        for at in range(max(self.start - 1, 0), self.at + 1):
            word = self.words[at]
            if word in ("(", "[", "{"):
                opened.append((word, []))
            elif word in (")", "]", "}") and len(opened) > 1:
                bracket, commas = opened.pop()
                doubtful += [] if bracket == "[" and len(commas) == 1 else commas
            elif word == ",":
                opened[-1][1].append(at)
        return [at for _, commas in opened for at in commas if self.may_be_decimal_comma(at)]

    def refuse_decimal_commas(self, commas: list[int]) -> None:
        """For a list of any length: `1,5, 2,5` could be two numbers or four."""
        tight = [self.may_be_decimal_comma(at) for at in commas]
        if len(tight) < 2 or not any(tight) or any(map(all, pairwise(tight))):
            return
        if all(
            doubtful or not self.touches_next(at)
            for at, doubtful in zip(commas, tight, strict=True)
        ):
            at = commas[tight.index(True)]
            cause = "ambiguous list: put a space after each comma that separates"
            raise self.error(cause + self.comma_hint([at]), at)

    def comma_hint(self, commas: list[int]) -> str:
        if not commas:
            return ""
        number = quoted("".join(self.words[commas[0] - 1 : commas[0] + 2]))
        return f"; if {number} has a decimal comma, write {number.replace(',', '.')}"
