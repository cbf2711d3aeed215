"""Worker processes. A request that its page has given up on ends its worker, however busy."""

import asyncio
import time
import warnings
from collections.abc import Awaitable, Callable
from contextlib import suppress

from lozenge.base.errors import LozengeError, LozengeWarning
from lozenge.base.limits import advising_only
from lozenge.base.workers import Worker, WorkerLost

Answer = tuple[int, dict[str, object]]
"""An HTTP status and a JSON body."""

_CANCELLED: Answer = 499, {"error": "cancelled"}
_OR_THE_COMMAND = ", or use the lozenge command"
_MOST_WORKERS = 4
_GRACE_SECONDS = 0.7  # abandoned work may finish within this, which saves starting a new worker


def _answer(action: str, body: bytes) -> Answer:
    """This runs in a worker, so the server itself imports no mathematics."""
    from pydantic import ValidationError

    from lozenge.web.actions import perform

    with warnings.catch_warnings(record=True) as caught, advising_only((), _OR_THE_COMMAND):
        warnings.simplefilter("always", LozengeWarning)
        try:
            status, answer = 200, perform(action, body)
        except LozengeError as error:
            status, answer = 400, {"error": str(error)}
        except ValidationError as error:
            fault = error.errors()[0]
            place = ".".join(map(str, fault["loc"])) or "request"
            status, answer = 400, {"error": f"{place}: {fault['msg']}"}
    notes = [str(w.message) for w in caught if w.category is LozengeWarning]
    return status, {**answer, "notes": list(dict.fromkeys(notes))}


def _ask(worker: Worker, action: str, body: bytes) -> Answer | None:
    """None if the worker ends before it answers."""
    with suppress(WorkerLost, MemoryError):
        return worker.call(_answer, action, body)
    return None


class Pool:
    def __init__(self) -> None:
        self._idle = [Worker(), Worker()]
        self._all = set(self._idle)
        self._room = asyncio.Semaphore(_MOST_WORKERS)

    async def run(
        self, action: str, body: bytes, abandoned: Callable[[], Awaitable[bool]]
    ) -> Answer:
        async with self._room:
            if await abandoned():
                return _CANCELLED
            worker = self._idle.pop() if self._idle else Worker()
            self._all.add(worker)
            asking = asyncio.ensure_future(asyncio.to_thread(_ask, worker, action, body))
            answer, deadline = None, time.monotonic() + _GRACE_SECONDS
            try:
                while not asking.done():
                    if time.monotonic() > deadline and await abandoned():
                        return _CANCELLED
                    await asyncio.wait([asking], timeout=0.05)
                answer = asking.result()
            finally:
                if answer is None:
                    worker.kill()
                    self._all.discard(worker)
                else:
                    self._idle.append(worker)
            return answer or (500, {"error": "the work stopped unexpectedly; try a smaller region"})

    def close(self) -> None:
        for worker in self._all:
            worker.kill()
