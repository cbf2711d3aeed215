"""The line on a terminal that shows how a command's work is going."""

import os
import sys
import time
from contextlib import suppress

from lozenge.base.progress import QUIET_SECONDS
from lozenge.base.words import duration


class ProgressLine:
    """The stage, its estimate, the latest step, and the time so far."""

    def __init__(self, title: str) -> None:
        self.title, self.work, self.estimate, self.status = title, "working", "", ""
        self.began = self.hidden_at = time.monotonic()
        self.wanted, self.drawn = sys.stderr.isatty(), ""

    def stage(self, work: str, seconds: float | None) -> None:
        self.work, self.status, self.wanted = work, "", bool(work)
        self.estimate = f" (about {duration(seconds)})" if seconds else ""
        if not work:
            self.hide()

    def step(self, status: str) -> None:
        self.status, self.wanted = status, True

    def hide(self) -> None:
        self._show("")
        self.wanted, self.hidden_at = False, time.monotonic()

    def redraw(self) -> None:
        if self.wanted and time.monotonic() > self.hidden_at + QUIET_SECONDS:
            minutes, seconds = divmod(int(time.monotonic() - self.began), 60)
            parts = (f"{minutes}:{seconds:02}", self.work + self.estimate, self.status)
            self._show(f"{self.title} {'  '.join(parts)}".rstrip())

    def _show(self, text: str) -> None:
        if text != self.drawn:
            with suppress(OSError):  # the terminal may be gone
                columns = os.get_terminal_size(2).columns or 80
                padded = text.ljust(len(self.drawn))[: columns - 1]
                print(f"\r{padded}\r", end="", file=sys.stderr, flush=True)
            self.drawn = text
