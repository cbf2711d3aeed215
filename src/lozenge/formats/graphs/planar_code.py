"""The planar code of Brinkmann and McKay's plantri, binary or ASCII.

A binary graph is its number of vertices, and then each vertex's neighbours, counted from 1 and
ended by 0. Each number is a byte; or two bytes, if the graph starts with a zero byte. In ASCII a
graph is a line such as `4 bcd,adc,abd,acb`.
"""

import re
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from functools import partial

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LozengeError, brief, located
from lozenge.formats.text.source import Evidence, Source
from lozenge.graphs.edges import Triple, one_sided, paired_off
from lozenge.graphs.planar import PlanarGraph, from_triples

_HEADER = re.compile(rb">>planar_code(?: (le|be))?<<")
_ASCII = re.compile(r"([0-9]{1,3}) +([a-\x7f,]+)")
_CUT_OFF = "the last graph stops early, so the file is cut off; save it again"

_Reader = Callable[[], PlanarGraph]


def _ascii_lists(line: str) -> list[str] | None:
    found = _ASCII.fullmatch(line.strip())
    lists = found[2].split(",") if found else []
    return lists if found and len(lists) == int(found[1]) > 1 else None


def evidence(source: Source) -> Evidence:
    if _HEADER.match(source.data):
        return Evidence.SIGNATURE
    lists = _ascii_lists(source.head[source.start :].partition("\n")[0])
    is_code = lists and all(ord(end) < ord("a") + len(lists) for end in "".join(lists))
    return Evidence.SIGNATURE if is_code else Evidence.NONE


def _graph(arcs: list[Triple], vertices: list[Hashable]) -> PlanarGraph:
    if odd := one_sided(arcs):
        u, v = map(brief, odd[:2])
        raise LozengeError(f"vertex {u} lists {v}, which does not list it; save the graph again")
    return from_triples(paired_off(arcs), vertices)


def _from_ascii(number: int, line: str) -> PlanarGraph:
    with located(f"line {number}"):
        lists = _ascii_lists(line)
        if lists is None:
            raise LozengeError("expected a graph such as 4 bcd,adc,abd,acb; mend it")
        names = [chr(ord("a") + i) for i in range(len(lists))]
        arcs: list[Triple] = [(u, v, 1) for u, ends in zip(names, lists, strict=True) for v in ends]
        return _graph(arcs, list(names))


def _from_numbers(numbers: Array) -> PlanarGraph:
    """From the lists of neighbours, each ended by 0."""
    is_end = numbers == 0
    tails = (np.cumsum(is_end) + 1)[~is_end].tolist()
    arcs: list[Triple] = [(u, v, 1) for u, v in zip(tails, numbers[~is_end].tolist(), strict=True)]
    return _graph(arcs, list(range(1, int(is_end.sum()) + 1)))


def _wide_lists(data: bytes, at: int, byte_order: str) -> Array:
    """The lists of the graph whose numbers of two bytes start here."""
    numbers = np.frombuffer(data, f"{byte_order}u2", (len(data) - at) // 2, at)
    order = int(numbers[0]) if len(numbers) else 0
    # Most graphs end within the 7n numbers of a simple planar one.
    for lists in (numbers[1 : 7 * order + 1], numbers[1:]):
        ends = np.flatnonzero(lists == 0)
        if 0 < order <= len(ends) and lists[: ends[order - 1]].max(initial=0) <= order:
            return lists[: ends[order - 1] + 1]
    raise LozengeError(_CUT_OFF)


def _binary_lists(data: bytes, at: int, byte_order: str) -> Iterator[Array]:
    while at < len(data):
        if data[at] == 0:
            lists = _wide_lists(data, at + 1, byte_order)
            at += 3 + 2 * len(lists)
        else:
            found = re.compile(rb"(?:[^\0]*+\0){%d}" % data[at]).match(data, at + 1)
            if found is None:
                raise LozengeError(_CUT_OFF)
            lists = np.frombuffer(found[0], np.uint8)
            at = found.end()
        yield lists


def _binary(source: Source) -> list[_Reader]:
    """A header may give the order of the bytes. If it does not, only one order makes sense."""
    header = _HEADER.match(source.data)
    start, stated = (header.end(), header[1]) if header else (0, None)
    source.check_size(len(source.data) / 20)

    def with_order(byte_order: str) -> list[_Reader]:
        found = _binary_lists(source.data, start, byte_order)
        return [partial(_from_numbers, lists) for lists in found]

    if stated is None:
        with suppress(LozengeError):
            return with_order(">")
    return with_order(">" if stated == b"be" else "<")


def graphs(source: Source) -> list[_Reader]:
    if _HEADER.match(source.data) or not _ASCII.match(source.head, source.start):
        found = _binary(source)
    else:
        found = [
            partial(_from_ascii, number, line)
            for number, line in enumerate(source.lines(), 1)
            if line.strip() and not line.strip().startswith(("#", "%"))
        ]
    if not found:
        raise LozengeError("there is a header and no graph; save it again")
    return found
