"""Blocks that set the rounding mode, and leave the floating-point state as they found it.

Compiled methods that Python cannot call assume upward rounding. Every way in from Python passes
through `with Upward()`, and every way back out to a user's code through `with Nearest()`.
"""

from __future__ import annotations

import cython
from cython.cimports.boxwood.intervals.arithmetic import (
    BOXWOOD_VECTOR,
    float_state,
    has_avx2,
    has_avx512,
    restore,
    round_to_nearest,
    round_upward,
)

from boxwood.intervals import failures

KEPT = cython.declare(dict, failures.KEPT)
ARITHMETIC: str = "vector" if BOXWOOD_VECTOR else "portable"
HAS_AVX2: bool = has_avx2()
HAS_AVX512: bool = has_avx512()


class Upward:
    def __enter__(self) -> None:
        self.saved = float_state()
        round_upward()

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        restore(self.saved)
        if KEPT:
            failures.raise_kept()


class Nearest(Upward):
    def __enter__(self) -> None:
        self.saved = float_state()
        round_to_nearest()
