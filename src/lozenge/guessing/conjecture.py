"""`Conjecture`: a formula in one parameter, perhaps one for each residue class."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from lozenge.algebra.numbers.exact import Exact
from lozenge.algebra.symbolic.polynomial import Polynomial
from lozenge.base.errors import LimitError, LozengeError, integer, require_extra
from lozenge.base.words import plural
from lozenge.guessing.members import require_member
from lozenge.guessing.points import Point
from lozenge.guessing.sequences.by_ratios import Terms
from lozenge.guessing.sequences.forms import Piece, PolynomialForm
from lozenge.guessing.sequences.recurrence import Recurrence

_MOST_PREDICTED = 1000


def values_given(names: tuple[str, ...], given: tuple[Any, ...], named: dict[str, Any]) -> Point:
    """The arguments with which a conjecture is called."""
    values = dict(zip(names, given, strict=False))
    if len(given) + len(named) != len(names) or {*values, *named} != set(names):
        example = ", ".join(f"{name}=3" for name in names)
        raise LozengeError(f"give one value for each parameter, as in {example}")
    return tuple(integer((values | named)[name], name) for name in names)


@dataclass(frozen=True)
class Conjecture:
    """A guessed formula. It is not proved. Call it for its value at any n in its range.

    `terms` are the values that it was given, by the value of the parameter. `distant` are the
    further members of a family on which it was then tested.
    """

    parameter: str
    terms: Terms = field(hash=False)
    _pieces: tuple[Piece, ...]
    distant: tuple[int, ...] = field(default=(), compare=False)
    _notation: str | None = field(default=None, compare=False)

    @property
    def kind(self) -> str:
        """It is "polynomial" if every residue class has one; or "recurrence"; or else "product"."""
        kinds = {piece.form.kind for piece in self._pieces}
        return kinds.pop() if len(kinds) == 1 else "product"

    @property
    def modulus(self) -> int:
        """There is a formula for each residue of the parameter modulo this, where it is valid."""
        return self._pieces[0].span.modulus

    @property
    def used(self) -> int:
        """How many terms determined the formula."""
        return sum(piece.used for piece in self._pieces)

    @property
    def confirmed(self) -> int:
        """How many further terms agree with it: at least three for each formula that was fitted."""
        return sum(piece.confirmed for piece in self._pieces)

    @property
    def polynomial(self) -> Polynomial | None:
        """The formula, if it is a single polynomial."""
        form = self._pieces[0].form
        single = len(self._pieces) == 1
        return form.polynomial if single and isinstance(form, PolynomialForm) else None

    @property
    def formula(self) -> str:
        """The formula as text; with residue classes or a recurrence, the whole equations."""
        if self.modulus == 1 and self.kind != "recurrence":
            return self._pieces[0].sides(self.parameter, False)[1]
        return "; ".join(self._equations())

    def latex(self) -> str:
        """The equations, as an `aligned` environment."""
        return aligned(piece.sides(self.parameter, True) for piece in self._pieces)

    def sympy(self) -> Any:
        """The formula in SymPy, or a recurrence as an equation. Needs the `sympy` extra."""
        require_extra("sympy", "sympy")
        import sympy

        forms = [piece.form.sympy(self.parameter) for piece in self._pieces]
        residue = sympy.Mod(sympy.Symbol(self.parameter), self.modulus)
        where = [sympy.Eq(residue, piece.span.residue) for piece in self._pieces]
        return forms[0] if len(forms) == 1 else sympy.Piecewise(*zip(forms, where, strict=True))

    def predict(self, count: int) -> Terms:
        """The next terms after those given, by the parameter; fewer if the family ends."""
        count = integer(count, "the number of terms", 0)
        if count > _MOST_PREDICTED:
            raise LimitError(
                f"{count:,} terms are past the limit of {_MOST_PREDICTED:,}; ask for fewer"
            )
        predicted: Terms = {}
        for n in range(max(self.terms) + 1, max(self.terms) + 1 + count * self.modulus):
            if len(predicted) < count and self._is_member(n):
                predicted[n] = self(n)
        return predicted

    def to_dict(self, predict: int = 0) -> dict[str, Any]:
        """The facts, ready for JSON, with big numbers as strings."""
        predicted, form = self.predict(max(predict, 1)), self._pieces[0].form
        return {
            "status": "conjecture",
            "kind": self.kind,
            "parameter": self.parameter,
            "modulus": self.modulus,
            "formula": self.formula,
            "range": [piece.span.text(self.parameter, False) for piece in self._pieces],
            "where": self._remarks(),
            "latex": self.latex(),
            "generating_function": form.generating_function
            if isinstance(form, Recurrence)
            else None,
            "used": self.used,
            "confirmed": self.confirmed,
            "distant": list(self.distant),
            "irregular": self._irregular(),
            "start": min(predicted, default=None),
            "at": list(predicted)[:predict],
            "predicted": [str(value) for value in predicted.values()][:predict],
        }

    def _equations(self) -> list[str]:
        return ["M({}) = {}  for {}".format(*p.sides(self.parameter, False)) for p in self._pieces]

    def _remarks(self) -> list[str]:
        return list(dict.fromkeys(r for p in self._pieces for r in p.form.remarks(self.parameter)))

    def _piece(self, n: int) -> Piece | None:
        return next((piece for piece in self._pieces if n in piece.span), None)

    def _is_member(self, n: int) -> bool:
        try:
            require_member(self._notation, {self.parameter: n})
        except LozengeError:
            return False
        return self._piece(n) is not None

    def _irregular(self) -> list[int]:
        return [n for n in self.terms if self._piece(n) is None]

    def __call__(self, /, *given: int, **named: int) -> Exact:
        if set(named) == {"n"}:  # whatever the parameter is called
            given, named = (*given, named["n"]), {}
        (n,) = values_given((self.parameter,), given, named)
        if piece := self._piece(n):
            require_member(self._notation, {self.parameter: n})
            return piece.form.value(n)
        if n in self.terms:
            return self.terms[n]
        ranges = " or ".join(piece.span.text(self.parameter, False) for piece in self._pieces)
        raise LozengeError(
            f"the conjecture says nothing at {self.parameter} = {n}; its range is {ranges}"
        )

    def __repr__(self) -> str:
        lines = ["Conjecture, not proved:", *(f"  {equation}" for equation in self._equations())]
        lines += [f"  where {remark}" for remark in self._remarks()]
        lines.append(
            f"Fitted to {plural(self.used, 'term')}, and confirmed on {self.confirmed} more."
        )
        if self.distant:
            others = plural(len(self.distant), "distant member")
            lines.append(
                f"It also holds for {others}, up to {self.parameter} = {max(self.distant)}."
            )
        if irregular := self._irregular():
            lines.append(f"It leaves out {self.parameter} = {', '.join(map(str, irregular))}.")
        return "\n".join(lines)


def aligned(equations: Iterable[tuple[str, str, str]]) -> str:
    """Each is the arguments, the formula and its range, in LaTeX."""
    rows = (r"M({}) &= {} && ({})".format(*sides) for sides in equations)
    return "\\begin{aligned}\n" + " \\\\\n".join(rows) + "\n\\end{aligned}"
