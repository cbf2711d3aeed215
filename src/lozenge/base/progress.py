"""Telling the user how long work is going: on standard error, and only on a terminal.

The library shows a bar if it is asked to. The command instead sets a `Watcher`, which is told of
every stage and step, and shows them from another process: FLINT holds the interpreter's lock, so
no thread of this one can draw while it works.
"""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Step = Callable[[str], None]
"""Called after each unit of work, with a few words on where the work stands."""

QUIET_SECONDS = 0.8
"""Quicker work shows nothing, so that it does not flicker."""


class Watcher:
    """Is told how the work is going. This base class ignores it all."""

    def stage(self, work: str, seconds: float | None = None) -> None:
        """Some work begins, and is estimated to take this long. "" is a wait for input."""

    def step(self, status: str) -> None:
        """The work has come this far."""

    def draft(self, path: str) -> None:
        """This file is to be removed if the work is stopped."""


NOBODY = Watcher()
watcher = ContextVar("watcher", default=NOBODY)


def silent(_status: str) -> None:
    """The Step that shows nothing."""


@contextmanager
def progress_bar(show: bool, title: str, total: int | None = None) -> Iterator[Step]:
    """A Step that advances a bar of `total` units, or of unknown length."""
    if not (show and sys.stderr.isatty()):
        yield silent
    elif watcher.get() is not NOBODY:
        yield watcher.get().step
    else:
        with _rich_bar(title, total) as step:
            yield step


@contextmanager
def _rich_bar(title: str, total: int | None) -> Iterator[Step]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    bar = Progress(
        TextColumn(title, markup=False),
        BarColumn(),
        TextColumn("{task.description}", markup=False),
        TimeElapsedColumn(),
        console=Console(stderr=True, soft_wrap=True),
        transient=True,
        redirect_stdout=sys.stdout.isatty(),
    )
    task = bar.add_task("", total=total)
    appearing = threading.Timer(QUIET_SECONDS, bar.start)
    appearing.start()
    try:
        yield lambda status: bar.update(task, advance=1, description=status)
    finally:
        appearing.cancel()
        appearing.join()
        if bar.live.is_started:
            bar.stop()
