"""The quick scanner cuts a text into the same words as the pattern of its language."""

from random import Random

import pytest

import boxwood as bw
from boxwood.formats.reader import LANGUAGES
from boxwood.formats.syntax.tokens import words_in

PIECES = [
    *"+-*/^()[],;=<>!#.'|{}_eExé²\u0663\u00a0 \n\t\f0179",
    "//",
    "/*",
    "*/",
    "1e",
    "#3f",
    "in",
]


@pytest.mark.parametrize("language", LANGUAGES)
def test_against_the_pattern(language):
    random, pattern = Random(0), LANGUAGES[language].language.lexer
    for _ in range(20_000):
        text = "".join(random.choices(PIECES, k=random.randint(0, 9)))
        assert words_in(text, pattern) == list(filter(None, pattern.findall(text))), text


def test_a_domain_that_only_starts_as_the_last_one_did_is_read_anew():
    domains = ["[0,1]", "[0,1]", "[0,1]*2", "[0,1]", "[0,1]+3", "[0,1]+3", "[0,1]+30"]
    declared = "".join(f"x{place} in {each};" for place, each in enumerate(domains))
    home = bw.parse(f"Variables {declared} Constraints x0 = 1; end")
    assert home.box.bounds() == [(0, 1), (0, 1), (0, 2), (0, 1), (3, 4), (3, 4), (30, 31)]
