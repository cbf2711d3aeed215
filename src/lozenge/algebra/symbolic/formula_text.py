"""A Formula as text, as LaTeX and as a SymPy expression."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TYPE_CHECKING

from lozenge.algebra.numbers.exact import Exact, exact
from lozenge.algebra.symbolic.expression import (
    Amount,
    Expression,
    amount_text,
    name_text,
    names_in,
    terms_of,
)
from lozenge.algebra.symbolic.formula import Atom, Formula, IndexProduct, Kind

if TYPE_CHECKING:
    from sympy import Expr

_SUBSCRIPTS = {Kind.HYPER: "", Kind.HYPER_2: "2", Kind.HYPER_3: "3"}
_SUFFIXES = {Kind.PLAIN: "", Kind.FACTORIAL: "!", Kind.DOUBLE: "!!"}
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


def _place(atom: Atom, names: Sequence[str]) -> tuple[object, ...]:
    """Linear factors come before others, and plain ones before factorials.

    Then come those with fewer parameters, with earlier ones, and with smaller numbers.
    """
    kind, argument = atom
    terms = terms_of(argument)
    is_nonlinear = max(map(len, terms)) > 1
    used = [names.index(name) for name in _cyclic(argument, names) if (name,) in terms]
    slopes = [abs(terms[names[i],]) for i in used]
    return is_nonlinear, kind > Kind.PLAIN, len(used), used, slopes, terms.get((), 0)


def _rank(base: Amount) -> tuple[int, Exact, str]:
    """Numbers come first, and then polynomials by their degree."""
    return (
        (base.degree, len(base.terms), repr(base))
        if isinstance(base, Expression)
        else (0, base, "")
    )


def _falls(exponent: Amount) -> bool:
    """Whether its power belongs in the denominator."""
    if isinstance(exponent, Expression):
        return all(c < 0 for monomial, c in exponent.terms.items() if monomial)
    return exponent < 0


@dataclass
class _Side:
    """The texts of the factors in a numerator, or in a denominator."""

    numbers: list[str] = field(default_factory=list)
    """Those that start with a digit, and so would run together without a sign between them."""
    others: list[str] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.numbers) + len(self.others)


@dataclass(frozen=True)
class _Printer:
    """Its fields are the arguments of `formula_text`."""

    names: Sequence[str]
    latex: bool
    q: bool
    as_built: bool

    def amount(self, amount: Amount, order: Sequence[str] | None = None) -> str:
        return amount_text(amount, self.latex, order or self.names, raw_names=self.as_built)

    def raised(self, base: str, exponent: Amount) -> str:
        if exponent == 1:
            return base
        shown = self.amount(exponent) if isinstance(exponent, Expression) else str(exponent)
        if self.latex:
            return f"{base}^{{{shown}}}"
        is_bare = shown.isdigit() or len(shown) == 1 or (self.as_built and shown in self.names)
        return f"{base}^{shown}" if is_bare else f"{base}^({shown})"

    def bracketed(self, amount: Amount) -> str:
        """Unless it is a single name."""
        return replace(self, q=False).atom(Kind.PLAIN, amount)

    def atom(self, kind: Kind, argument: Amount) -> str:
        inner = self.amount(argument, _cyclic(argument, self.names))
        is_tall = r"\frac" in inner
        bracketed = rf"\left({inner}\right)" if is_tall else f"({inner})"
        if kind in _SUBSCRIPTS:
            subscript = ("q" if self.q else "") + _SUBSCRIPTS[kind]
            if self.latex and subscript:
                return f"H_{{{','.join(subscript)}}}{bracketed}"
            return f"H{subscript}{bracketed}"
        if self.q:
            return f"[{inner}]{_SUFFIXES[kind]}"
        is_bare = inner.isidentifier() or inner.isdigit()
        return (inner if is_bare else bracketed) + _SUFFIXES[kind]

    def index_product(self, over: IndexProduct) -> str:
        body = replace(self, names=[*self.names, over.index]).formula(over.body)
        index = over.index if self.as_built else name_text(over.index, self.latex)
        first, last = self.amount(over.first), self.amount(over.stop - 1)
        if self.latex:
            return rf"\prod_{{{index}={first}}}^{{{last}}} \left[{body}\right]"
        return f"prod({body}, {index}={first}..{last})"

    def joined(self, side: _Side) -> str:
        times, space = (r" \cdot ", r"\,") if self.latex else (" * ", " ")
        parts = [times.join(side.numbers), *side.others] if side.numbers else side.others
        return (times if self.as_built else space).join(parts)

    def quotient(self, above: _Side, below: _Side) -> str:
        top, bottom = self.joined(above) or "1", self.joined(below)
        if not below:
            return top
        if self.latex:
            return rf"\frac{{{top}}}{{{bottom}}}"
        return f"{top} / ({bottom})" if len(below) > 1 else f"{top} / {bottom}"

    def formula(self, formula: Formula) -> str:
        if 0 in formula.powers:
            return "0"
        constant, above, below = Fraction(1), _Side(), _Side()

        for base, exponent in sorted(formula.powers.items(), key=lambda item: _rank(item[0])):
            side, size = (below, -exponent) if _falls(exponent) else (above, exponent)
            if isinstance(base, Expression):
                side.others.append(self.raised(self.bracketed(base), size))
            elif isinstance(exponent, Expression):
                shown = str(exact(base)) if base > 0 else f"({exact(base)})"
                side.numbers.append(self.raised(shown, size))
            else:
                constant *= Fraction(base) ** int(exponent)

        atoms = list(formula.atoms.items())
        if not self.as_built:
            atoms.sort(key=lambda item: _place(item[0], self.names))
        for (kind, argument), times in atoms:
            if kind == Kind.PLAIN and not isinstance(argument, Expression) and not self.q:
                constant *= Fraction(argument) ** times
            else:
                side = above if times > 0 else below
                side.others.append(self.raised(self.atom(kind, argument), abs(times)))

        after_the_fraction = []
        for over, times in formula.products.items():
            text = self.raised(self.index_product(over), abs(times))
            if self.latex and times > 0:
                after_the_fraction.append(text)
            else:
                side = above if times > 0 else below
                side.others.append(text)

        for side, number in ((above, abs(constant.numerator)), (below, constant.denominator)):
            if number != 1:
                side.numbers.insert(0, str(exact(number)))
        fraction = [self.quotient(above, below)] if above or below else []
        text = " ".join(fraction + after_the_fraction) or "1"
        return f"-{text}" if constant < 0 else text


def formula_text(
    formula: Formula,
    names: Sequence[str],
    latex: bool = False,
    q: bool = False,
    as_built: bool = False,
) -> str:
    """With its factors sorted and side by side, and its parameters in the order of `names`.

    With `q` each whole number n in the factors is the q-integer [n]. With `as_built` they keep
    their order and have a sign between them, and each name stands just as it is spelled.
    """
    return _Printer(names, latex, q, as_built).formula(formula)


def legend(formulas: Iterable[Formula], q: bool = False) -> list[str]:
    """What the symbols in these formulas mean."""
    atoms = [atom for formula in formulas for atom in formula.atoms]
    meanings = _Q_MEANINGS if q else _MEANINGS
    lines = [text for kind, text in meanings.items() if any(kind == used for used, _ in atoms)]
    if q:
        return [*lines, "[n] = 1 + q + ... + q^(n-1), and [n]! = [1] [2] ... [n]"]
    halved = {kind for kind, argument in atoms if not _is_whole(argument)}
    if Kind.HYPER in halved:
        lines.append(
            "at a half-integer, H(n) = (n-1) (n-2)^2 (n-3)^3 ... (1/2)^(n-1/2), or 1 if n < 1"
        )
    if Kind.HYPER_2 in halved or Kind.HYPER_3 in halved:
        lines.append("at a half-integer, H2 and H3 go down to the last positive argument")
    if halved & {Kind.FACTORIAL, Kind.HYPER_2, Kind.HYPER_3}:
        lines.append("at a half-integer, n! = n (n-1) ... (1/2)")
    return lines


def amount_sympy(amount: Amount) -> "Expr":
    import sympy

    return sympy.Add(
        *(
            sympy.Mul(sympy.Rational(c.numerator, c.denominator), *map(sympy.Symbol, monomial))
            for monomial, c in terms_of(amount).items()
        )
    )


def formula_sympy(formula: Formula, q: bool = False) -> "Expr":
    """With a `Product` for each hyperfactorial, so that `subs` and then `doit` evaluate it."""
    import sympy

    taken = {name for _, argument in formula.atoms for name in names_in(argument)}
    j = sympy.Symbol(next(name for name in ("j", "i", "j_", "j__") if name not in taken))

    def number(n: "Expr") -> "Expr":
        return (1 - sympy.Symbol("q") ** n) / (1 - sympy.Symbol("q")) if q else n

    def atom(kind: Kind, argument: Amount) -> "Expr":
        n, is_whole = amount_sympy(argument), _is_whole(argument)
        if kind == Kind.PLAIN:
            return number(n)
        if is_whole and not q:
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
        stop = n if is_whole else sympy.ceiling(n)
        term = number(n - j) ** times
        if kind > Kind.HYPER and not is_whole:  # SymPy 1.14 may misjudge one factor at j = 0
            return sympy.Product(term.xreplace({j: j - 1}), (j, 1, stop))
        return sympy.Product(term, (j, 0, stop - 1))

    def index_product(over: IndexProduct) -> "Expr":
        limits = sympy.Symbol(over.index), amount_sympy(over.first), amount_sympy(over.stop - 1)
        return sympy.Product(formula_sympy(over.body, q), limits)

    return sympy.Mul(
        *(amount_sympy(base) ** amount_sympy(e) for base, e in formula.powers.items()),
        *(atom(kind, argument) ** e for (kind, argument), e in formula.atoms.items()),
        *(index_product(over) ** e for over, e in formula.products.items()),
    )
