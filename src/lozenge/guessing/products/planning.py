"""Setting up the search for a family: where its members come from, and what to try first."""

from collections.abc import Iterable, Iterator, Sequence

from lozenge.algebra.symbolic.formula import Formula
from lozenge.guessing.points import Point
from lozenge.guessing.products.candidates import NARROW
from lozenge.guessing.products.classes import Search
from lozenge.guessing.products.exploring import Explorer
from lozenge.guessing.products.lines import Lines, distances, sampled_lines
from lozenge.guessing.valuations import Number, exponents_of


def search_of(
    explorer: Explorer, lines: Sequence[Lines] | None = None, hints: Iterable[Formula] = ()
) -> Search:
    """`lines` are those of each counted region, and `hints` are formulas of similar families."""
    members = explorer.members

    def supply(modulus: int, residue: Point) -> Iterator[tuple[Point, Number]]:
        return ((point, members.known[point]) for point in explorer.new_members(modulus, residue))

    # Far from the corner no two sides meet by chance, so their distances can be told apart.
    far = tuple(least + 30 for least in explorer.corner)
    general = explorer.distant(far, range(explorer.size), explorer.is_inner)
    if lines is None:
        lines = sampled_lines(members, general) if general else []
    geometric = {form[:-1] for form in distances(lines, general or explorer.start)}
    weights = {w for region in members.regions(explorer.start) for w in region.weights.values()}
    powered = {prime for weight in weights if weight for prime in exponents_of(weight)[0]}
    widths = [NARROW, min(max(members.written_horizon + 4, 12), 48)]
    return Search(
        members.names,
        supply,
        explorer.corner,
        widths,
        members.clock,
        members.q,
        geometric,
        powered,
        hints,
    )
