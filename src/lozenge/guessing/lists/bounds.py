"""Finding a range from examples: simple bounds that good points meet, and bad ones do not.

The good points should be in the range, and those of the core must be.
The bad points are the wrong ones, which must be shut out, and the absent ones, which should be.
A good point is solid if none of its measures is 0, and each of its lists has two entries or more.
"""

from collections.abc import Collection, Iterator
from functools import cache
from itertools import combinations

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.families.points import Point
from lozenge.families.solving.polyhedra import Congruence, Inequality
from lozenge.guessing.clock import Clock
from lozenge.guessing.lists.forms import Hull, forms_up_to
from lozenge.guessing.lists.measures import Measures
from lozenge.guessing.lists.spacing import Bound, Spacing

_BEAM = 40  # forms that are changed further, in each round of the search for a bound
_MOST_ROUNDS = 10
_MOST_BOUNDS, _MOST_CUTS = 10, 4
_LEAST_SUPPORT = 3  # members on a bound, and members just past it
_SIMPLE = 3  # the sum of the sizes of the slopes, in the forms that are all tried
_WIDEST_SPACING = 8
_DISCOUNT_FOR_A_COST = 0.04  # on the number of bad points that a bound shuts out
_PENALTY_FOR_A_COST = 0.03  # on the share of the bad, less that of the good, that a cut shuts out
_COST_OF_GAPS = 10  # as much as two bounds
_SHARE_FOR_A_COST = 0.02  # of the good members, that a range gives up to be simpler by 1


@cache
def _parities(size: int) -> Array:
    """The sums of up to four measures."""
    sets = (chosen for n in range(1, 5) for chosen in combinations(range(size), n))
    return np.array([[place in chosen for place in range(size)] for chosen in sets], dtype=np.int64)


def _costs(slopes: Array) -> Array:
    """The ends of lists come last among the measures, and are a little less likely."""
    return np.asarray(np.abs(slopes) @ (1 + 0.01 * np.arange(slopes.shape[1])))


def _cost(bound: Bound) -> float:
    return 1 if isinstance(bound, Spacing) else float(_costs(np.array([bound.slopes]))[0])


