"""Running a command in a child process, while this one shows its progress and can stop it.

A call into FLINT can take minutes, and holds the interpreter's lock all the while. So the process
that works can neither answer Ctrl-C nor draw. Its parent does both. The child is started before
anything heavy is imported, while there is one thread. `reporting` lists what it sends.
"""

import json
import os
import signal
import sys
import threading
from contextlib import suppress
from queue import Empty, SimpleQueue

from lozenge.base.lifetime import Watchdog, cause_of_death, signals_held_back
from lozenge.cli.child import STOP_SIGNALS, Child, Command, start_child
from lozenge.cli.progress_line import ProgressLine
from lozenge.cli.reporting import TICK

INTERRUPTED = 130  # what a shell reports after Ctrl-C


class _Supervisor:
    """Acts on the child's reports, and on signals, in the order in which they come."""

    def __init__(self, confirmations: int, line: ProgressLine) -> None:
        self.confirmations, self.line = confirmations, line
        self.drafts: list[str] = []
        self.signals: list[int] = []
        self.done = False
        self.events: SimpleQueue[bytes | int | None] = SimpleQueue()
        """A report, the number of a signal, or None when the child has closed its end."""

    def catch(self, number: int, _frame: object) -> None:
        self.signals.append(number)
        self.events.put(number)

    def read(self, reports: int) -> None:
        """This has a thread of its own, as Windows cannot wait on a pipe for a limited time."""
        with open(reports, "rb") as stream:
            for report in stream:
                if report.endswith(b"\n"):  # a killed child may leave half of one
                    self.events.put(report)
        self.events.put(None)

    def _act_on(self, report: bytes) -> None:
        verb, *arguments = json.loads(report)
        if verb == "draft":
            self.drafts += arguments
        elif verb == "done":
            self.done = True
        else:
            getattr(self.line, verb)(*arguments)
        if verb == "hide":
            with suppress(OSError):  # the child may be gone
                os.write(self.confirmations, b".")

    def follow(self, child: Child) -> None:
        """Until the child ends."""
        while True:
            with suppress(Empty):
                event = self.events.get(timeout=TICK)
                if event is None:
                    return
                if isinstance(event, int):
                    child.kill()
                else:
                    self._act_on(event)
            self.line.redraw()


def can_supervise() -> bool:
    """Not inside another program, which may have threads or capture output."""
    return threading.active_count() == 1 and sys.stdout is sys.__stdout__


def supervised(command: Command, words: list[str], title: str) -> int:
    """The exit status of `command(words)`. Whatever ends it, it leaves no process and no draft."""
    (reports, their_reports), (their_confirmations, confirmations) = os.pipe(), os.pipe()
    supervisor = _Supervisor(confirmations, ProgressLine(title))
    with signals_held_back(STOP_SIGNALS):  # until both sides are ready
        for number in STOP_SIGNALS:
            if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
                signal.signal(number, supervisor.catch)
        child = start_child(command, words, their_reports, their_confirmations)
        os.close(their_reports)
        watchdog = Watchdog(child.pid)
        threading.Thread(target=supervisor.read, args=(reports,), daemon=True).start()
    supervisor.follow(child)
    status = child.wait()
    watchdog.dismiss()
    supervisor.line.hide()
    for draft in supervisor.drafts:
        with suppress(OSError):
            os.unlink(draft)
    if supervisor.signals:
        return 128 + supervisor.signals[0]
    if not supervisor.done:
        print(f"lozenge: the work {cause_of_death(status)}; use a smaller region", file=sys.stderr)
        return 2
    return status
