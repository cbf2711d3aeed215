"""The text pictures of vaxmaple, vaxmacs and vaxrandom. Alternating A and V are triangles."""

import re

from lozenge.base.errors import LimitError, LozengeError, warn
from lozenge.base.limits import MAX_TRIANGLES
from lozenge.formats.regions.vax_grid import (
    GAP,
    LETTERS,
    cells_of,
    graph_letters,
    graph_of,
    grid_text,
    letters_of,
)
from lozenge.formats.text.source import Evidence, Source
from lozenge.graphs.planar import PlanarGraph
from lozenge.lattice.region import at_origin, lattice_of
from lozenge.lattice.square.geometry import SQUARES
from lozenge.lattice.subjects import Tileable
from lozenge.lattice.triangular.geometry import TRIANGLES
from lozenge.lattice.triangular.region import Region

_CAPITALS = str.maketrans("avx\xa0", "AVX ")
_SIZES = re.compile(r"\s*([0-9]{1,9})\s+([0-9]{1,9})\s*")
_MOST_FAULTS = 0.4  # of the marks in what is still taken for a picture with slips
_PAIRS = {TRIANGLES: ("VA", "AV"), SQUARES: ("XX", "XX")}
"""The letters that repeat along a run that starts where x + y is even, and where it is odd."""


class _OutOfStep(Exception):
    """The letters cannot be the triangles of one lattice. The argument says where."""


def _in_capitals(line: str) -> str:
    has_others = not line.isascii() or "a" in line or "v" in line or "x" in line
    return line.translate(_CAPITALS) if has_others else line


def _faults(picture: str) -> str:
    """Its characters that are neither letters nor blanks. Bytes are far quicker to go through."""
    return picture.encode().translate(None, f"{LETTERS} ".encode()).decode()


def _is_hash_comment(line: str, in_picture: bool) -> bool:
    """As vaxrandom has them. A line such as #XX# is rather a row of a board."""
    if not line.lstrip().startswith("#"):
        return False
    could_be_row = not _faults(_in_capitals(line)).strip("#")
    return not (could_be_row and (in_picture or re.search(f"[{LETTERS}]|#[avx]", line)))


def _bare(lines: list[str]) -> tuple[list[str], tuple[int, int] | None]:
    """The lines in capitals, less comments; and the sizes that vaxrandom puts before them."""
    pictures: list[str] = []
    sizes, in_picture = None, False
    for line in lines:
        picture = "" if _is_hash_comment(line, in_picture) else line.partition("%")[0].rstrip()
        if not (in_picture or sizes) and (found := _SIZES.fullmatch(picture)):
            sizes, picture = (int(found[1]), int(found[2])), ""
        pictures.append(_in_capitals(picture))
        in_picture |= bool(picture)
    return pictures, sizes


def _pictures(lines: list[str]) -> list[str]:
    """For each line, the letters and blanks that it adds to the picture."""
    pictures, sizes = _bare(lines)
    for number, picture in enumerate(pictures, 1):
        if fault := _faults(picture)[:1]:
            if fault == "\t":
                cause = "a tab has no fixed width in a picture; replace it with spaces"
            else:
                cause = f"{fault!r} is no letter of .vax; use A V X < >, and % before a comment"
            raise LozengeError(f"line {number}, column {picture.index(fault) + 1}: {cause}")
    rows = [picture for picture in pictures if picture]
    if not rows:
        raise LozengeError("there are no triangles in it; a picture needs the letters A, V or X")
    width = max(map(len, rows)) - min(len(row) - len(row.lstrip()) for row in rows)
    if sizes and (max(len(rows), width) > max(sizes) or min(len(rows), width) > min(sizes)):
        raise LozengeError(
            f"the picture has {len(rows)} rows and {width} columns, which is more than its line of "
            "sizes allows; mend or remove that line"
        )
    return pictures


def evidence(source: Source) -> Evidence:
    lines = source.head.split("\n")
    marks = "".join("".join(_bare(lines)[0]).split())
    faults = _faults(marks)
    if len(faults) > _MOST_FAULTS * len(marks) or (not marks and source.first_rows):
        return Evidence.NONE
    _pictures(lines)  # which says where it fails
    return Evidence.GOOD


def _triangles(lines: list[str], pictures: list[str]) -> Region:
    """A blank line is ignored if the picture continues across it, and is an empty row if not."""
    rows: list[tuple[int, int, int]] = []
    y, blanks, shift, ignored = 0, 0, None, []
    for number, (line, picture) in enumerate(zip(lines, pictures, strict=True), 1):
        if gap := GAP.fullmatch(line):
            y -= int(gap[1])
        blanks += not line.strip()
        for i, run in enumerate(re.finditer("[AV]+", picture)):
            y -= i == 0
            parity = (run.start() + y + (run[0][0] == "A")) % 2
            if shift is None:
                shift = parity
            elif i == 0 and blanks and parity != shift:
                y, parity = y - (blanks | 1), shift
            elif i == 0 and blanks:
                ignored.append(number)
            if parity != shift:
                raise _OutOfStep(f"line {number}, column {run.start() + 1}: this {run[0][0]}")
            blanks = 0
            rows.append((y, run.start() + shift, run.end() - 1 + shift))
    if ignored:
        warn(f"blank lines inside the picture were ignored, first before line {ignored[0]}")
    return at_origin(Region(rows=rows))


def _has_twins(picture: str) -> bool:
    return "AA" in picture or "VV" in picture


def read(source: Source) -> Tileable:
    """A region of triangles if it is one, a region of squares if it is all X, or else a graph."""
    lines = source.lines()
    pictures = _pictures(lines)
    letters = {letter for letter in LETTERS if any(letter in picture for picture in pictures)}
    if letters == {"X"}:
        return cells_of(source, lines, pictures)
    if letters <= {"A", "V"} and not any(map(_has_twins, pictures)):
        source.check_size(sum(len(picture.split()) for picture in pictures if " " in picture) / 2)
        try:
            return _triangles(lines, pictures)
        except _OutOfStep as place:
            warn(
                f"{place} is out of step with the letters before it, so the picture is read as a "
                "graph; for triangles, move it by one column"
            )
    source.check_size(1.5 * sum(len(picture.replace(" ", "")) for picture in pictures))
    return graph_of(letters_of(lines, pictures))


def write_vax(subject: Tileable) -> str:
    if isinstance(subject, PlanarGraph):
        return grid_text(sorted((y, x, c) for (x, y), c in graph_letters(subject).items()))
    if len(subject) > MAX_TRIANGLES:
        raise LimitError(f"the picture is past the limit of {MAX_TRIANGLES:,} characters; use JSON")
    pairs = _PAIRS[lattice_of(subject)]
    spans = ((y, first, last - first + 1) for y, first, last in subject.rows)
    return grid_text([(y, x, (pairs[(x + y) % 2] * size)[:size]) for y, x, size in spans])
