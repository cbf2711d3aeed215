"""The deadline of a guess, and a worker process for work that cannot be interrupted."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from typing import TypeVar

from lozenge.base.errors import LozengeError
from lozenge.base.progress import Step
from lozenge.base.workers import Worker, WorkerLost

Out = TypeVar("Out")

_POOR_ESTIMATE = 8  # work may take this many times its estimate, on a slow or a busy machine
_GRACE = 0.5  # seconds by which work in this process may pass the deadline
_BETWEEN_LOOKS = 0.1  # seconds


class OutOfTime(Exception):
    """The deadline has passed, or the next step would pass it."""


@dataclass(frozen=True)
class Clock:
    """`seconds` is the whole timeout, and `step` reports progress."""

    seconds: float
    deadline: float
    step: Step
    _workers: list[Worker] = field(default_factory=list, compare=False)
    """At most one, started when it is first needed."""

    @property
    def left(self) -> float:
        return self.deadline - time.monotonic()

    def check(self, needed: float = 0) -> None:
        """Stop the search unless this many seconds are left."""
        if needed > self.left:
            raise OutOfTime

    def may_overrun(self, estimate: float) -> bool:
        return _POOR_ESTIMATE * estimate > max(self.left, 0) + _GRACE

    def run_apart(self, work: Callable[[], Out]) -> Out:
        """In a worker process that is stopped at the deadline. `pickle` must be able to send it."""
        self.check()
        if not self._workers:
            self._workers.append(Worker())
        with ThreadPoolExecutor(1) as waiting:
            answer = waiting.submit(self._workers[0].call, work)
            try:
                while not wait([answer], _BETWEEN_LOOKS).done:
                    self.check()
            except BaseException:
                self.close()
                raise
        try:
            return answer.result()
        except WorkerLost as how:
            raise LozengeError(f"the search {how}; use a smaller family") from None

    def close(self) -> None:
        while self._workers:
            self._workers.pop().kill()
