"""Stating once a formula that several residue classes of a sequence share."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from lozenge.families.points import Point
from lozenge.families.range_text import range_sympy
from lozenge.guessing.case import Equation
from lozenge.guessing.sequences.forms import Form, Piece, Span

if TYPE_CHECKING:
    from sympy import Basic


@dataclass(frozen=True)
class _Classes(Piece):
    """A piece for some of the values in its span: those in these classes of one modulus."""

    classes: tuple[Span, ...]

    @property
    def modulus(self) -> int:
        return self.classes[0].modulus

    def claims(self, point: Point) -> bool:
        return any(point[0] in span for span in self.classes)

    def equation(self, names: Sequence[str], latex: bool) -> Equation:
        return super().equation(names, latex)._replace(where=self.range_text(names, latex))

    def range_text(self, names: Sequence[str], latex: bool = False) -> str:
        (name,), residues = names, sorted(span.residue for span in self.classes)
        listed = (r" \text{ or } " if latex else " or ").join(map(str, residues))
        if latex:
            return rf"{self.span.text(name, latex)}, {name} \equiv {listed} \pmod{{{self.modulus}}}"
        return f"{self.span.text(name, latex)}, {name} = {listed} mod {self.modulus}"

    def sympy_condition(self, names: Sequence[str]) -> "Basic":
        return range_sympy([span.polyhedron for span in self.classes], names)


def _joined(pieces: list[Piece]) -> list[Piece]:
    """They have one formula and one modulus. They are joined if they start and end together."""
    spans, modulus = [piece.span for piece in pieces], pieces[0].modulus
    lows = [span.lowest for span in spans]
    highs = [span.highest for span in spans if span.highest is not None]
    end_together = not highs or (len(highs) == len(spans) and max(highs) - min(highs) < modulus)
    if len(pieces) == 1 or max(lows) - min(lows) >= modulus or not end_together:
        return pieces
    used, confirmed = sum(p.used for p in pieces), sum(p.confirmed for p in pieces)
    low, form = min(lows), pieces[0].form
    step = math.gcd(modulus, *(other - low for other in lows))
    if step * len(pieces) == modulus:
        span = Span(step, low % step, low // step, max(highs) // step if highs else None)
        return [Piece(span, form, used, confirmed)]
    return [_Classes(Span(1, 0, low, max(highs, default=None)), form, used, confirmed, (*spans,))]


def merged(pieces: Sequence[Piece]) -> list[Piece]:
    """Only a formula that is written in n can be the same in two classes."""
    groups: dict[tuple[Form, int], list[Piece]] = defaultdict(list)
    for piece in pieces:
        groups[piece.form, piece.modulus].append(piece)
    joined = [piece for group in groups.values() for piece in _joined(group)]
    return joined if len(joined) < len(pieces) else list(pieces)
