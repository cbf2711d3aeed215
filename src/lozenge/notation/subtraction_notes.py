"""Notes on subtractions that are valid, but are seldom what was meant."""

from collections.abc import Iterator

from lozenge.base.errors import brief
from lozenge.base.words import plural
from lozenge.lattice import runs
from lozenge.lattice.recipe import Cut
from lozenge.lattice.region import LatticeRegion, fences_of, frame_of, recipe_of, subtrahends
from lozenge.lattice.triangular.geometry import TRIANGLES
from lozenge.notation.tree import Node
from lozenge.notation.vocabulary import FUNCTIONS, SHAPES, spelled


def _is_unplaced(node: Node) -> bool:
    """Whether it is a bare shape, which starts at the origin."""
    if node.kind != "call" or spelled(node.value, FUNCTIONS) not in SHAPES:
        return False
    has_start = "start" in node.keywords or (node.value == "polygon" and len(node.parts) == 2)
    return not has_start


def _offer_to_centre(part: LatticeRegion | Cut) -> str:
    """The end of a note, for a shape that has not been moved."""
    if isinstance(part, Cut) or recipe_of(part) is None or ".translated" in repr(part):
        return ""
    name = brief(part, 60)
    return f"; centred({name if len(name) < 60 else '...'}) would put it in the middle"


def subtraction_notes(region: LatticeRegion, taken: object, written: Node) -> Iterator[str]:
    """`written` is the notation of what is taken from the region."""
    frame = frame_of(region)
    origin_is_a_corner = frame.lattice is TRIANGLES  # an Aztec diamond has it in the middle
    for part in subtrahends(taken, frame.lattice):
        if isinstance(part, Cut) and part.must_fit:
            continue
        fences = part.cells(frame) if isinstance(part, Cut) else fences_of(part)
        outside = runs.size(runs.difference(fences, frame.fences))
        if outside == runs.size(fences) > 0:
            doubt = "lies wholly outside the region, and removes nothing"
        elif outside:
            doubt = f"lies partly outside the region, by {plural(outside, frame.lattice.cell_noun)}"
        elif len(fences) and origin_is_a_corner and _is_unplaced(written):
            doubt = "starts at (0, 0), so it is cut from that corner"
        else:
            continue
        yield f"{brief(part, 60)} {doubt}{_offer_to_centre(part)}"
