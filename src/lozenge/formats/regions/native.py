"""Our own JSON files of regions and tilings, on either lattice."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from lozenge.algebra.numbers.exact import Exact, exact
from lozenge.base.errors import LozengeError
from lozenge.formats.text.records import Record, each, nested, note_unknown, origin_in
from lozenge.lattice.coordinates import Tile, tile_array
from lozenge.lattice.lattice import Lattice
from lozenge.lattice.region import LatticeRegion, as_run, as_weight, lattice_of
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.square.dominoes import DominoTiling
from lozenge.lattice.square.geometry import SQUARES
from lozenge.lattice.tiling import origin_of, pairs_of
from lozenge.lattice.triangular.geometry import TRIANGLES
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.tiling import Tiling

ARegion = TypeVar("ARegion", Region, Cells)


def _weight_row(entry: object, region: LatticeRegion) -> list[Exact]:
    tile, weight = as_weight(entry, region)
    return [*tile, weight]


@dataclass(frozen=True)
class NativeFormats(Generic[ARegion]):
    """The two formats of one lattice."""

    region_format: str
    tiling_format: str
    region_class: type[ARegion]
    tiling_class: Callable[[ARegion, list[Tile]], Tiling | DominoTiling]
    weights_version: int = 1
    """The version of a region that has weights. A release that would ignore them refuses it."""

    def read_region(self, record: Record) -> ARegion:
        rows = each(record, "rows", as_run)
        note_unknown(record, ("format", "version", "rows", "weights"))
        region = self.region_class(rows=rows)
        if record.get("weights") in (None, []):
            return region
        if record.get("version", 1) != self.weights_version:
            raise LozengeError(
                f"version 1 of {self.region_format} has no weights; write "
                f'"version": {self.weights_version}'
            )
        weights = each(record, "weights", lambda entry: _weight_row(entry, region))
        return self.region_class(rows=rows, weights=weights)

    def read_tiling(self, record: Record) -> Tiling | DominoTiling:
        region = nested(record, "region", self.region_format, self.read_region)
        lattice = lattice_of(region)
        tiling = self.tiling_class(region, each(record, lattice.tiles_noun, lattice.as_tile))
        origin_of(tiling).update(origin_in(record, ("region", lattice.tiles_noun)))
        return tiling


FORMATS: dict[Lattice, NativeFormats[Region] | NativeFormats[Cells]] = {
    TRIANGLES: NativeFormats("lozenge-region", "lozenge-tiling", Region, Tiling),
    SQUARES: NativeFormats("lozenge-cells", "lozenge-dominoes", Cells, DominoTiling, 2),
}


def region_record(region: LatticeRegion) -> Record:
    formats = FORMATS[lattice_of(region)]
    record: Record = {"format": formats.region_format, "version": 1, "rows": region.rows}
    if region.weights:
        record["version"] = formats.weights_version
        record["weights"] = [[*tile, str(exact(w))] for tile, w in region.weights.items()]
    return record


def tiling_record(tiling: Tiling | DominoTiling) -> Record:
    lattice = lattice_of(tiling.region)
    return {
        "format": FORMATS[lattice].tiling_format,
        "version": 1,
        **origin_of(tiling),
        "region": region_record(tiling.region),
        lattice.tiles_noun: tile_array(pairs_of(tiling)).tolist(),
    }
