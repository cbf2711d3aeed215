"""Running a function over many inputs on a Dask cluster, and explaining its failures."""

import logging
import pickle
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import partial
from typing import TYPE_CHECKING
from weakref import WeakSet

from lozenge.base.errors import LozengeError, require_extra
from lozenge.base.version import __version__
from lozenge.base.workers import In, Out, in_order

if TYPE_CHECKING:
    from distributed import Client, Future

PATIENCE = 10.0
"""Seconds to wait for a scheduler to answer, and for a cluster with no workers to get one."""

_RESUME = "run the same command again, which resumes an output file"


def _versioned_task() -> Callable[..., tuple[str | None, object]]:
    """A task that gives its worker's version, and runs a pickled call only if that is ours.

    It is a nested function so that Dask sends its code, not its name: the worker may have another
    release, or none.
    """
    ours = __version__

    def task(call: bytes | None = None) -> tuple[str | None, object]:
        import importlib
        import pickle

        try:
            theirs = importlib.import_module("lozenge").__version__
        except ImportError:
            return None, None
        if theirs != ours or call is None:
            return theirs, None
        function, item = pickle.loads(call)
        return theirs, function(item)

    return task


def _check_version(theirs: str | None, worker: str) -> None:
    if theirs != __version__:
        has = f"has lozenge {theirs}" if theirs else "does not have lozenge"
        raise LozengeError(
            f"{worker} {has}, and this is version {__version__}; install this version on every "
            "worker, and restart them"
        )


@contextmanager
def _connected(address: str) -> Iterator["Client"]:
    """A client. Dask's own log is held back meanwhile, as it tells of failures in tracebacks."""
    from distributed import Client

    levels = {
        log: log.level for log in map(logging.getLogger, ("distributed", "distributed.client"))
    }
    for log in levels:
        log.setLevel(logging.CRITICAL)
    try:
        try:
            client = Client(address, timeout=PATIENCE, set_as_default=False)
        except (OSError, ValueError) as error:
            raise LozengeError(
                f"cannot reach a Dask scheduler at {address} ({error}); start one with "
                "dask scheduler"
            ) from None
        try:
            yield client
        finally:
            with suppress(OSError):  # a lost scheduler cannot say goodbye
                client.close(timeout=0.4)
    finally:
        for log, level in levels.items():
            log.setLevel(level)


def _wait(client: "Client", address: str, ready: Callable[[], bool]) -> None:
    """Poll `ready` until it is true. Give up if the cluster stays without a worker."""
    deadline = time.monotonic() + PATIENCE
    while not ready():
        if client.status != "running":
            raise ConnectionError
        if client.nthreads():
            deadline = time.monotonic() + PATIENCE
        elif time.monotonic() > deadline:
            raise LozengeError(
                f"the cluster at {address} has no workers; start some with  dask worker "
                f"{address} --nthreads 1,  and {_RESUME}"
            )
        else:
            time.sleep(0.1)


def _is_done(future: "Future") -> bool:
    """Whether it has finished, after waiting a moment for it."""
    with suppress(TimeoutError):
        future.exception(timeout=0.5)
    return bool(future.done())


def on_cluster(
    function: Callable[[In], Out],
    inputs: Iterable[In],
    address: str,
    lost: Callable[[In, str], Out],
) -> Generator[Out, None, None]:
    """As `on_cores`. Dask gives the work of a lost worker to another, a few times over."""
    require_extra("cluster", "distributed")
    from distributed import KilledWorker

    task = _versioned_task()
    with _connected(address) as client:
        submitted: WeakSet[Future] = WeakSet()

        def submit(item: In) -> "Future":
            future = client.submit(task, pickle.dumps((function, item)), pure=False)
            submitted.add(future)
            return future

        def wait_for(future: "Future") -> None:
            _wait(client, address, partial(_is_done, future))

        def retry_alone(item: In) -> "Future":
            """Dask blames all the inputs that a dead worker held, so each gets a try by itself."""
            for other in list(submitted):
                wait_for(other)
            future = submit(item)
            wait_for(future)
            return future

        try:
            _wait(client, address, lambda: bool(client.nthreads()))
            for worker, (version, _) in client.run(task).items():
                _check_version(version, f"the worker {worker}")
            for item, future in in_order(submit, inputs):
                wait_for(future)
                if isinstance(future.exception(), KilledWorker):
                    future = retry_alone(item)
                try:
                    version, result = future.result()
                except KilledWorker:
                    yield lost(item, "died each time that the cluster tried it")
                else:
                    _check_version(version, "a worker that joined later")
                    yield result
        except LozengeError:
            raise
        except Exception as error:  # whatever the cluster raises, the rows so far are safe
            if client.status != "running" or isinstance(error, OSError | CancelledError):
                raise LozengeError(
                    f"the scheduler at {address} was lost; restart it, and {_RESUME}"
                ) from None
            raise LozengeError(
                f"the cluster failed ({type(error).__name__}: {error}); mend that, and {_RESUME}"
            ) from None
