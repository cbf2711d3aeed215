"""Loading and saving. A file's content, not its name, gives its format."""

import os
from pathlib import Path
from typing import Literal, overload

from lozenge.base.errors import LozengeError, brief, choice, integer, located
from lozenge.base.files import FileName, check_ending, write_whole
from lozenge.base.limits import forcing
from lozenge.base.words import plural
from lozenge.formats.known import Content, Readers
from lozenge.formats.reading import readers
from lozenge.formats.text.decoding import read_file
from lozenge.formats.writing import FORMATS, dumps
from lozenge.graphs.planar import PlanarGraph
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.subjects import Tileable, Tiled
from lozenge.partitions.partition import PlanePartition

_GraphFormat = Literal[
    "edges",
    "sized-edges",
    "neighbours",
    "adjacency",
    "graph6",
    "dimacs",
    "matrix-market",
    "planar-code",
]


def pick(found: Readers, index: int | None) -> Content:
    """Read the one thing, or the one with this index."""
    if index is None and len(found) > 1:
        raise LozengeError(
            f"it holds {len(found):,} things, not one region or tiling; choose one with --index "
            f"(index= in Python), from 0 to {len(found) - 1}"
        )
    place = 0 if index is None else integer(index, "the index")
    if not -len(found) <= place < len(found):
        raise LozengeError(
            f"there is no index {brief(place)}: it holds {plural(len(found), 'thing')}; "
            f"choose from 0 to {len(found) - 1}"
        )
    return found[place]()


def loads(
    data: bytes, index: int | None = None, *, format: str | None = None, cell: str | None = None
) -> Content:
    """What the bytes of a file hold."""
    return pick(readers(data, format, cell), index)


@overload
def load(
    path: FileName, index: int | None = None, *, format: _GraphFormat, force: bool = False
) -> PlanarGraph: ...
@overload
def load(
    path: FileName, index: int | None = None, *, format: Literal["partition"], force: bool = False
) -> PlanePartition: ...
@overload
def load(
    path: FileName,
    index: int | None = None,
    *,
    format: Literal["board"],
    cell: str | None = None,
    force: bool = False,
) -> Cells: ...
@overload
def load(
    path: FileName,
    index: int | None = None,
    *,
    format: str | None = None,
    cell: str | None = None,
    force: bool = False,
) -> Content: ...
def load(
    path: FileName,
    index: int | None = None,
    *,
    format: str | None = None,
    cell: str | None = None,
    force: bool = False,
) -> Content:
    """Read a region, a graph, a tiling or a plane partition from a file in any known format.

    The content tells the format, and a LozengeWarning names any other that fits. `format` settles
    it: "json", "vax", "ultimate", "notation", "graph", "edges", "sized-edges", "neighbours",
    "adjacency", "partition", "board", "graph6", "dimacs", "matrix-market" or "planar-code".
    `cell` is the symbol that marks the squares of a board. In a file of many, `index` chooses one,
    counting from 0. `force` lifts the limits on cost.
    """
    if not isinstance(path, str | bytes | os.PathLike):
        raise LozengeError(f"expected the name of a file, not {brief(path)}")
    with located(os.fsdecode(path)), forcing(force):
        return loads(read_file(path), index, format=format, cell=cell)


def as_tiled(content: Content) -> Tileable | Tiled:
    """A plane partition as its tiling, and anything else as it is."""
    return content.tiling() if isinstance(content, PlanePartition) else content


def format_for(path: FileName) -> str:
    """The format that a file's ending asks for."""
    ending = Path(path).suffix.lower()
    if ending not in ("", *(f".{format}" for format in FORMATS)):
        raise LozengeError(
            f"cannot tell the format from {ending}; end the name in .json or .vax, or name one of "
            f"{', '.join(FORMATS)}"
        )
    return ending[1:] or "json"


def text_for(subject: Tileable | Tiled, path: FileName, format: str | None) -> str:
    """What is to be written under this name, in this format or else in that of its ending."""
    format = choice(format or format_for(path), FORMATS, "format")
    as_csv = format == "edges" and Path(path).suffix.lower() == ".csv"
    if as_csv:
        check_ending(path, "csv")
    else:
        check_ending(path, "json" if format in ("ultimate", "graph") else format)
    return dumps(subject, format, as_csv)


def save(subject: Content, path: FileName, format: str | None = None) -> None:
    """Write a region, a graph or a tiling, whole or not at all.

    `format` is "json", "vax", "ultimate", "notation", "graph" (a region's dual, as JSON) or
    "edges"; or for a lozenge tiling in three dimensions "obj" or "stl". The default follows the
    file's ending. A LozengeWarning names what the format cannot hold.
    """
    write_whole(path, text_for(as_tiled(subject), path, format))
