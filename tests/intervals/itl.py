"""Read the IEEE 1788 test vectors that have no decorations."""

import math
import re
from pathlib import Path
from typing import NamedTuple

from boxwood import Interval

FOLDER = Path(__file__).resolve().parents[3] / "shared" / "ieee1788"


class Vector(NamedTuple):
    name: str
    arguments: list
    results: list
    text: str


def read_vectors():
    for path in sorted(FOLDER.glob("*.itl")):
        text = re.sub(r"/\*.*?\*/|//[^\n]*", "", path.read_text(encoding="utf-8"), flags=re.DOTALL)
        for match in re.finditer(r"(\w+) +(\[[^=;]*)=([^;]*);", text):
            if not re.search(r"\]_|nai", match[0]):
                yield Vector(match[1], values(match[2]), values(match[3]), match[0])


def values(text):
    return [value(token) for token in re.findall(r"\[[^]]*\]|\S+", text)]


def value(token):
    if not token.startswith("["):
        # A decimal stands for the nearest double, as in the C++ tests that the vectors come from.
        return float.fromhex(token) if "x" in token.lower() else float(token)
    inner = token[1:-1].strip()
    if inner == "empty":
        return Interval.empty()
    if inner == "entire":
        return Interval(-math.inf, math.inf)
    return Interval(*[value(bound.strip()) for bound in inner.split(",")])
