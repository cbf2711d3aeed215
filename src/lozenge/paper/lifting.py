"""A family's count as a polynomial, from the atlas's reading of a few of its members.

Take three members in a row. If the numbers in their readings are in arithmetic progression, we say
that they lie on a line. Putting linear Expressions for those numbers gives one formula, which is
the count for as far as the readings stay on that line.

How far that is, is proved by `paper.proof`, or by looking at every member. A range with no end and
no proof is only checked.

The three members lie past the last *wall*: the last value at which the family's geometry changes.
"""

import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, fields, is_dataclass, replace
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from lozenge.algebra.numbers.exact import Exact
from lozenge.algebra.numbers.factoring import factor
from lozenge.algebra.symbolic.cancelling import as_polynomial
from lozenge.algebra.symbolic.expression import Amount, Undecided, variable
from lozenge.algebra.symbolic.formula import constant, product
from lozenge.algebra.symbolic.polynomial import Polynomial
from lozenge.atlas.hexagons.hexagon import Hexagon
from lozenge.atlas.member import HasFormula
from lozenge.atlas.recognition import recognise
from lozenge.atlas.status import CHECKED, PROVED
from lozenge.base.errors import LimitError, LozengeError, LozengeWarning
from lozenge.counting.methods import plan
from lozenge.counting.question import Question
from lozenge.families.geometry import Geometry
from lozenge.families.lines import lines_of, places_of, walls
from lozenge.families.solving.polyhedra import Polyhedron
from lozenge.families.solving.solver import NoGeometry, Solver
from lozenge.lattice.triangular.region import Region
from lozenge.notation.parse import Family
from lozenge.notation.quantity import Quantity
from lozenge.paper.proof import Proof, line_proof

ONLY_TRIANGLES = "poly is for regions of triangles; use guess"
_LONGEST_SCAN = 4000  # members looked at one by one
_FAR_CHECKS = (2, 5, 20)  # times as far as the members that are looked at one by one
_FIRST_SCAN = 16  # members past the last wall that are looked at, if there is no proof
_BLIND_ANCHORS = (32, 256, 2048)  # where the line is sought, if the geometry is not known
_LONGEST_WALK = 50  # members past the end of the line that are compared with the polynomial
_QUICK_COUNT = 0.2  # seconds


def _no_polynomial(reason: str) -> LozengeError:
    return LozengeError(f"{reason}; try lozenge guess")


@dataclass(frozen=True)
class Stretch:
    """The count is `polynomial` for the values from `low` to `high` of one residue class."""

    polynomial: Polynomial
    modulus: int
    residue: int
    low: int | None
    high: int | None
    status: str
    """Of the formula."""
    checked_to: tuple[int | None, int | None] = (None, None)
    """Below and above: the last member that was looked at, if the range goes on without proof."""


@dataclass(frozen=True)
class _Reading:
    """A count is `weight` times the product of the formulas of `parts`."""

    weight: Exact
    parts: tuple[HasFormula, ...]
    status: str


def _interpolate(one: object, other: object, at: Amount) -> object:
    """The value that is `one` at 0 and `other` at 1, and whose integers are linear in `at`.

    It looks inside tuples and dataclasses. Raises Undecided if the two differ in anything else.
    """
    if one == other:
        return one
    if type(one) is type(other) is int:
        return one + (other - one) * at
    if isinstance(one, tuple) and isinstance(other, tuple) and len(one) == len(other):
        return tuple(_interpolate(*pair, at) for pair in zip(one, other, strict=True))
    if is_dataclass(one) and not isinstance(one, type) and type(one) is type(other):
        changes = {
            field.name: _interpolate(getattr(one, field.name), getattr(other, field.name), at)
            for field in fields(one)
        }
        return replace(one, **changes)
    raise Undecided


class _End(NamedTuple):
    """How far a polynomial is the count in one direction."""

    value: int | None
    """None for ever."""
    checked_to: int | None = None
    """If that is not proved: the last member that was looked at."""
    status: str = PROVED
    """Of the formulas that counted the members past the line."""


class _ChangesShape(LozengeError):
    """A member far out is off the line."""


