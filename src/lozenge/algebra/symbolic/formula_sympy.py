"""A Formula as a SymPy expression."""

from itertools import combinations_with_replacement
from typing import TYPE_CHECKING

from lozenge.algebra.symbolic.expression import (
    Amount,
    is_whole,
    names_in,
    terms_of,
    variable,
)
from lozenge.algebra.symbolic.formula import Formula, IndexProduct, Kind, ListProduct, plain
from lozenge.algebra.symbolic.lists import Run, Vandermonde, length_name, measure_in

if TYPE_CHECKING:
    from sympy import Basic, Expr


def _name_sympy(name: str) -> "Expr":
    """A list S is an `IndexedBase` that counts from 0, and its length is the symbol len_S."""
    import sympy

    measure = measure_in(name)
    if measure is None:
        return sympy.Symbol(name)
    of, word = measure
    size = sympy.Symbol(f"len_{of}")
    if word == "len":
        return size
    end = sympy.IndexedBase(of)[0 if word == "min" else size - 1]
    return sympy.Piecewise((end, size > 0), (0, True))


def amount_sympy(amount: Amount) -> "Expr":
    import sympy

    return sympy.Add(
        *(
            sympy.Mul(sympy.Rational(c.numerator, c.denominator), *map(_name_sympy, monomial))
            for monomial, c in terms_of(amount).items()
        )
    )


def formula_sympy(formula: Formula, q: bool = False, absolute: bool = False) -> "Expr":
    """With a `Product` for each hyperfactorial, so that `subs` and then `doit` evaluate it.

    With `absolute`, each plain factor is taken without its sign.
    """
    import sympy

    taken = {name for _, argument in formula.atoms for name in names_in(argument)}
    j = sympy.Symbol(next(name for name in ("j", "i", "j_", "j__") if name not in taken))

    def number(n: "Expr") -> "Expr":
        return (1 - sympy.Symbol("q") ** n) / (1 - sympy.Symbol("q")) if q else n

    def atom(kind: Kind, argument: Amount) -> "Expr":
        n, whole = amount_sympy(argument), is_whole(argument)
        if kind == Kind.PLAIN:
            return number(sympy.Abs(n) if absolute else n)
        if whole and not q:
            if kind == Kind.FACTORIAL:
                return sympy.factorial(n)
            if kind == Kind.DOUBLE:
                return sympy.factorial2(n)
            if kind == Kind.HYPER:
                return sympy.Product(sympy.factorial(j), (j, 0, n - 1))
        # The rest are written as `Kind.multiplicity` defines them.
        if kind in (Kind.FACTORIAL, Kind.DOUBLE):
            times = 1 - sympy.Mod(j, kind.period)
        else:
            times = sympy.floor(j / kind.period) if kind.period > 1 else j
        stop = n if whole else sympy.ceiling(n)
        term = number(n - j) ** times
        if kind > Kind.HYPER and not whole:  # SymPy 1.14 may misjudge one factor at j = 0
            return sympy.Product(term.xreplace({j: j - 1}), (j, 1, stop))
        return sympy.Product(term, (j, 0, stop - 1))

    def index_product(over: IndexProduct) -> "Expr":
        limits = sympy.Symbol(over.index), amount_sympy(over.first), amount_sympy(over.stop - 1)
        return sympy.Product(formula_sympy(over.body, q), limits)

    return sympy.Mul(
        *(amount_sympy(base) ** amount_sympy(e) for base, e in formula.powers.items()),
        *(atom(kind, argument) ** e for (kind, argument), e in formula.atoms.items()),
        *(index_product(over) ** e for over, e in formula.products.items()),
        *(
            _list_product_sympy(part, q) ** e
            for over, e in formula.over_lists.items()
            for part in (_pairs_of(over) if isinstance(over, Vandermonde) else [over])
        ),
    )


def _pairs_of(over: Vandermonde) -> list[ListProduct]:
    s, t = "s_", "t_"  # no parameter's name ends so
    body = plain(variable(t) - variable(s))
    return [
        ListProduct(body, (Run(s, one), Run(t, other)), is_absolute=one != other)
        for one, other in combinations_with_replacement(over.lists, 2)
    ]


def _list_product_sympy(over: ListProduct, q: bool) -> "Expr":
    """Each letter becomes a place in its run."""
    import sympy

    entries, limits = {}, []
    for run in over.runs:
        place, part = sympy.Symbol(run.letter), run.over
        entries[place] = sympy.IndexedBase(part.name)[part.start + part.step * place]
        skipped = part.start + part.omits_last
        size = _name_sympy(length_name(part.name)) - skipped
        if part.step > 1:
            size = sympy.ceiling(size / part.step)
        limits.append((place, 0, (sympy.Max(size, 0) if skipped else size) - 1))
    body = formula_sympy(over.body, q, over.is_absolute).xreplace(entries)
    if over.is_ordered:  # SymPy 1.14 misjudges a limit that has the other index in it
        body = sympy.Piecewise((body, limits[0][0] < limits[1][0]), (1, True))
    return sympy.Product(body, *limits)


def sympy_text(expression: "Basic") -> str:
    """Text that `sympify` reads back, though SymPy has its own meanings for S, N and the like."""
    import sympy

    def spelled(symbol: "sympy.Symbol") -> "sympy.Symbol":
        return sympy.Symbol(f"Symbol({symbol.name!r})")

    names = {
        one: spelled(one) for one in expression.atoms(sympy.Symbol) if hasattr(sympy, one.name)
    }
    lists = {
        one: sympy.IndexedBase(sympy.Symbol(f"IndexedBase({one.name!r})"))
        for one in expression.atoms(sympy.IndexedBase)
    }
    return str(expression.xreplace(names | lists))
