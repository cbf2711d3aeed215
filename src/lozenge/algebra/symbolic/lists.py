"""What a formula may say of a list parameter: its length, its ends, and runs over its entries."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

Lists = Mapping[str, Sequence[int]]
"""The entries of each list parameter."""


def length_name(name: str) -> str:
    """In an Expression the length of a list is a parameter with this name, and so is each end."""
    return f"len({name})"


def first_name(name: str) -> str:
    return f"{name}[0]"


def last_name(name: str) -> str:
    return f"{name}[-1]"


def measure_in(name: str) -> tuple[str, str] | None:
    """The list that such a name is about, and "len", "min" or "max". None for any other name."""
    if found := re.fullmatch(r"len\((\w+)\)", name):
        return found[1], "len"
    if found := re.fullmatch(r"(\w+)\[(0|-1)\]", name):
        return found[1], "min" if found[2] == "0" else "max"
    return None


def measures_of(name: str, entries: Sequence[int]) -> dict[str, int]:
    """Its length and its ends. As in the paper, the ends of an empty list are 0."""
    first, last = (entries[0], entries[-1]) if entries else (0, 0)
    return {length_name(name): len(entries), first_name(name): first, last_name(name): last}


@dataclass(frozen=True, order=True)
class Sublist:
    """The entries of a list from the place `start` on, in steps of `step`."""

    name: str
    start: int = 0
    step: int = 1
    omits_last: bool = False
    """Whether the last entry of the whole list is left out."""

    def places(self, length: int) -> range:
        return range(self.start, length - self.omits_last, self.step)

    def entries(self, lists: Lists) -> list[int]:
        whole = lists[self.name]
        return [whole[place] for place in self.places(len(whole))]

    def __str__(self) -> str:
        """As notation and Python write it."""
        if self == Sublist(self.name):
            return self.name
        step = f":{self.step}" if self.step > 1 else ""
        return f"{self.name}[{self.start or ''}:{-1 if self.omits_last else ''}{step}]"


@dataclass(frozen=True)
class Run:
    """A letter that takes each of these entries in turn."""

    letter: str
    over: Sublist


@dataclass(frozen=True)
class Vandermonde:
    """V of these lists together: the product of the distances between all their entries."""

    lists: tuple[Sublist, ...]
