"""The tuning constants of `propagators`. They change speed and tightness; no proof rests on one.

All are rules of thumb. The parameters of the published methods are keywords of their classes. Work
is counted in interval operations: see `kernel/workspace.py`. A compiled module copies what its
loops need into C variables at import.
"""

# Box consistency, in box.py.
MOST_SLICES = 64  # tried for one bound in one run: it bounds the cost where Newton steps creep

# Vectorised CID, in abreast.py.
KEPT_SHARE = 0.9  # of a width: below it, readers are woken. It is CID's usual threshold of 10%
REVISIONS = 2.5  # on average, of each relation that a slicing reaches
MOST_IMPATIENT = 200  # relations: in a larger model, what is cut short is done again too often
LATE_REFUTATION = 4  # times the revisions that refuted a box are allowed from then on
SLICE_AGAIN = 0.75  # a domain cut to this share of its width has finer slices, worth another round
MOST_ROUNDS = 4  # of slicing one variable, so that the others get their turn
REVISION_WORK = 10  # of revising a relation, apart from its tape: as the scheduler charges

# The linear relaxation, in relaxation.py.
LARGEST_TABLEAU = 50_000_000  # entries, or 400 MB: a larger relaxation does nothing
# On hundreds of nearly parallel rows the simplex can stall. So a relaxation gives up once it has
# gone this long without narrowing a bound.
SIMPLEX_PATIENCE = 10  # work, for each entry of the tableau and each variable
LEAST_SIMPLEX_PATIENCE = 5e7  # work besides: a tenth of a second
REACHED = 0.96  # of a half width: a feasible point this far out leaves too little to cut off

# Taylor forms, in taylor.py.
TAYLOR_SET_UP_WORK = 3e7  # the derivatives are made in Python, when they are first needed

# The portfolio, in portfolio.py. A benefit is counted in bisections saved.
BENEFIT_OF_NARROWING = 1.5  # for each whole width removed: halving one is worth under a bisection
BENEFIT_OF_REFUTING = 4  # a refuted node has no subtree. No narrowing counts for more
PRICE = 0.3  # the benefit asked of a stage that doubles the cost of a node
OVERHEAD_WORK = 5000  # what a node costs apart from its stages
START_OVER = 0.25  # mean share of the widths lost, after which earlier stages may gain again
TRIALS = 3  # runs at each size of box before a stage is judged, since one may be unlucky
CHEAP_TRIAL = 2e7  # work: a trial that costs more waits until the search has cost as much
MEMORY = 20  # runs that a mean remembers, so that it follows the search into other regions
RETRY = 16  # an idle stage is retried after so many nodes, and so many times its own cost

# Disjunctions, in disjunction.py. A larger formula is refused.
DEEPEST_NESTING = 2000  # levels of `or` within `and` within `or`: each takes frames of C stack
MOST_ATOMS = 2_000_000  # relations, once shared sub-formulas are written out: each is a propagator