class _Examples:
    """Members as rows. A set of them is a mask."""

    def __init__(self, measures: Measures, points: list[Point], clock: Clock) -> None:
        self.rows = np.array([measures.of(point) for point in points], dtype=np.float64)
        self.distances = np.array([measures.distances(point) for point in points])
        self.size, self.clock = len(measures), clock

    def room(self, bound: Bound) -> Array:
        """By how much each member meets it. It is -1 for a wrong parity."""
        if isinstance(bound, Spacing):
            return np.asarray(self.distances[:, bound.pair] - bound.least)
        if isinstance(bound, Congruence):
            return np.asarray(-((self.rows @ bound.slopes - bound.residue) % 2))
        return np.asarray(self.rows @ bound.slopes - bound.least)

    def within(self, bounds: Collection[Bound]) -> Array:
        inside = np.ones(len(self.rows), dtype=bool)
        for bound in bounds:
            inside &= self.room(bound) >= 0
        return inside

    def hull(self, members: Array) -> Hull:
        return Hull.of([tuple(row) for row in self.rows[members].astype(int).tolist()])

    def parities_with_equations(self, core: Array, good: Array) -> Iterator[Bound]:
        """Those of one measure of the core, with which the good members meet a further equation."""
        dimension = len(self.hull(good).free)
        for bound in self.other_bounds(core):
            if isinstance(bound, Congruence) and sum(bound.slopes) == 1:
                kept = good & (self.room(bound) == 0)
                if kept.sum() > 2 * dimension > 2 * len(self.hull(kept).free):
                    yield bound

    def other_bounds(self, kept: Array, every: bool = False) -> Iterator[Bound]:
        """The parities and spacings that these members have; with `every`, looser spacings too."""
        sums = _parities(self.size)
        residues = self.rows[kept] @ sums.T % 2
        for place in np.flatnonzero((residues == residues[0]).all(axis=0)):
            yield Congruence(tuple(sums[place].tolist()), int(residues[0, place]), 2)
        for pair, least in enumerate(self.distances[kept].min(axis=0).tolist()):
            tightest = min(least, _WIDEST_SPACING)
            yield from (Spacing(pair, n) for n in range(1 if every else tightest, tightest + 1))

    def _gains(self, slopes: Array, good: Array, bad: Array) -> tuple[Array, Array]:
        """For each form: its least value on the good, and its worth as a bound there."""
        on_good, on_bad = self.rows[good] @ slopes.T, self.rows[bad] @ slopes.T
        least = on_good.min(axis=0)
        shut_out = on_bad < least
        # A true bound has members on both sides of it, and not only far ones beyond it.
        is_near = shut_out & (on_bad >= least - 2)
        has_support = (on_good == least).sum(axis=0) >= min(_LEAST_SUPPORT, good.sum())
        gains = shut_out.sum(axis=0) + is_near.sum(axis=0) * has_support
        return least, gains / (1 + _DISCOUNT_FOR_A_COST * _costs(slopes))

    def best_inequalities(self, good: Array, bad: Array) -> list[Inequality]:
        """Those that shut out most of the bad. The best simple forms are changed step by step."""
        slopes, steps = forms_up_to(self.size, _SIMPLE), forms_up_to(self.size, 1)
        best = -1.0
        for _ in range(_MOST_ROUNDS):
            self.clock.check()
            slopes = slopes[np.gcd.reduce(slopes, axis=1) == 1]
            least, gains = self._gains(slopes, good, bad)
            order = np.argsort(-gains, kind="stable")[:_BEAM]
            slopes, least = slopes[order], least[order]
            if gains[order].sum() <= best:
                break
            best = gains[order].sum()
            found = slopes, least
            slopes = np.unique((slopes[:, None] + steps).reshape(-1, self.size), axis=0)
        return [Inequality(tuple(map(int, s)), int(n)) for s, n in zip(*found, strict=True)]

    def is_supported(self, bound: Bound, good: Array, bad: Array) -> bool:
        """Whether there are good members on it, and bad ones just past it."""
        room = self.room(bound)
        on_it, past_it = (room[good] == 0).sum(), ((room[bad] < 0) & (room[bad] >= -2)).sum()
        return bool(min(on_it, past_it) >= _LEAST_SUPPORT)

    def best_bound(self, good: Array, bad: Array, supporting: Array) -> Bound | None:
        """One that all the good meet, and that shuts out most of the bad."""

        def worth(bound: Bound) -> float:
            return float(
                (self.room(bound)[bad] < 0).sum() / (1 + _DISCOUNT_FOR_A_COST * _cost(bound))
            )

        options = [*self.other_bounds(good), *self.best_inequalities(good, bad)]
        supported = (one for one in options if self.is_supported(one, good, supporting))
        best = max(supported, key=worth, default=None)
        return best if best and worth(best) > 0 else None

    def around(self, good: Array, bad: Array) -> list[Bound]:
        """Few bounds that all the good meet. They shut out what they can of the bad."""
        equations = [one for one in self.hull(good).equations if self.is_supported(one, good, bad)]
        whole_bad, bad = bad, bad & self.within(equations)
        bounds: list[Bound] = []
        while len(bounds) < _MOST_BOUNDS and (left := bad & self.within(bounds)).any():
            found = self.best_bound(good, left, bad)
            if found is None:
                break
            bounds.append(found)
        # An early choice may have mixed two true bounds. So each is chosen again, given the rest.
        for bound in list(bounds):
            bounds.remove(bound)
            needs_it = bad & self.within(bounds) & (self.room(bound) < 0)
            if needs_it.any():
                again = self.best_bound(good, needs_it, bad)
                is_as_good = again and (self.room(again)[needs_it] < 0).all()
                bounds.append(again if again and is_as_good else bound)
        return self.needed([*bounds, *equations[::-1]], whole_bad)

    def needed(self, bounds: list[Bound], bad: Array) -> list[Bound]:
        kept = list(bounds)
        for bound in bounds:
            others = [one for one in kept if one != bound]
            if not (bad & self.within(others) & (self.room(bound) < 0)).any():
                kept = others
        return kept

    def loosened(self, bounds: list[Bound], good: Array, bad: Array) -> list[Bound]:
        """Each inequality takes in the further layers that have good points and no bad one."""
        found = list(bounds)
        for place, bound in enumerate(bounds):
            if isinstance(bound, Inequality):
                others, room = self.within(found[:place] + found[place + 1 :]), self.room(bound)
                first_bad = room[bad & others & (room < 0)].max(initial=-np.inf)
                lowest = room[good & others & (room > first_bad)].min(initial=0)
                found[place] = Inequality(bound.slopes, bound.least + int(lowest))
        return found

    def best_cut(self, core: Array, good: Array, bad: Array) -> Bound | None:
        """A simple bound that keeps the core, and shuts out many of the bad for few of the good."""
        options: list[Bound] = [*self.other_bounds(core, every=True)]
        slopes = forms_up_to(self.size, _SIMPLE)
        slopes = slopes[np.gcd.reduce(slopes, axis=1) == 1]
        on_good, on_bad = self.rows[good] @ slopes.T, self.rows[bad] @ slopes.T
        tightest = (self.rows[core] @ slopes.T).min(axis=0)
        # The loosest bound that shuts out as many, and the one that shuts out only the lowest.
        below = np.where(on_bad < tightest, on_bad, -np.inf).max(axis=0)
        for least in (below + 1, np.minimum(on_bad.min(axis=0) + 1, tightest)):
            gains = (on_bad < least).mean(axis=0) - (on_good < least).mean(axis=0)
            best = int(np.argmax(gains - _PENALTY_FOR_A_COST * _costs(slopes)))
            if np.isfinite(least[best]):
                options.append(Inequality(tuple(slopes[best].tolist()), int(least[best])))

        def worth(bound: Bound) -> float:
            is_out = self.room(bound) < 0
            return float(
                is_out[bad].mean() - is_out[good].mean() - _PENALTY_FOR_A_COST * _cost(bound)
            )

        cut = max(options, key=worth, default=None)
        return cut if cut and worth(cut) > 0 and self.is_supported(cut, good, bad) else None

    def with_cuts(
        self, core: Array, good: Array, wrong: Array, bad: Array, cuts: list[Bound]
    ) -> list[Bound] | None:
        """If no bounds around all the good shut out the wrong, some good ones are given up."""
        while True:
            inside = self.within(cuts)
            bounds = self.around(good & inside, bad & inside)
            left = wrong & inside & self.within(bounds)
            if not left.any():
                return self.needed([*cuts, *bounds], bad)
            cut = self.best_cut(core, good & inside, left)
            if cut is None or len(cuts) == _MOST_CUTS:
                return None
            cuts = [*cuts, cut]


