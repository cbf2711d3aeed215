"""The child's side of a supervised command: doing the work, and reporting on it to the parent.

The child sends lines of JSON, each a list of a verb and its arguments:

    stage WORK SECONDS    step STATUS    draft PATH    as for `Watcher`
    hide                  clear the progress line, which the parent confirms with one byte
    done                  the command has run to its end
"""

import json
import os
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn, TextIO

from lozenge.base.lifetime import serve_parent
from lozenge.base.progress import Watcher, watcher

TICK = 0.1
"""Seconds between redrawings, and the least between reports of steps."""


class _Reporter(Watcher):
    """The child's end of the pipes."""

    def __init__(self, reports: int, confirmations: int) -> None:
        self.reports, self.confirmations = reports, confirmations
        self.on_terminal = sys.stderr.isatty()
        self.showing, self.next_step = self.on_terminal, 0.0

    def send(self, *message: object) -> None:
        os.write(self.reports, json.dumps(message).encode() + b"\n")

    def stage(self, work: str, seconds: float | None = None) -> None:
        if self.on_terminal:
            self.send("stage", work, seconds)
            self.showing = True

    def step(self, status: str) -> None:
        if self.on_terminal and time.monotonic() >= self.next_step:
            self.send("step", status)
            self.showing, self.next_step = True, time.monotonic() + TICK

    def draft(self, path: str) -> None:
        self.send("draft", path)

    def hide(self) -> None:
        if self.showing:
            self.send("hide")
            os.read(self.confirmations, 1)
            self.showing = False


class _ClearingStream:
    """A stream that has the progress line cleared before it writes."""

    def __init__(self, stream: TextIO, before: Callable[[], None]) -> None:
        self.stream, self.before = stream, before

    def write(self, text: str) -> int:
        self.before()
        return self.stream.write(text)

    def __getattr__(self, name: str) -> object:
        return getattr(self.stream, name)


def work(command: Callable[[], int], parent: int, reports: int, confirmations: int) -> NoReturn:
    """The child's whole life. The last two arguments are its ends of the pipes."""
    status, reporter = 1, _Reporter(reports, confirmations)
    try:
        serve_parent(parent)
        watcher.set(reporter)
        if reporter.on_terminal:
            sys.stdout = _ClearingStream(sys.stdout, reporter.hide)
            sys.stderr = _ClearingStream(sys.stderr, reporter.hide)
        status = command()
    except BaseException:
        sys.excepthook(*sys.exc_info())
    finally:
        with suppress(OSError):
            reporter.send("done")
        os._exit(status)
