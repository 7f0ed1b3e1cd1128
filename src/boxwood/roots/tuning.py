"""The tuning constants of `roots`. They are rules of thumb, and no proof rests on one.

Work is counted in interval operations: see `kernel/workspace.py`.
"""

from boxwood.algebra.tuning import COEFFICIENT_WORK

DEEPEST_REFINEMENT = 5  # of a cluster in a row, when there is an eps: to about a millionth of it
MANY_BOXES = 1000  # unproved ones, before they are looked at to see whether they form a set
LEAST_NODE_WORK = 10_000  # what a node counts for, at least: a leaf's proof is not counted

# A sweep's quick search.
SWEEP_WORK = 1_500_000  # after which it gives up: about what the full search takes to set up
SWEEP_GAIN = 0.3  # share of a side that a round of narrowing must remove, to earn another
SWEEP_TINY = 1e-5  # share of its sides' sizes at which a box is put to the Newton test
SWEEP_PATIENCE = 8  # after so many failures in a row, it gets only one value in so many

# Shortcuts. Each is first tried when the search has done the work that its name says.
MOST_CANDIDATES = 5000  # boxes that a shortcut may hand to the search
MOST_POLYNOMIAL_UNKNOWNS = 24  # with more, multiplying out and following paths seldom pay

ELIMINATION_AFTER = 8e7
ELIMINATION_SHARE = 0.02  # of the search's work: it seldom succeeds
ELIMINATION_FOR_A_SET = 5e8  # the work that it is credited with, before a set is paved
MOST_ELIMINATED = 8  # unknowns: its cost is doubly exponential

HOMOTOPY_AFTER = 1.5e6
EXPANSION_WORK = 50_000 * COEFFICIENT_WORK  # to multiply the equations out
MOST_PATHS = 100_000
PATH_STEPS = 40  # Newton steps that a path is expected to cost, since paths share them in lanes
FEWEST_PATHS, MOST_PATHS_AT_ONCE = 8, 64  # between two looks at how they fare
HEAD_START = 0.25  # share of the cost of all paths that the search gets first
LOST_PATHS = 3  # that show Bézout's number to be too large
PATH_ATTEMPTS = 3  # times that all paths are followed, when only a few roots are missing
DOUBTFUL_SHARE = 0.3  # of the search's work, for paths while it is unsure that a bound is reached

GROEBNER_SHARE = 0.4  # of the search's work on a bounded domain, where that usually ends first
GROEBNER_AFTER = GROEBNER_SHARE * 4e7  # the search has then cost several times FLINT's loading
EIGENVALUE_WORK = 100  # times the cube of the number of complex roots
PATHS_FIRST = 10  # times that work may go to paths first: long coefficients make eigenvalues dearer
# No search finishes an unbounded domain unless its far field is refuted. While propagation has not
# done that, the shortcuts for polynomials are credited with so much work more.
UNBOUNDED_CREDIT = 1e9

SYMMETRY_AFTER = 1e7
SYMMETRY_EXPANSION_WORK = 5000 * COEFFICIENT_WORK
SMALLEST_GROUP = 6  # permutations: a smaller group does not repay a second set-up
SYMMETRY_SHARE = 3  # times the search's work: the cell is the smaller search

SHOOTING_AFTER, SHOOTING_AFTER_FOR_A_STAGE = 5e6, 1.5e5
SHORTEST_CHAIN = 12  # unknowns: the plain search is quick on fewer
LONGEST_CHAIN = 4000  # unknowns: the affine forms take 4 bytes times the square of that
MOST_GUESSED = 2  # unknowns: the search over them is exponential
SHOOTING_SLICE = 1_000_000  # work between two looks at the limits
BLURRED = 0.01  # share of its size at which a side of a candidate is too wide to be of use

# A large system gets a local method and the proofs of uniqueness before any search.
UNIQUENESS_AFTER = 1e8  # work: about what importing SciPy costs
UNIQUENESS_AFTER_IF_LINEAR = 1e6  # it needs no SciPy, and only interval constants take so long
TINY_DOMAINS = 1e-4  # share of their largest number: domains this narrow get one Newton test then
DENSEST_NETWORK = 0.2  # share of the unknowns in a mean equation: a denser system counts as small
SMALLEST_NETWORK = 24  # unknowns: the search on fewer usually ends by itself,
UNIQUENESS_AFTER_IF_SMALL = 1.5e9  # so it gets some seconds first
FEWEST_FOR_UNIQUENESS = 6  # unknowns: a long search on fewer has another cause