def _walls_of(family: Family) -> list[int] | None:
    """The values at which a member appears, vanishes or may change its shape. None if unknown."""
    geometry = Geometry(Quantity(family.text).tree, Solver(family.parameters), [Polyhedron()])
    try:
        chambers, is_complete = geometry.chambers()
    except NoGeometry:
        return None
    bounds = [bound for chamber in chambers for bound in chamber.polyhedron.inequalities]
    bounds += walls(lines_of(shape, family.parameters) for c in chambers for shape in c.shapes)
    return (places_of(bounds) or [0]) if is_complete else None


class Lifting:
    """One family with one parameter, in which all its numbers are linear."""

    def __init__(self, family: Family, walls: list[int]) -> None:
        self.family, self.name, self.walls = family, family.only_parameter(), walls
        self.errors: list[LozengeError] = []
        self.reading = cache(self._reading)

    def region(self, value: int) -> Region | None:
        try:
            region = self.family.region({self.name: value})
        except LozengeError as error:
            self.errors.append(error)
            return None
        if not isinstance(region, Region):
            raise LozengeError(ONLY_TRIANGLES)
        return region

    def _is_past_a_limit(self, value: int) -> bool:
        return self.region(value) is None and isinstance(self.errors[-1], LimitError)

    def _reading(self, value: int) -> _Reading | None:
        """None if there is no such region, or if the atlas does not know it."""
        region = self.region(value)
        if region is None:
            return None
        if region.imbalance:
            return _Reading(0, (Hexagon(0, 0, 0),), PROVED)
        reading = recognise(region)
        if reading is None:
            return None
        parts = tuple(member.formula_parameters() for member in reading.members)
        return _Reading(reading.weight, parts, reading.status)

    def _anchor(self, modulus: int, residue: int) -> int | None:
        """The first of three members in a row: past every wall, if the family goes so far."""

        def in_class(value: int) -> int:
            return value + (residue - value) % modulus

        low, high = self.walls[0], self.walls[-1]
        for value in (in_class(high + 3 * modulus), in_class(low - 7 * modulus)):
            if self.region(value) is not None:
                return value
            if value > high and isinstance(self.errors[-1], LimitError) and self.region(low + 1):
                raise _no_polynomial("the constants are too large to follow the region's shape")
        if high - low > _LONGEST_SCAN:
            widest = sorted(pairwise(self.walls), key=lambda ends: ends[0] - ends[1])
            middles = (
                in_class(sum(ends) // 2) for ends in widest if ends[1] - ends[0] > 6 * modulus
            )
            return next((value for value in middles if self.region(value) is not None), None)
        near = range(in_class(low), high, modulus)
        valid = [value for value in near if self.region(value) is not None]
        if any(after - before != modulus for before, after in pairwise(valid)):
            raise Undecided
        if 0 < len(valid) < 3:
            raise _no_polynomial("too few members were found for a polynomial")
        return valid[len(valid) // 2 - 1] if valid else None

    def stretch(self, modulus: int, residue: int) -> Stretch | None:
        """None if the class has no members. Raises Undecided if it needs to be split."""
        anchor = self._anchor(modulus, residue)
        if anchor is None:
            return None
        first, second, third = (self.reading(anchor + i * modulus) for i in range(3))
        if first is None or second is None or third is None:
            raise Undecided

        def on_line(i: int) -> bool:
            return self.reading(anchor + i * modulus) == _interpolate(first, second, i)

        if not (on_line(1) and on_line(2)):
            raise Undecided
        general = _interpolate(first, second, variable(self.name))
        assert isinstance(general, _Reading)
        formulas = (part.formula() for part in general.parts)
        formula = constant(factor(general.weight)) * product(formulas)
        in_steps = as_polynomial(formula, self.name)
        if in_steps is None:
            raise _no_polynomial(f"the atlas's formula for it is not a polynomial in {self.name}")
        polynomial = in_steps.substitute(Fraction(1, modulus), Fraction(-anchor, modulus))
        proof = line_proof(self.family, range(anchor, anchor + 3 * modulus, modulus))
        low, high = (
            self._end(anchor, way * modulus, polynomial, on_line, proof) for way in (-1, 1)
        )
        status = first.status if low.status == high.status == PROVED else CHECKED
        checked_to = low.checked_to, high.checked_to
        return Stretch(polynomial, modulus, residue, low.value, high.value, status, checked_to)

    def _end(
        self,
        anchor: int,
        step: int,
        polynomial: Polynomial,
        on_line: Callable[[int], bool],
        proof: Proof | None,
    ) -> _End:
        """Where the polynomial stops being the count, going from `anchor` in steps of `step`.

        Each member that no proof covers is looked at.
        """
        way = 1 if step > 0 else -1
        proved = proof.steps(way) if proof else 0
        if proved is None:
            return _End(None)
        last_wall = max(way * wall for wall in self.walls)
        most = max((last_wall - way * anchor) // abs(step), proved) + _FIRST_SCAN
        for steps in range(proved, most):
            if not on_line(way * (steps + 1)):
                return self._walk(anchor + steps * step, step, polynomial)
            if steps > proved + _LONGEST_SCAN:
                raise _no_polynomial("the constants are too large to follow the region's shape")
        for times in _FAR_CHECKS:
            steps = times * (most + abs(anchor // step))
            value = anchor + steps * step
            if steps > 2 * _LONGEST_SCAN or self._is_past_a_limit(value):
                break
            if not on_line(way * steps):
                raise _ChangesShape(
                    f"the region has changed its shape by {self.name} = {value}; try lozenge guess"
                )
        return _End(None, anchor + most * step)

    def _walk(self, value: int, step: int, polynomial: Polynomial) -> _End:
        """Go on past the last member of the line, while the counts agree with the polynomial."""
        status = PROVED
        for _ in range(_LONGEST_WALK):
            region = self.region(value + step)
            if region is None:
                break
            chosen = plan(Question(region))
            with warnings.catch_warnings(action="ignore", category=LozengeWarning):
                if chosen.cost.seconds > _QUICK_COUNT or chosen.value() != polynomial(value + step):
                    break
            value += step
            if chosen.status != PROVED:
                status = CHECKED
        return _End(value, None, status)


def _interlace(ends: list[int | None], modulus: int) -> bool:
    """Whether all the residue classes go on for ever, or all end at consecutive values."""
    known = [end for end in ends if end is not None]
    return not known or (len(known) == modulus and max(known) - min(known) < modulus)


def _extreme(pick: Callable[[list[int]], int], ends: list[int | None]) -> int | None:
    known = [end for end in ends if end is not None]
    return pick(known) if known else None


def _merged(stretches: list[Stretch], modulus: int) -> list[Stretch]:
    """Classes with one polynomial and one status, whose ranges interlace, as a single class."""
    if len(stretches) < modulus or len({(s.polynomial, s.status) for s in stretches}) > 1:
        return stretches
    lows, highs = [s.low for s in stretches], [s.high for s in stretches]
    if not (_interlace(lows, modulus) and _interlace(highs, modulus)):
        return stretches
    low, high = _extreme(min, lows), _extreme(max, highs)
    below = _extreme(max, [s.checked_to[0] for s in stretches])
    above = _extreme(min, [s.checked_to[1] for s in stretches])
    first = stretches[0]
    return [Stretch(first.polynomial, 1, 0, low, high, first.status, (below, above))]


def _stretches(lifting: Lifting, by_parity: bool) -> list[Stretch]:
    for modulus in (2, 4) if by_parity else (1, 2, 4):
        with suppress(Undecided):
            found = [s for residue in range(modulus) if (s := lifting.stretch(modulus, residue))]
            if found:
                return found if by_parity else _merged(found, modulus)
    if lifting.reading.cache_info().currsize == 0:
        raise LozengeError(
            f"no value of {lifting.name} that was tried gives a region: {lifting.errors[0]}"
        )
    raise _no_polynomial("no family of the atlas gives a polynomial for these regions")


def stretches(family: Family, by_parity: bool) -> list[Stretch]:
    """One for each residue class. With `by_parity`, odd and even members are always apart."""
    if known := _walls_of(family):
        return _stretches(Lifting(family, known), by_parity)
    *nearer, farthest = (Lifting(family, [-far, far]) for far in _BLIND_ANCHORS)
    for lifting in nearer:
        try:
            return _stretches(lifting, by_parity)
        except LozengeError as error:
            if lifting.reading.cache_info().currsize and not isinstance(error, _ChangesShape):
                raise
    return _stretches(farthest, by_parity)
