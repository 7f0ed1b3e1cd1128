"""Compile every module that has a .pxd beside it. BOXWOOD_PORTABLE=1 leaves out SSE2."""

import multiprocessing
import os
import runpy
import shutil
import subprocess
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

# Soundness rests on the first two, and with MSVC on the first: never add -ffast-math.
FLAGS = ["-frounding-math", "-ffp-contract=off", "-fno-math-errno", "-std=c++20", "-O2", "-g0"]
# With hidden names, a loader cannot take a twin's inline functions for those of its sibling, and
# calls within a module are direct.
FLAGS += ["-fvisibility=hidden"]
MSVC_FLAGS = ["/fp:strict", "/std:c++20", "/O2", "/bigobj", "/utf-8", "/w"]
# GCC would move a comparison of vectors past the end of a `with Upward()`, to where the caller's
# state may take subnormal numbers for zero.
GCC_FLAGS = ["-fno-tree-sink", "-w", '-DCYTHON_SMALL_CODE=__attribute__((cold,optimize("O0")))']
GCC_FLAGS += ["-fno-plt"]  # calls into the interpreter save a jump
# For some processors Clang only warns that it ignores -frounding-math, and -w would hide that.
CLANG_FLAGS = ["-Wno-everything", "-Werror=unsupported-floating-point-opt"]
# Complex products only propose, and need no checks for NaN. Older versions of Clang lack it.
QUICK_COMPLEX = "-fcx-limited-range"

# Cython's shortcuts for Python objects are slow to compile, so only the modules that mostly handle
# such objects get them.
SHORTCUTS = ("USE_PYLONG_INTERNALS", "USE_UNICODE_INTERNALS", "USE_DICT_VERSIONS", "UNPACK_METHODS")
ON_OBJECTS = {"tokens", "parser", "machine", "rationals", "scalars", "graph", "tape", "relations"}
ON_OBJECTS |= {"nesting", "parameters", "posting", "propagator"}
ON_OBJECTS |= {"monomials", "factoring", "presolve"}

PORTABLE = os.environ.get("BOXWOOD_PORTABLE") == "1"
MACROS = ["-DBOXWOOD_PORTABLE"] if PORTABLE else []

# By module, where -O2 is too little or is wasted.
OPTIMISATION = {
    # Their small functions are most of the cost of a propagation.
    **{name: ["-O3", "-finline-limit=1200"] for name in ("store", "primitives")},
    # The other inner loops.
    **{name: ["-O3"] for name in ("systems", "elimination", "simplex", "tape", "hc4", "affine")},
    **{name: ["-O3"] for name in ("basis", "dual_simplex", "cholesky", "quadratic")},
    **{name: ["-O3"] for name in ("complex_system", "homotopy", "shooting")},
    **{name: ["-O3"] for name in ("lanes", "residuals", "gauss_newton", "combination")},
    **{name: ["-O3", "-finline-limit=2000"] for name in ("abreast", "paths")},
    # They spend their time in the interpreter's functions.
    **{name: ["-Og"] for name in ("status", "gaps")},
}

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

CORES = os.cpu_count() or 1
SHARED = "boxwood.intervals._cython"  # what Cython would otherwise put in every module
PRELUDE = """
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <ios>
#include <stdexcept>
#include <string>
#include <typeinfo>
#include <vector>
#include "boxwood/intervals/arithmetic.hpp"
"""
HEADERS = sorted(Path("src").rglob("*.hpp"))
COMMON = ("compiler", "rounding", "pair", "rules", "arithmetic")
COMMON_HEADERS = [each for each in HEADERS if each.stem in COMMON]
NEED_ALL_HEADERS = ("interval", "abreast", "paths", "simplex", "relaxation")

# These are compiled again for wider registers, and only processors that have those import a twin.
# The slices of `abreast` are four on every processor, so that all give the same boxes.
TWINS = {"propagators/abreast": ["avx2"], "numerics/paths": ["avx2", "avx512"]}
TWIN_FLAGS = {"avx2": ["-mavx2"], "avx512": ["-mavx512f", "-mavx512dq", "-DBOXWOOD_AVX512"]}

GUARDS = Path("tools/allocations.py")


def predefined(compiler: list[str], *flags: str) -> str:
    """The macros that GCC or Clang defines, or nothing if it refuses a flag."""
    command = [*compiler, *flags, "-x", "c++", "-E", "-dM", os.devnull]
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout


def flags_for(compiler: list[str]) -> list[str]:
    own = CLANG_FLAGS if "__clang__" in predefined(compiler) else GCC_FLAGS
    optional = [QUICK_COMPLEX] if predefined(compiler, QUICK_COMPLEX) else []
    return [*FLAGS, *own, *optional, *MACROS]


