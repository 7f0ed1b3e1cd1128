"""`boxwood solve`."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from boxwood.formats.reader import read
from boxwood.search.limits import Statistics
from boxwood.solver.run import Run
from boxwood.solver.saved import as_json
from boxwood.solver.settings import PARAMETERS, Settings

STOPPED, INTERRUPTED = 3, 130
RUN_OPTIONS = "time_limit node_limit max_boxes workers output checkpoint_interval resume tolerance"


def run(arguments: Namespace, started: float) -> int:
    parameters = {each.name: getattr(arguments, each.name) for each in PARAMETERS}
    settings = Settings(arguments.eps, arguments.strategy, arguments.split, **parameters)
    options = {name: getattr(arguments, name) for name in RUN_OPTIONS.split()}
    _check_outputs(arguments)
    home = read(arguments.file, arguments.format)
    with ExitStack() as stack:
        if arguments.scheduler:
            options.update(stack.enter_context(_cluster(arguments.scheduler)))
        if sys.stderr.isatty():
            options["progress"] = stack.enter_context(_progress_line())
        result = Run(home, settings, started=started, **options).finish()
    print(as_json(result) if arguments.json else result)
    if arguments.json and result.message:
        print(f"boxwood: {result.message}", file=sys.stderr)
    if arguments.csv:
        result.to_csv(arguments.csv)
    return 0 if result.complete else INTERRUPTED if result.stopped == "interrupt" else STOPPED


def _check_outputs(arguments: Namespace) -> None:
    """Before the search, so that no long run ends with nowhere to go."""
    for name in (arguments.output, arguments.csv, arguments.plot, arguments.tree):
        if name is None:
            continue
        path = Path(name)
        if path.is_dir() or not path.parent.is_dir():
            raise ValueError(f"cannot write {name}: it is a folder, or its folder does not exist")
        if path.exists() and Path(arguments.file).exists() and path.samefile(arguments.file):
            raise ValueError(f"writing {name} would overwrite the model")


@contextmanager
def _cluster(address: str) -> Iterator[dict[str, Any]]:
    try:
        from distributed import Client
    except ImportError:
        raise ImportError("--scheduler needs Dask: install Boxwood with its [dask] extra") from None
    with Client(address, timeout=10, set_as_default=False) as client:  # type: ignore[no-untyped-call]
        yield {
            "executor": client.get_executor(pure=False),
            "workers": max(2, sum(client.nthreads().values())),
        }


@contextmanager
def _progress_line() -> Iterator[Callable[[Statistics, int], None]]:
    """It appears only once a run has lasted long enough to need it."""
    live: Any = None

    def show(statistics: Statistics, boxes: int) -> None:
        nonlocal live
        if live is None and statistics.seconds > 0.3:
            from rich.console import Console
            from rich.live import Live

            live = Live(console=Console(stderr=True), transient=True, auto_refresh=False)
            live.start()
        if live is not None:
            line = (
                f"{statistics.seconds:.1f} s   {statistics.nodes:,} nodes   {boxes:,} boxes found"
            )
            live.update(f"{line}   (Ctrl-C stops, and keeps them)", refresh=True)

    try:
        yield show
    finally:
        if live is not None:
            live.stop()
