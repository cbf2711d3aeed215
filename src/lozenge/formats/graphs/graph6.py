"""McKay's graph6 and sparse6, with a graph on each line. NetworkX decodes them."""

import re
from collections.abc import Callable
from functools import partial

from lozenge.base.errors import LozengeError
from lozenge.formats.regions.vax_grid import LETTERS
from lozenge.formats.text.source import Evidence, Source
from lozenge.graphs.planar import PlanarGraph, from_triples

_HEADER = re.compile(">>(?:graph6|sparse6)<<")
_LINE = re.compile(":?[?-~]+")
_FIRST = ord("?")  # the character that stands for six zero bits


def _order_and_rest(code: str) -> tuple[int, int]:
    """The number of vertices, and of the characters after it."""
    if code.startswith("~~"):
        start, end = 2, 8
    elif code.startswith("~"):
        start, end = 1, 4
    else:
        start, end = 0, 1
    order = 0
    for character in code[start:end]:
        order = 64 * order + ord(character) - _FIRST
    return order, len(code) - end


def _fault(line: str) -> str | None:
    if not _LINE.fullmatch(line):
        return "it is neither graph6 nor sparse6; save it again"
    order, rest = _order_and_rest(line.lstrip(":"))
    is_sparse = line.startswith(":")
    needed = 0 if is_sparse else (_pairs(order) + 5) // 6  # six bits to a character
    if rest < needed or (rest > needed and not is_sparse):
        return f"{order} vertices need {needed} more characters, not {rest}; save it again"
    return None


def _lines(lines: list[str]) -> list[tuple[int, str]]:
    bare = (_HEADER.sub("", line.strip(), 1) for line in lines)
    return [(number, line) for number, line in enumerate(bare, 1) if line]


def evidence(source: Source) -> Evidence:
    if _HEADER.match(source.head, source.start):
        return Evidence.SIGNATURE
    lines = [line for _, line in _lines(source.head.split("\n"))]
    if len(lines) == 1 and len(source.head) < len(source.text):
        lines = [source.text[source.start :].partition("\n")[0].strip()]
    marks = set("".join(lines)[: len(source.head)])
    # A row of a board, or of a picture, has the right length by chance now and then.
    if len(marks) < 2 or marks <= set(LETTERS + LETTERS.lower()) or _fault(lines[0]):
        return Evidence.NONE
    faulty = sum(1 for line in lines if _fault(line))
    if len(lines) > 1 and 2 * faulty >= len(lines):
        return Evidence.NONE
    return Evidence.SIGNATURE


def _graph(source: Source, number: int, line: str) -> PlanarGraph:
    import networkx

    is_sparse = line.startswith(":")
    order, rest = _order_and_rest(line.lstrip(":"))
    edges = 6 * rest / (order.bit_length() + 1) if is_sparse else rest
    source.check_size(max(edges * 1.5, order))
    padding = -_pairs(order) % 6
    if not is_sparse and rest and (ord(line[-1]) - _FIRST) % 2**padding:
        raise LozengeError(
            f"line {number}: its last bits are not 0, as those of graph6 are; save it again"
        )
    decode = networkx.from_sparse6_bytes if is_sparse else networkx.from_graph6_bytes
    return from_triples(((u, v, 1) for u, v in decode(line.encode()).edges()), range(order))


def _pairs(order: int) -> int:
    return order * (order - 1) // 2


def graphs(source: Source) -> list[Callable[[], PlanarGraph]]:
    lines = _lines(source.lines())
    if not lines:
        raise LozengeError("there is a header and no graph; save it again")
    for number, line in lines:
        if fault := _fault(line):
            raise LozengeError(f"line {number}: {fault}")
    return [partial(_graph, source, number, line) for number, line in lines]
