"""The limits on size, time and memory. docs/reference/limits.md lists them for users."""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from lozenge.base.errors import LimitError, brief, integer
from lozenge.base.memory import physical_memory
from lozenge.base.progress import watcher
from lozenge.base.words import duration

MAX_SIDE = 10**6
MAX_COORDINATE = 10**8
MAX_TRIANGLES = 5 * 10**7  # listed one by one; runs of triangles have no such limit
MAX_SECONDS = 600.0
MAX_BYTES = 4e9

_OR_FORCE = ", or pass --force (force=True in Python)"
_ASSUMED_MEMORY = 8e9  # bytes, on a machine that does not say how much it has
_WORTH_ANNOUNCING = 0.2  # seconds; such work may take a second, as estimates can be off

_forced: ContextVar[bool | None] = ContextVar("forced", default=None)
"""None during work that has no force option."""


@dataclass(frozen=True)
class _Advice:
    """What a refusal may advise."""

    flags: Collection[str] | None
    """Those that the user can pass. None stands for all, as in a call from Python."""
    offers_force: bool
    otherwise: str = ""
    """How a refusal ends where force is not offered."""

    def cure(self, proposed: str) -> str:
        """The proposed cure, unless it names a flag that the user cannot pass."""
        named = set(re.findall("--[a-z]+", proposed))
        if self.flags is None or named <= set(self.flags):
            return proposed
        return "use a smaller region"

    @property
    def last_resort(self) -> str:
        return _OR_FORCE if self.offers_force else self.otherwise


_advice: ContextVar[_Advice | None] = ContextVar("advice", default=None)
"""None in a call from Python."""


@contextmanager
def forcing(force: bool) -> Iterator[None]:
    """Do some work that has a force option. If it is on, no estimate inside the block refuses."""
    token = _forced.set(bool(force or _forced.get()))
    try:
        yield
    finally:
        _forced.reset(token)


@contextmanager
def advising_only(flags: Collection[str], otherwise: str = "") -> Iterator[None]:
    """Work for a command or the page, whose refusals must name no flag but these.

    If --force is not among them, a refusal ends with `otherwise`.
    """
    token = _advice.set(_Advice(flags, "--force" in flags, otherwise))
    try:
        yield
    finally:
        _advice.reset(token)


def length(value: object, name: str, minimum: int = 0) -> int:
    """A side, label or height: a whole number from `minimum` to MAX_SIDE."""
    number = integer(value, name, minimum)
    if number > MAX_SIDE:
        raise LimitError(
            f"{name} = {brief(number)} is past the limit of {MAX_SIDE:,} on lengths; "
            "use a smaller value"
        )
    return number


def coordinate(value: object, name: str) -> int:
    """A lattice coordinate within MAX_COORDINATE of the origin."""
    number = integer(value, name)
    if abs(number) > MAX_COORDINATE:
        raise LimitError(
            f"{name} = {brief(number)} is past the limit of {MAX_COORDINATE:,} on coordinates; "
            "move the region nearer to the origin"
        )
    return number


@dataclass(frozen=True)
class Cost:
    """A rough estimate, made before the work, for the machine of docs/reference/benchmarks.md."""

    seconds: float
    memory: float = 0.0

    def __add__(self, other: "Cost") -> "Cost":
        return Cost(self.seconds + other.seconds, max(self.memory, other.memory))

    @property
    def within_limits(self) -> bool:
        return self.seconds <= MAX_SECONDS and self.memory <= MAX_BYTES

    def check(self, work: str, cure: str) -> None:
        """Refuse `work` if it is past the limits. Force lifts all but the machine's memory.

        Otherwise the work is about to start, and is announced to whoever watches. See `forcing`.
        """
        known = physical_memory()
        fits = self.memory <= (known or _ASSUMED_MEMORY)
        if fits and (self.within_limits or _forced.get()):
            if self.seconds >= _WORTH_ANNOUNCING:
                watcher.get().stage(work, self.seconds)
            return
        advice = _advice.get() or _Advice(None, offers_force=_forced.get() is not None)
        cure = advice.cure(cure)
        memory_limit = f"past the limit of {MAX_BYTES / 1e9:.0f} GB"
        if not fits:
            assumed = f"the {_ASSUMED_MEMORY / 1e9:.0f} GB assumed when a machine's size is unknown"
            excess = f"more than {'this machine has' if known else assumed}"
            if self.memory > MAX_BYTES:
                need = f"{self.memory / 1e9:,.0f} GB, {memory_limit} and {excess}"
            else:
                need = f"{self.memory / 1e9:.1f} GB, {excess}"
            in_vain = ", so --force cannot help" if advice.offers_force else ""
            raise LimitError(f"{work} needs about {need}{in_vain}; {cure}")
        if self.seconds > MAX_SECONDS:
            need = f"{duration(self.seconds)}, past the limit of {duration(MAX_SECONDS)}"
        else:
            need = f"{self.memory / 1e9:.1f} GB, {memory_limit}"
        raise LimitError(f"{work} needs an estimated {need}; {cure}{advice.last_resort}")
