"""The default strategy. It goes by the model's structure, and by what pays during the search.

0. A square system gets a `FirstLook`. If that solves it, the rest is not needed.
1. `presolve` posts HC4 on rewritten relations. These cheap filters run at every node.
2. `portfolio` gathers the costly filters: a linear relaxation, box consistency, shaving, interval
   Newton and Taylor forms. The portfolio runs each as often as it has been paying.
3. If the equations fall into several blocks, each block gets a Box-k propagator, and the search
   branches on the pieces that those find.
"""

from __future__ import annotations

from collections import Counter

from boxwood.algebra.balances import balances
from boxwood.algebra.budget import TooLarge, WorkBudget
from boxwood.algebra.dominance import EXPONENTIALS
from boxwood.algebra.polynomial_systems import expression_of, lowered, multiplied_out
from boxwood.expressions.expression import Expression, Relation, Variable
from boxwood.intervals.shielding import shielded
from boxwood.kernel.propagator import Propagator
from boxwood.kernel.space import Space
from boxwood.kernel.status import Cost
from boxwood.numerics.structure import Block
from boxwood.propagators.acid import ACID, VectorisedACID
from boxwood.propagators.boxk import BoxK
from boxwood.propagators.cid import ThreeBCID
from boxwood.propagators.hc4 import HC4
from boxwood.propagators.newton import Newton
from boxwood.propagators.portfolio import Fixpoint, Portfolio
from boxwood.propagators.relaxation import LinearRelaxation
from boxwood.propagators.taylor import Taylor
from boxwood.propagators.when_decided import WhenDecided
from boxwood.strategies.first_look import FirstLook, deserves_a_first_look
from boxwood.strategies.presolve import CommonSubexpressions, linear_combinations
from boxwood.strategies.published import add, box_filters, needs_a_search, newton
from boxwood.strategies.recognition import globals_in
from boxwood.strategies.singularities import with_regular_forms, without_dominant_factors
from boxwood.strategies.system import System, Watched
from boxwood.strategies.tuning import (
    AUTO_THRESHOLD,
    FEW_HUBS,
    HUB,
    LARGEST_BLOCK,
    LARGEST_TAYLOR_SYSTEM,
    LOWERING_WORK,
    MOST_COMBINED,
    MOST_TAYLOR_UNKNOWNS,
    SMALL_BLOCK,
    WIDEST_RELAXED,
)
from boxwood.tapes.graph import Graph
from boxwood.tapes.relations import NodeRelation, common_graph, tape_of
from boxwood.vars.parameters import distinct


def auto(model: Space, system: System) -> tuple[Space, str]:
    """The root of the search, and its split."""
    if deserves_a_first_look(model, system) and (look := FirstLook(model, system)).is_enough:
        model.threshold = AUTO_THRESHOLD
        add(model, [look, look.costly])
        return model, "smear"
    home = model.without_propagators()
    home.threshold = AUTO_THRESHOLD
    relations = post_rewritten(home, system)
    add(home, globals_in(model.constraints))
    filters = [each for each in home.propagators if each.cost <= Cost.NESTED]
    if system.disjunctions:
        [step] = newton(system, matrix="slopes")
        costly = Portfolio(
            [step, LinearRelaxation(relations), ACID(system.unknowns, using=filters)], filters
        )
        add(home, [step.with_cost(Cost.GLOBAL), WhenDecided(costly, system.disjunctions)])
        # The relations outside the disjunctions may be a hard system of their own.
        if len(system.equations) > SMALL_BLOCK:
            plain = [each for each in filters if each.cost < Cost.NESTED]
            add(
                home,
                [portfolio(system.unknowns, relations, system.equations, plain, system.watched)],
            )
        return home, "best-cut"
    add(home, [portfolio(system.unknowns, relations, system.equations, filters, system.watched)])
    system.watch()
    blocks = [
        each
        for each in system.decomposition.blocks
        if len(each.equations) <= LARGEST_BLOCK and needs_a_search(each)
    ]
    if len(blocks) < 2:
        has_few_roots = len(system.equations) >= len(system.unknowns) and home.objective is None
        return home, "racing" if has_few_roots else "smear"
    add(home, map(subsystem, system.watched(blocks)))
    return home, "multisplit"


@shielded
def presolve(home: Space) -> Space:
    """A copy of a model, with the rewritten relations that `auto` filters by.

    Each plain HC4 gives way to ones on which hull consistency prunes more: factored, with auxiliary
    variables for the shared parts, and with implied equations. The constraints stay as they were
    posted, and certificates rest on those.

    >>> home = bw.Space()
    >>> x = bw.FloatVar(home, -9, 9)
    >>> propagators = bw.post(home, x**2 - 2 * x <= 3)
    >>> rewritten = bw.presolve(home)
    >>> rewritten.propagate(), rewritten[x]
    (True, Interval(-1.0, 3.0))
    """
    if not isinstance(home, Space):
        raise TypeError(f"presolve takes a Space, not {home!r}")
    rewritten = home.without_propagators()
    post_rewritten(rewritten, System(home))
    return rewritten


