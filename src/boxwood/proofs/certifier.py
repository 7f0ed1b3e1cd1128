"""Certificates: proofs that a box holds exactly one solution, or nothing but solutions.

A proof rests on the declared constraints alone, evaluated afresh. It trusts nothing that
propagation or search did.

The certificate of a root is the interval Newton test (`isolate_root`): if a Newton step maps a box
into its own interior, the equations have exactly one root there. A large system gets the same
from `SparseNewton`. `Certifier.judge` builds on it:

1. Disjunctions are opened into cases, each a plain list of relations.
2. In each case, as many equations as there are unknowns isolate a root.
3. The case's other relations, and the domains, are checked on the root's box, or else exactly at a
   rational point.
4. All cases that may have a solution must have the same one, and every propagator that has no
   formula must accept its box.

If that fails and the relations have steps, as counted conditions do, those become cases too.
Where every unknown is an assigned integer, the constraints are simply evaluated, exactly.

`ExactCertifier` adds algebra for what step 3 leaves in doubt. `SingularProofs` is for the boxes in
which step 2 fails.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from boxwood.algebra.dominance import rescaled
from boxwood.expressions.connectives import And, Formula
from boxwood.expressions.expression import Relation, Variable
from boxwood.intervals.box import Box
from boxwood.intervals.interval import Interval
from boxwood.kernel.propagator import Propagator
from boxwood.kernel.space import Space
from boxwood.kernel.watch import Watch
from boxwood.kernel.workspace import Workspace
from boxwood.numerics.newton_step import find_root, has_no_root, isolate_root
from boxwood.proofs.logic import Truths
from boxwood.proofs.rational_points import Point, exact_truth, holds_at, simple_point, truth_at
from boxwood.proofs.sizes import has_scipy, is_large
from boxwood.proofs.steps import has_steps, opened
from boxwood.proofs.tuning import CASES_TRIED, KINK_REACH, MOST_DENSE, NEWTON_ROUNDS, STEP_MARGIN
from boxwood.propagators.separating import Separating
from boxwood.tapes.graph import Graph
from boxwood.tapes.relations import tape_of
from boxwood.tapes.tape import Tape
from boxwood.vars.float_var import declared_sides

if TYPE_CHECKING:
    from boxwood.numerics.sparse_newton import Isolation

Verdict = Literal["certified", "inner", "unproved"]


@dataclass
class IsolatedRoot:
    """The only root of `equations` near the box that was asked about. It lies in `box`."""

    box: Box
    equations: list[Relation]
    doubtful: list[Relation] = field(default_factory=list)  # the box does not decide these
    is_solution: bool = False  # proved to satisfy the rest of its case, within the domains
    point: Point | None = None  # the root itself, once it is known to be rational


def bound_indices(home: Space) -> set[int]:
    """Those of the variables of quantifiers, which must have no other use."""
    constraints = home.constraints
    bound = {
        variable.index
        for each in constraints
        if isinstance(each, Separating)
        for variable in each.bound
    }
    if not bound:
        return bound
    owners = [each.formula if isinstance(each, Separating) else each for each in constraints]
    if home.objective is not None:
        owners.append(home.objective.expression)
    for variable in [variable for owner in owners for variable in owner.variables]:
        if variable.index in bound:
            raise ValueError(
                f"{variable.name} is quantified, and is also used outside its quantifier. "
                "Move that use inside, or give the quantifier a variable of its own"
            )
    return bound


def unknowns_of(home: Space) -> list[Variable]:
    """Not the fixed variables, the quantified ones, nor auxiliary ones that no constraint or
    objective mentions: those only serve the propagators."""
    bound = bound_indices(home)
    variables = [each for each in home.variables if each.value is None and each.index not in bound]
    if not any(each.auxiliary for each in variables):
        return variables
    owners = [tape_of(each) if isinstance(each, Relation) else each for each in home.constraints]
    if home.objective is not None:
        owners.append(home.objective.expression)
    constrained = {variable.key for owner in owners for variable in owner.variables}
    return [each for each in variables if each.key in constrained or not each.auxiliary]


class Certifier:
    """Judges boxes, which have a side for each variable of `home`.

    A bound such as 1/3 is not a double, so a domain is rounded outward and may hold points that
    are not solutions. `allowed` is rounded inward, and proofs keep to that. `opaque` are the
    propagators that state no formula, and `rounded` the fixed variables that are not doubles.
    """

    def __init__(self, home: Space, workspace: Workspace | None = None) -> None:
        self.home, self.workspace = home.clone(), workspace or Workspace()
        constraints = home.constraints
        self.opaque = [each for each in constraints if isinstance(each, Propagator)]
        self.formula = And([each for each in constraints if isinstance(each, Formula)])
        self.relations = [each for each in self.formula.parts if isinstance(each, Relation)]
        self.disjunctions = [each for each in self.formula.parts if not isinstance(each, Relation)]
        self.variables = home.variables
        self.unknowns = [each.index for each in unknowns_of(home)]
        fixed = [each for each in self.variables if each.value is not None]
        self.fixed = [each.index for each in fixed]
        self.equations = [each for each in self.relations if each.sense == "=="]
        has_enough = len(self.equations) >= len(self.unknowns)
        self.may_have_isolated_roots = has_enough or bool(self.disjunctions or self.opaque)
        self.allowed = home.allowed_box
        self.allowed_unknowns = self.allowed.select(self.unknowns)
        self.rounded = [index for index in self.fixed if not self.allowed[index].is_point]
        # A script that narrows a fixed variable may have cut off its one value.
        self.can_prove = all(self.allowed[each.index] == each.fixed for each in fixed)
        self.graph = Graph()
        self.smooth_tapes: dict[Tape, Tape] = {}  # see `isolate_near`
        self.last_proof: tuple[object, Isolation] | None = None

    @cached_property
    def integers(self) -> set[int]:
        """The variables that a constraint of their own keeps whole."""
        numbers = [each.whole_number for each in self.relations]
        return {each.index for each in numbers if isinstance(each, Variable)}

    @cached_property
    def has_steps(self) -> bool:
        return has_steps(self.formula)

    def is_inner(self, box: Box) -> bool:
        """Whether every point of the box satisfies the constraints."""
        for relation in self.relations:
            if not tape_of(relation).truth(box):
                return False
        if not box.select(self.unknowns).is_near(self.allowed_unknowns):
            return False  # it lies in what rounding added to the domains
        entailed = all(Truths(each, box)[each] for each in self.disjunctions)
        return entailed and self.opaque_truth(box) is True

    def within_domains(self, box: Box) -> list[tuple[Verdict, Box]]:
        """Cut from an inner box the slabs that reach beyond `allowed`, and label those unproved.
        A slab that is only one double thick stays in the inner box."""
        if self.is_allowed(box):
            return [("inner", box)]
        findings: list[tuple[Verdict, Box]] = []
        for index in self.unknowns:
            side, allowed = box[index], self.allowed[index]
            lo = side.lo if math.nextafter(side.lo, math.inf) >= allowed.lo else allowed.lo
            hi = side.hi if math.nextafter(side.hi, -math.inf) <= allowed.hi else allowed.hi
            slabs = [ends for ends in ((side.lo, lo), (hi, side.hi)) if ends[0] < ends[1]]
            findings += [("unproved", with_sides(box, {index: Interval(*ends)})) for ends in slabs]
            box = with_sides(box, {index: Interval(lo, hi)})
        return [("inner", box), *findings]

    def has_declared_bounds(self, index: int) -> bool:
        """Whether no script has narrowed a variable."""
        bounds = self.variables[index].bounds
        return bounds is not None and declared_sides(*bounds)[1] == self.allowed[index]

    def is_allowed(self, box: Box) -> bool:
        return box.select(self.unknowns) in self.allowed_unknowns

    def with_fixed_values(self, box: Box) -> Box:
        """Propagation may have kept only the wrong side of a fixed value that is not a double."""
        if not self.rounded:
            return box
        return with_sides(box, {index: self.allowed[index] for index in self.rounded})

    def is_region(self, verdict: Verdict, box: Box) -> bool:
        """Whether this shows solutions that are not isolated."""
        return verdict == "inner" and box.select(self.unknowns).width > 0

    def opaque_truth(self, box: Box, propagators: list[Propagator] | None = None) -> bool | None:
        """Whether what has no formula holds. Propagators are asked in a space of just this box."""
        if not self.can_prove:
            return None
        if not self.opaque:
            return True
        space = self.home.without_propagators(box)
        for propagator in propagators or self.opaque:
            space.post(propagator, implied=True)
        if not space.propagate():
            return False
        return True if not space.propagators and space.box == box else None

    def judge(self, box: Box) -> tuple[Verdict, Box] | None:
        """What is proved of a small box, with a box that holds all its solutions. None if there
        are none. A certified box may reach a little outside the given one."""
        box = self.with_fixed_values(box)
        if self.is_assignment(box):
            truth = Truths(self.formula, box)[self.formula]
            if truth is False:
                return None
            if truth and self.is_allowed(box) and self.opaque_truth(box):
                return "certified", box
        finding = self.judge_by(self.cases, box)
        if finding is None or finding[0] != "unproved" or not self.has_steps:
            return finding
        # The cases are drawn up for a wider box, since a root's box may reach out of this one.
        margin = Interval(-STEP_MARGIN, STEP_MARGIN)
        reals = [index for index in self.unknowns if index not in self.integers]
        wide = with_sides(box, {k: box[k] + margin * (box[k].magnitude or 1) for k in reals})
        cases = self.cases(wide)
        cases = None if cases is None else opened(cases, wide)
        second = self.judge_by(lambda within: cases if within in wide else None, box)
        return second if second is None or second[0] != "unproved" else finding

    def is_assignment(self, box: Box) -> bool:
        """Whether there are unknowns, and each is an integer with a single value."""
        are_integers = bool(self.unknowns) and self.integers.issuperset(self.unknowns)
        return are_integers and box.select(self.unknowns).width == 0

    def judge_by(
        self, cases_on: Callable[[Box], list[list[Relation]] | None], box: Box
    ) -> tuple[Verdict, Box] | None:
        cases = cases_on(box)
        roots = [] if cases is None else [self.root_in(case, box) for case in cases]
        if cases is not None and all(root is False for root in roots):
            return None
        # Each case has given its one candidate, False for no solution, or None for no proof.
        root = self.single([root for root in roots if root is not False])
        if root is not None and cases is not None and root.box not in box:
            # Another alternative may have a solution in the part that sticks out.
            absent = [case for case, found in zip(cases, roots, strict=True) if found is False]
            if cases_on(box | root.box) != cases or any(
                self.root_in(case, root.box) is not False for case in absent
            ):
                root = None
        if root is not None:
            truth = self.opaque_truth(root.box)
            if truth is False:
                return None
            if truth and root.is_solution:
                return "certified", root.box
            # Once it is known exactly, the root may turn out to lie outside.
            return ("unproved", root.box & box) if root.box.is_near(box) else None
        if self.is_inner(box):
            return "inner", box
        refuted = (
            Truths(self.formula, box)[self.formula] is False or self.opaque_truth(box) is False
        )
        return None if refuted else ("unproved", box)

    def cases(self, box: Box) -> list[list[Relation]] | None:
        """Conjunctions whose solutions in the box are those of the model. None if too many."""
        return Truths(self.formula, box).cases() if self.disjunctions else [self.relations]

    def root_in(self, case: list[Relation], box: Box) -> IsolatedRoot | Literal[False] | None:
        """The one candidate for a solution of this case in the box; False if there is no solution,
        and None if nothing is proved."""
        equations = [relation for relation in case if relation.sense == "=="]
        if len(equations) < len(self.unknowns):
            return None
        root = self.isolate(equations, self.unknowns, box)
        if root is None:  # a side that is a single number, as an integer's is, needs no equation
            unknowns = [index for index in self.unknowns if not box[index].is_point]
            if len(unknowns) < len(self.unknowns):
                root = self.isolate(
                    [each for each in equations if not exact_truth(each, box)], unknowns, box
                )
        if root is None:
            tapes = [tape_of(each) for each in equations]
            if len(tapes) > MOST_DENSE and has_scipy():
                return None
            return False if has_no_root(self.workspace, tapes, self.unknowns, box) else None
        if not root.box.is_near(box):
            return False
        solved = set(root.equations)
        truths = {each: exact_truth(each, root.box) for each in case if each not in solved}
        if False in truths.values():
            return False
        doubtful = [each for each, truth in truths.items() if truth is None]
        if doubtful:
            normal_forms = self.normal_forms(root.equations)
            doubtful = [each for each in doubtful if not self.follows(each, normal_forms)]
        root.doubtful = doubtful
        if not self.is_allowed(root.box):
            self.trim(root)
        root.is_solution = not doubtful and self.is_allowed(root.box)
        if not root.is_solution and self.make_exact(root):
            assert root.point is not None
            exact = [truth_at(each, root.point, root.box) for each in doubtful]
            root.is_solution = self.is_allowed(root.box) and all(exact)
            if False in exact or any(tape_of(each).truth(root.box) is False for each in doubtful):
                return False
        return root

    def isolate(
        self, equations: list[Relation], unknowns: list[int], box: Box
    ) -> IsolatedRoot | None:
        """The interval Newton test, on as many of the equations as there are unknowns."""
        tapes = [tape_of(each) for each in equations]
        if self.smooth_tapes:
            tapes = [self.smooth_tapes.get(tape, tape) for tape in tapes]
        if is_large(tapes, unknowns) and has_scipy():
            if (enclosure := self.isolate_sparse(tapes, unknowns, box)) is not None:
                return IsolatedRoot(enclosure, list(equations))
            if len(unknowns) > MOST_DENSE:
                return None
        found = isolate_root(self.workspace, tapes, unknowns, box)
        if found is None:
            found = self.isolate_rescaled(equations, unknowns, box)
        if found is None:
            return None
        enclosure, places = found
        return IsolatedRoot(enclosure, [equations[place] for place in places])

    def isolate_rescaled(
        self, equations: list[Relation], unknowns: list[int], box: Box
    ) -> tuple[Box, list[int]] | None:
        """The same where values overflow or underflow. An equation that is divided by an
        exponential has the same roots, wherever it was defined."""
        others = [rescaled(each, box) for each in equations]
        if all(other is None for other in others):
            return None
        tapes = [
            tape_of(own if other is None else other)
            for own, other in zip(equations, others, strict=True)
        ]
        found = isolate_root(self.workspace, tapes, unknowns, box)
        is_valid = found is not None and all(tape_of(x).is_defined(found[0]) for x in equations)
        return found if is_valid else None

    def isolate_sparse(self, tapes: list[Tape], unknowns: list[int], box: Box) -> Box | None:
        """The last proof is kept, since it answers for every box within its region."""
        from boxwood.numerics.sparse_newton import SparseNewton

        parameters = box.select(sorted(set(range(len(box))).difference(unknowns)))
        question = tapes, list(unknowns), parameters
        if self.last_proof is not None:
            asked, isolation = self.last_proof
            if asked == question and box in isolation.region:
                return isolation.root
        found = SparseNewton(tapes, unknowns, box, self.workspace.watch or _carry_on).isolate()
        if found is None:
            return None
        self.last_proof = question, found
        return found.root

    def newton_points(self, tapes: list[Tape], unknowns: list[int], point: Box) -> Iterator[Box]:
        """Points of Newton's method from this one, at which a proof is worth trying."""
        if is_large(tapes, unknowns) and has_scipy():
            from boxwood.numerics.sparse_newton import SparseNewton

            newton = SparseNewton(tapes, unknowns, point, self.workspace.watch or _carry_on)
            centre = newton.converge(newton.lower)
            yield newton.box(centre, centre)
        elif len(unknowns) <= MOST_DENSE:
            for _ in range(NEWTON_ROUNDS):
                point = find_root(self.workspace, tapes, unknowns, point)[0]
                yield point

    def isolate_near(
        self, equations: list[Relation], unknowns: list[int], point: Box
    ) -> IsolatedRoot | None:
        """As `isolate`, at a point of a local method. An equation that has no bounded slope there,
        as that of a pipe in which nothing flows, gets a smoother tape from now on."""
        from boxwood.tapes.kinks import tape_without_kinks

        reach = Interval(-KINK_REACH, KINK_REACH) * max(side.magnitude for side in point)
        around = with_sides(point, {index: point[index] + reach for index in self.unknowns})
        for relation in equations:
            slopes = tape_of(relation).gradient(around)
            if slopes is None or not all(each.is_bounded for each in slopes):
                self.smooth_tapes[tape_of(relation)] = tape_without_kinks(relation)
        return self.isolate(equations, unknowns, point)

    @contextmanager
    def watched_by(self, watch: Watch) -> Iterator[None]:
        """For long proofs outside a search, which has a watch of its own."""
        outer, self.workspace.watch = self.workspace.watch, watch
        try:
            yield
        finally:
            self.workspace.watch = outer

    def trim(self, root: IsolatedRoot) -> None:
        """Narrow a root's box that reaches beyond a domain, by the root's own equations. They may
        keep it within the bound, as a**2 + b**2 == 1 keeps b <= 1."""
        outside = {index for index in self.unknowns if root.box[index] not in self.allowed[index]}
        for tape in map(tape_of, root.equations):
            if any(each.index in outside for each in tape.variables):
                root.box = tape.narrowed(root.box)

    def make_exact(self, root: IsolatedRoot) -> bool:
        """Try to find the root as a rational point."""
        if root.point is None and not self.rounded:
            point = simple_point(root.box, self.unknowns + self.fixed)
            if point is not None:
                box = with_sides(
                    root.box, {index: Interval(value) for index, value in point.items()}
                )
                if all(holds_at(each, point, box) for each in root.equations):
                    root.point, root.box = point, box
        return root.point is not None

    def normal_forms(self, equations: list[Relation]) -> set[frozenset[int]]:
        """What identifies each equation, whichever way round it was written."""
        return {
            frozenset([self.graph.add(each.difference), self.graph.add(-each.difference)])
            for each in equations
        }

    def follows(self, relation: Relation, normal_forms: set[frozenset[int]]) -> bool:
        """Whether it holds wherever these equations do, because it is one of them, or weaker."""
        return (
            relation.sense in ("==", "<=", ">=") and self.normal_forms([relation]) <= normal_forms
        )

    def single(self, roots: list[IsolatedRoot | None]) -> IsolatedRoot | None:
        """The root that all the cases have in common, if that can be proved."""
        found = [root for root in roots if root is not None]
        if not found or len(found) < len(roots):
            return None
        first = max(found, key=lambda root: root.is_solution)
        is_shared = all(each is first or self.is_same_root(first, each) for each in found)
        return first if is_shared else None

    def is_same_root(self, first: IsolatedRoot, other: IsolatedRoot) -> bool:
        if self.normal_forms(other.equations) == self.normal_forms(first.equations):
            return True
        return self.make_exact(first) and self.make_exact(other) and first.point == other.point

    def solution_near(self, box: Box) -> Box | None:
        """A small box that is proved to hold a solution, found by a local search from the middle
        of `box`. The system may have fewer equations than unknowns."""
        unknowns = [index for index in self.unknowns if not box[index].is_point]
        for case in (self.cases(box) or [])[:CASES_TRIED]:
            equations = [
                each for each in case if each.sense == "==" and not tape_of(each).truth(box)
            ]
            point, solved = find_root(
                self.workspace, [tape_of(each) for each in equations], unknowns, box
            )
            root = self.isolate(equations, solved, self.with_fixed_values(point))
            if root is None or not self.is_allowed(root.box):
                continue
            rest = set(case) - set(root.equations)
            if all(tape_of(each).truth(root.box) for each in rest) and self.opaque_truth(root.box):
                return root.box
        return None


def _carry_on() -> None:
    """The watch where there are no limits."""


def with_sides(box: Box, sides: dict[int, Interval]) -> Box:
    """A copy of the box, with other sides at these indices."""
    return box._with_sides(sides)
