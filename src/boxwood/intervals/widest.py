"""The modules that work in lanes are built twice. This picks the build for this processor."""

from __future__ import annotations

import os
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from boxwood.intervals.rounding import HAS_AVX2

MAY_USE_AVX2 = HAS_AVX2 and os.environ.get("BOXWOOD_AVX2") != "0"


def widest_build(name: str) -> ModuleType:
    """The module of this name, or its twin for AVX2 if there is one and it can be run."""
    has_twin = MAY_USE_AVX2 and find_spec(f"{name}_avx2") is not None
    return import_module(f"{name}_avx2" if has_twin else name)
