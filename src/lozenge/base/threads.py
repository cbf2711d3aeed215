"""Sharing compiled work among threads. No result depends on how many there are."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from typing import TypeVar

from lozenge.base.errors import LozengeError, brief

In = TypeVar("In")
Out = TypeVar("Out")

_MOST_BY_DEFAULT = 8
_one_thread = ContextVar("one_thread", default=False)


def local_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def threads() -> int:
    """How many threads to use."""
    given = os.environ.get("LOZENGE_THREADS", "").strip()
    if given and not (given.isdecimal() and len(given) < 4 and int(given)):
        raise LozengeError(f"LOZENGE_THREADS is {brief(given)}; set it to a number from 1 to 999")
    if _one_thread.get():
        return 1
    return int(given) if given else min(local_cores(), _MOST_BY_DEFAULT)


@contextmanager
def one_thread() -> Iterator[None]:
    """For work that already has one process on each core."""
    token = _one_thread.set(True)
    try:
        yield
    finally:
        _one_thread.reset(token)


@lru_cache(maxsize=1)
def _pool(size: int, _process: int) -> ThreadPoolExecutor:
    """Kept, as starting a thread can take milliseconds. A forked process needs its own."""
    return ThreadPoolExecutor(size)


def in_threads(work: Callable[[In], Out], inputs: Sequence[In]) -> Iterator[Out]:
    """The results in order. Each input should be brief work, as Ctrl-C waits for those begun."""
    if min(threads(), len(inputs)) < 2:
        return map(work, inputs)
    return _pool(threads(), os.getpid()).map(work, inputs)
