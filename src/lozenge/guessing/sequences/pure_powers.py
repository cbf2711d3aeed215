"""A sequence as a few primes to powers such as n^2 // 4."""

import math

from lozenge.algebra.symbolic.expression import Amount, polynomial_in, variable
from lozenge.algebra.symbolic.formula import power, product
from lozenge.guessing.fitting import SPARE, exact_solution
from lozenge.guessing.sequences.closed_powers import with_plain_bases
from lozenge.guessing.sequences.few_terms import piece_from
from lozenge.guessing.sequences.forms import Piece, Terms, all_or_none, classes_of, sign_of
from lozenge.guessing.valuations import exponents_of

_LONGEST_PERIOD = 6
_MOST_PRIMES = 4
_FEWEST_TERMS = 7

_Exponent = tuple[int, dict[int, Amount]]
"""A period; and for each residue a polynomial in n. They differ only by constants."""


def _periodic(exponents: dict[int, int], period: int, degree: int) -> dict[int, Amount] | None:
    """It is fitted without the last SPARE terms, and with one equation more than unknowns."""
    residues = sorted({n % period for n in exponents})
    if len(exponents) < max(degree + len(residues) + 1 + SPARE, 2 * len(residues)):
        return None
    rows = [
        [*(n**k for k in range(1, degree + 1)), *(int(n % period == r) for r in residues)]
        for n in exponents
    ]
    wanted = list(exponents.values())
    solution = exact_solution(rows[:-SPARE], wanted[:-SPARE])
    if solution is None:
        return None
    for row, exponent in zip(rows[-SPARE:], wanted[-SPARE:], strict=True):
        if sum(entry * unknown for entry, unknown in zip(row, solution, strict=True)) != exponent:
            return None
    constants = zip(residues, solution[degree:], strict=True)
    return {r: polynomial_in("n", [constant, *solution[:degree]]) for r, constant in constants}


def _simplest(exponents: dict[int, int]) -> _Exponent | None:
    for period in range(1, _LONGEST_PERIOD + 1):
        for degree in range(3):
            if by_residue := _periodic(exponents, period, degree):
                return period, by_residue
    return None


def pure_powers(terms: Terms, name: str) -> list[Piece]:
    """Each prime has its own period and degree, so that few terms are needed."""
    sign = sign_of(terms)
    if not sign or len(terms) < _FEWEST_TERMS:
        return []
    exponents, primes = {}, set[int]()
    for n in sorted(terms):
        exponents[n], is_smooth = exponents_of(terms[n])
        primes.update(exponents[n])
        if not is_smooth or len(primes) > _MOST_PRIMES:
            return []
    by_prime: dict[int, _Exponent] = {}
    for prime in sorted(primes):
        found = _simplest({n: of_term.get(prime, 0) for n, of_term in exponents.items()})
        if found is None:
            return []
        by_prime[prime] = found
    modulus = math.lcm(*(period for period, _ in by_prime.values()))
    if modulus > _LONGEST_PERIOD:
        return []

    def piece_for(some: Terms) -> Piece | None:
        r = min(some) % modulus
        in_n = product(power(p, found[r % period]) for p, (period, found) in by_prime.items())
        in_m = in_n.at({"n": modulus * variable("m") + r}) * power(-1, int(sign < 0))
        return piece_from(with_plain_bases(in_m, "m"), some, modulus, name, sorted(terms)[:-SPARE])

    try:
        return all_or_none(map(piece_for, classes_of(terms, modulus)))
    except ArithmeticError:
        return []
