"""Worker processes, and running a function over many inputs on them.

A worker is a new interpreter that talks in pickles over its standard streams. It is not a fork,
which would inherit the locks of FLINT's threads and deadlock. Nor is it started by
`multiprocessing`, which runs the user's script again and so needs a `__main__` guard.

An interpreter may print as it starts, as from a sitecustomize or a .pth file. So the answers begin
only after the line _READY, and what comes before it is passed on to standard error.
"""

import os
import pickle
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Protocol, TypeVar, TypeVarTuple

from lozenge.base.lifetime import Watchdog, cause_of_death, serve_parent, start_python

In = TypeVar("In")
Out = TypeVar("Out")
Arguments = TypeVarTuple("Arguments")

_AHEAD = 256  # inputs in flight, so that one slow input does not idle the other workers
_POLL_SECONDS = 0.1
_READY = b"\0lozenge worker ready\n"


class WorkerLost(Exception):
    """A worker ended before it answered. The message says how."""


def serve(parent: int) -> None:
    """A worker's whole life: call each function that arrives, and send back what comes of it."""
    serve_parent(parent)
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # so that nothing printed can mix with the answers
    answers.write(_READY)
    answers.flush()
    while True:
        try:
            function, arguments = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        outcome: tuple[object, Exception | None]
        try:
            outcome = function(*arguments), None
        except Exception as error:
            outcome = None, error
        pickle.dump(outcome, answers)
        answers.flush()


class Worker:
    """A worker process. It ends when ours does; on Linux, when the thread that started it does."""

    def __init__(self) -> None:
        self._process = start_python(__name__, "serve", piped=True)
        self._watchdog = Watchdog(self._process.pid)
        self._ready = False

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def _wait_until_ready(self) -> None:
        assert self._process.stdout
        while not self._ready:
            line = self._process.stdout.readline()
            if not line:
                raise EOFError
            self._ready = line.endswith(_READY)
            if printed := line.removesuffix(_READY):
                with suppress(OSError):
                    os.write(2, printed)

    def _wait_for_end(self) -> int:
        status = self._process.wait()
        self._watchdog.dismiss()
        return status

    def call(self, function: Callable[[*Arguments], Out], *arguments: *Arguments) -> Out:
        """Call a module-level function in the worker, and wait for its result."""
        questions, answers = self._process.stdin, self._process.stdout
        assert questions and answers
        try:
            self._wait_until_ready()
            pickle.dump((function, arguments), questions)
            questions.flush()
            outcome: tuple[Out, Exception | None] = pickle.load(answers)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            raise WorkerLost(cause_of_death(self._wait_for_end())) from None
        result, error = outcome
        if error is not None:
            raise error
        return result

    def kill(self) -> None:
        self._process.kill()
        self._wait_for_end()
        for stream in (self._process.stdin, self._process.stdout):
            with suppress(OSError):
                assert stream
                stream.close()


class _Future(Protocol):
    def done(self) -> bool: ...


AFuture = TypeVar("AFuture", bound=_Future)


def in_order(submit: Callable[[In], AFuture], inputs: Iterable[In]) -> Iterator[tuple[In, AFuture]]:
    """Each input with its future. Inputs are submitted some way ahead of the one being yielded."""
    pending: deque[tuple[In, AFuture]] = deque()
    for item in inputs:
        pending.append((item, submit(item)))
        while pending and (len(pending) >= _AHEAD or pending[0][1].done()):
            yield pending.popleft()
    yield from pending


def on_cores(
    function: Callable[[In], Out], inputs: Iterable[In], jobs: int, lost: Callable[[In, str], Out]
) -> Generator[Out, None, None]:
    """The results in order. An input that kills its worker gets `lost(input, how)` instead."""
    workers: dict[int, Worker] = {}  # by the thread that waits on each
    starting, closed = threading.Lock(), threading.Event()

    def run(item: In) -> Out:
        thread = threading.get_ident()
        with starting:
            if closed.is_set():
                raise WorkerLost("was not started")
            if thread in workers and not workers[thread].alive:
                workers.pop(thread).kill()
            if thread not in workers:
                workers[thread] = Worker()
        try:
            return workers[thread].call(function, item)
        except WorkerLost as how:
            return lost(item, str(how))

    threads = ThreadPoolExecutor(jobs)
    try:
        for _, future in in_order(lambda item: threads.submit(run, item), inputs):
            while not wait([future], _POLL_SECONDS).done:
                pass  # a Ctrl-C that lands on another thread does not wake an endless wait
            yield future.result()
    finally:
        with starting:
            closed.set()
        for worker in workers.values():
            worker.kill()
        threads.shutdown(cancel_futures=True)
