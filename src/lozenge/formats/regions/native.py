"""The JSON files lozenge-region and lozenge-tiling."""

from typing import Any

from lozenge.algebra.numbers.exact import exact
from lozenge.formats.text.records import (
    Record,
    each,
    nested,
    note_unknown,
    origin_in,
)
from lozenge.lattice.coordinates import tile_array
from lozenge.lattice.region import as_run, as_weight
from lozenge.lattice.subjects import from_kinds
from lozenge.lattice.tiling import kinds_of, origin_of, pairs_of
from lozenge.lattice.triangular.geometry import TRIANGLES
from lozenge.lattice.triangular.region import Region
from lozenge.lattice.triangular.tiling import Tiling

REGION, TILING = "lozenge-region", "lozenge-tiling"


def read_region_record(record: Any) -> Region:
    rows = each(record, "rows", as_run)
    note_unknown(record, ("format", "version", "rows", "weights"))
    region = Region(rows=rows)
    if record.get("weights") is None:
        return region
    weights = each(record, "weights", lambda entry: as_weight(entry, region))
    return Region(rows=rows, weights=[(*place, weight) for place, weight in weights])


def read_tiling_record(record: Record) -> Tiling:
    region = nested(record, "region", REGION, read_region_record)
    tiling = Tiling(region, each(record, "lozenges", TRIANGLES.as_tile))
    return from_kinds(region, kinds_of(tiling), origin_in(record, ("region", "lozenges")))


def native_record(subject: Region | Tiling) -> Record:
    if isinstance(subject, Tiling):
        lozenges = tile_array(pairs_of(subject)).tolist()
        body = {"region": native_record(subject.region), "lozenges": lozenges}
        return {"format": TILING, "version": 1, **origin_of(subject), **body}
    record = {"format": REGION, "version": 1, "rows": [list(row) for row in subject.rows]}
    if subject.weights:
        record["weights"] = [[*place, str(exact(w))] for place, w in subject.weights.items()]
    return record
