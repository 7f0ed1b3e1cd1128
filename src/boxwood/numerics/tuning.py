"""The tuning constants of `numerics`. They change speed and tightness, and no proof rests on one.

All are rules of thumb. Work is counted in interval operations: see `kernel/workspace.py`. A
compiled module copies what its loops need into C variables at import.
"""

# Where a search that counts roots cuts an interval, as a share of its width. A root on the cut
# would be found on both sides, and models have their special points at round numbers.
OFF_CENTRE = 0.4871

# Interval Newton, in newton_step.py.
NEWTON_GAIN = 0.2  # mean share of the widths that a step must remove, to earn another
LAST_NEWTON_GAIN = 0.9  # the same once only sides around zero are left, which may creep for ever
MOST_NEWTON_STEPS = 50  # in a row: convergence is quadratic, so more means that it is creeping
SPARSE_SIZE = 16  # unknowns from which elimination is tried first: below, Gauss-Seidel is as cheap
MOST_INFLATIONS = 8  # of a box around a root: one that needs more is too near to being singular
INFLATION = 0.2  # share of its width that a side gains at each end, to make room for its image

# The smear function, in smear.py.
SMEAR_WEIGHT = 0.4  # of a variable's share in all that moves a constraint, in its merit
CURVATURE_WEIGHT = 0.6  # of its share in the nonlinear part, which no linear method can remove
NARROW = 0.1  # a width, in the variable's unit, below which its merit is marked down

# Taylor forms, in taylor.py.
HIGHEST_ORDER = 9  # of the derivatives: the number of terms grows quickly with it
MOST_TAYLOR_NODES = 1500  # in the graph of the derivatives: it bounds the cost of one expansion

# Homotopy continuation, in homotopy.py and paths.py.
PIVOT_THRESHOLD = 0.1  # a pivot gives way to an entry of which it is a smaller share
SAME_END = 1e-9  # share of its size, within which the end of a path is taken for a known root
MOST_PATH_STEPS = 600  # tried on one path: one that needs more is near a singular end
DIVERGED = 1e8  # the size of a coordinate at which a path is taken to go to infinity
USUAL_RATIO = 0.03  # of Newton's second correction to its first: step sizes aim for it

# Sequential quadratic programming, in local_search.py.
MOST_ENTRIES = 3e6  # of the dense quadratic program: it bounds the memory, so no larger is tried
FREE_WORK = 5e7  # a dense step that costs more waits until the search has done as much
NEAR_DAMPING = 1e-3  # a search that starts with less is near its goal
COSTLY_RUN = 2e7  # work of a dense search, after which problems of its size get the sparse one
LARGEST_DENSE = 400  # variables: with more, the sparse method repays importing SciPy
NEARLY_FEASIBLE = 1e-9  # a violation, as a share of the constraint's terms, that is worth a proof
LEAST_DAMPING = 1e-8  # added to the scaled Hessian's diagonal, so that a flat one has a minimum
SOFTNESS = 1e-3  # how far constraints give way, for each step that they are away from the point
TRUSTED_MULTIPLIER = 10  # times the cost's slope: more comes of tangents that contradict each other
REACH = 100  # a step of length 1, in sizes of the variable: it scales a wide or unbounded domain

# The sparse local search, in sparse_search.py and interior_point.py. Its units are about 1.
MOST_SPARSE_STEPS = 200  # of each method: a convex problem takes some tens
NEAR_ENOUGH = 1e-2  # a violation that the interior-point method can remove on its way
HOPELESS = 0.1  # a violation that it will not remove, if restoration could not
FIRST_BARRIER, WARM_BARRIER = 0.01, 1e-6  # from anywhere, and from near a solution
LAST_BARRIER = 1e-10  # each active bound adds about this much to the cost
LEAST_SPARSE_DAMPING, LEAST_SPARSE_SOFTNESS = 1e-9, 1e-10  # so that no pivot is zero
MOST_HALVINGS = 10  # of a step: after that, more damping promises more
MOST_FAILED_STEPS = 6  # in a row, each with more damping
MOST_LAST_STEPS = 15  # at the last barrier: more means that rounding hides the minimum
TOLERATED_VIOLATION = 0.01  # for each constraint, that a step may add for a lower cost
SPARSE_STEP_WORK, FACTOR_ENTRY_WORK = 500_000, 30  # of SciPy's calls, and for an entry of a factor
MOST_LISTED = 250_000  # terms of a sparse Hessian from one step: more would make its factors dense

# Levenberg-Marquardt, in descent.py.
MOST_DESCENT_STEPS = 200  # from one start: after that, another start promises more
MOST_REFUSALS = 12  # of one step, each with ten times the damping: by then the step is next to 0
MOST_BLOCKINGS = 8  # times that one step is worked out again, with more variables held at a bound
PATIENCE = 10  # steps that must take a tenth off the residual, or it is near a local minimum

# Natural sizes, in sizes.py.
MOST_FITTING_STEPS = 200  # of conjugate gradients: the sizes only guide, so a rough fit will do
FITTED = 1e-8  # the squared gradient, in logarithms, at which the fit stops
LONGEST_BALANCE = 50  # variables in one equation of the fit: a longer one says little about each

# Semidefinite programs, whose data are scaled to about 1.
SEMIDEFINITE_STEPS = 60  # each gains about half a digit
CENTRING = 0.2  # share of the duality gap that a step aims to leave
TO_THE_BORDER = 0.9  # share of the way to the border of the cone that a step may go
DEPENDENT_ROW = 1e-10  # share of its length that must be new in an equation, or it is dropped
NEARLY_SOLVED, FULLY_SOLVED = 1e-7, 1e-14  # residuals: worth rounding, and not worth another step

# Min-conflicts, in min_conflicts.py.
REPAIR_TRIALS = 8  # values drawn for each variable of a violated relation
REPAIR_HALVINGS = 10  # of a domain's width, down to the shortest move: a descent does the rest

# The damped Newton method, in sparse_newton.py.
MOST_DAMPED_STEPS = 100  # from a start far up an exponential, each gains only a factor of e
SHORTEST_STEP = 1e-12  # share of a full step, below which the iteration is stuck
CONVERGED = 1e-14  # share of the point's length: a shorter step is rounding error
NEAR_A_ROOT = 1e-5  # share of the point's length: after a shorter step, a proof is worth trying
CONTRACTED = 1e-3  # share of a step: if the next is shorter, the same factors will do for it
NUDGE = 1e-6  # share of its row that is added to the diagonal of a singular Jacobian
# Each start lies between two shares of the domains, and is then pulled by a share towards zero.
STARTS = ((0.51, 0.53, 0.0), (0.6, 0.9, 0.999), (0.9, 0.95, 0.0), (0.0, 1.0, 0.0))
START_REACH = 2  # sizes of its least point, or of 1: the part of a very wide domain that has starts
WIDEST_STARTS = 1e7  # times that reach: a wider domain says nothing of where the root is
