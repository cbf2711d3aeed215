"""The search for a product formula times powers of fixed polynomials in the weights' letters."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from random import Random

from lozenge.algebra.modular.primes import primes_up_to
from lozenge.algebra.numbers.exact import exact
from lozenge.algebra.symbolic.expression import Expression
from lozenge.base.errors import LozengeError
from lozenge.base.words import plural
from lozenge.families.points import describe, values_at
from lozenge.guessing.clock import Clock, OutOfTime
from lozenge.guessing.conjecture import Conjecture, cases_of, legend_of, notes_of, range_source_of
from lozenge.guessing.failure import NoFormula, no_formula, out_of_time
from lozenge.guessing.members import Members
from lozenge.guessing.ranges.claim import Claim
from lozenge.guessing.weights.absent import absent_members
from lozenge.guessing.weights.as_sequences import by_sequences
from lozenge.guessing.weights.confirming import Disagreement, check_counts, confirm
from lozenge.guessing.weights.conjecture import (
    WeightedCase,
    WeightedConjecture,
    WeightRange,
    with_weights,
)
from lozenge.guessing.weights.letters import may_divide
from lozenge.guessing.weights.marking import MARKS, by_marks
from lozenge.guessing.weights.samples import Sample, fixed_factors, powers_vary, samples_of
from lozenge.guessing.weights.splitting import Base, Splitter, Weights, bases_at
from lozenge.notation.quantity import Quantity

MembersOf = Callable[[str, Clock], Members]
Search = Callable[[Members, str | None], Conjecture]

_SHARE_FOR_CONFIRMING = 0.1  # of the timeout
_LEAST_VALUE, _GREATEST_VALUE = 10_000, 16_000  # no factorial that is counted has such a prime
_TRIES = 300

_TRIED = (
    "Tried: a product, times those to polynomial powers, by residue classes too. It may help to "
    "write a parameter as 2*m or 4*m+1."
)


def _trial_weights(letters: Sequence[str]) -> Iterator[Weights]:
    """Large primes first. Fractions follow, for weights such as 1 - t."""
    primes, random = [p for p in primes_up_to(_GREATEST_VALUE) if p > _LEAST_VALUE], Random(0)
    for attempt in range(_TRIES):
        tops = random.sample(primes, len(letters))
        is_whole = attempt < _TRIES // 10
        bottoms = (1 if is_whole else 2 ** random.randint(10, 20) for _ in letters)
        yield dict(zip(letters, map(exact, map(Fraction, tops, bottoms)), strict=True))


def _weight_range(
    quantity: Quantity, letters: tuple[str, ...], samples: Sequence[Sample]
) -> WeightRange:
    weights = {weight for sample in samples for weight in sample.weights}
    signed = (weight for weight in weights if min(weight.terms.values()) < 0)
    return WeightRange(letters, tuple(sorted(signed, key=repr)), may_divide(quantity))


def _has_samples(notation: str, samples: Sequence[Sample]) -> bool:
    """A table may hold a negative weight that no sample uses."""
    quantity = Quantity(notation)
    try:
        for sample in samples:
            quantity.at(values_at(quantity.parameters, sample.point))
    except LozengeError:
        return False
    return True


def _fitting_weights(
    notation: str, samples: Sequence[Sample], factors: Sequence[Expression], allowed: WeightRange
) -> tuple[Weights, list[Base]] | None:
    for weights in _trial_weights(allowed.letters):
        if not replace(allowed, is_strict=True).holds(weights):
            continue
        bases = bases_at(factors, weights)
        if bases and _has_samples(with_weights(notation, weights), samples):
            return weights, bases
    return None


class _Attempt:
    """One search at these weights, and the test of its formulas at others."""

    def __init__(
        self,
        family: Members,
        members_of: MembersOf,
        allowed: WeightRange,
        weights: Weights,
        bases: list[Base],
    ) -> None:
        assert family.notation is not None
        self.family, self.notation, self.members_of = family, family.notation, members_of
        self.allowed, self.weights = allowed, weights
        self.place = ", ".join(f"{letter} = {value}" for letter, value in weights.items())
        clock = family.clock
        shorter = replace(clock, deadline=clock.deadline - _SHARE_FOR_CONFIRMING * clock.seconds)
        self.splitter = Splitter(members_of(with_weights(self.notation, weights), shorter), bases)

    def _members_at(self, weights: Weights) -> Members:
        return self.members_of(with_weights(self.notation, weights), self.family.clock)

    def _failure(self, advice: str) -> NoFormula:
        splitter, clock = self.splitter, self.family.clock
        listed = ", ".join(repr(base.polynomial) for base in splitter.bases)
        taken_out = f"The terms are the counts at {self.place}, less their powers of {listed}."
        rests = {point: split.rest for point, split in splitter.known.items()}
        is_late = clock.left < 2 * _SHARE_FOR_CONFIRMING * clock.seconds
        ending = out_of_time(clock) if is_late else ""
        return no_formula(rests, splitter.members.names, ending, [taken_out, advice], clock)

    def _note_on_absent(self, claims: Sequence[Claim], where: str | None) -> list[str]:
        """NoFormula if a claim covers a member that could not be counted at these weights."""
        members = self.splitter.members
        claimed = [part for claim in claims for part in claim.parts]
        absent = absent_members(members, where, claimed, self.family.clock)
        for point in absent:
            if any(claim.claims(point) for claim in claims):
                raise self._failure(
                    f"A formula fits those, but {describe(members.names, point)} has no region at "
                    "these weights, and may have one at others; leave such members out "
                    "with --where."
                )
        if not absent:
            return []
        return [
            f"It leaves out the members that have no region at {self.place}, such as "
            f"{describe(members.names, absent[0])}. They may have one at other weights; try "
            "--where."
        ]

    def conjecture(self, where: str | None, samples: Sequence[Sample]) -> Conjecture:
        members = self.splitter.members
        search = by_marks if len(members.names) > 1 else by_sequences
        try:
            found = search(self.splitter, where)
        except NoFormula:
            raise self._failure(_TRIED) from None
        claims = [case for case in cases_of(found) if isinstance(case, Claim)]
        cases = tuple(WeightedCase(claim, members.names, self.allowed) for claim in claims)
        known = {*members.known, *(sample.point for sample in samples)}
        try:
            left_out = self._note_on_absent(claims, where)
            for case in cases:
                check_counts(case, members.known, self.weights)
            agreed = {point for case in cases for point in confirm(case, known, self._members_at)}
        except Disagreement:
            advice = "A formula fits some, but fails for other members or weights; try --where."
            raise self._failure(advice) from None
        except OutOfTime:
            raise self._failure(
                "A formula fits, but was not yet tested at other weights."
            ) from None
        at_zero = "" if self.allowed.is_strict else ", and 0^0 = 1"
        meaning = f"{', '.join(self.allowed.letters)} need not be whole{at_zero}"
        evidence = (
            f"Those were counted at {self.place}. It also holds at other weights, for "
            f"{plural(len(agreed), 'member')}, {len(agreed - known)} of them new."
        )
        return WeightedConjecture(
            self.family.names,
            found.used,
            found.confirmed,
            found.distant,
            cases,
            (*legend_of(found), meaning),
            _notation=self.notation,
            _range_from=range_source_of(found),
            _notes=(evidence, *notes_of(found), *left_out),
        )


def _with_advice(members: Members, where: str | None, search: Search, advice: str) -> Conjecture:
    """The search that takes each letter as a whole number. If it fails, say why powers did too."""
    try:
        return search(members, where)
    except NoFormula as failure:
        first, *rest = str(failure).split("\n")
        raise NoFormula("\n".join([first, advice, *rest]), failure.terms) from None


def guess_with_weights(
    members: Members,
    letters: tuple[str, ...],
    where: str | None,
    members_of: MembersOf,
    with_numbers: Search,
) -> Conjecture:
    """`with_numbers` is the search that takes each letter as a whole number.

    It can find a count whose degree in the letters is bounded, and no other.
    """
    assert members.notation is not None
    quantity, listed = Quantity(members.notation), ", ".join(letters)
    if set(letters) & set(re.findall(r"[A-Za-z]\w*", where or "")):
        advice = f"Powers of {listed} are sought only if the condition leaves the weights out."
        return _with_advice(members, where, with_numbers, advice)
    try:
        samples = samples_of(quantity, letters, where, members.clock)
    except OutOfTime:
        samples = []
    if not powers_vary(samples):
        return with_numbers(members, where)
    factors, allowed = fixed_factors(samples), _weight_range(quantity, letters, samples)
    fitting = None
    if factors and len(factors) <= len(MARKS):
        fitting = _fitting_weights(members.notation, samples, factors, allowed)
    if not fitting:
        advice = (
            f"Small members did not show a few fixed factors in {listed}, so no powers of those "
            "were sought; lozenge poly factors one member."
        )
        return _with_advice(members, where, with_numbers, advice)
    try:
        return _Attempt(members, members_of, allowed, *fitting).conjecture(where, samples)
    except NoFormula:
        with suppress(NoFormula):  # the degree may be bounded after all
            if members.clock.left > 2 * _SHARE_FOR_CONFIRMING * members.clock.seconds:
                return with_numbers(members, where)
        raise
