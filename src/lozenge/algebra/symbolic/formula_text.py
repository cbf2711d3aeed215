"""A Formula as text, as LaTeX and as a SymPy expression."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from lozenge.algebra.numbers.exact import exact
from lozenge.algebra.symbolic.expression import Amount, Expression, amount_text, terms_of
from lozenge.algebra.symbolic.formula import Atom, Formula, Kind
from lozenge.algebra.symbolic.polynomial import quotient_text

_LETTERS = {Kind.HYPER: "H", Kind.HYPER_2: "H2", Kind.HYPER_3: "H3"}
_MEANINGS = {
    Kind.HYPER: "H(n) = 0! 1! ... (n-1)!",
    Kind.HYPER_2: "H2(n) = (n-2)! (n-4)! ..., down to 0! or 1!",
    Kind.HYPER_3: "H3(n) = (n-3)! (n-6)! ..., down to 0!, 1! or 2!",
    Kind.DOUBLE: "n!! = n (n-2) (n-4) ...",
}
_Q_MEANINGS = {
    Kind.HYPER: "Hq(n) = [0]! [1]! ... [n-1]!",
    Kind.HYPER_2: "Hq2(n) = [n-2]! [n-4]! ..., down to [0]! or [1]!",
    Kind.DOUBLE: "[n]!! = [n] [n-2] [n-4] ...",
}


def _is_whole(amount: Amount) -> bool:
    return all(c.denominator == 1 for c in terms_of(amount).values())


def _cyclic(argument: Amount, names: Sequence[str]) -> Sequence[str]:
    """The order in which to write its parameters. Three go round, as in a+b, b+c, c+a."""
    terms = terms_of(argument)
    ends_only = len(names) == 3 and set(terms) == {(names[0],), (names[2],)}
    return names[::-1] if ends_only and len(set(terms.values())) == 1 else names


def _place(atom: Atom, names: Sequence[str]) -> tuple[Any, ...]:
    """Plain factors come first; then those with fewer parameters, and those with smaller ones."""
    kind, argument = atom
    terms = terms_of(argument)
    used = [names.index(name) for name in _cyclic(argument, names) if (name,) in terms]
    slopes = [abs(terms[names[i],]) for i in used]
    return max(map(len, terms)) > 1, kind > Kind.PLAIN, len(used), used, slopes, terms.get((), 0)


def _atom_text(atom: Atom, names: Sequence[str], latex: bool, q: bool) -> str:
    kind, argument = atom
    inner = amount_text(argument, latex, _cyclic(argument, names))
    tall = latex and r"\frac" in inner
    bracketed = rf"\left({inner}\right)" if tall else f"({inner})"
    if kind in _LETTERS:
        index = ("q" if q else "") + _LETTERS[kind][1:]
        return (f"H_{{{','.join(index)}}}" if latex and index else f"H{index}") + bracketed
    base = f"[{inner}]" if q else inner if inner.isidentifier() or inner.isdigit() else bracketed
    return base + {Kind.PLAIN: "", Kind.FACTORIAL: "!", Kind.DOUBLE: "!!"}[kind]


def _raised(base: str, exponent: str, latex: bool) -> str:
    if exponent == "1":
        return base
    if latex:
        return f"{base}^{{{exponent}}}"
    return (
        f"{base}^{exponent}" if exponent.isdigit() or len(exponent) == 1 else f"{base}^({exponent})"
    )


def formula_text(
    formula: Formula, names: Sequence[str], latex: bool = False, q: bool = False
) -> str:
    """Factors side by side. With `q` each whole number n in them is the q-integer [n]."""
    if 0 in formula.powers:
        return "0"
    number, sides = Fraction(1), (list[str](), list[str]())
    for base, exponent in sorted(formula.powers.items()):
        if not isinstance(exponent, Expression):
            number *= Fraction(base) ** int(exponent)
            continue
        below = all(c < 0 for monomial, c in exponent.terms.items() if monomial)
        shown = amount_text(-exponent if below else exponent, latex, names)
        sides[below].append(_raised(str(base) if base > 0 else f"({base})", shown, latex))
    for side, part in zip(sides, (abs(number.numerator), number.denominator), strict=True):
        if part != 1:
            side.insert(0, str(exact(part)))
        if len(side) > 1:  # numbers side by side would run together
            side[:] = [(r" \cdot " if latex else " * ").join(side)]
    for atom in sorted(formula.atoms, key=lambda atom: _place(atom, names)):
        times = formula.atoms[atom]
        sides[times < 0].append(_raised(_atom_text(atom, names, latex, q), str(abs(times)), latex))
    if latex:
        top, bottom = (r"\,".join(side) for side in sides)
        text = rf"\frac{{{top or 1}}}{{{bottom}}}" if bottom else top or "1"
    else:
        text = quotient_text(*sides, " ")
        if len(sides[1]) == 1 and " * " in sides[1][0]:
            text = f"{quotient_text(sides[0], [], ' ')} / ({sides[1][0]})"
    return f"-{text}" if number < 0 else text


def legend(formulas: Iterable[Formula], q: bool = False) -> list[str]:
    """What the symbols in these formulas mean."""
    atoms = [atom for formula in formulas for atom in formula.atoms]
    meanings = _Q_MEANINGS if q else _MEANINGS
    lines = [text for kind, text in meanings.items() if any(kind == used for used, _ in atoms)]
    if q:
        return [*lines, "[n] = 1 + q + ... + q^(n-1), and [n]! = [1] [2] ... [n]"]
    halved = {kind for kind, argument in atoms if not _is_whole(argument)}
    if Kind.HYPER in halved:
        lines.append("at a half-integer, H(n) = (n-1) (n-2)^2 (n-3)^3 ... (1/2)^(n-1/2)")
    if Kind.FACTORIAL in halved:
        lines.append("at a half-integer, n! = n (n-1) ... (1/2)")
    return lines


def amount_sympy(amount: Amount) -> Any:
    import sympy

    return sympy.Add(
        *(
            sympy.Mul(sympy.Rational(c.numerator, c.denominator), *map(sympy.Symbol, monomial))
            for monomial, c in terms_of(amount).items()
        )
    )


def formula_sympy(formula: Formula, q: bool = False) -> Any:
    """With a `Product` for each hyperfactorial, so that `subs` and then `doit` evaluate it."""
    import sympy

    taken = {name for _, argument in formula.atoms for m in terms_of(argument) for name in m}
    j = sympy.Symbol(next(name for name in ("j", "i", "j_", "j__") if name not in taken))

    def number(n: Any) -> Any:
        return (1 - sympy.Symbol("q") ** n) / (1 - sympy.Symbol("q")) if q else n

    def atom(kind: Kind, argument: Amount) -> Any:
        n, whole = amount_sympy(argument), _is_whole(argument)
        if kind == Kind.PLAIN:
            return number(n)
        if whole and not q and kind <= Kind.HYPER:
            if kind == Kind.HYPER:
                return sympy.Product(sympy.factorial(j), (j, 0, n - 1))
            return sympy.factorial(n) if kind == Kind.FACTORIAL else sympy.factorial2(n)
        times = sympy.floor(j / kind.period) if kind.period > 1 else j
        if kind < Kind.HYPER:
            times = 1 - sympy.Mod(j, kind.period)
        return sympy.Product(number(n - j) ** times, (j, 0, (n if whole else sympy.ceiling(n)) - 1))

    powers = (sympy.Integer(base) ** amount_sympy(e) for base, e in formula.powers.items())
    return sympy.Mul(*powers, *(atom(*key) ** e for key, e in formula.atoms.items()))
