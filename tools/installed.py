"""Check an installed Boxwood against this checkout: its files, and the README's examples."""

from __future__ import annotations

import io
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from contextlib import chdir, redirect_stdout
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

import boxwood
from boxwood.course.sources import BUNDLED
from boxwood.intervals.rounding import ARITHMETIC, HAS_AVX2
from boxwood.intervals.widest import builds_of

USES_AVX2 = len(builds_of("boxwood.propagators.abreast")) > 1
ROOT = Path(__file__).resolve().parents[1]
SOURCE, INSTALLED = ROOT / "src" / "boxwood", Path(boxwood.__file__).resolve().parent


def missing_files() -> list[Path]:
    """Every source and data file belongs in the package, and a compiled module for each .pxd.
    So do the manual and the examples of the course."""
    files = [each.relative_to(SOURCE) for each in SOURCE.rglob("*") if each.is_file()]
    wanted = [each for each in files if each.suffix not in (".pyc", ".so", ".pyd")]
    declared = [
        each for each in files if each.suffix == ".pxd" and each.with_suffix(".py") in files
    ]
    wanted += [each.with_suffix(EXTENSION_SUFFIXES[0]) for each in declared]
    bundled = [each.relative_to(ROOT) for pattern in BUNDLED for each in ROOT.glob(pattern)]
    wanted += [Path("course", "bundled", each) for each in bundled]
    return [each for each in wanted if not (INSTALLED / each).is_file()]


def outputs_of_examples(readme: str) -> list[str]:
    """What each block of Python prints, and each `boxwood solve`."""
    outputs, namespace = [], {"__name__": "__main__"}
    for snippet in re.findall(r"^```python\n(.*?)^```", readme, re.M | re.S):
        with redirect_stdout(io.StringIO()) as printed:
            exec(snippet, namespace)
        outputs.append(printed.getvalue())
    for line in re.findall(r"^boxwood solve .*", readme, re.M):
        command = shlex.split(line, comments=True)
        outputs.append(subprocess.check_output(command, text=True, timeout=600))
    return outputs


def main() -> None:
    if INSTALLED == SOURCE:
        raise SystemExit("this is the checkout, and not an installed wheel")
    if missing := missing_files():
        raise SystemExit(f"the wheel lacks {', '.join(map(str, missing))}")
    if HAS_AVX2 and not USES_AVX2 and sys.platform != "win32":
        raise SystemExit("this processor has AVX2, and the wheel does not use it")
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        shutil.copytree(ROOT / "examples", "examples")
        outputs = outputs_of_examples((ROOT / "README.md").read_text(encoding="utf-8"))
    print(*outputs, sep="\n")
    if not outputs or "certified" not in outputs[0] or "unproved" in outputs[0]:
        raise SystemExit("the README's first example did not certify its roots")
    print(f"The wheel has every file, and the README's {len(outputs)} examples ran.")
    print(f"Its arithmetic is {ARITHMETIC}, {'with' if USES_AVX2 else 'without'} AVX2.")


if __name__ == "__main__":
    main()
