"""The modules that work in lanes have twins for wider registers. This picks among them."""

from __future__ import annotations

import os
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from boxwood.intervals.rounding import HAS_AVX2, HAS_AVX512

MAY_USE_AVX2 = HAS_AVX2 and os.environ.get("BOXWOOD_AVX2") != "0"
MAY_USE_AVX512 = MAY_USE_AVX2 and HAS_AVX512 and os.environ.get("BOXWOOD_AVX512") != "0"


def builds_of(name: str) -> list[str]:
    """The module of this name and the twins of it that this processor can run, narrowest first."""
    twins = {f"{name}_avx2": MAY_USE_AVX2, f"{name}_avx512": MAY_USE_AVX512}
    return [name] + [twin for twin, can_run in twins.items() if can_run and find_spec(twin)]


def widest_build(name: str) -> ModuleType:
    return import_module(builds_of(name)[-1])
