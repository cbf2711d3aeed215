"""`PlanePartitions`: all plane partitions in a box, or those of one symmetry class."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import overload

from lozenge.algebra.numbers.exact import Exact, exact
from lozenge.algebra.numbers.factored import ZERO, Factored
from lozenge.algebra.symbolic.q_factors import q_analogue
from lozenge.base.errors import LimitError, LozengeError, integer
from lozenge.base.limits import Cost, forcing
from lozenge.base.progress import Step, progress_bar
from lozenge.partitions.classes import CLASSES, Box, class_name
from lozenge.partitions.listing import members
from lozenge.partitions.partition import PlanePartition, as_box, from_steps, has_symmetry
from lozenge.sampling.batches import check_number
from lozenge.sampling.randomness import Seed, Source, root_seed


class PlanePartitions:
    """The plane partitions in an a x b x c box that have a symmetry. Iterate to list them lazily.

    `symmetry` is PP (or None), SPP, CSPP, TSPP, SCPP, TCPP, SSCPP, CSTCPP, CSSCPP or TSSCPP, in
    any letter case. A box that cannot have the symmetry gives the empty family.

    >>> family = PlanePartitions(6, 6, 6, "TSSCPP")
    >>> family.count(), len(list(family)), family.sample(seed=1) in family
    (7, 7, True)
    """

    __slots__ = ("_box", "_class", "_name")

    def __init__(self, a: int, b: int, c: int, symmetry: str | None = None) -> None:
        self._box = as_box((a, b, c))
        self._name = class_name(symmetry)
        self._class = CLASSES[self._name]

    @property
    def box(self) -> Box:
        """The sides (a, b, c)."""
        return self._box

    @property
    def symmetry(self) -> str:
        """The name of the class, in capitals."""
        return self._name

    def factored(self) -> Factored:
        """The number of members as powers of primes, from the class's product formula."""
        if not self:
            return ZERO
        return Factored({}) if 0 in self._box else self._class.product(*self._box).factored()

    def count(self, *, force: bool = False) -> Exact:
        """The number of members."""
        return self.factored().value(force=force)

    def series(self, *, orbits: bool = False, force: bool = False) -> list[Exact]:
        """The number of members of each volume 0, 1, 2, ...; or with that many `orbits` of cubes.

        PP, SPP and CSPP have product formulas. A complement fixes the volume at half the box.
        TSPP has no product by volume, and is listed. By orbits it has one, and CSPP is listed.
        """
        if not self:
            return []
        if 0 in self._box:
            return [exact(1)]
        with forcing(force):
            return self._series_by_orbits() if orbits else self._series_by_volume()

    def _series_by_volume(self) -> list[Exact]:
        if self._class.counts_volume:
            return q_analogue(self._class.product(*self._box)).coefficients()
        cells = math.prod(self._box)
        Cost(0, 20 * cells).check("the generating function", "use a smaller box")
        if self._class.complements:
            return [exact(0)] * (cells // 2) + [self.count()]
        return self._listed_series(lambda member: member.volume, "volume")

    def _series_by_orbits(self) -> list[Exact]:
        if self._class.complements:
            raise LozengeError("a complement does not permute cubes; use PP, SPP, CSPP or TSPP")
        if self._class.by_orbits:
            return q_analogue(self._class.by_orbits(*self._box)).coefficients()

        def orbits(member: PlanePartition) -> int:
            """Under rotation: one for each cube on the diagonal, and one for three of the rest."""
            return (member.volume + 2 * sum(row[i] > i for i, row in enumerate(member.rows))) // 3

        return self._listed_series(orbits, "orbits")

    def _listed_series(self, size: Callable[[PlanePartition], int], by: str) -> list[Exact]:
        work = f"listing {self._name}, which has no product formula by {by},"
        Cost(2e-5 * float(min(self.count(), 10**30))).check(work, "use a smaller box")
        sizes = Counter(map(size, self))
        return [exact(sizes[number]) for number in range(max(sizes) + 1)]

    @overload
    def sample(
        self, n: None = None, *, seed: Seed = None, force: bool = False, progress: bool = False
    ) -> PlanePartition: ...
    @overload
    def sample(
        self, n: int, *, seed: Seed = None, force: bool = False, progress: bool = False
    ) -> list[PlanePartition]: ...
    def sample(
        self,
        n: int | None = None,
        *,
        seed: Seed = None,
        force: bool = False,
        progress: bool = False,
    ) -> PlanePartition | list[PlanePartition]:
        """An exactly uniform member, or a list of n. `seed` is an int or a NumPy Generator."""
        with forcing(force):
            drawn = list(random_members(self, 1 if n is None else n, seed, progress))
        return drawn[0] if n is None else drawn

    def __bool__(self) -> bool:
        return self._class.is_possible(self._box)

    def __iter__(self) -> Iterator[PlanePartition]:
        a, b, c = self._box
        Cost(0, 2000 * a * b * max(c, 1)).check("listing this box", "sample from it instead")
        return members(self._class, self._box) if self else iter(())

    def __contains__(self, candidate: object) -> bool:
        if not isinstance(candidate, Iterable):
            return False
        try:
            return has_symmetry(PlanePartition(candidate, self._box), self._class)
        except LimitError:
            raise
        except LozengeError:
            return False

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PlanePartitions):
            return NotImplemented
        return (self._box, self._name) == (other._box, other._name)

    def __hash__(self) -> int:
        return hash((self._box, self._name))

    def __repr__(self) -> str:
        symmetry = "" if self._name == "PP" else f", symmetry={self._name!r}"
        return f"PlanePartitions({', '.join(map(str, self._box))}{symmetry})"


def random_members(
    family: PlanePartitions, n: int, seed: Seed, progress: bool
) -> Iterator[PlanePartition]:
    """The members that `sample` gives, one at a time."""
    from lozenge.partitions.chain import ClassSampler, chain_cost
    from lozenge.sampling.lozenges import effort
    from lozenge.sampling.lozenges.shuffling import shuffled_steps

    n, root, box = integer(n, "n", 0), root_seed(seed), family.box
    symmetry = CLASSES[family.symmetry]
    if not family:
        raise LozengeError(
            f"no plane partition in the box {box} is {family.symmetry}; change the box"
        )

    def shuffled(source: Source, step: Step) -> PlanePartition:
        return from_steps(shuffled_steps(*box, source, step), box)

    check_number(n, box[0] * box[1])
    plain = not symmetry.generators or 0 in box
    cost = effort.shuffling(*box).cost if plain else chain_cost(box)
    cost.check("sampling from this box", "use a smaller box")
    draw = shuffled if plain else ClassSampler(symmetry, box).draw
    with progress_bar(progress, "sampling") as step:
        for index in range(n):
            yield draw(Source.of_sample(root, index), step)
