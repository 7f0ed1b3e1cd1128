"""A seeded generator of the three classes of Douillard and Jermann, "Splitting Heuristics for
Disjunctive Numerical Constraints": conjunctions of as many clauses as variables, each clause a
disjunction of polynomial equations.

The paper gives neither its generator nor its parameters, so these are our own.
"""

from __future__ import annotations

import random
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import prod
from typing import Any

import boxwood as bw

CLASSES = ("poly", "uniform", "spheres")
BOUND = 10

Polynomial = list[tuple[int, list[int]]]  # terms: a coefficient, and the variables multiplied


@dataclass
class Instance:
    home: bw.Space
    variables: list[bw.FloatVar]
    clauses: list[list[bw.Relation]]
    planted: list[list[Fraction]]


def generate(
    kind: str, size: int, alternatives: int, solutions: int = 2, seed: int = 0
) -> Instance:
    """In every clause, one equation passes exactly through each planted solution.

    "poly" equations have any variables; "uniform" ones have the same in a clause; "spheres" have
    all of them.
    """
    if kind not in CLASSES or not 0 <= solutions <= alternatives or size < 2:
        raise ValueError(
            f"kind is one of {CLASSES}, size at least 2, and solutions at most alternatives"
        )
    rng = random.Random(f"{kind} {size} {alternatives} {seed}")

    def point() -> list[Fraction]:
        return [Fraction(rng.randint(-800, 800), 100) for _ in range(size)]

    def support(clause: int) -> list[int]:
        """A clause always has its own variable, so that the system is well-constrained."""
        return [
            clause,
            *rng.sample([each for each in range(size) if each != clause], min(2, size - 1)),
        ]

    home = bw.Space()
    variables = [bw.FloatVar(home, -BOUND, BOUND, f"x{index}") for index in range(size)]
    planted = [point() for _ in range(solutions)]
    clauses = []
    for clause in range(size):
        shared = support(clause)
        equations = []
        for through in planted + [point() for _ in range(alternatives - solutions)]:
            if kind == "spheres":
                centre = [value + Fraction(rng.randint(-400, 400), 100) for value in through]
                equations.append(sphere(centre, variables) == sphere(centre, through))
            else:
                terms = random_polynomial(rng, shared if kind == "uniform" else support(clause))
                equations.append(value(terms, variables) == value(terms, through))
        rng.shuffle(equations)
        clauses.append(equations)
        bw.post(home, bw.any_of(equations))
    return Instance(home, variables, clauses, planted)


def random_polynomial(rng: random.Random, support: list[int]) -> Polynomial:
    """A term of degree 1 or 2 in each variable, and one product."""
    monomials = [[each] * rng.randint(1, 2) for each in support] + [rng.sample(support, 2)]
    return [(rng.choice([-1, 1]) * rng.randint(1, 99), monomial) for monomial in monomials]


def value(terms: Polynomial, at: Sequence[Any]) -> Any:
    return sum(coefficient * prod(at[each] for each in monomial) for coefficient, monomial in terms)


def sphere(centre: list[Fraction], at: Sequence[Any]) -> Any:
    return sum((coordinate - middle) ** 2 for coordinate, middle in zip(at, centre, strict=True))
