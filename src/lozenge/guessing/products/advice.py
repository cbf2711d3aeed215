"""What to tell the user when the search in several parameters has found nothing."""

from collections.abc import Collection

from lozenge.base.words import plural
from lozenge.guessing.failure import NOTHING_COUNTED
from lozenge.guessing.products.classes import Search
from lozenge.guessing.valuations import Number, is_zero


def advice_after(search: Search, counted: Collection[Number], finished: bool) -> list[str]:
    """It states only what the search has shown. `finished` is false if its time ran out."""
    if not counted:
        if not finished:
            return [NOTHING_COUNTED]
        return ["No member that was tried is quick enough to count; use smaller constants."]
    if all(map(is_zero, counted)):
        return [f"Only 0 was met, in {plural(len(counted), 'member')}, so no product was sought."]
    if search.primes_too_large and search.q:
        return [
            "The series did not split into short q-integers; see their factors with count --q "
            "--factor."
        ]
    if search.primes_too_large:
        return [
            "The counts have primes too large for a product of factorials, even times a polynomial "
            "of low degree, so none was sought. A quotient by a similar count may cancel them."
        ]
    if not search.most_unknowns:
        if not finished:
            return ["The time ran out before any product was fitted."]
        return ["No product was sought, as there are too many possible factors; fix a parameter."]
    tried = f"Tried: products of up to {search.most_unknowns:,} hyperfactorials of linear forms"
    if search.tried_sparse:
        tried += ", and a search for a few among many more"
    if search.tried_parity:
        tried += ", by parity too"
    if search.tried_polynomial:
        tried += ", and such products times one polynomial"
    return [
        f"{tried}.",
        "It may help to fix some parameters, to write one as 2*m or 3*m+1, to let parameters count "
        "from where the shape changes, or to divide by the count of a similar region.",
    ]
