"""Starting the process that does a command's work: by fork, or else as a new interpreter."""

import os
import signal
import sys
from collections.abc import Callable
from typing import NoReturn, Protocol

from lozenge.base.lifetime import start_python
from lozenge.cli.reporting import work

Command = Callable[[list[str]], int]
"""Runs a command line, and gives its exit status. It is a function at the top of its module."""

STOP_SIGNALS = [
    getattr(signal, name)
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
    if hasattr(signal, name)
]


class Child(Protocol):
    """What is used of a `subprocess.Popen`."""

    pid: int

    def kill(self) -> None: ...

    def wait(self) -> int: ...


class _Forked:
    def __init__(self, pid: int) -> None:
        self.pid = pid

    def kill(self) -> None:
        os.kill(self.pid, signal.SIGKILL)

    def wait(self) -> int:
        return os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])


def _passed_on(descriptor: int) -> str:
    """The number by which a new interpreter knows this pipe. Windows passes on only handles."""
    os.set_inheritable(descriptor, True)
    if sys.platform == "win32":
        import msvcrt

        return str(msvcrt.get_osfhandle(descriptor))
    return str(descriptor)


def _taken_over(number: str) -> int:
    """The inverse of `_passed_on`, in the new interpreter."""
    descriptor = int(number)
    if sys.platform == "win32":
        import msvcrt

        descriptor = msvcrt.open_osfhandle(descriptor, 0)
    os.set_inheritable(descriptor, False)
    return descriptor


def _let_signals_through() -> None:
    """In the child: undo what the parent set up to catch them. Ctrl-C stays the parent's."""
    for number in STOP_SIGNALS:
        if callable(signal.getsignal(number)):
            signal.signal(number, signal.SIG_IGN if number == signal.SIGINT else signal.SIG_DFL)
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)


def work_afresh(
    parent: int, module: str, function: str, reports: str, confirmations: str, *words: str
) -> NoReturn:
    """Where a new interpreter begins."""
    from importlib import import_module

    _let_signals_through()
    command: Command = getattr(import_module(module), function)
    work(lambda: command(list(words)), parent, _taken_over(reports), _taken_over(confirmations))


def start_child(command: Command, words: list[str], reports: int, confirmations: int) -> Child:
    """The last two arguments are the child's ends of the pipes."""
    if not hasattr(os, "fork"):
        names = command.__module__, command.__name__
        pipes = _passed_on(reports), _passed_on(confirmations)
        return start_python(__name__, "work_afresh", *names, *pipes, *words, piped=False)
    parent, child = os.getpid(), os.fork()
    if child == 0:
        _let_signals_through()
        work(lambda: command(words), parent, reports, confirmations)
    return _Forked(child)