def bounds_between(
    measures: Measures,
    clock: Clock,
    core: Collection[Point],
    good: Collection[Point],
    *,
    wrong: Collection[Point] = (),
    absent: Collection[Point] = (),
) -> list[Bound] | None:
    """Bounds that keep the core and most of the good, and shut out the wrong. None if none do.

    They also shut out what they can of the absent, without losing any good member for that.
    """
    points = list({*core, *good, *wrong, *absent})
    examples = _Examples(measures, points, clock)
    is_core, is_good, is_wrong, is_absent = (
        np.array([point in chosen for point in points])
        for chosen in map(set, (core, good, wrong, absent))
    )
    is_good |= is_core
    is_bad = is_wrong | is_absent

    def worth(bounds: list[Bound]) -> float:
        inside = examples.within(bounds)
        has_gaps = (inside & is_absent).any()
        cost = sum(2 + _cost(bound) for bound in bounds) + _COST_OF_GAPS * has_gaps
        return float(inside[is_good].mean() - _SHARE_FOR_A_COST * cost)

    # A member with a very short list, or a number that is 0, often lies beyond the true bounds.
    least_solid = np.ones(len(measures))
    least_solid[[measures.places(name)[0] for name in measures.lists]] = 2
    is_solid = is_core | (is_good & (examples.rows >= least_solid).all(axis=1))
    starts: list[tuple[Array, list[Bound]]] = [(is_good, [])]
    if (is_solid != is_good).any():
        starts.append((is_solid, []))
    starts += [(is_solid, [cut]) for cut in examples.parities_with_equations(is_core, is_solid)]
    options = (examples.with_cuts(is_core, kept, is_wrong, is_bad, cuts) for kept, cuts in starts)
    ranges = (examples.loosened(one, is_good, is_bad) for one in options if one is not None)
    return max(ranges, key=worth, default=None)
