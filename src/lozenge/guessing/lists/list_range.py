"""`ListRange`: where a formula in lists is claimed."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Self

from lozenge.algebra.symbolic.expression import name_text
from lozenge.families.points import Point
from lozenge.families.range_text import polyhedron_text
from lozenge.families.solving.polyhedra import Inequality, Polyhedron
from lozenge.guessing.lists.condition import EXISTS, Condition
from lozenge.guessing.lists.measures import Measures
from lozenge.guessing.lists.spacing import Bound, Spacing


@dataclass(frozen=True)
class ListRange:
    """The members whose measures lie in a polyhedron, and whose entries are far enough apart."""

    measures: Measures = field(compare=False)
    bounds: tuple[Bound, ...] = ()
    condition: Condition | None = field(default=None, compare=False)
    has_gaps: bool = False
    """Whether some of its points give no region."""

    @property
    def polyhedron(self) -> Polyhedron:
        return Polyhedron(tuple(one for one in self.bounds if not isinstance(one, Spacing)))

    @property
    def spacings(self) -> list[Spacing]:
        return [one for one in self.bounds if isinstance(one, Spacing)]

    def cut(self, *bounds: Bound) -> Self:
        return replace(self, bounds=tuple(dict.fromkeys([*self.bounds, *bounds])))

    def without(self, bound: Bound) -> Self:
        return replace(self, bounds=tuple(one for one in self.bounds if one != bound))

    def faces(self) -> Iterator[Self]:
        """For each bound: the points on it, and those just past it that meet the other bounds."""
        for bound in self.polyhedron.inequalities:
            yield self.cut(bound.reverse)
            yield self.without(bound).cut(bound.negation, bound.negation.reverse)
        for one in self.polyhedron.congruences:
            yield self.without(one).cut(replace(one, residue=(one.residue + 1) % one.modulus))

    def holds(self, point: Point) -> bool:
        if min(point) < 0 or not self.polyhedron.holds(self.measures.of(point)):
            return False
        if self.spacings:
            distances = self.measures.distances(point)
            if any(distances[one.pair] < one.least for one in self.spacings):
                return False
        return self.condition is None or self.condition.holds(point)

    def text(self, latex: bool = False) -> str:
        measures, condition = self.measures, self.condition
        # A condition that is not linear is printed as it was given, with its own bounds in it.
        given = condition if condition and not condition.is_linear else None
        shown = [one for one in self.polyhedron.constraints if not given or one not in given.bounds]
        bounded = {one.slopes for one in shown if isinstance(one, Inequality)}
        zeros = [measures.at_least(place, 0) for place in range(len(measures))]
        plain = [one for one in zeros[: len(measures.numbers)] if one.slopes not in bounded]
        plain += [one for one in zeros if one.reverse in shown]  # to print them as equations
        parts = [polyhedron_text(Polyhedron().cut([*plain, *shown]), measures.names, latex)]
        parts += [
            one.text(measures, latex)
            for one in self.spacings
            if not given or one not in given.bounds
        ]
        if given:
            text = given.latex() if latex else given.text
            parts.append(f"({text})" if re.search(r"\bor\b", text) else text)
        if self.has_gaps:
            parts.append(rf"\text{{{EXISTS}}}" if latex else EXISTS)
        every = ", ".join(name_text(name, latex) for name in measures.lists)
        return ", ".join(filter(None, parts)) or (r"\text{all } " if latex else "all ") + every
