"""The constants that decide how hard algebra tries. None can make an answer false: past a limit,
less is proved or an expression is left as it is. Each is a rule of thumb unless it says otherwise.
"""

# What things cost, in work: the unit of `kernel/workspace.py`, about one interval operation.

# One multiplication and one addition of short fractions, in Python: about 3 microseconds. The other
# costs in Python, and the limits on exact algebra in every room, are multiples of this.
COEFFICIENT_WORK = 500
LONG_COEFFICIENT = 300  # bits; an operation on b bits costs (1 + b / this) ** 1.5 short ones
LOOKUP_WORK = COEFFICIENT_WORK // 20  # looking for a monomial in a row
DIVISIBILITY_WORK = COEFFICIENT_WORK // 8  # testing whether one monomial divides another
PAIR_WORK = 3 * COEFFICIENT_WORK  # forming one critical pair, and putting it to the criteria
HORNER_WORK = COEFFICIENT_WORK // 20  # one step of Horner's rule, on short integers
HORNER_BITS = 500  # each so many bits of the value cost as much again
WORK_BETWEEN_LOOKS = 200 * COEFFICIENT_WORK  # at the limits, which cost as much as a coefficient
# Granted with each question about an ideal, so that many easy ones do not use up a shared budget.
QUESTION_WORK = 300 * COEFFICIENT_WORK

# Polynomials and ideals. The cost of a Gröbner basis grows steeply with degree and unknowns.

HIGHEST_DEGREE = 127  # of any product
HIGHEST_POWER = 60  # exponent that is multiplied out in a polynomial system
MOST_ATOMS = 96  # unknowns of an ideal
HIGHEST_ROOT = 16  # n, for which an n-th root gets its equation
FINEST_ANGLE = 60  # n, for which the cosine of pi / n gets its equation, of degree n
HIGHEST_ELIMINANT = 64  # degree of a minimal polynomial

# Counting roots. FLINT cannot be interrupted, so the count ends before one call could take long.

# What a division costs for each term of its dividend and divisors. It is fitted to timings of some
# twenty benchmark systems, and the total for a system can be off by a factor of two or three.
FLINT_TERM_WORK = 25
LONGEST_DIVISION = 3e7  # estimated work of one call, which keeps it to some tenths of a second
SWOLLEN_BITS = 12_000  # of a coefficient: the bases that finish seldom pass through longer ones
MOST_ROOTS = 20_000  # a larger bound is of no use, as so many paths will not be followed

# The eigenvalue method.

FIRST_PRECISION, LAST_PRECISION = 128, 4096  # bits of ball arithmetic, doubled until they suffice
LARGEST_CHARACTERISTIC = 2e11  # rows ** 4 times bits: about a second, which cannot be interrupted
MOST_COMBINATIONS = 200_000  # of the unknowns' values, each of which takes some microseconds

# Rewriting for narrower enclosures. This runs before every search, so it keeps to short formulas.

LONGEST_BALANCE = 24  # terms of a product or an equation once multiplied out, and factors of a term
MOST_FACTORS = 32  # of a product that factoring takes apart, counted with repeats
LONGEST_FACTORED_SUM = 2000  # terms; finding common factors takes quadratic time
FARTHEST_VERTEX = 1e4  # distance from 0; completing a square further out would cancel digits

# Removable singularities. Each derivative can be several times the size of the one before.

HIGHEST_VANISHING_ORDER = 6  # derivatives of a numerator and a denominator
LARGEST_SINGULAR_PART = 60  # nodes in a numerator or a denominator

# `bw.rewrite`. SymPy multiplies a polynomial out, recursively, so a larger one is done in parts.

MOST_SYMPY_TERMS = 500
HIGHEST_SYMPY_DEGREE = 40
MOST_SYMPY_SYMBOLS = 32
DEEPEST_SYMPY_NESTING = 80  # levels, well within Python's limit on recursion
# SymPy factors over every monomial that could occur. Past these, only common factors are taken out.
MOST_FACTORED_SYMBOLS = 10
MOST_FACTORED_MONOMIALS = 20_000

# Deciding claims. A call of FLINT cannot be interrupted, so its cost is estimated beforehand.

HIGHEST_MULTIPLE = 24  # n, for which sin(n * x) or exp(n * x) is written in terms of x
LARGEST_FACTORED_NUMBER = 10**12  # under a root or a logarithm; trial division is quick up to there
FLINT_CALL_WORK = 10 * COEFFICIENT_WORK  # of any call, with the Python around it
LONGEST_FLINT_CALL = 5e7  # estimated work: about a third of a second
SIGN_PRECISION = 64  # bits of a ball around an algebraic number; it doubles until a sign shows
MOST_DECOMPOSED = 4  # unknowns of a cylindrical decomposition, whose size is doubly exponential
ROUNDED_BITS = 4  # a bound is moved outward by at most 2 ** -this of the width, to a short number

# Dominant factors.
TINIEST_VALUE = 1e-290  # an enclosure of zero that is smaller has probably underflowed
