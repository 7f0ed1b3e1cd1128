"""The published strategies. Each adds propagators to a space, and names its usual split.

Slicing is from Trombettoni and Chabert, "Constructive Interval Disjunction" (2007). Box-k and S-kB
are from Araya, Trombettoni and Neveu, "Filtering Numerical CSPs Using Well-Constrained Subsystems"
(2009).
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

from boxwood.expressions.expression import Relation
from boxwood.kernel.propagator import Propagator
from boxwood.kernel.space import Space
from boxwood.kernel.status import Cost
from boxwood.numerics.structure import Block, subsystems_within
from boxwood.propagators.acid import ACID
from boxwood.propagators.box import BoxConsistency
from boxwood.propagators.boxk import BoxK
from boxwood.propagators.cid import CID, ThreeB, ThreeBCID
from boxwood.propagators.hc4 import HC4
from boxwood.propagators.newton import Newton
from boxwood.strategies.settings import Settings
from boxwood.strategies.system import System, Watched
from boxwood.strategies.tuning import (
    BOXK_CEILING,
    CID_CEILING,
    IBB_INPUT_RATIO,
    IBB_LEAVES,
    LARGEST_BLOCK,
    SKB_INPUT_RATIO,
    SKB_THRESHOLD,
    SUBSYSTEM_SIZE,
)
from boxwood.tapes.relations import tape_of


def add(home: Space, propagators: Iterable[Propagator]) -> None:
    for propagator in propagators:
        home.post(propagator, implied=True)


def newton(system: System, **options: Any) -> list[Propagator]:
    if not (system.equations or system.disjunctions):
        return []
    return [Newton(system.equations, system.unknowns, disjunctions=system.disjunctions, **options)]


def gated_newton(system: System, settings: Settings, usual: float = math.inf) -> list[Propagator]:
    """Newton for the boxes within `newton_width`, or if that is not set, within the usual width."""
    width = usual if settings.newton_width is None else settings.newton_width
    return newton(system, ceiling=width) if width > 0 else []


def box_filters(relations: Iterable[Relation], watched: Watched = iter) -> list[Propagator]:
    """With the HC4 that a relation already has, these make BC4."""
    chosen = [each for each in relations if tape_of(each).repeats_a_variable]
    return [BoxConsistency(each, tape_of(each).repeated_variables) for each in watched(chosen)]


def hc4(home: Space, system: System, settings: Settings) -> str:
    """Hull consistency, which posting has supplied already, and interval Newton."""
    add(home, gated_newton(system, settings))
    return "round-robin"


def box(home: Space, system: System, settings: Settings) -> str:
    """BC4, and interval Newton."""
    add(home, box_filters(system.relations) + gated_newton(system, settings))
    return "round-robin"


def slicing(home: Space, system: System, settings: Settings) -> str:
    """3B, CID, 3BCID or ACID."""
    using = system.filters
    match settings.sub_filter:
        case "box":
            using = [
                BoxConsistency(each.relation) if isinstance(each, HC4) else each for each in using
            ]
        case "bc4":
            using = using + box_filters(system.relations)
        case "hc4+newton":
            using = using + gated_newton(system, settings)
        case "cid":
            using = [*using, CID(system.unknowns, using=using)]
    kinds: dict[object, Any] = {"3b": ThreeB, "cid": CID, "3bcid": ThreeBCID, "acid": ACID}
    options = settings.given("slices", "middle_slices", "threshold", "per_node", "precision")
    add(home, [kinds[settings.strategy](system.unknowns, using=using, **options)])
    if settings.strategy == "acid":
        add(home, gated_newton(system, settings))
        return "smear"
    add(home, gated_newton(system, settings, CID_CEILING))
    return "round-robin"


def boxk(home: Space, system: System, settings: Settings) -> str:
    """Box-k-Revise on the irreducible blocks."""
    for block in system.watched(subsystems_of(system, LARGEST_BLOCK)):
        using: list[Propagator] = [HC4(equation) for equation in block.equations]
        if settings.sub_contractor != "hc4":
            using.append(ThreeBCID(block.variables))
        options = settings.given("leaves", "input_ratio", "threshold", "reuse")
        add(home, [BoxK(block.equations, block.variables, using=using, **options)])
    add(home, gated_newton(system, settings, BOXK_CEILING))
    return "multisplit"


def skb(home: Space, system: System, settings: Settings) -> str:
    """3BCID and Newton, then S-kB-Revise: subsystems whose leaves the whole system filters."""
    options: dict[str, Any] = {"input_ratio": SKB_INPUT_RATIO, "threshold": SKB_THRESHOLD}
    options |= settings.given("leaves", "input_ratio", "threshold", "reuse")
    shaving = ThreeBCID(system.unknowns, using=system.filters, threshold=options["threshold"])
    add(home, [shaving])
    steps = gated_newton(system, settings, BOXK_CEILING)
    add(home, [each.with_cost(Cost.GLOBAL) for each in steps])
    using = [*system.filters, shaving] if settings.sub_contractor == "3bcid" else system.filters
    for block in system.watched(subsystems_of(system, SUBSYSTEM_SIZE)):
        add(
            home,
            [BoxK(block.equations, block.variables, using=using, **options).with_cost(Cost.LAST)],
        )
    return "multisplit"


def ibb(home: Space, system: System, settings: Settings) -> str:
    """Inter-block backtracking: solve each block, and try its solutions in turn in the later ones.

    Neveu, Chabert and Trombettoni, "When Interval Analysis Helps Inter-block Backtracking".
    """
    for block in system.watched(system.decomposition.blocks):
        using = [*map(HC4, block.equations), ThreeBCID(block.variables)]
        solver = BoxK(
            block.equations,
            block.variables,
            using=using,
            leaves=IBB_LEAVES,
            input_ratio=IBB_INPUT_RATIO,
        )
        add(home, [solver])
    add(home, gated_newton(system, settings, CID_CEILING))
    return "multisplit"


def needs_a_search(block: Block) -> bool:
    """HC4 solves a single linear equation."""
    return len(block.equations) > 1 or not tape_of(block.equations[0]).is_linear


def subsystems_of(system: System, largest: int) -> list[Block]:
    """The irreducible blocks, the large ones cut up."""
    subsystems = []
    for block in system.watched(system.decomposition.blocks):
        if len(block.equations) > largest:
            subsystems += subsystems_within(block, SUBSYSTEM_SIZE)
        elif needs_a_search(block):
            subsystems.append(block)
    return subsystems


PUBLISHED = {"hc4": hc4, "box": box, "boxk": boxk, "skb": skb, "ibb": ibb}
PUBLISHED |= dict.fromkeys(("3b", "cid", "3bcid", "acid"), slicing)
