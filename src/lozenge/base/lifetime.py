"""Starting a child process, and tying its life to that of its parent.

A child cannot watch for its parent's death itself: none of its threads runs during a call into
FLINT. So something outside must end it. On Linux the kernel does. Elsewhere a `Watchdog` does.
"""

import os
import signal
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from subprocess import Popen

_PR_SET_PDEATHSIG = 1  # from Linux's prctl.h

# With fork turned off, Linux does as Windows does, so that way can be tested.
_KERNEL_ENDS_ORPHANS = sys.platform == "linux" and hasattr(os, "fork")

_WATCHDOG = """
import os, sys
if not os.read(0, 1):
    try:
        os.kill(int(sys.argv[1]), 9)
    except OSError:
        pass
"""


def serve_parent(parent: int) -> None:
    """Call this in a child. It then leaves Ctrl-C to its parent, and ends when that does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if _KERNEL_ENDS_ORPHANS:
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() != parent:
            os._exit(1)


@contextmanager
def signals_held_back(numbers: Iterable[int]) -> Iterator[None]:
    """Delay these signals until the block ends, if the system can. A child inherits the delay."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, numbers)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _ignore_ctrl_c_flag() -> int:
    """The flag that makes a new process on Windows ignore Ctrl-C; 0 on other systems."""
    import subprocess

    return getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)


def start_python(module: str, function: str, *arguments: str, piped: bool) -> "Popen[bytes]":
    """A new interpreter that calls this function with our process id and these arguments.

    It imports from where we do, and Ctrl-C cannot hit it while it starts. Its standard input and
    output are pipes if `piped`. Otherwise it shares ours, and whatever else is inheritable.
    """
    import subprocess

    script = (
        f"import sys; sys.path[:] = {list(map(str, sys.path))!a}; "
        f"from {module} import {function}; {function}({os.getpid()}, *sys.argv[1:])"
    )
    stream = subprocess.PIPE if piped else None
    with signals_held_back([signal.SIGINT]):
        return subprocess.Popen(
            [sys.executable, "-c", script, *arguments],
            stdin=stream,
            stdout=stream,
            close_fds=piped,
            creationflags=_ignore_ctrl_c_flag(),
        )


class Watchdog:
    """Kills a child of ours if we end first, however we end. On Linux it has nothing to do.

    It is a small process that reads a pipe from us. Every system closes that pipe when we die.
    """

    def __init__(self, child: int) -> None:
        self._process: Popen[bytes] | None = None
        if not _KERNEL_ENDS_ORPHANS:
            import subprocess

            self._process = subprocess.Popen(
                [sys.executable, "-I", "-S", "-c", _WATCHDOG, str(child)],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
                creationflags=_ignore_ctrl_c_flag(),
            )

    def dismiss(self) -> None:
        """Call this when the child has ended, as its id may then go to another process."""
        process, self._process = self._process, None
        if process:
            with suppress(OSError):
                process.communicate(b".")


def cause_of_death(status: int) -> str:
    """Words for the exit status of a child that gave no answer; negative for a signal."""
    if status >= 0:
        return f"ended with status {status}"
    if -status == getattr(signal, "SIGKILL", None):
        return "was killed, perhaps for lack of memory"
    return f"was ended by signal {-status} ({signal.strsignal(-status)})"
