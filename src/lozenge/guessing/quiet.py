"""Keeping what compiled code prints out of standard output. SciPy's HiGHS prints there unasked."""

import ctypes
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

_STDOUT, _STDERR = 1, 2
_one_at_a_time = threading.RLock()  # the descriptors belong to the whole process


def _flush_c_streams() -> None:
    with suppress(OSError, AttributeError):
        ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)


@contextmanager
def quiet_stdout() -> Iterator[None]:
    """What is printed inside is dropped.

    If other threads run, it goes to standard error instead, so that none of their output is lost.
    """
    with _one_at_a_time, ExitStack() as undo:
        with suppress(OSError):  # a windowed program may have no standard streams
            saved = os.dup(_STDOUT)
            undo.callback(os.close, saved)
            alone = threading.active_count() == 1
            sink = os.open(os.devnull, os.O_WRONLY) if alone else os.dup(_STDERR)
            undo.callback(os.close, sink)
            _flush_c_streams()
            undo.callback(os.dup2, saved, _STDOUT)
            undo.callback(_flush_c_streams)
            os.dup2(sink, _STDOUT)
        yield