class WithFlags(build_ext):
    """The flags depend on the compiler, which is known only once the build has begun."""

    def build_extensions(self) -> None:
        is_msvc = self.compiler.compiler_type == "msvc"
        flags = [*MSVC_FLAGS, *MACROS] if is_msvc else self.flags_with_prelude()
        # On Windows, GCC does not align the stack for wide registers.
        has_twins = not (is_msvc or os.name == "nt" or PORTABLE)
        for registers, needed in TWIN_FLAGS.items():
            if not (has_twins and "__AVX2__" in predefined(self.compiler.compiler_so_cxx, *needed)):
                self.extensions[:] = [x for x in self.extensions if not x.name.endswith(registers)]
        for extension in self.extensions:
            stem, registers = parts_of(extension.name.rpartition(".")[2])
            own = OPTIMISATION.get(stem, []) + TWIN_FLAGS.get(registers, [])
            if stem not in ON_OBJECTS and extension.name != SHARED:
                extension.define_macros += [(f"CYTHON_{each}", "0") for each in SHORTCUTS]
            if extension.name == SHARED:
                extension.extra_compile_args = ["/w"] if is_msvc else ["-O1", "-g0", "-w"]
            else:
                extension.extra_compile_args = flags if is_msvc else flags + own
        self.parallel = CORES  # an editable install would drop it from the options
        super().build_extensions()

    def flags_with_prelude(self) -> list[str]:
        """Precompile the headers that every module includes. Where the result does not suit a
        module's flags GCC reads them anew, but Clang stops, and so goes without."""
        compiler = self.compiler.compiler_so_cxx
        flags = flags_for(compiler)
        if "__clang__" in predefined(compiler):
            return flags
        prelude = Path(self.build_temp, "prelude.hpp")
        prelude.parent.mkdir(parents=True, exist_ok=True)
        prelude.write_text(PRELUDE)
        folders = [f"-I{folder}" for folder in ("src", *self.include_dirs)]
        command = [*compiler, *folders, *flags, "-x", "c++-header"]
        subprocess.run([*command, prelude, "-o", f"{prelude}.gch"], check=False)
        return [*flags, "-include", str(prelude)]


class WithCourse(build_py):
    """The package carries copies of the manual, the lessons and the models."""

    def run(self) -> None:
        super().run()
        if self.editable_mode:  # it reads them where they are
            return
        bundled = Path(self.build_lib, "boxwood", "course", "bundled")
        shutil.rmtree(bundled, ignore_errors=True)  # an earlier build's pages may be gone by now
        for pattern in runpy.run_path("src/boxwood/course/sources.py")["BUNDLED"]:
            for path in Path().glob(pattern):
                (bundled / path).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(path, bundled / path)


def parts_of(module: str) -> tuple[str, str]:
    """Its source's name, and the registers that it is a twin for, if it is one."""
    stem, _, registers = module.rpartition("_")
    return (stem, registers) if registers in TWIN_FLAGS else (module, "")


def twin_of(name: str, registers: str) -> Path:
    source, twin = Path(f"src/boxwood/{name}.py"), Path(f"build/boxwood/{name}_{registers}.py")
    twin.parent.mkdir(parents=True, exist_ok=True)
    for suffix in (".py", ".pxd"):
        shutil.copy2(source.with_suffix(suffix), twin.with_suffix(suffix))
    return twin


def extension_of(source: Path) -> Extension:
    needs_all = parts_of(source.stem)[0] in NEED_ALL_HEADERS
    return Extension(
        ".".join(source.with_suffix("").parts[1:]),
        [str(source)],
        language="c++",
        include_dirs=["src"],
        depends=list(map(str, HEADERS if needs_all else COMMON_HEADERS)),
    )


def guard_allocations() -> None:
    """Have failed allocations raise MemoryError, and discard C++ that was written without that."""
    runpy.run_path(str(GUARDS))["install"]()
    for generated in Path("build").rglob("*.cpp"):
        if generated.stat().st_mtime < GUARDS.stat().st_mtime:
            generated.unlink()


sources = [pxd.with_suffix(".py") for pxd in sorted(Path("src").rglob("*.pxd"))]
sources += [twin_of(name, each) for name, registers in TWINS.items() for each in registers]
extensions = [extension_of(source) for source in sources if source.exists()]

if __name__ == "__main__":
    guard_allocations()
    setup(
        ext_modules=cythonize(
            [Extension(SHARED, []), *extensions],
            include_path=["src", "build"],
            build_dir="build",
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name=SHARED,
            # Only a forked process inherits the guards.
            nthreads=CORES if multiprocessing.get_start_method() == "fork" else 0,
        ),
        cmdclass={"build_ext": WithFlags, "build_py": WithCourse},
    )