def post_rewritten(home: Space, system: System) -> list[Relation]:
    """Post the model's propagators, with better relations for those that are plain HC4.

    Returns all the model's relations, in one graph.
    """
    graph, roots = common_graph(system.relations, system.watched)
    graph = graph.copy()
    nodes = dict(zip(system.relations, roots, strict=True))
    replaced = []
    for each in system.filters:
        if type(each) is HC4 and each.relation in nodes:
            replaced.append(each.relation)
        else:
            home.post(each, implied=True)
    roots = [nodes[each] for each in replaced]
    has_exponentials = not EXPONENTIALS.isdisjoint([node[0] for node in graph.nodes])
    declared = home.box
    for place, relation in enumerate(system.watched(replaced)):
        if has_exponentials:
            add(home, without_dominant_factors(declared, relation))
        if not graph.defined_everywhere[roots[place]]:
            rest, limits = with_regular_forms(home, relation)
            if limits:
                roots[place] = graph.add(rest.difference)
                add(home, limits)
    senses = [each.sense for each in replaced]
    equations = [nodes[each] for each in system.equations]
    lower = []
    if len(equations) <= MOST_COMBINED and may_cancel(system.equations):
        roots += balances(graph, equations, system.watch)
        lower = of_lower_degree(system, [NodeRelation(graph, each, "==") for each in equations])
        roots += [graph.add(each) for each in lower]
    better = CommonSubexpressions(home, graph, system.watch).relations(roots, senses)
    if declared.select([each.index for each in system.unknowns]).width > WIDEST_RELAXED:
        better += linear_combinations(graph, equations, system.watch)
    posted = {(node, each.sense): each for each, node in nodes.items()}
    # A relation that has not changed has a tape already.
    filters = [HC4(posted.get((each.node, each.sense), each)) for each in system.watched(better)]
    for each in filters:
        each.repeats = False  # shaving does that work better
    add(home, system.watched(filters))
    implied: list[Relation] = [NodeRelation(graph, graph.add(each), "==") for each in lower]
    return [*[as_a_node(each, graph, node) for each, node in nodes.items()], *implied]


def as_a_node(relation: Relation, graph: Graph, node: int) -> Relation:
    """The same relation, with the same tape, but known to be in this graph."""
    twin = NodeRelation(graph, node, relation.sense)
    twin.compiled = tape_of(relation)
    return twin


def may_cancel(equations: list[Relation]) -> bool:
    """Whether two of them are nonlinear in the same variable. Linear terms need no algebra: the
    linear relaxation combines them at every node."""
    indices = [index for each in equations for index in tape_of(each).nonlinear_inputs]
    return len(set(indices)) < len(indices)


def of_lower_degree(system: System, equations: list[Relation]) -> list[Expression]:
    """Combinations of polynomial equations in which the highest terms cancel, as they do among
    the distances between the points of a rigid body."""
    if len(equations) <= SMALL_BLOCK:
        return []
    budget, unknowns = WorkBudget(LOWERING_WORK, system.watch), system.unknowns
    try:
        given = multiplied_out(equations, [each.index for each in unknowns], budget)
        pairs = zip(lowered(given, budget), given, strict=True)
    except TooLarge:
        return []
    return [expression_of(new, unknowns) for new, old in pairs if new is not old]


def portfolio(
    unknowns: list[Variable],
    relations: list[Relation],
    equations: list[Relation],
    filters: list[Propagator],
    watched: Watched = iter,
) -> Portfolio:
    """The costly filters that suit these relations, on top of the cheap `filters`."""
    stages: list[Propagator] = []
    if len(relations) > 1 or equations:
        stages.append(LinearRelaxation(relations))
    plain = [each for each in filters if type(each) is HC4]
    rewritten = [each.relation for each in plain]
    if boxes := box_filters(rewritten, watched):
        stages.append(Fixpoint(filters + boxes))
    hubs = hubs_of(rewritten)
    if hubs and boxes:  # once those are narrow, the equations fall apart
        sparse = [each for each in rewritten if each.sense == "=="]
        on_hubs = [ThreeBCID(hubs, using=filters + boxes), Newton(sparse, matrix="slopes")]
        stages = [stages[-1], *on_hubs, *stages[:-1]]
    is_plain = len(plain) == len(filters)
    stages.append(VectorisedACID(unknowns, plain) if is_plain else ACID(unknowns, using=filters))
    if len(equations) >= len(unknowns) > 0:
        stages.append(Newton(equations, unknowns, matrix="slopes"))
        if (
            len(unknowns) <= MOST_TAYLOR_UNKNOWNS
            and sum(tape_of(each).size for each in equations) <= LARGEST_TAYLOR_SYSTEM
        ):
            stages.append(Taylor(equations))
    return Portfolio(list(watched(stages)), filters)


def hubs_of(relations: list[Relation]) -> list[Variable]:
    """The variables that very many relations share. In a dense system that is all of the model's
    own, and then only the shared sums count."""
    if len(relations) < HUB:
        return []
    scopes = [tape_of(each).variables for each in relations]
    uses = Counter([each.index for scope in scopes for each in scope])
    shared = [each for each in distinct(scopes) if uses[each.index] >= HUB]
    return shared if len(shared) <= FEW_HUBS else [each for each in shared if each.auxiliary]


def subsystem(block: Block) -> BoxK:
    """A propagator that searches one block of equations by itself."""
    filters: list[Propagator] = [HC4(equation) for equation in block.equations]
    if len(filters) > SMALL_BLOCK:
        filters.append(portfolio(block.variables, block.equations, block.equations, filters.copy()))
    return BoxK(block.equations, block.variables, using=filters)
