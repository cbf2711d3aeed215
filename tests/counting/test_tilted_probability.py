"""Probabilities with a symmetry and q, against a list of all the tilings."""

import cmath
from collections import Counter
from fractions import Fraction

import pytest
from plain import plain_tilings, plain_volumes, positions

from lozenge import LimitError, LozengeError, centred, cored, hexagon, rectangle
from lozenge.statistics.tilted_probability import tilted_probabilities

SIXTH = cmath.exp(1j * cmath.pi / 3)
MOTIONS = {
    "": lambda z: z,
    "vertical": lambda z: -z.conjugate(),
    "horizontal": lambda z: z.conjugate(),
    "half": lambda z: -z,
    "third": lambda z: z * SIXTH**2,
    "sixth": lambda z: z * SIXTH,
    "mirror-30": lambda z: z.conjugate() * SIXTH,
    "mirror-60": lambda z: z.conjugate() * SIXTH**2,
    "quarter": lambda z: z * 1j,
}


def centre_of_lozenge(x, y, x2, y2):
    return complex((x + x2) / 4, (y + y2) / 2 * 3**0.5 / 2)


def plain_chances(weights, places, centre, symmetry):
    """`weights` maps each tiling to its weight. A tile is known by its centre."""
    middle = sum(centre(*place) for place in places) / len(places)
    at = {place: centre(*place) - middle for place in places}
    for name in symmetry.split(","):
        image = {p: next(o for o in at if abs(at[o] - MOTIONS[name](at[p])) < 1e-9) for p in at}
        weights = {t: w for t, w in weights.items() if all(image[p] in t for p in t)}
    shares = Counter()
    for tiling, weight in weights.items():
        shares.update(dict.fromkeys(tiling, weight))
    total = sum(weights.values())
    return {place: Fraction(shares[place], total) for place in places}


@pytest.mark.parametrize(
    ("region", "symmetries"),
    [
        (hexagon(2), [*list(MOTIONS)[:-1], "third,vertical"]),
        (hexagon(3).translated(-7, -5), ["", "third", "horizontal", "mirror-60"]),
        (hexagon(3) - centred(hexagon(1)), ["", "third", "horizontal", "half"]),
        (hexagon(2, 3, 3).weighted(vertical="2/3"), ["", "horizontal", "vertical"]),
        (hexagon(2, 2, 2).weighted(left=[[1, 2], [3, 0]]), [""]),
        (hexagon(1) | hexagon(1).translated(0, 6), ["", "horizontal", "half"]),
    ],
    ids=["hexagon", "moved", "hole", "weights", "periodic", "two pieces"],
)
def test_lozenges(region, symmetries):
    volumes = plain_volumes(region)
    for q in (Fraction(1), Fraction(2, 3)):
        weights = {t: w * q ** volumes[t] for t, w in plain_tilings(region).items()}
        for symmetry in symmetries:
            expected = plain_chances(weights, positions(region), centre_of_lozenge, symmetry)
            assert tilted_probabilities(region, symmetry, q, False) == expected
            rounded = tilted_probabilities(region, symmetry, q, True)
            assert rounded == pytest.approx(expected, abs=1e-15)


@pytest.mark.parametrize("symmetry", ["vertical", "half", "quarter"])
def test_dominoes(symmetry):
    cells = set(rectangle(4, 4))
    places = [(x, y, *to) for x, y in cells for to in ((x + 1, y), (x, y + 1)) if to in cells]

    def tilings(left):
        if not left:
            yield frozenset()
        for place in places:
            if left and place[:2] == min(left) and place[2:] in left:
                yield from (rest | {place} for rest in tilings(left - {place[:2], place[2:]}))

    weights = dict.fromkeys(tilings(cells), 1)
    expected = plain_chances(weights, places, lambda x, y, u, v: complex(x + u, y + v), symmetry)
    assert tilted_probabilities(rectangle(4, 4), symmetry, Fraction(1), False) == expected


def test_refusals():
    with pytest.raises(LozengeError, match="no volume"):
        tilted_probabilities(cored(2, 2, 1), "third", Fraction(2), True)
    with pytest.raises(LozengeError, match="none has the symmetry half"):
        tilted_probabilities(hexagon(1), "half", Fraction(1), True)
    with pytest.raises(LimitError, match="leave q out"):
        tilted_probabilities(hexagon(60), "third", Fraction(9, 10), True)
    with pytest.raises(LimitError, match="a q with fewer digits"):
        tilted_probabilities(hexagon(200), "", Fraction(10**1000), True)
