"""`Conjecture`: what `guess` finds."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from lozenge.algebra.numbers.exact import Exact, RationalLike
from lozenge.algebra.symbolic.latex_lines import Row, equations_latex
from lozenge.algebra.symbolic.polynomial import Polynomial
from lozenge.algebra.symbolic.q_factors import QFactors
from lozenge.base.errors import LimitError, LozengeError, integer, require_extra
from lozenge.base.words import plural
from lozenge.families.points import Point, describe, point_of, values_at
from lozenge.formats.text.records import Json
from lozenge.guessing.case import Case, Equation
from lozenge.guessing.members import require_member
from lozenge.guessing.sequences.forms import Form, Piece, PolynomialForm, Terms
from lozenge.guessing.sequences.recurrence import Recurrence
from lozenge.notation.parameters import checked_entries
from lozenge.notation.quantity import divides_by_a_sum
from lozenge.notation.syntax import syntax_tree

if TYPE_CHECKING:
    from sympy import Basic

Argument = RationalLike | Iterable[int]
"""The value of a parameter. Only a letter in a weight takes one that is not whole."""

_MOST_PREDICTED = 1000
_ONLY_SEQUENCES = "is for a count in one parameter"
_NO_ZERO_DIVISOR = "only where no divisor is 0"


@dataclass(frozen=True)
class Conjecture:
    """A guessed formula, or one for each chamber and residue class. It is not proved.

    Call it with a value for each of its `parameters`: a whole number; or a list for a list
    parameter; or a rational for a letter whose powers are in the formula. By volume that gives the
    coefficients of the series. `used` terms or members determined the formula, and it was then
    `confirmed` on further ones: at least three.

    A count in one parameter is a sequence, and its `distant` lists the further members of a family
    on which it was tested. Otherwise `distant` is how many of the confirming members lie beyond all
    that were used.
    """

    parameters: tuple[str, ...]
    used: int = field(compare=False)
    confirmed: int = field(compare=False)
    distant: tuple[int, ...] | int = field(compare=False)
    _cases: tuple[Case, ...]
    _legend: tuple[str, ...]
    """What a reader needs besides the equations."""
    _terms: Terms = field(default_factory=dict, hash=False)
    """Only a sequence has any."""
    _notation: str | None = field(default=None, compare=False)
    _range_from: str = field(default="terms", compare=False)
    """Or "geometry", or "sampling"."""
    _notes: tuple[str, ...] = field(default=(), compare=False)
    """Sentences on how sure its range is, and on what it leaves out."""
    _lists: tuple[str, ...] = ()
    """The parameters that are lists."""

    @property
    def parameter(self) -> str:
        """For a sequence: the name of its parameter."""
        if not is_sequence(self):
            raise AttributeError(f"parameter {_ONLY_SEQUENCES}; use parameters")
        return self.parameters[0]

    @property
    def terms(self) -> Terms:
        """For a sequence: the values that it was given, by the value of the parameter."""
        if not is_sequence(self):
            raise AttributeError(f"terms {_ONLY_SEQUENCES}; call the conjecture for its values")
        return self._terms

    @property
    def kind(self) -> str:
        """It is "polynomial" for a sequence with one on every residue class; or "recurrence"; or
        "constant plus product"; or "q-product" by volume; or else "product"."""
        kinds = {case.kind for case in self._cases}
        if len(kinds) == 1:
            return kinds.pop()
        return "constant plus product" if "constant plus product" in kinds else "product"

    @property
    def modulus(self) -> int:
        """The formula, and whether it is claimed, depend on the parameters modulo this."""
        return math.lcm(*(case.modulus for case in self._cases))

    @property
    def polynomial(self) -> Polynomial | None:
        """The formula of a sequence, if it is a single polynomial."""
        form = self._only_form()
        return form.polynomial if isinstance(form, PolynomialForm) else None

    @property
    def formula(self) -> str:
        """The formula as text; with several cases or a recurrence, the whole equations."""
        stands_alone = len(self._cases) == 1
        if is_sequence(self):
            stands_alone &= self.modulus == 1 and self.kind != "recurrence"
        if stands_alone:
            return self._cases[0].equation(self.parameters, latex=False).formula
        return "; ".join(self._equations())

    def latex(self) -> str:
        """The equations, as an `aligned` environment whose lines fit a page."""
        return equations_latex(latex_rows(self))

    def sympy(self) -> "Basic":
        """The formula in SymPy, which `subs` and then `doit` evaluate; or a recurrence as an
        equation. Needs the `sympy` extra."""
        require_extra("sympy", "sympy")
        import sympy

        names = self.parameters
        if len(self._cases) == 1:
            return self._cases[0].sympy(names)
        if any(case.kind == "recurrence" for case in self._cases):
            raise LozengeError(
                "SymPy cannot join a recurrence to other formulas; pick one with --where"
            )
        return sympy.Piecewise(*((c.sympy(names), c.sympy_condition(names)) for c in self._cases))

    def predict(self, count: int) -> Terms:
        """For a sequence: the next terms after those given; fewer if the family ends."""
        count = integer(count, "the number of terms", 0)
        if not is_sequence(self):
            raise LozengeError(f"predict {_ONLY_SEQUENCES}; call the conjecture for its values")
        if count > _MOST_PREDICTED:
            raise LimitError(
                f"{count:,} terms are past the limit of {_MOST_PREDICTED:,}; ask for fewer"
            )
        predicted: Terms = {}
        first = max(self._terms) + 1
        for n in range(first, first + count * self.modulus):
            if len(predicted) < count and self._is_member(n):
                term = self(n)
                assert not isinstance(term, list)  # a sequence is not by volume
                predicted[n] = term
        return predicted

    def to_dict(self, predict: int = 0) -> dict[str, Json]:
        """The facts, ready for JSON, with big numbers as strings."""
        # A sequence states where its predictions start, even if none is asked for.
        predicted = self.predict(max(predict, 1)) if predict or is_sequence(self) else {}
        record: dict[str, Json] = {"status": "conjecture", "kind": self.kind}
        record |= {"range_from": self._range_from, "notes": list(self._notes)}
        if not is_sequence(self):
            equations = self._stated(latex=False)
            return record | {
                "parameters": list(self.parameters),
                "formula": self.formula,
                "cases": [{"formula": text, "range": where} for _, text, where in equations],
                "where": legend_of(self),
                "latex": self.latex(),
                "used": self.used,
                "confirmed": self.confirmed,
                "distant": self.distant,
            }
        form = self._only_form()
        series = form.generating_function if isinstance(form, Recurrence) else None
        return record | {
            "parameter": self.parameter,
            "modulus": self.modulus,
            "formula": self.formula,
            "range": ranges_of(self),
            "where": legend_of(self),
            "latex": self.latex(),
            "generating_function": series,
            "used": self.used,
            "confirmed": self.confirmed,
            "distant": list(self.distant) if isinstance(self.distant, tuple) else self.distant,
            "irregular": self._irregular(),
            "start": min(predicted, default=None),
            "at": list(predicted)[:predict],
            "predicted": [str(value) for value in predicted.values()][:predict],
        }

    def _only_form(self) -> Form | None:
        """That of a sequence with a single case."""
        first, *others = self._cases
        return first.form if isinstance(first, Piece) and not others else None

    def _proviso(self, latex: bool) -> str:
        """The end of each range. Where a sum is 0 cannot be known in general."""
        if not (self._notation and divides_by_a_sum(syntax_tree(self._notation))):
            return ""
        return rf", \text{{{_NO_ZERO_DIVISOR}}}" if latex else f", {_NO_ZERO_DIVISOR}"

    def _stated(self, latex: bool) -> list[Equation]:
        proviso = self._proviso(latex)
        equations = (case.equation(self.parameters, latex) for case in self._cases)
        return [equation._replace(where=equation.where + proviso) for equation in equations]

    def _equations(self) -> list[str]:
        equations = self._stated(latex=False)
        return [f"M({arguments}) = {text}  for {where}" for arguments, text, where in equations]

    def _evidence(self) -> list[str]:
        if isinstance(self.distant, int):
            members = "1 member" if self.used == 1 else f"{self.used:,} members"
            return [
                f"Fitted to {members}, and confirmed on {self.confirmed:,} more, "
                f"{self.distant:,} of them outside the fitted range."
            ]
        name = self.parameter
        lines = [f"Fitted to {plural(self.used, 'term')}, and confirmed on {self.confirmed} more."]
        if self.distant:
            others = plural(len(self.distant), "distant member")
            lines.append(f"It also holds for {others}, up to {name} = {max(self.distant)}.")
        if irregular := self._irregular():
            lines.append(f"It leaves out {name} = {', '.join(map(str, irregular))}.")
        return lines

    def _case_at(self, point: Point) -> Case | None:
        return next((case for case in self._cases if case.claims(point)), None)

    def _is_member(self, n: int) -> bool:
        try:
            require_member(self._notation, {self.parameter: n})
        except LozengeError:
            return False
        return self._case_at((n,)) is not None

    def _irregular(self) -> list[int]:
        """The places of the given terms that no formula covers."""
        return [n for n in self._terms if self._case_at((n,)) is None]

    def _arguments(
        self, given: tuple[object, ...], named: Mapping[str, object]
    ) -> dict[str, object]:
        """Those of a call, by the name of the parameter."""
        if is_sequence(self) and set(named) == {"n"}:  # whatever its parameter is called
            given, named = (*given, named["n"]), {}
        names = self.parameters
        values = {**dict(zip(names, given, strict=False)), **named}
        if len(given) + len(named) != len(names) or set(values) != set(names):
            example = ", ".join(f"{name}={'[1,3]' if name in self._lists else 3}" for name in names)
            raise LozengeError(f"give one value for each parameter, as in {example}")
        return values

    def _point(self, given: tuple[object, ...], named: Mapping[str, object]) -> Point:
        """The point that the arguments of a call name."""
        values = self._arguments(given, named)
        return point_of(
            (checked_entries if name in self._lists else integer)(values[name], name)
            for name in self.parameters
        )

    def __call__(self, /, *given: Argument, **named: Argument) -> Exact | list[Exact]:
        point = self._point(given, named)
        if case := self._case_at(point):
            require_member(self._notation, values_at(self.parameters, point, self._lists))
            value = case.value(self.parameters, point)
            if value is not None:
                return value.coefficients() if isinstance(value, QFactors) else value
        elif point[0] in self._terms:
            return self._terms[point[0]]
        ranges = ranges_of(self)
        is_short = is_sequence(self) or len(ranges) == 1
        raise LozengeError(
            f"the conjecture says nothing at {describe(self.parameters, point, self._lists)}; "
            f"its range is {' or '.join(ranges) if is_short else 'that of its cases'}"
        )

    def __repr__(self) -> str:
        equations = [f"  {equation}" for equation in self._equations()]
        legend = [f"  where {meaning}" for meaning in self._legend]
        remarks = [*self._evidence(), *self._notes]
        return "\n".join(["Conjecture, not proved:", *equations, *legend, *remarks])


def is_sequence(conjecture: Conjecture) -> bool:
    """Whether it is a count in one parameter."""
    return bool(conjecture._terms)


def cases_of(conjecture: Conjecture) -> tuple[Case, ...]:
    return conjecture._cases


def range_source_of(conjecture: Conjecture) -> str:
    return conjecture._range_from


def latex_rows(conjecture: Conjecture) -> list[Row]:
    equations = conjecture._stated(latex=True)
    return [(f"M({arguments})", text, where) for arguments, text, where in equations]


def ranges_of(conjecture: Conjecture) -> list[str]:
    """Where each of its cases is claimed."""
    proviso = conjecture._proviso(latex=False)
    return [case.range_text(conjecture.parameters) + proviso for case in conjecture._cases]


def irregular_of(conjecture: Conjecture) -> list[int]:
    """For a sequence: the places of the given terms that no formula covers."""
    return conjecture._irregular()


def legend_of(conjecture: Conjecture) -> list[str]:
    """What a reader needs besides the equations, such as the meaning of H."""
    return list(conjecture._legend)


def remarks_of(conjecture: Conjecture) -> list[str]:
    """The lines that it prints after its equations: the legend, the evidence and the notes."""
    legend = (f"where {meaning}" for meaning in conjecture._legend)
    return [*legend, *conjecture._evidence(), *conjecture._notes]


def notes_of(conjecture: Conjecture) -> list[str]:
    """Sentences on how sure its range is, and on what it leaves out."""
    return list(conjecture._notes)
