"""What to tell a user about the boxes that stay unproved."""

from __future__ import annotations

import math
from collections import Counter

from boxwood.expressions.expression import Relation
from boxwood.intervals.box_list import BoxList
from boxwood.intervals.interval import Interval
from boxwood.proofs import reasons
from boxwood.proofs.certifier import Certifier
from boxwood.tapes.relations import tape_of

NO_SOLUTION = "bw.find_conflict can name a few constraints that cannot hold together."
UNDERDETERMINED = "There are fewer equations than unknowns."
ENDLESS = "The solutions may form a curve or a region: ask for a larger eps, or add equations."
MOST_EXAMINED = 20  # boxes with redundant equations
MOST_SAMPLED = 1000  # boxes whose widths are compared with the eps
FEW_DOUBLES = 16  # rounding leaves a certified box about so many wide

ADVICE = {
    reasons.SINGULAR: "the Jacobian may be singular, as at a multiple root or a near miss. With "
    "exact constants (integers or Fractions) it may be decided",
    reasons.ON_A_BOUND: "a root is within rounding of a bound or an inequality. Widen it a little",
    reasons.POLE: "an expression has a pole, or ends, and is undefined at some point",
    reasons.JUMP: "a function jumps",
    reasons.OVERFLOW: "values overflow. Bound the variables, or take logarithms",
    reasons.UNDERFLOW: "values underflow. Divide by the largest term, or take logarithms",
    reasons.NO_GRADIENT: "a Function has no gradient, so it is not known to be continuous",
    reasons.IMPRECISE: "the Jacobian is regular, but the enclosures are too wide for a proof",
    reasons.FAR: "this is the far field, which could not be refuted and was not searched. To "
    "search further, give the variables finite bounds",
    reasons.OPAQUE: "a propagator neither reports SUBSUMED nor states its constraint. For an "
    "equation, a bw.Function with a gradient allows a proof",
    reasons.ALTERNATIVES: "several alternatives may have a solution",
}
SET_ADVICE = {
    reasons.SINGULAR: "Around singular points, such as crossings, nothing is proved.",
    reasons.CONTINUUM: "The equations are dependent along a curve or a surface, so nothing is "
    "proved there. Without the redundant ones it may be.",
    reasons.UNDERFLOW: "Where values underflow, divide by the largest term or take logarithms.",
    reasons.NO_GRADIENT: "A Function has no gradient, so nothing is proved of its equations.",
    reasons.OPAQUE: "Boxes stay unproved where a propagator neither fails nor reports SUBSUMED.",
    reasons.OVERFLOW: "Where values overflow, bound the variables or take logarithms.",
    reasons.FAR: "Unbounded boxes stand for the far field. Finite bounds spare them.",
}


def advice_on(boxes: BoxList, certifier: Certifier) -> list[str]:
    counts: Counter[str] = Counter()
    for label, count in boxes.counts().items():
        counts[label.reason] += count
    sentences = []
    for reason, count in counts.most_common():
        if reason in ADVICE or reason == reasons.REDUNDANT:
            cause = ADVICE.get(reason) or _redundancy(boxes, certifier)
            sentences.append(f"In {count} unproved box{'es' * (count != 1)} {cause}.")
    return sentences


def advice_on_a_set(boxes: BoxList, resolution: float | None, stopped: str | None) -> list[str]:
    """Unproved boxes along a border need no excuse."""
    found = {label.reason for label in boxes.counts()}
    sentences = [SET_ADVICE[each] for each in SET_ADVICE if each in found]
    if resolution is None:
        return [*sentences, UNDERDETERMINED, ENDLESS] if stopped == "boxes" else sentences
    start = "The resolution is" if stopped is None else "It was refining to a resolution of"
    return [f"{start} {resolution:.2g}: for another, give an eps.", *sentences]


def advice_on_eps(boxes: BoxList, columns: list[int], eps: float | None) -> list[str]:
    """Where doubles lie too far apart for a box to be as narrow as was asked."""

    def is_too_fine(side: Interval) -> bool:
        return side.is_bounded and side.width > eps and eps < FEW_DOUBLES * math.ulp(side.magnitude)  # type: ignore[operator]

    if eps is None or not boxes:
        return []
    largest = max([side.magnitude for side in boxes.hull().select(columns)], default=0.0)
    if eps >= FEW_DOUBLES * math.ulp(largest):
        return []
    sample = boxes.columns(columns).part(0, None, 1 + len(boxes) // MOST_SAMPLED)
    missed = [side for box in sample for side in box if is_too_fine(side)]
    if not missed:
        return []
    worst = max(missed, key=lambda side: side.magnitude)
    return [
        f"The eps of {eps:.2g} was not reached: near {worst.midpoint:.3g} doubles are "
        f"{math.ulp(worst.magnitude):.2g} apart, and a box there is {worst.width:.2g} wide."
    ]


def _redundancy(boxes: BoxList, certifier: Certifier) -> str:
    spare: dict[Relation, None] = {}
    residual = 0.0
    for box in boxes.where(lambda label: label.reason == reasons.REDUNDANT).part(0, MOST_EXAMINED):
        for case in certifier.cases(box) or ():
            root = certifier.root_in(case, box)
            for each in [each for each in root.doubtful if each.sense == "=="] if root else ():
                spare[each] = None
                residual = max(residual, tape_of(each).evaluate(root.box).magnitude)  # type: ignore[union-attr]
    equations = certifier.equations
    numbers = {each: f"number {place}: " for place, each in enumerate(equations, 1)}
    listed = "; ".join(numbers.get(each, "") + shortened(repr(each)) for each in list(spare)[:4])
    return (
        f"some equations are redundant ({listed}{'; ...' * (len(spare) > 4)}). The others are "
        "proved to have exactly one root in each box, and there these hold to within "
        f"{1.1 * residual:.1e}. Drop them, or give exact constants, for a certificate"
    )


def shortened(text: str) -> str:
    return text if len(text) <= 60 else f"{text[:57]}..."
