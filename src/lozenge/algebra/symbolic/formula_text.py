"""A Formula as text and as LaTeX, and the legend that goes with it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from lozenge.algebra.numbers.exact import Exact, exact
from lozenge.algebra.symbolic.expression import (
    Amount,
    Expression,
    amount_text,
    is_whole,
    name_text,
    terms_of,
)
from lozenge.algebra.symbolic.formula import Atom, Formula, IndexProduct, Kind, ListProduct
from lozenge.algebra.symbolic.lists import Sublist, Vandermonde
from lozenge.algebra.symbolic.over_lists import bodies_of, uses_of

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
    """Its first fields are the arguments of `formula_text`."""

    names: Sequence[str]
    latex: bool
    q: bool
    as_built: bool
    absolute: bool = False
    """Whether each plain factor is taken without its sign."""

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
        if self.absolute:
            return f"[|{inner}|]" if self.q else f"|{inner}|"
        if self.q:
            return f"[{inner}]{_SUFFIXES[kind]}"
        is_bare = inner.isidentifier() or inner.isdigit()
        return (inner if is_bare else bracketed) + _SUFFIXES[kind]

    def index_product(self, over: IndexProduct) -> str:
        used = uses_of(over.body)
        names = [name for name in self.names if name in used]
        body = replace(self, names=[*names, over.index]).formula(over.body)
        index = over.index if self.as_built else name_text(over.index, self.latex)
        first, last = self.amount(over.first), self.amount(over.stop - 1)
        if self.latex:
            return rf"\prod_{{{index}={first}}}^{{{last}}} \left[{body}\right]"
        return f"prod({body}, {index}={first}..{last})"

    def sublist(self, over: Sublist) -> str:
        if not self.latex:
            return str(over)
        places = str(over).removeprefix(over.name)
        return name_text(over.name, latex=True) + places.replace(":", "{:}")

    def vandermonde(self, over: Vandermonde) -> str:
        letter = ("V_{q}" if self.latex else "Vq") if self.q else "V"
        lists = (r" \cup " if self.latex else "+").join(map(self.sublist, over.lists))
        return f"{letter}({lists})"

    def list_product(self, over: ListProduct, times: int) -> str:
        """In text it starts with the sign that joins it to the factors before."""
        letters = [run.letter for run in over.runs]
        inner = replace(self, names=[*self.names, *letters], absolute=over.is_absolute)
        within = r" \in " if self.latex else " in "
        if over.is_ordered:
            runs = [" < ".join(letters) + within + self.sublist(over.runs[0].over)]
        else:
            runs = [run.letter + within + self.sublist(run.over) for run in over.runs]
        is_one_factor = len(over.body.atoms) == 1 and not over.body.powers
        if self.latex:
            body = inner.formula(over.body**times)
            if not (is_one_factor or body.startswith(r"\frac")):
                body = rf"\left[{body}\right]"
            return r"\prod_{" + r",\, ".join(runs) + f"}} {body}"
        body = inner.formula(over.body ** abs(times))
        if is_one_factor and body.startswith("(") and body.endswith(")"):
            body = body[1:-1]
        return f"{'*' if times > 0 else '/'} prod({body}, {', '.join(runs)})"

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

        after_the_fraction = []
        for listed, times in formula.over_lists.items():
            if isinstance(listed, Vandermonde):
                side = above if times > 0 else below
                side.others.append(self.raised(self.vandermonde(listed), abs(times)))
            else:
                after_the_fraction.append(self.list_product(listed, times))

        atoms = list(formula.atoms.items())
        if not self.as_built:
            atoms.sort(key=lambda item: _place(item[0], self.names))
        for (kind, argument), times in atoms:
            if kind == Kind.PLAIN and not isinstance(argument, Expression) and not self.q:
                constant *= Fraction(argument) ** times
            else:
                side = above if times > 0 else below
                side.others.append(self.raised(self.atom(kind, argument), abs(times)))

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
        text = " ".join(fraction + after_the_fraction).removeprefix("* ") or "1"
        text = f"1 {text}" if text.startswith("/") else text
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


def _legend_of_lists(formulas: Sequence[Formula], q: bool) -> list[str]:
    listed = [over for formula in formulas for over in formula.over_lists]
    of_v = [over.lists for over in listed if isinstance(over, Vandermonde)]
    runs = [run.over for over in listed if isinstance(over, ListProduct) for run in over.runs]
    lines = []
    if of_v:
        letter, factor = ("Vq", "[t - s]") if q else ("V", "t - s")
        lines.append(f"{letter}(S) is the product of {factor} over the pairs s < t in S")
    if any(len(lists) > 1 for lists in of_v):
        lines.append("a sum of lists has the entries of all of them")
    if any(one != Sublist(one.name) for lists in (runs, *of_v) for one in lists):
        lines.append("S[a:b:c] is a slice, as in Python: S[:-1] is S less its last entry")
    return lines


def legend(formulas: Iterable[Formula], q: bool = False, has_halves: bool = True) -> list[str]:
    """What the symbols in these formulas mean. Without `has_halves`, every argument is whole."""
    formulas = list(formulas)
    atoms = [atom for formula in formulas for body in bodies_of(formula) for atom in body.atoms]
    meanings = _Q_MEANINGS if q else _MEANINGS
    lines = [text for kind, text in meanings.items() if any(kind == used for used, _ in atoms)]
    lines += _legend_of_lists(formulas, q)
    if q:
        return [*lines, "[n] = 1 + q + ... + q^(n-1), and [n]! = [1] [2] ... [n]"]
    halved = {kind for kind, argument in atoms if has_halves and not is_whole(argument)}
    if Kind.HYPER in halved:
        lines.append(
            "at a half-integer, H(n) = (n-1) (n-2)^2 (n-3)^3 ... (1/2)^(n-1/2), or 1 if n < 1"
        )
    if Kind.HYPER_2 in halved or Kind.HYPER_3 in halved:
        lines.append("at a half-integer, H2 and H3 go down to the last positive argument")
    if halved & {Kind.FACTORIAL, Kind.HYPER_2, Kind.HYPER_3}:
        lines.append("at a half-integer, n! = n (n-1) ... (1/2)")
    return lines
