"""Permutations of the unknowns that leave a polynomial system as it is.

Such a permutation takes roots to roots. So it is enough to search a fundamental domain, a part of
space that has an image of every point, and to permute the roots found there. The inequalities that
mark that part out are known as symmetry-breaking constraints.

Four kinds of group are looked for: that of all swaps within classes of interchangeable unknowns,
that of all swaps of whole records, such as the node and the weight of a quadrature rule, the cyclic
group of rotations of the unknowns' order, and the dihedral group, which adds reflections.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, pairwise
from math import factorial, prod
from typing import NamedTuple, TypeAlias

from boxwood.algebra.polynomials import Polynomial
from boxwood.expressions.scalars import Scalar, times
from boxwood.kernel.watch import Watch

Permutation: TypeAlias = tuple[int, ...]


class Symmetry(NamedTuple):
    """Every point has an image at which x[i] >= x[j], for each (i, j) of `order`."""

    size: int  # of the group
    generators: list[Permutation]
    order: list[tuple[int, int]]


def symmetry_of(
    polynomials: Sequence[Polynomial[Scalar]], count: int, watch: Watch = lambda: None
) -> Symmetry:
    """The largest of the groups found, for unknowns numbered from 0 to `count` - 1."""
    known = {frozenset(each.items()) for each in polynomials}
    known |= {frozenset((monomial, times(-1, each)) for monomial, each in one) for one in known}

    def holds(permutation: Permutation) -> bool:
        """Whether it takes each polynomial to one of the system, or to the negative of one."""
        for polynomial in polynomials:
            watch()
            image = [
                (tuple(sorted([permutation[unknown] for unknown in monomial])), coefficient)
                for monomial, coefficient in polynomial.items()
            ]
            if frozenset(image) not in known:
                return False
        return True

    def swap(*pairs: tuple[int, int]) -> Permutation:
        images = list(range(count))
        for i, j in pairs:
            images[i], images[j] = j, i
        return tuple(images)

    classes = {at: [at] for at in range(count)}  # of interchangeable unknowns, by their first
    for i, j in combinations(range(count), 2):
        if i in classes and j in classes and holds(swap((i, j))):
            classes[i] += classes.pop(j)
    pairs = [pair for members in classes.values() for pair in pairwise(members)]
    size = prod(factorial(len(members)) for members in classes.values())
    found = [Symmetry(size, [swap(pair) for pair in pairs], pairs)]
    for fields in alike_unknowns(polynomials, count):
        records = list(zip(*fields, strict=True))
        swaps = [swap(*zip(one, other, strict=True)) for one, other in pairwise(records)]
        if all(map(holds, swaps)):
            found.append(Symmetry(factorial(len(records)), swaps, list(pairwise(fields[0]))))
    rotation, reflection = (*range(1, count), 0), tuple(range(count))[::-1]
    highest = [(0, at) for at in range(1, count)]  # some rotation puts the highest first
    if holds(rotation):
        found.append(Symmetry(count, [rotation], highest))
        if holds(reflection):
            found.append(
                Symmetry(2 * count, [rotation, reflection], [*highest, (1 % count, count - 1)])
            )
    return max(found, key=lambda each: each.size)


def alike_unknowns(polynomials: Sequence[Polynomial[Scalar]], count: int) -> list[list[list[int]]]:
    """Guesses at the fields of records. A field is the unknowns that occur with the same powers,
    in their order, and the fields of one guess are equally long. Higher powers come first."""
    powers: list[list[tuple[int, int]]] = [[] for _ in range(count)]
    for monomial in [each for polynomial in polynomials for each in polynomial]:
        for unknown in set(monomial):
            powers[unknown].append((monomial.count(unknown), len(monomial)))
    fields: dict[tuple[tuple[int, int], ...], list[int]] = {}
    for unknown, own in enumerate(powers):
        fields.setdefault(tuple(sorted(own, reverse=True)), []).append(unknown)
    by_length: dict[int, list[list[int]]] = {}
    for _, field in sorted(fields.items(), reverse=True):
        by_length.setdefault(len(field), []).append(field)
    return [each for length, each in by_length.items() if length > 1 and len(each) > 1]
