"""Compile every module that has a .pxd beside it. BOXWOOD_PORTABLE=1 leaves out SSE2."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

# Soundness rests on the first two: never add -ffast-math.
FLAGS = [
    "-frounding-math",
    "-ffp-contract=off",
    "-fno-math-errno",
    "-std=c++20",
    "-O3",
    "-g0",
    "-w",
]
if os.environ.get("BOXWOOD_PORTABLE") == "1":
    FLAGS.append("-DBOXWOOD_PORTABLE")

# Worth the longer build: their small functions are most of the cost of a propagation.
INNERMOST = {"store", "primitives"}

DIRECTIVES = {
    "language_level": 3,
    "infer_types": True,
    "cdivision": True,
    "auto_pickle": False,
    "nonecheck": True,
    "binding": False,  # a third of the build time
    "embedsignature": True,
    "embedsignature.format": "python",
}

sources = [pxd.with_suffix(".py") for pxd in sorted(Path("src").rglob("*.pxd"))]
extensions = [
    Extension(
        ".".join(source.with_suffix("").parts[1:]),
        [str(source)],
        language="c++",
        include_dirs=["src"],
        extra_compile_args=FLAGS + ["-finline-limit=1200"] * (source.stem in INNERMOST),
        depends=[
            str(header)
            for header in sorted(Path("src").rglob("*.hpp"))
            if source.stem == "interval" or header.stem in {"rounding", "pair", "arithmetic"}
        ],
    )
    for source in sources
    if source.exists()
]

if __name__ == "__main__":
    cores = os.cpu_count() or 1
    setup(
        ext_modules=cythonize(
            extensions,
            include_path=["src"],
            build_dir="build",
            compiler_directives=DIRECTIVES,
            nthreads=cores,
        ),
        options={"build_ext": {"parallel": cores}},
    )
