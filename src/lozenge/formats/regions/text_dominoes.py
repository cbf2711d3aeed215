"""A domino tiling as text: [] for a domino that lies, and n over u for one that stands."""

from lozenge.base.errors import LozengeError
from lozenge.formats.regions.vax_grid import grid_text, letters_of, without_comments
from lozenge.formats.text.source import Evidence, Source
from lozenge.lattice.square.dominoes import DominoTiling

_PARTNERS = {"[": ("]", 1, 0), "]": ("[", -1, 0), "u": ("n", 0, 1), "n": ("u", 0, -1)}


def evidence(source: Source) -> Evidence:
    marks = set("".join(without_comments(source.head))) - {" "}
    is_drawing = len(marks) > 1 and marks <= _PARTNERS.keys() and "[[" not in source.head
    return Evidence.SIGNATURE if is_drawing else Evidence.NONE


def read(source: Source) -> DominoTiling:
    source.check_size(len(source.text) / 3)
    letters, dominoes = letters_of(source.lines(), without_comments(source.text)), []
    for (x, y), letter in letters.items():
        partner, dx, dy = _PARTNERS[letter]
        if letters.get((x + dx, y + dy)) != partner:
            raise LozengeError(
                f"the {letter} of cell {(x, y)}, counted from the lower left, lacks its {partner}; "
                "mend the drawing"
            )
        if dx + dy > 0:
            dominoes.append((x, y, x + dx, y + dy))
    return DominoTiling(None, dominoes)


def domino_text(tiling: DominoTiling) -> str:
    runs = []
    for x, y, x2, y2 in tiling:
        runs += [(y, x, "[]")] if y == y2 else [(y, x, "u"), (y2, x2, "n")]
    return grid_text(sorted(runs))
