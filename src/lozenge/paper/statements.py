"""The paper's statements, each as two sides that share no formula code, over all small cases."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations, product

from flint import fmpq_poly

from lozenge.algebra.numbers.exact import Exact, exact, to_fmpq
from lozenge.algebra.symbolic.polynomial import to_flint
from lozenge.atlas.families import FAMILIES
from lozenge.atlas.labels import Labels, largest
from lozenge.atlas.member import Member
from lozenge.atlas.paper.halves import Half, half_polynomial
from lozenge.atlas.paper.vertebrae import Labelled
from lozenge.atlas.paper.windowed import derive, reduce_boundary
from lozenge.base.errors import LozengeError
from lozenge.counting.count import count
from lozenge.counting.mirror_cut import factorize
from lozenge.counting.paths.path_matrix import path_matrix
from lozenge.counting.recurrences import expansion, forcings, relations
from lozenge.lattice.triangular.matching import remove_forced
from lozenge.lattice.triangular.region import Region
from lozenge.paper import as_printed
from lozenge.paper.products import cbar

STATEMENTS = (
    *(f"Theorem 1.1 ({number})" for number in ("1.7", "1.8", "1.9")),
    "Theorem 1.1, boundary rules",
    "Boundary rules, congruence",
    "(1.5) = (5.1)",
    "(1.6) = (5.2)",
    "Proposition 2.1",
    "Factorization (3.1)",
    "Halves are R and Rbar",
    "Determinant (4.1)",
    *(f"Lemma 4.{i}" for i in range(2, 8)),
    *(f"Lemma 5.{i}" for i in range(1, 4)),
    *(f"(6.{i})" for i in range(2, 7)),
    *(f"Atlas: {family.name}" for family in FAMILIES if any(True for _ in family.small(0))),
)


@dataclass(frozen=True)
class Claim:
    """That two values are equal, in one case of one statement."""

    statement: str
    case: str
    left: object
    right: object


def label_lists(size: int) -> list[Labels]:
    return [labels for n in range(size + 1) for labels in combinations(range(1, size + 1), n)]


def hexagons(size: int) -> Iterator[Labelled]:
    """Every H_l, H_{l,q} and Hbar_{l,q} with a, b and k up to `size`."""
    for a, b, k in product(range(size + 1), repeat=3):
        most = b + (k + 1) // 2
        lists = label_lists(most)
        # For even k there is only H_l.
        q_lists, bars = (lists, [False, True]) if k % 2 else ([()], [False])
        for l, q, bar in product(lists, q_lists, bars):
            if largest(l) + largest(q) <= most:
                with suppress(LozengeError):
                    labels = Labelled(a, b, k, l, q, bar)
                    labels.windowed()  # which raises if there is no such hexagon
                    yield labels


def _congruent_cores(halves: tuple[Region, Region], named: tuple[Half, Half]) -> bool:
    """Whether, less forced lozenges, the halves are the named regions, in either order."""
    (left, left_weight), (right, right_weight) = map(remove_forced, halves)
    (one, one_weight), (other, other_weight) = (remove_forced(half.region()) for half in named)
    if left_weight * right_weight != one_weight * other_weight:
        return False
    in_order = left.is_congruent(one) and right.is_congruent(other)
    return in_order or (left.is_congruent(other) and right.is_congruent(one))


def about_hexagon(labels: Labelled) -> Iterator[Claim]:
    shape, case = labels.windowed(), str(labels)
    region, derivation = shape.region(), derive(shape)
    counted, cut = count(region, "kasteleyn"), factorize(region)
    halves = 2**cut.width * count(cut.left, "paths") * count(cut.right, "paths")
    yield Claim("Factorization (3.1)", case, counted, halves)
    if derivation is None:
        yield Claim("Theorem 1.1, boundary rules", case, counted, "no formula")
        return
    theorem = derivation.case
    at_boundary = derivation.uses_boundary_rules
    name = "Theorem 1.1, boundary rules" if at_boundary else f"Theorem 1.1 {theorem.equation}"
    yield Claim(name, case, counted, theorem.count().value())
    if derivation.steps:
        reduced = reduce_boundary(shape)[0]
        (core, _), (reduced_core, _) = remove_forced(region), remove_forced(reduced.region())
        found = str(reduced) if core.is_congruent(reduced_core) else "another region"
        yield Claim("Boundary rules, congruence", case, found, str(reduced))
    else:
        same = _congruent_cores((cut.left, cut.right), (theorem.left, theorem.right))
        expected = f"{theorem.left} and {theorem.right}, width {theorem.width}"
        found = expected if same and cut.width == theorem.width else "other halves"
        yield Claim("Halves are R and Rbar", case, found, expected)


def about_member(member: Member) -> Iterator[Claim]:
    counted = count(member.region(), "paths")
    yield Claim(f"Atlas: {member.name}", str(member), counted, member.count().value())


class AboutLists:
    """The claims about one pair of lists l and q. Counts and polynomials are shared among pairs."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.counted = cache(lambda half: count(half.region(), "paths"))
        self.polynomial = cache(lambda bar, l, q: to_flint(half_polynomial(bar, l, q)))

    def value(self, half: Half) -> Exact:
        return exact(self.polynomial(half.bar, half.l, half.q)(half.x))

    def claims(self, l: Labels, q: Labels) -> Iterator[Claim]:
        case = f"l={list(l)}, q={list(q)}"
        for bar in (False, True):
            name = "(1.6) = (5.2)" if bar else "(1.5) = (5.1)"
            yield Claim(name, case, as_printed.by_diagrams(bar, l, q), self.polynomial(bar, l, q))
            if l or q:
                yield from self._regions(Half(bar, l, q, 0))
                yield from self._identities(Half(bar, l, q, 0), case)
        yield from self._section_6(l, q, case)

    def _regions(self, family: Half) -> Iterator[Claim]:
        for x in range(family.least_x, family.least_x + self.size + 1):
            half = replace(family, x=x)
            counted = self.counted(half)
            yield Claim("Proposition 2.1", str(half), counted, half.count().value())
            for relation in relations(half):
                yield Claim(relation.lemma, str(half), counted, relation.evaluate(self.counted))
            if x <= family.least_x + 1:
                region = half.region()
                matrices = [path_matrix(region, side) for side in ("southwest", "northwest")]
                determinants = [matrix.determinant() for matrix in matrices]
                yield Claim(
                    "Determinant (4.1)", str(half), [count(region, "kasteleyn")] * 2, determinants
                )

    def _identities(self, family: Half, case: str) -> Iterator[Claim]:
        """Polynomials are equal if they agree at more points than their degree."""
        case = f"{'Pbar' if family.bar else 'P'}, {case}"
        relation, l, q = expansion(family), family.l, family.q
        involved = [family, *(half for _, half in relation.terms)]
        degree = max(self.polynomial(half.bar, half.l, half.q).degree() for half in involved)
        degree += 2 * max(largest(l), largest(q)) + len(l) + len(q) + 1  # of a binomial coefficient
        points = [replace(family, x=x) for x in range(degree + 1)]
        sides = [
            (half.x, self.value(half), expansion(half).evaluate(self.value)) for half in points
        ]
        failures = [(x, left, right) for x, left, right in sides if left != right]
        x, left, right = (failures or sides)[0]
        lemma = "Lemma 5.1" if relation.lemma == "Lemma 4.2" else "Lemma 5.2"
        yield Claim(lemma, f"{case}, x={x}", left, right)
        for x in {0, family.top_vanishes_at}:
            half = replace(family, x=x)
            for forcing in forcings(half):
                yield Claim(
                    "Lemma 5.3", f"{case}, x={x}", self.value(half), forcing.evaluate(self.value)
                )

    def _section_6(self, l: Labels, q: Labels, case: str) -> Iterator[Claim]:
        def monic(l: Labels, q: Labels) -> fmpq_poly:
            polynomial: fmpq_poly = self.polynomial(True, l, q)
            return polynomial / polynomial.leading_coefficient()

        for k, raised in _raised(l):
            name, x = ("(6.3)", as_printed.X - 1) if k == len(l) else ("(6.2)", as_printed.X)
            right = monic(l, q) * as_printed.raising_l(l, q, k)
            yield Claim(name, f"{case}, k={k}", monic(raised, q)(x), right)
        for k, raised in _raised(q):
            right = monic(l, q) * as_printed.raising_q(l, q, k)
            yield Claim("(6.4)", f"{case}, k={k}", monic(l, raised), right)
        whole = to_fmpq(cbar(l, q))
        if l:
            ratio = whole / to_fmpq(cbar(l[:-1], q))
            yield Claim("(6.5)", case, ratio, as_printed.dropping(l, q, 2 * l[-1] - 1))
        if q:
            ratio = whole / to_fmpq(cbar(l, q[:-1]))
            yield Claim("(6.6)", case, ratio, as_printed.dropping(q, l, 2 * q[-1]))


def _raised(labels: Labels) -> Iterator[tuple[int, Labels]]:
    """Each k, with the list whose k-th entry is one more, where that is still increasing."""
    for k, entry in enumerate(labels, 1):
        if entry + 1 not in labels:
            yield k, (*labels[: k - 1], entry + 1, *labels[k:])
