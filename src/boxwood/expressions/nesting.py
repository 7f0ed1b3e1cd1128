"""Wherever a list is expected, nested collections and arrays will do."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from boxwood.expressions.expression import Expression, Relation
from boxwood.intervals.arrays import as_typed, is_array
from boxwood.kernel.propagator import Propagator

SINGLE = (Expression, Relation, Propagator)  # the commonest entries, which are no collections


def flattened(items: Any) -> list[Any]:
    """The entries of nested collections or arrays, in order. Anything else is its own entry."""
    entries, stack = [], [items]
    single = None  # the type of the last entry, which the next is likely to share
    while stack:
        item = stack.pop()
        if type(item) is single:
            entries.append(item)
        elif type(item) is list or type(item) is tuple:
            stack += item[::-1]
        elif issubclass(type(item), SINGLE):
            entries.append(item)
            single = type(item)
        elif is_array(item):
            stack.extend(as_typed(item.ravel()).tolist()[::-1])
        elif isinstance(item, Iterable) and not isinstance(item, (str, bytes)):
            stack.extend(list(item)[::-1])
        else:
            entries.append(item)
    return entries
