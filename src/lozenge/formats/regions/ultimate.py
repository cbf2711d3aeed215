"""The shapes of Leonid Petrov's "ultimate lozenge" simulator.

Its lattice lines are vertical. A quarter turn anticlockwise takes its vertex (n, j) to our lattice
point (-n - 2j, n), its triangles of type 1 to up triangles, and type 2 to down triangles.
"""

from collections.abc import Iterable

from lozenge.base.errors import LozengeError, brief, integer
from lozenge.base.limits import coordinate
from lozenge.formats.text.records import Record, check_version, each, note_unknown, required
from lozenge.lattice.coordinates import coordinates
from lozenge.lattice.triangular.geometry import OFFSETS, Lozenge, Triangle, kind_of
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.tiling import Tiling


def _ours(n: int, j: int, kind: int) -> Triangle:
    return 2 - kind - n - 2 * j, n


def _theirs(x: int, y: int) -> tuple[int, int, int]:
    up = (x + y) % 2
    return y, (up - x - y) // 2, 2 - up


def _triangle(entry: object) -> Triangle:
    n, j = (coordinate(required(entry, name), name) for name in "nj")
    assert isinstance(entry, dict)  # as it has fields
    kind = integer(entry["t"] if "t" in entry else required(entry, "type"), "type")
    if entry.get("type", kind) != kind:
        raise LozengeError('"type" and "t" disagree; keep one')
    if kind not in (1, 2):
        raise LozengeError(f"type must be 1 or 2, not {brief(kind)}")
    x, y = _ours(n, j, kind)
    return coordinate(x, "n + 2j"), y


def _dimer(entry: object) -> Lozenge:
    n, j, n2, j2, _ = coordinates(entry, 5, "a dimer [n, j, n2, j2, kind]")
    (x, y), (x2, y2) = _ours(n, j, 1), _ours(n2, j2, 2)
    if (x2 - x, y2 - y) not in OFFSETS:
        raise LozengeError(
            f"the triangles of {entry} are not adjacent; (n2, j2) must be {(n, j)}, "
            f"{(n, j - 1)} or {(n - 1, j)}"
        )
    return x, y, x2, y2


def read(record: Record) -> Region | Tiling:
    check_version(record.get("version", 1), "ultimate")
    region = Region(each(record, "triangles", _triangle))
    note_unknown(record, ("version", "triangles", "dimers"))
    if record.get("dimers") in (None, []):
        return region
    dimers = each(record, "dimers", _dimer)
    try:
        return Tiling(region, dimers)
    except LozengeError as error:
        raise LozengeError(f"dimers, with x = -n-2j (+1 for type 1) and y = n: {error}") from None


def record_of(region: Iterable[Triangle], tiling: Iterable[Lozenge] | None) -> Record:
    triangles = [dict(zip(("n", "j", "type"), _theirs(*cell), strict=True)) for cell in region]
    record: Record = {"version": 1, "triangles": triangles}
    if tiling is not None:
        record["dimers"] = [
            [*_theirs(*place[:2])[:2], *_theirs(*place[2:])[:2], kind_of(place)] for place in tiling
        ]
    return record
