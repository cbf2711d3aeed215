"""The entry point: running a command line, and how each kind of failure ends."""

import io
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

from lozenge.base.errors import LozengeError, LozengeWarning
from lozenge.base.version import __version__
from lozenge.cli.supervisor import INTERRUPTED, can_supervise, supervised

_WITH_THEIR_OWN_WORKERS = ("sweep", "serve")


@contextmanager
def _warnings_as_notes() -> Iterator[None]:
    """Print each of our own warnings once, as a note."""
    from lozenge.cli.common import note

    usual, said = warnings.showwarning, set[str]()

    def show(
        message: Warning | str,
        category: type[Warning],
        filename: str,
        lineno: int,
        file: TextIO | None = None,
        line: str | None = None,
    ) -> None:
        if category is not LozengeWarning:
            usual(message, category, filename, lineno, file, line)
        elif str(message) not in said:
            said.add(str(message))
            note(str(message))

    with warnings.catch_warnings():
        warnings.simplefilter("always", LozengeWarning)
        warnings.showwarning = show
        yield


def run(words: list[str]) -> int:
    """Run one command line, and give its exit status."""
    if words == ["--version"]:
        print(f"lozenge {__version__}")
        return 0
    # Imported here, so that a Ctrl-C during start-up is already caught.
    from lozenge.cli.commands.table import LOZENGE
    from lozenge.cli.parser import dispatch

    with _warnings_as_notes():
        try:
            return dispatch(LOZENGE, "lozenge", words)
        except LozengeError as error:
            print(f"lozenge: {error}", file=sys.stderr)
        except MemoryError:
            print("lozenge: out of memory; use a smaller region", file=sys.stderr)
    return 2


def _write_as_in_files() -> None:
    """UTF-8 with \\n, whatever the console's encoding, so that `> FILE` and `-o FILE` agree."""
    for stream in (sys.__stdout__, sys.__stderr__):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def _run_to_the_end(words: list[str]) -> int:
    """As `run`, with the output flushed, and no traceback for Ctrl-C or a closed pipe."""
    _write_as_in_files()
    status = 0
    try:
        status = run(words)
        sys.stdout.flush()
    except KeyboardInterrupt:
        status = INTERRUPTED
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            print(f"lozenge: {error}", file=sys.stderr)
            status = 2
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # nothing more to flush
    return status


def main() -> None:
    words = sys.argv[1:]
    _write_as_in_files()  # this also flushes, so that a fork repeats nothing
    name = words[0].lower() if words else ""
    if name in _WITH_THEIR_OWN_WORKERS or not can_supervise():
        sys.exit(_run_to_the_end(words))
    sys.exit(supervised(_run_to_the_end, words, f"lozenge {name}"))
