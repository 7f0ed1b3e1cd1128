"""Rules that hold for the project as a whole."""

import ast
import re
import subprocess
import sys
from pathlib import Path

import pytest

import boxwood as bw

ROOT = Path(__file__).resolve().parents[1]
SOURCE = ROOT / "src" / "boxwood"
ROOMS = [
    "intervals",
    "kernel",
    "expressions",
    "vars",
    "propagators",
    "branchers",
    "proofs",
    "search",
    "solver",
    "formats",
    "plot",
    "cli",
    "testing",
]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_each_folder_imports_only_from_those_above_it():
    assert sorted(ROOMS) == sorted(each.parent.name for each in SOURCE.glob("*/__init__.py"))
    for level, room in enumerate(ROOMS):
        for file in [*(SOURCE / room).glob("*.py"), *(SOURCE / room).glob("*.pxd")]:
            used = set(
                re.findall(r"^\s*(?:from|import) [\w.]*?boxwood\.(\w+)", file.read_text(), re.M)
            )
            assert used <= set(ROOMS[: level + 1]), file


def test_solving_a_file_imports_no_heavy_library():
    script = (
        "import sys, boxwood as bw; bw.solve(bw.read(sys.argv[1]));"
        "print(list({'numpy', 'sympy', 'scipy', 'matplotlib', 'rich'} & set(sys.modules)))"
    )
    model = ROOT / "examples" / "models" / "circle.bch"
    run = subprocess.run(
        [sys.executable, "-c", script, model], capture_output=True, text=True, check=True
    )
    assert run.stdout.strip() == "[]"


def test_every_public_name_is_in_the_manual():
    manual = "".join(page.read_text() for page in PAGES)
    assert [name for name in bw.__all__ if not re.search(rf"\b{name}\b", manual)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_snippets_run_and_links_lead_somewhere(page, tmp_path, monkeypatch):
    text = page.read_text()
    for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", text):
        assert (page.parent / target).exists(), target
    monkeypatch.setenv("MPLBACKEND", "Agg")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    namespace = {"__name__": "__main__"}
    for snippet in re.findall(r"^```python\n(.*?)^```", text, re.M | re.S):
        exec(compile(ast.parse(snippet), str(page), "exec"), namespace)
