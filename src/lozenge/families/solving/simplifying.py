"""A union of polyhedra in its simplest form: few of them, and no constraint that others imply."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import combinations, product

from flint import fmpz_mat, nmod_mat

from lozenge.families.points import Point
from lozenge.families.solving.polyhedra import (
    Congruence,
    Constraint,
    Inequality,
    Polyhedron,
    reduced,
)
from lozenge.families.solving.solver import Solver

_MOST_PAIRED = 16  # polyhedra, of which each two are tried together


def _echelon(rows: Sequence[Sequence[int]]) -> list[list[int]]:
    """The reduced row echelon form modulo 2, without its rows of zeros."""
    if not rows:
        return []
    matrix, rank = nmod_mat([list(row) for row in rows], 2).rref()
    return [list(map(int, row)) for row in matrix.tolist()[:rank]]


def _parities(rows: Sequence[Sequence[int]]) -> list[Congruence]:
    """Each row is the slopes of a form, and then its parity."""
    return [Congruence(tuple(row[:-1]), row[-1], 2) for row in _echelon(rows)]


def parity_classes(residues: Collection[Point]) -> list[Polyhedron]:
    """The points with these parities: as one polyhedron if they can be, or else one for each."""
    size = len(next(iter(residues)))
    basis, nullity = nmod_mat(_echelon([[*residue, 1] for residue in residues]), 2).nullspace()
    if len(residues) == 2 ** (size - nullity):
        rows = [[int(basis[i, j]) for i in range(size + 1)] for j in range(nullity)]
        return [Polyhedron(tuple(_parities(rows)))]
    return [parity_classes([residue])[0] for residue in sorted(residues)]


def _complexity(one: Constraint) -> tuple[bool, bool, int, int, int, bool]:
    """Bounds come before congruences, and those with fewer and earlier parameters first."""
    used = [axis for axis, slope in enumerate(one.slopes) if slope]
    size, falls = sum(map(abs, one.slopes)), min(one.slopes) < 0
    return isinstance(one, Congruence), len(used) > 1, used[-1], len(used), size, falls


def _solved(equations: Sequence[Inequality]) -> list[Inequality]:
    """The same equations, each solved for one of the last parameters."""
    if not equations:
        return []
    echelon, _, rank = fmpz_mat([[*one.slopes[::-1], one.least] for one in equations]).rref()
    rows = [list(map(int, row)) for row in echelon.tolist()[:rank]]
    return [reduced(tuple(row[-2::-1]), row[-1]) for row in rows]


def _shortened(bound: Inequality, equation: Inequality) -> Iterator[Inequality]:
    """The bound plus a multiple of the equation, where that leaves it fewer parameters."""
    for own, other in zip(bound.slopes, equation.slopes, strict=True):
        if own and abs(other) == 1:
            pairs = zip(bound.slopes, equation.slopes, strict=True)
            slopes = tuple(mine - own * other * theirs for mine, theirs in pairs)
            if 0 < sum(map(bool, slopes)) < sum(map(bool, bound.slopes)):
                yield reduced(slopes, bound.least - own * other * equation.least)


def _tightened(solver: Solver, polyhedron: Polyhedron, bound: Inequality) -> Inequality:
    """A congruence may keep all the points off the bound itself."""
    for _ in range(polyhedron.modulus - 1):
        tighter = Inequality(bound.slopes, bound.least + 1)
        if not solver.implies(polyhedron, tighter):
            break
        bound = tighter
    return bound


def _in_reading_order(solver: Solver, polyhedron: Polyhedron) -> Polyhedron:
    """Bounds between parameters go by the size of their smaller side, as in a < b, b < c."""
    point = solver.point_in(polyhedron) or ()

    def place(one: Constraint) -> tuple[bool, bool, int]:
        is_congruence, has_several, *_ = _complexity(one)
        smaller = sum(
            -slope * value for slope, value in zip(one.slopes, point, strict=True) if slope < 0
        )
        return is_congruence, has_several, smaller if has_several else 0

    return Polyhedron(tuple(sorted(polyhedron.constraints, key=place)))


def _pruned(solver: Solver, polyhedron: Polyhedron) -> Polyhedron:
    """An equation is kept as two inequalities. "At least 0" is kept unless more is implied."""
    plain = Polyhedron.from_zero(len(solver.names)).inequalities
    bounds = [
        bound if bound in plain else _tightened(solver, polyhedron, bound)
        for bound in polyhedron.inequalities
    ]
    equations = [bound for bound in bounds if solver.implies(polyhedron, bound.reverse)]
    bounds += [half for one in (*equations, *_solved(equations)) for half in (one, one.reverse)]
    bounds += [less for bound in bounds for one in equations for less in _shortened(bound, one)]
    even_odd = [[*one.slopes, one.residue] for one in polyhedron.congruences if one.modulus == 2]
    given: list[Constraint] = [*bounds, *_parities(even_odd)]
    given += [one for one in polyhedron.congruences if one.modulus > 2]
    kept = sorted({one: None for one in given if any(one.slopes)}, key=_complexity)
    halves = {bound: bound.reverse for bound in bounds if bound.reverse in bounds}
    # Equations go last, and in pairs, so that none is replaced by bounds that only add up to it.
    groups: list[list[Constraint]] = [[one] for one in kept[::-1] if one not in halves]
    groups += [[one, halves[one]] for one in kept[::-1] if one in halves]
    for going in groups:
        rest = Polyhedron(tuple(one for one in kept if one not in going))
        needed = (
            [Inequality(going[0].slopes, 1)] if going[0] in plain and len(going) == 1 else going
        )
        if all(solver.implies(rest, one) for one in needed):
            kept = list(rest.constraints)
    return _in_reading_order(solver, Polyhedron(tuple(kept)))


def _near_constraints(polyhedron: Polyhedron) -> Iterator[Constraint]:
    """Weaker ones that may bound a union: a bound that is one step out, and a sum of parities."""
    yield from (Inequality(one.slopes, one.least - 1) for one in polyhedron.inequalities)
    even_odd = [one for one in polyhedron.congruences if one.modulus == 2]
    for one, other in combinations(even_odd, 2):
        slopes = tuple((a + b) % 2 for a, b in zip(one.slopes, other.slopes, strict=True))
        yield Congruence(slopes, (one.residue + other.residue) % 2, 2)


def envelope(solver: Solver, parts: Sequence[Polyhedron]) -> Polyhedron:
    """One that holds them all, from those of their constraints that all of them meet."""
    constraints = dict.fromkeys(
        one for part in parts for one in (*part.constraints, *_near_constraints(part))
    )
    common = (one for one in constraints if all(solver.implies(part, one) for part in parts))
    return Polyhedron(tuple(common))


def _as_one(solver: Solver, parts: Sequence[Polyhedron]) -> Polyhedron | None:
    """Their union, if that is their envelope."""
    around = envelope(solver, parts)
    return around if solver.point_in(around, outside=parts) is None else None


def simplest(solver: Solver, polyhedra: Iterable[Polyhedron]) -> list[Polyhedron]:
    """The same union. What comes first stays first."""
    parts = [part for part in polyhedra if solver.point_in(part) is not None]
    if len(parts) > 1 and (whole := _as_one(solver, parts)):
        parts = [whole]
    apart: set[tuple[Polyhedron, Polyhedron]] = set()
    while 1 < len(parts) <= _MOST_PAIRED:
        pair = next((pair for pair in combinations(parts, 2) if pair not in apart), None)
        if pair is None:
            break
        if joined := _as_one(solver, pair):
            parts = [joined if part is pair[0] else part for part in parts if part is not pair[1]]
        else:
            apart.add(pair)
    return [_pruned(solver, part) for part in parts]


def outside_of(polyhedron: Polyhedron, bounds: Sequence[Inequality]) -> list[Polyhedron]:
    """Its points that break one of the bounds, as disjoint polyhedra, some perhaps empty."""
    return [polyhedron.cut([*bounds[:i], bound.negation]) for i, bound in enumerate(bounds)]


def overlaps(ones: Iterable[Polyhedron], others: Iterable[Polyhedron]) -> list[Polyhedron]:
    """Of each of the first with each of the second. Some may be empty."""
    return [one.cut(other.constraints) for one, other in product(ones, others)]
