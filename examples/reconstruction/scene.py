"""Scenes, and their JSON files. Numbers are kept exactly as they were typed."""

from __future__ import annotations

import difflib
import itertools
import json
import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from geometry import FLATTEST, cross, minus, squared

import boxwood as bw

Side: TypeAlias = tuple[Decimal, Decimal]

KINDS = {"coplanar": 4, "orthogonal": 2, "parallel": 2, "equal_angle": 4}  # with their lengths
KEYS = ("vertices", "faces", *KINDS)
MOST_ENTRIES = 100_000
MOST_DIGITS, LARGEST_EXPONENT = 400, 307

STRING = r'"(?:[^"\\\n]|\\.)*+"?'
COMMENT = r"(?://|#|```)[^\n]*|/\*(?s:.*?)(?:\*/|\Z)"  # or a Markdown fence
LAST_COMMA = r",(?=\s*+[\]}])"


class Relation(NamedTuple):
    kind: str
    position: int  # in the list of its kind
    members: tuple[int, ...]  # vertices for "coplanar", else faces

    def __str__(self) -> str:
        return f"{self.kind}[{self.position}] = {list(self.members)}"


@dataclass(frozen=True)
class Scene:
    boxes: list[list[Side]]
    faces: list[tuple[int, ...]]
    relations: list[Relation]


def read_scene(source: str) -> Scene:
    """The scene in a file, or in standard input for "-". Bad input raises `bw.ModelError`."""
    text, name = bw.read_text(source), "<stdin>" if source == "-" else source
    for noise in (COMMENT, LAST_COMMA):
        text = re.sub(f"({STRING})|{noise}", _blanked, text)
    try:
        data = json.loads(text, parse_float=Decimal, parse_int=Decimal, object_pairs_hook=_object)
        return scene_of(data)
    except json.JSONDecodeError as error:
        cause = f"this is not JSON: {error.msg}" if text.strip() else "the file is empty"
        raise bw.ModelError(name, error.lineno, error.colno, cause) from None
    except RecursionError:
        raise bw.ModelError(name, None, None, "the brackets are nested too deeply") from None
    except InvalidOperation:
        raise bw.ModelError(name, None, None, "a number has too large an exponent") from None
    except ValueError as error:
        raise bw.ModelError(name, None, None, str(error)) from None


def _blanked(match: re.Match[str]) -> str:
    """Strings stay. The rest gives way to spaces, so that lines and columns keep their numbers."""
    return match[1] or re.sub(r"[^\n]", " ", match[0])


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = {}
    for written, value in pairs:
        key = re.sub(r"[ -]", "_", written.strip().lower())
        if key in entries and key in KEYS:
            raise ValueError(f'"{key}" is given twice')
        entries[key] = value
    return entries


def scene_of(data: Any) -> Scene:
    """The scene that a dictionary describes, once it has been checked."""
    if not isinstance(data, dict):
        raise ValueError('a scene is an object with "vertices" and "faces"')
    for key in [key for key in data if key not in KEYS]:
        # To pass over a misspelt list of relations would be to solve another scene.
        if meant := difflib.get_close_matches(key, KEYS, 1, cutoff=0.7):
            raise ValueError(f'a scene has no {_shown(key)}: is it "{meant[0]}"?')
        warnings.warn(f"{_shown(key)} is no part of a scene, and is ignored", stacklevel=2)
    lists = {key: _list(data, key) for key in KEYS}
    if not lists["vertices"]:
        raise ValueError('"vertices" is empty')
    if sum(map(len, lists.values())) > MOST_ENTRIES:
        raise ValueError(f"the scene has more than {MOST_ENTRIES:,} vertices, faces and relations")

    boxes = [_box(entry, f"vertices[{at}]") for at, entry in enumerate(lists["vertices"])]

    def indices(key: str, length: int, target: str) -> list[tuple[int, ...]]:
        return [
            _indices(entry, f"{key}[{at}]", length, target, len(lists[target]))
            for at, entry in enumerate(lists[key])
        ]

    faces = indices("faces", 3, "vertices")
    for at, face in enumerate(faces):
        if len(set(face)) < 3:
            raise ValueError(f"faces[{at}] = {list(face)} is degenerate: it repeats a vertex")
        if _must_collapse([boxes[vertex] for vertex in face]):
            raise ValueError(
                f"faces[{at}] = {list(face)} is degenerate: its boxes keep its vertices on a line"
            )
    relations = [
        Relation(kind, at, members)
        for kind, length in KINDS.items()
        for at, members in enumerate(
            indices(kind, length, "vertices" if kind == "coplanar" else "faces")
        )
    ]
    return Scene(boxes, faces, relations)


