"""Setting up the search for a family: where its members come from, and what to try first."""

from collections.abc import Iterable, Iterator, Sequence

from lozenge.algebra.symbolic.formula import Formula
from lozenge.families.lines import Lines, distances, triangle_sides
from lozenge.families.points import Point
from lozenge.guessing.products.attempts import Leads
from lozenge.guessing.products.candidates import NARROW
from lozenge.guessing.products.classes import Search
from lozenge.guessing.products.exploring import Explorer
from lozenge.guessing.products.lines import forms_of, regions_of, sampled_lines
from lozenge.guessing.valuations import Number, exponents_of

_MEMBERS_FOR_LINES = 3  # sides may pass each other near one of them by chance


def _lines_by_sampling(explorer: Explorer) -> list[Lines]:
    if not regions_of(explorer.members, explorer.start):
        return []
    for _ in range(_MEMBERS_FOR_LINES):
        general = explorer.general_member()
        if general is None:
            break
        lines = sampled_lines(explorer.members, general)
        if lines is not None:
            return lines
    return []


def search_of(
    explorer: Explorer, lines: Sequence[Lines] | None = None, hints: Iterable[Formula] = ()
) -> Search:
    """`lines` are those of each counted region, and `hints` are formulas of similar families."""
    members = explorer.members

    def supply(modulus: int, residue: Point) -> Iterator[tuple[Point, Number]]:
        return ((point, members.known[point]) for point in explorer.new_members(modulus, residue))

    if lines is None:
        lines = _lines_by_sampling(explorer)
    weights = {w for region in regions_of(members, explorer.start) for w in region.weights.values()}
    leads = Leads(
        explorer.corner,
        widths=[NARROW, min(max(members.written_horizon + 4, 12), 48)],
        distances=forms_of(found for one in lines for found in distances(one)),
        triangles=forms_of(found for one in lines for found in triangle_sides(one)),
        powered=frozenset(prime for w in weights if w for prime in exponents_of(w)[0]),
        hints=list(hints),
    )
    return Search(members.names, supply, leads, members.clock, members.q)
