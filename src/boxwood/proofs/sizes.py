"""Which systems are left to the sparse methods."""

from __future__ import annotations

from functools import cache

from boxwood.proofs.tuning import LEAST_SPARSE, LONGEST_CHAIN, WIDEST_CHAIN
from boxwood.tapes.tape import Tape


def is_large(tapes: list[Tape], unknowns: list[int]) -> bool:
    """Whether it is square, and large enough to repay importing SciPy. A chain must be larger than
    a network, since the compiled elimination is quick on a narrow band."""
    if len(tapes) != len(unknowns) or len(unknowns) < LEAST_SPARSE:
        return False
    return len(unknowns) > LONGEST_CHAIN or not is_a_chain(tapes, unknowns)


def is_a_chain(tapes: list[Tape], unknowns: list[int]) -> bool:
    """Whether the Jacobian is a narrow band. It may wrap round, as that of a ring does."""
    column_of = {index: column for column, index in enumerate(unknowns)}
    for tape in tapes:
        columns = [column_of[each.index] for each in tape.variables if each.index in column_of]
        if not _are_close(columns):
            turned = [(column + len(unknowns) // 2) % len(unknowns) for column in columns]
            if not _are_close(turned):
                return False
    return True


def _are_close(columns: list[int]) -> bool:
    return not columns or max(columns) - min(columns) <= WIDEST_CHAIN


@cache
def has_scipy() -> bool:
    """It is imported to find out."""
    try:
        import scipy.sparse.linalg  # noqa: F401
    except ImportError:
        return False
    return True
