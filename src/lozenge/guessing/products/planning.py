"""Setting up the search for a family: where its members come from, and what to try first."""

from collections.abc import Iterator

from lozenge.guessing.points import Point
from lozenge.guessing.products.candidates import NARROW, distances
from lozenge.guessing.products.classes import Search
from lozenge.guessing.products.exploring import Explorer
from lozenge.guessing.valuations import Number, exponents_of


def search_of(explorer: Explorer) -> Search:
    members = explorer.members

    def supply(modulus: int, residue: Point) -> Iterator[tuple[Point, Number]]:
        return ((point, members.known[point]) for point in explorer.new_members(modulus, residue))

    # Far from the corner no two sides meet by chance, so their distances can be told apart.
    far = tuple(least + 30 for least in explorer.corner)
    general = explorer.distant(far, range(explorer.size), explorer.is_inner)
    geometric = distances(members, general) if general else set()
    weights = {w for region in members.regions(explorer.start) for w in region.weights.values()}
    powered = {prime for weight in weights if weight for prime in exponents_of(weight)[0]}
    widths = [NARROW, min(max(members.written_horizon + 4, 12), 48)]
    return Search(
        members.names, supply, explorer.corner, widths, members.clock, members.q, geometric, powered
    )