def _list(data: dict[str, Any], key: str) -> list[Any]:
    entries = data.get(key)
    if entries is None and key not in KINDS:
        raise ValueError(f'the scene has no "{key}"')
    if entries is not None and not isinstance(entries, list):
        raise ValueError(f'"{key}" must be a list, not {_shown(entries)}')
    return entries or []


def _box(entry: Any, place: str) -> list[Side]:
    if not (isinstance(entry, list) and len(entry) == 3):
        raise ValueError(f"{place} must be [[xlo, xhi], [ylo, yhi], [zlo, zhi]]: {_shown(entry)}")
    sides = []
    for axis, side in zip("xyz", entry, strict=True):
        if not (isinstance(side, list) and len(side) == 2):
            split = isinstance(side, list) and len(side) in (3, 4)
            hint = " (a decimal comma? Write a point)" if split else ""
            raise ValueError(f"{place}: {axis} must be [lo, hi], not {_shown(side)}{hint}")
        lo, hi = _number(side[0], place), _number(side[1], place)
        if lo > hi:
            raise ValueError(f"{place} is inverted: {axis} runs from {lo} down to {hi}")
        sides.append((lo, hi))
    return sides


def _number(value: Any, place: str) -> Decimal:
    """Spreadsheets put numbers in quotes, so those count too."""
    text = str(value).strip() if isinstance(value, (str, int, float, Decimal)) else ""
    if not re.fullmatch(r"[-+]?(\d++\.?\d*+|\.\d++)([eE][-+]?\d{1,9})?", text):
        hint = " (a decimal comma? Write a point)" if "," in text else ""
        raise ValueError(f"{place}: {_shown(value)} is not a finite number{hint}")
    number = Decimal(text)
    if len(text) > MOST_DIGITS or (number and abs(number.adjusted()) > LARGEST_EXPONENT):
        raise ValueError(
            f"{place}: {_shown(value)} has more than {MOST_DIGITS} digits, "
            f"or an exponent beyond {LARGEST_EXPONENT}"
        )
    return number or Decimal(0)


def _indices(entry: Any, place: str, length: int, target: str, count: int) -> tuple[int, ...]:
    if not (isinstance(entry, list) and len(entry) == length):
        raise ValueError(f"{place} must list {length} {target}, not {_shown(entry)}")
    numbers = [_number(value, place) for value in entry]
    for number in numbers:
        if number != int(number):
            raise ValueError(f"{place}: the index {number} is not a whole number")
        if not 0 <= number < count:
            raise ValueError(
                f"{place}: the index {number} is out of range: "
                f"there are {count} {target}, counted from 0"
            )
    return tuple(map(int, numbers))


def _must_collapse(boxes: Sequence[list[Side]]) -> bool:
    """A normal is linear in each coordinate, so if it is zero at all corners it always is."""
    is_fixed = all(lo == hi for box in boxes for lo, hi in box)
    flattest = Fraction(FLATTEST if is_fixed else 0)
    corners = [itertools.product(*[{*map(Fraction, side)} for side in box]) for box in boxes]
    for a, b, c in itertools.product(*corners):
        edges = minus(b, a), minus(c, a), minus(c, b)
        if squared(cross(*edges[:2])) > (flattest * max(map(squared, edges))) ** 2:
            return False
    return True


def _shown(value: Any) -> str:
    text = _inline(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


def to_json(data: dict[str, Any], indent: str = "") -> str:
    """JSON with a line for each entry of a list, and with every digit of a `Decimal`."""
    inner, lines = indent + "  ", []
    for key, value in data.items():
        if isinstance(value, dict) and value:
            text = to_json(value, inner)
        elif isinstance(value, list) and value and isinstance(value[0], (list, tuple, dict)):
            entries = ",\n".join(f"{inner}  {_inline(entry)}" for entry in value)
            text = f"[\n{entries}\n{inner}]"
        else:
            text = _inline(value)
        lines.append(f"{inner}{json.dumps(key)}: {text}")
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def _inline(value: Any) -> str:
    if isinstance(value, (list, tuple)):
        return f"[{', '.join(map(_inline, value))}]"
    return str(value) if isinstance(value, Decimal) else json.dumps(value, default=str)
