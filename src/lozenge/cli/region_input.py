"""What the words that stand for a REGION name: notation, sides, a file, or standard input."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import TYPE_CHECKING, Annotated

from lozenge.base.errors import LozengeError, brief, held_notes, located, warn
from lozenge.cli.common import note, read_input
from lozenge.cli.parser import Argument, Option
from lozenge.lattice.subjects import Tileable, Tiled, base_of

if TYPE_CHECKING:
    from lozenge.formats.known import Content
    from lozenge.notation.parameters import Given
    from lozenge.notation.quantity import Counts

Box = Annotated[
    str | None, Option(metavar="A,B,C", help="The box of a plane partition given as a matrix.")
]
Hole = Annotated[
    str | None,
    Option(metavar="X,Y", help="A triangle or square of the hole, if there are several."),
]

_VALUE = re.compile(r"\s*([A-Za-z]\w*)\s*=(.*)")
_CALL = re.compile(r"[A-Za-z}\u0304\u0305]\s*\(")
_NAME_WITH_ENDING = re.compile(r"[^()=]+\.[A-Za-z]{2,8}")
_SIDES = re.compile(r"[0-9]+(\s*[x,\N{MULTIPLICATION SIGN}]\s*[0-9]+)+", re.IGNORECASE)


def _value_in(text: str) -> "Given | None":
    from lozenge.notation.parameters import list_in

    return int(text) if re.fullmatch(r"\s*[+-]?[0-9]{1,18}\s*", text) else list_in(text)


def read_values(words: list[str]) -> dict[str, "Given"]:
    """From words such as n=3, S=[1,3,7], or a=1,b=2."""
    values: dict[str, Given] = {}
    for part in (part for word in words for part in re.split(r",(?=\s*[A-Za-z])", word)):
        found = _VALUE.fullmatch(part.replace("\N{MINUS SIGN}", "-"))
        value = _value_in(found[2]) if found else None
        if found is None or value is None:
            raise LozengeError(
                f"cannot read {brief(part)}; give one whole number, as in n=3, or a list with no "
                "spaces, as in S=[1,3,7] (sweep takes ranges)"
            )
        if values.setdefault(found[1], value) != value:
            raise LozengeError(f"{found[1]} has two values; keep one")
    return values


def read_hole(text: str | None) -> list[int] | None:
    """The cell that --hole names."""
    if text is None:
        return None
    if not re.fullmatch(r"[(\[ ]*-?[0-9]{1,9}[, ]+-?[0-9]{1,9}[)\] ]*", text):
        raise LozengeError(f"cannot read the hole's place {brief(text)}; write x,y as in 5,4")
    return [int(part) for part in re.findall("-?[0-9]+", text)]


def _is_file(word: str) -> bool:
    return word == "-" or os.path.exists(word)


def gives_values(word: str) -> bool:
    """As n=3 does. Notation with local names starts so too, but it goes on to call a function."""
    return bool(_VALUE.match(word)) and not _CALL.search(word) and not _is_file(word)


def _hexagon(word: str) -> str:
    sides = re.findall(r"\d+", word)
    if len(sides) not in (3, 6):
        raise LozengeError(
            f"{brief(word)} is neither a file nor a region; a hexagon takes 3 sides or 6, "
            'as in 3 4 5, or is written "hexagon(3)"'
        )
    return f"hexagon({','.join(sides)})"


def _with_sides_as_hexagons(words: list[str]) -> Iterator[str]:
    """3 3 3 and 3x3x3 are hexagon(3,3,3), unless there are files of those names."""
    for are_numbers, group in groupby(words, lambda word: word.isdecimal() and not _is_file(word)):
        if are_numbers:
            yield _hexagon(",".join(group))
            continue
        for word in group:
            yield _hexagon(word) if _SIDES.fullmatch(word.strip()) and not _is_file(word) else word


@dataclass(frozen=True)
class RegionInput:
    """The arguments of every command that takes a REGION."""

    words: Annotated[
        list[str],
        Argument(metavar="REGION", help="Notation, then values such as n=3; sides; a file; or -."),
    ]
    index: Annotated[
        int | None, Option(metavar="I", help="Which one in a file of many, counting from 0.")
    ] = None
    source_format: Annotated[
        str | None,
        Option(
            "--from",
            metavar="FORMAT",
            help="The file's format, if it is in doubt: json, vax, ultimate, notation, graph, "
            "edges, sized-edges, neighbours, adjacency, partition, board, graph6, dimacs, "
            "matrix-market or planar-code.",
        ),
    ] = None
    cell: Annotated[
        str | None, Option(metavar="C", help="The symbol that marks the squares of a board.")
    ] = None

    def _refuse_file_options(self) -> None:
        file_format = None if self.source_format == "notation" else self.source_format
        options = {"--index": self.index, "--from": file_format, "--cell": self.cell}
        if given := [flag for flag, value in options.items() if value is not None]:
            raise LozengeError(f"{given[0]} is for a file, and this is notation; leave it out")

    def quotient(self) -> "Counts | None":
        """If the words are such as "count(A) / count(B)", and values for its parameters."""
        if not re.search(r"\bcount\s*\(", self.words[0]) or _is_file(self.words[0]):
            return None
        from lozenge.notation.parse import refuse_values_of_locals
        from lozenge.notation.quantity import Quantity

        self._refuse_file_options()
        quantity, values = Quantity(self.words[0]), read_values(self.words[1:])
        if odd := sorted(values.keys() ^ set(quantity.parameters)):
            refuse_values_of_locals(self.words[0], odd)
            raise LozengeError(
                f"give a value for each parameter, as in n=3, and no other: {odd[0]}"
            )
        return quantity.at(values, notes=True)

    def _contents(self, tiling_matters: bool) -> list[tuple[str, "Content"]]:
        from lozenge.notation.parse import Family, refuse_values_of_locals

        assignments = [word for word in self.words if gives_values(word)]
        values, families = read_values(assignments), []
        found: list[tuple[str, Content]] = []
        for word in _with_sides_as_hexagons([w for w in self.words if w not in assignments]):
            if _is_file(word) or word.lstrip().startswith(("[[", "[(")):
                found.append((word, self._from_file(word, tiling_matters)))
            elif "(" not in word or word.lower().endswith((".json", ".vax")):
                raise LozengeError(
                    f"{brief(word, 200)} is neither a file nor a region; check the name, or write "
                    'notation in quotes, such as "hexagon(2,3,4)"'
                )
            else:
                self._refuse_file_options()
                family = Family(word)
                families.append(family)
                found.append((word, family.region(values, notes=True)))
        used = {name for family in families for name in family.parameters}
        if unused := [name for name in values if name not in used]:
            for family in families:
                refuse_values_of_locals(family.text, unused)
            raise LozengeError(f"no notation has a parameter {unused[0]}; leave that value out")
        return found

    def _from_file(self, word: str, tiling_matters: bool) -> "Content":
        from lozenge.formats.files import as_tiled, pick
        from lozenge.formats.reading import readers

        name = "standard input" if word == "-" else brief(word, 200).strip("'")
        with located(name), held_notes() as notes:
            data = read_input(word) if _is_file(word) else word.encode()
            found, index = readers(data, self.source_format, self.cell), self.index
            if index is None and len(found) > 1 and not tiling_matters:
                regions = (base_of(as_tiled(read())) for read in found)
                first = next(regions)
                if all(region == first for region in regions):  # samples of one region
                    index = 0
            content = pick(found, index)
        for message in notes:
            warn(f"{name}: {message}" if len(self.words) > 1 else message)
        return content

    def _one(self, tiling_matters: bool) -> "Content":
        """Every command that takes one region has the option -o."""
        if names := [word for word in self.words[1:] if _NAME_WITH_ENDING.fullmatch(word)]:
            raise LozengeError(
                f"give one region; if {brief(names[0], 200)} is to be written, put -o before it"
            )
        found = self._contents(tiling_matters)
        if len(found) != 1:
            raise LozengeError(f"give one region, not {len(found)}; put notation in quotes")
        return found[0][1]

    def content(self, box: str | None = None) -> "Content":
        """The one region, tiling or plane partition."""
        from lozenge.partitions.partition import PlanePartition

        content = self._one(tiling_matters=True)
        if box is None:
            return content
        if not isinstance(content, PlanePartition):
            raise LozengeError("--box is for the matrix of a plane partition; leave it out")
        if not re.fullmatch(r"[0-9]{1,9}([ x,]+[0-9]{1,9}){2}", box.strip()):
            raise LozengeError(f"--box takes three sides, as in 3,4,5, not {brief(box)}")
        return PlanePartition(content, [int(side) for side in re.findall("[0-9]+", box)])

    def region(self) -> Tileable:
        return base_of(tiled(self._one(tiling_matters=False)))

    def regions(self) -> list[tuple[str, Tileable]]:
        """Each with the word that named it."""
        found = self._contents(tiling_matters=False)
        return [(word, base_of(tiled(content))) for word, content in found]


def tiled(content: "Content", box_is_known: bool = False) -> Tileable | Tiled:
    """A plane partition as its tiling. A matrix does not say how high its box is, so we do."""
    if isinstance(content, Tileable | Tiled):
        return content
    if not box_is_known:
        note("the matrix is taken in the box {} x {} x {}".format(*content.box))
    return content.tiling()
