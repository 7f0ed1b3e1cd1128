"""All the roots of a square polynomial system, from a Gröbner basis."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from itertools import combinations
from typing import TYPE_CHECKING, Any

from boxwood.algebra.atoms import Atoms
from boxwood.algebra.budget import TooLarge, WorkBudget
from boxwood.algebra.polynomials import Monomial, Polynomial, Rational
from boxwood.algebra.tuning import MOST_ATOMS
from boxwood.intervals.box import Box
from boxwood.kernel.watch import Watch
from boxwood.proofs.certifier import Certifier
from boxwood.roots import tuning
from boxwood.roots.shortcuts.shortcut import Shortcut

if TYPE_CHECKING:
    from boxwood.algebra.counting import RootCount
    from boxwood.algebra.eigenvalues import EigenvalueMethod


class GroebnerShortcut(Shortcut):
    """It works on an exact Gröbner basis for as long as the search has worked. Its `count` of the
    roots lets homotopy continuation know when it has them all. If the paths are too many, or some
    roots are multiple, the `EigenvalueMethod` gives the real ones.

    A float stands for a decimal and for a double, so there may be two systems.
    """

    name = "groebner"

    def __init__(self, certifier: Certifier) -> None:
        super().__init__(certifier)
        self.bases: list[RootCount] = []
        self.ranks: list[int] = []  # of the unknowns, in the monomial order
        self.standard: list[list[Monomial]] = []  # of each basis, once all are complete
        self.count: int | None = None  # of the complex roots, with their multiplicities
        self.wasted = 0.0  # work on bases that earlier runs left unfinished
        self.methods: list[EigenvalueMethod] = []  # one for each basis, once they have `found`
        self.found: list[Box] = []
        self.exact_work = 0.0  # the most that `exact_roots` has been allowed
        self.are_exact: bool | None = None

    def first_due(self) -> float:
        is_small = len(self.unknowns) <= tuning.MOST_POLYNOMIAL_UNKNOWNS
        return tuning.GROEBNER_AFTER if is_small else math.inf

    def has_a_new_count(self, work: float, watch: Watch) -> bool:
        """Work on the bases as `attempt` would, but stop short of the eigenvalues."""
        if self.count is not None or work < self.due:
            return False
        try:
            self.count_roots(work, watch)
        except TooLarge:
            self.due = math.inf
        return self.count is not None

    def advance(self, work: float, watch: Watch) -> list[Box] | None:
        self.count_roots(work, watch)
        return None if self.count is None else self.candidates(work)

    def count_roots(self, work: float, watch: Watch) -> None:
        for basis in self.prepare_once(watch):
            basis.budget.watch = watch
            while basis.work < (work - self.wasted) / len(self.bases) and not basis.is_done:
                watch()
                basis.advance()
        if not all(basis.is_done for basis in self.bases):
            self.due = 1.2 * work
        elif self.count is None:
            standard = [basis.standard_monomials() for basis in self.bases]
            self.standard = [each for each in standard if each is not None]
            if len(self.standard) < len(self.bases):
                raise TooLarge
            self.count = max(map(len, self.standard))

    @property
    def eigenvalue_work(self) -> float:
        return tuning.EIGENVALUE_WORK * max(map(len, self.standard)) ** 3

    def candidates(self, work: float) -> list[Box] | None:
        from boxwood.algebra.eigenvalues import EigenvalueMethod

        if self.eigenvalue_work > work:
            self.due = self.eigenvalue_work
            return None
        methods = list(map(EigenvalueMethod, self.bases, self.standard))
        boxes = [box for method in methods for box in method.real_roots()]
        self.methods, self.found = (
            methods,
            [self.candidate(box.select(self.ranks)) for box in boxes],
        )
        return self.found

    def exact_roots(self, work: float, watch: Watch) -> list[Box] | None:
        """Boxes that hold every root, and each exactly one, if this much work shows them."""
        if not self.methods and work > self.exact_work and self.is_square:
            self.exact_work = work
            with suppress(TooLarge):
                if self.first_due() < math.inf and len(self.prepare_once(watch)) == 1:
                    self.advance(work, watch)
        if self.are_exact is None and len(self.methods) == 1:
            [method] = self.methods
            method.watch = method.basis.budget.watch = watch
            are_apart = all((a & b).is_empty for a, b in combinations(self.found, 2))
            try:
                self.are_exact = are_apart and method.has_a_root_in_each(self.read(Fraction, watch))
            except TooLarge:
                self.are_exact = False
        return self.found if self.are_exact else None

    def prepare_once(self, watch: Watch) -> list[RootCount]:
        self.bases = self.bases or self.prepare(watch)
        return self.bases

    def prepare(self, watch: Watch) -> list[RootCount]:
        decimal, binary = self.read(lambda x: Fraction(repr(x)), watch), self.read(Fraction, watch)
        from boxwood.algebra.counting import RootCount  # FLINT takes some time to load

        systems = [decimal] if decimal == binary else [decimal, binary]
        return [RootCount(each, len(self.unknowns), watch) for each in systems]

    def read(
        self, reading: Callable[[float], Fraction], watch: Watch
    ) -> list[Polynomial[Rational]]:
        """The equations, with each unknown numbered by its rank."""
        atoms = Atoms(WorkBudget(10 * tuning.EXPANSION_WORK, watch), reading)
        for index in self.unknowns:  # so that they are the first atoms, in their order
            atoms.polynomial(self.certifier.variables[index])
        polynomials = []
        for each in self.equations:
            polynomials.append(atoms.polynomial(each.difference))
            if len(atoms.known) > len(self.unknowns):  # a function, or an irrational constant
                raise TooLarge
        atom_of = [MOST_ATOMS - place for place in range(len(self.unknowns))]
        self.ranks = self.ranks or _ranks_of(atom_of, polynomials)
        rank_of = dict(zip(atom_of, self.ranks, strict=True))
        return [
            {tuple(sorted(map(rank_of.__getitem__, key))): value for key, value in each.items()}
            for each in polynomials
        ]

    def progress(self) -> dict[str, Any]:
        """A basis is too large to save. Its work is, so that the search still gets its turns."""
        return {"wasted": self.wasted + sum(basis.work for basis in self.bases)}

    def resume(self, progress: dict[str, Any], watch: Watch) -> None:
        self.wasted = float(progress["wasted"])


def _ranks_of(unknowns: list[int], polynomials: list[Polynomial[Rational]]) -> list[int]:
    """Those of the highest powers come first, and then those in the most terms. They are the least
    in the monomial order, and so are eliminated last. That can make a basis ten times as quick."""

    def key(unknown: int) -> tuple[int, int, int]:
        powers = [monomial.count(unknown) for each in polynomials for monomial in each]
        return -max(powers, default=0), powers.count(0), unknown

    ranked = sorted(unknowns, key=key)
    return [ranked.index(each) for each in unknowns]
