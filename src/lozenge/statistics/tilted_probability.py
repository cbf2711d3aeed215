"""Probabilities among the tilings that have a symmetry, and with q to the volume in each weight."""

import math
from collections.abc import Mapping
from fractions import Fraction

import numpy as np

from lozenge.algebra.numbers.exact import Exact
from lozenge.base.limits import Cost
from lozenge.counting.matchings.reduction import Reduction, tileable_reduction
from lozenge.counting.question import Question, asked
from lozenge.graphs.dimer_model import DimerModel
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.triangular.geometry import RIGHT, Lozenge, kind_of
from lozenge.lattice.triangular.region import Region, as_region
from lozenge.lattice.volume import require_volume, tilted
from lozenge.statistics.edge_probability import fractions_cost, model_probabilities_cost
from lozenge.statistics.probability import decimal_text, probabilities

Chances = Mapping[Lozenge, Exact | float]
"""By the position (x, y, x2, y2) of a lozenge or a domino."""

_WORK, _CURE = "finding all probabilities", "use a smaller region"


def _check_tilt(region: Region, q: Fraction) -> None:
    """There must be a volume, and room for a power of q on every position."""
    require_volume(region)
    rows = region.rows[-1][0] - region.rows[0][0] if region else 0
    bits = rows * math.log2(q.numerator * q.denominator)
    cost = Cost(len(region) * (3e-6 + 1e-11 * bits**1.6), len(region) * (400 + bits / 8))
    cost.check(_WORK, f"{_CURE}, or a q with fewer digits")


def _tilt_orbits(model: Reduction, q: Fraction) -> None:
    """Weigh each orbit by q to its share of the volume.

    Up to a constant, the volume is the sum of the rows of the right lozenges. Those weights lack
    the region's symmetries, so they can only be put on after the quotient is taken.
    """
    places = model.names(np.arange(len(model.orbits)))
    bottom = min((place[1] for place in places), default=0)
    exponents = [0] * len(places)
    for place, orbit in zip(places, model.orbits.tolist(), strict=True):
        if kind_of(place) == RIGHT:
            exponents[orbit] += place[1] - bottom
    # Long weights make even the true estimate slow. On hexagons this one is mostly below it.
    bits = sum(exponents) * math.log2(max(q.numerator, q.denominator)) / 4
    fractions_cost(len(model.graph.ends), bits).check(_WORK, f"{_CURE}, or leave q out")
    weights = model.graph.weights.copy()
    for edge, orbit in enumerate(model.graph.edge_ids.tolist()):
        weights[edge] *= q ** exponents[orbit]
    model.graph = model.graph.reweighted(weights)
    model.dimers = DimerModel(model.graph)


def _among_symmetric(question: Question, q: Fraction) -> dict[Lozenge, Exact]:
    model = tileable_reduction(question, _WORK)
    if q != 1:
        _tilt_orbits(model, q)
    model_probabilities_cost(model, len(model.graph.ends)).check(_WORK, _CURE)
    return model.probabilities()


def tilted_probabilities(
    region: Region | Cells, symmetry: str, q: Fraction, decimals: bool
) -> Chances:
    """As `probabilities`, when a tiling with the symmetry weighs its own weight times q^volume.

    The symmetry may be "". q is above 0, and is 1 for squares.
    """
    question = asked(region, symmetry)
    if q != 1:
        _check_tilt(as_region(region), q)
    if not isinstance(question, Question):
        weighted = region if q == 1 else tilted(as_region(region), q)
        return probabilities(weighted, decimals=decimals)
    chances = _among_symmetric(question, q)
    return {place: float(decimal_text(p)) for place, p in chances.items()} if decimals else chances
