"""Rules that hold for the project as a whole."""

import ast
import inspect
import re
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import boxwood as bw

ROOT = Path(__file__).resolve().parents[1]
SOURCE = ROOT / "src" / "boxwood"
# As the manual lists them.
ROOMS = re.findall(r"^\| `(\w+)` \|", (ROOT / "docs" / "architecture.md").read_text(), re.M)
MUTUAL_TYPES = {"kernel.space", "kernel.store", "kernel.propagator", "kernel.brancher"}
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def module_of(file):
    return ".".join(file.relative_to(SOURCE).with_suffix("").parts)


def imports():
    """For each module, those that it names in any import, also in a function or for types only."""
    files = [*SOURCE.glob("*/**/*.py"), *SOURCE.glob("*/**/*.pxd")]
    graph = {module_of(file): set() for file in files if "answers" not in file.parts}
    for file in [each for each in files if module_of(each) in graph]:
        statement = r"^\s*(?:from|c?import) [\w.]*?boxwood\.([\w.]+)(?: c?import (.*))?"
        for named, names in re.findall(statement, file.read_text(), re.M):
            within = {f"{named}.{name}" for name in re.findall(r"\w+", names)} & graph.keys()
            used = within or {named if named in graph else f"{named}.__init__"}
            graph[module_of(file)] |= used - {module_of(file)}
    return graph


def test_each_folder_imports_only_from_those_above_it():
    assert sorted(ROOMS) == sorted(each.parent.name for each in SOURCE.glob("*/__init__.py"))
    for module, used in imports().items():
        above = ROOMS[: ROOMS.index(module.split(".")[0]) + 1]
        assert [each for each in used if each.split(".")[0] not in above] == [], module


def test_the_folders_within_a_room_import_one_way():
    folders = {}
    for module, used in imports().items():
        inner = [each.rpartition(".")[0] for each in (module, *used) if each.count(".") > 1]
        if module.count(".") > 1:
            folders.setdefault(inner[0], set()).update(set(inner) - {inner[0]})
    assert set(TopologicalSorter(folders).static_order()) >= folders.keys()


def test_no_files_import_each_other_in_a_circle():
    graph = {
        module: used - MUTUAL_TYPES if module in MUTUAL_TYPES else used
        for module, used in imports().items()
    }
    assert set(TopologicalSorter(graph).static_order()) == graph.keys()


def test_no_two_classes_share_a_name():
    modules = {}
    for file in SOURCE.rglob("*.py"):
        for name in re.findall(r"^class (\w+)", file.read_text(), re.M):
            modules.setdefault(name, []).append(module_of(file))
    assert modules["Space"] == ["kernel.space"]
    assert {name: found for name, found in modules.items() if len(found) > 1} == {}


def test_every_public_call_spells_out_its_keywords():
    public = [getattr(bw, name) for name in bw.__all__]
    methods = [each for kind in public if isinstance(kind, type) for each in vars(kind).values()]
    for call in public + [getattr(each, "__func__", each) for each in methods]:
        if inspect.isfunction(call) and call.__name__ != "__array_ufunc__":
            parameters = inspect.signature(call).parameters.values()
            assert not any(each.kind == each.VAR_KEYWORD for each in parameters), call


@pytest.mark.parametrize("call", [bw.stream, bw.minimize, bw.maximize, bw.roots])
def test_the_solving_calls_take_the_same_options(call):
    own = inspect.signature(call).parameters
    for name, option in list(inspect.signature(bw.solve).parameters.items())[1:]:
        assert (own[name].default, own[name].annotation) == (option.default, option.annotation)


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
