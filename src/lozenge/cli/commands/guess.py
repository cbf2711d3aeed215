"""`lozenge guess`."""

import os
import re
from fractions import Fraction
from typing import TYPE_CHECKING, Annotated

from lozenge.base.errors import LozengeError, brief, integer, located, require_extra
from lozenge.base.words import plural
from lozenge.cli.common import (
    Free,
    Json,
    Latex,
    Symmetry,
    UpToSymmetry,
    note,
    one_of,
    print_json,
    read_input,
)
from lozenge.cli.parser import Argument, Option
from lozenge.cli.region_input import gives_values, read_values

if TYPE_CHECKING:
    from lozenge.algebra.numbers.exact import Exact
    from lozenge.formats.tables.sequences import TermTable
    from lozenge.guessing.conjecture import Conjecture
    from lozenge.notation.parameters import Given


def _terms(argument: str, offset: int | None) -> "TermTable":
    """The argument of --terms is a list, or the name of a file."""
    from lozenge.formats.tables.sequences import read_terms
    from lozenge.formats.text.decoding import decode

    names_a_file = argument == "-" or os.path.exists(argument) or re.search("[A-Za-z]{2}", argument)
    if not names_a_file:
        return read_terms(argument, offset)
    with located("standard input" if argument == "-" else argument):
        return read_terms(decode(read_input(argument)), offset)


def _check_family(text: str) -> None:
    """Refuse what was meant for --terms."""
    from lozenge.guessing.guess import looks_like_terms

    if looks_like_terms(text):
        listed = re.sub(r"[\s,;]+", ",", text.strip().strip("[](){}").strip())
        example = listed if len(listed) <= 60 else "LIST"
        raise LozengeError(f"those are terms, not a family; write lozenge guess --terms {example}")
    # Notation for a family has brackets, so without them this can only be a name.
    is_name = not re.search(r"[({]", text) and re.search(r"\.[A-Za-z]+$", text)
    if text == "-" or is_name or os.path.isfile(text):
        raise LozengeError(
            f"FAMILY is notation, not a file; to read terms from {brief(text, 80)}, put --terms "
            "before it"
        )


def _family(words: list[str]) -> tuple[str, dict[str, "Given"]]:
    """The notation, and the values that follow it."""
    notation = [word for word in words if not gives_values(word)]
    _check_family(" ".join(notation))
    if len(notation) != 1:
        raise LozengeError("give one FAMILY, in quotes; values such as f=0 may follow it")
    return notation[0], read_values(list(filter(gives_values, words)))


def _place(at: str | None) -> "dict[str, Given | Fraction]":
    """The values of --at. A letter in a weight takes a fraction or a decimal."""
    from lozenge.algebra.numbers.exact import rational

    if at is None:
        return {}
    values: dict[str, Given | Fraction] = {}
    for part in re.split(r",(?=\s*[A-Za-z])", at if "=" in at else f"n={at}"):
        found = re.fullmatch(r"\s*(\w+)\s*=\s*(-?[0-9]*[./][0-9]+)\s*", part)
        more = {found[1]: rational(found[2], found[1])} if found else read_values([part])
        for name, value in more.items():
            if values.setdefault(name, value) != value:
                raise LozengeError(f"{name} has two values; keep one")
    return values


def _with_numbers(condition: str, fixed: dict[str, "Given"]) -> str:
    """With its value in place of each fixed parameter. In 2f that needs a sign."""
    from lozenge.notation.parameters import value_text

    def value(found: re.Match[str]) -> str:
        digit, name = found.groups()
        if name not in fixed:
            return found[0]
        return (f"{digit}*" if digit else "") + value_text(fixed[name])

    return re.sub(r"([0-9]?)([A-Za-z]\w*)", value, condition)


def _print_formula(found: "Conjecture", latex: bool, sympy: bool) -> None:
    from lozenge.algebra.symbolic.formula_sympy import sympy_text
    from lozenge.guessing.conjecture import legend_of, notes_of, ranges_of

    heading = f"Conjecture, confirmed on {found.confirmed} terms"
    if latex:
        print(f"% {heading}")
        for meaning in legend_of(found):
            print(f"% where {meaning}")
        for sentence in notes_of(found):
            print(f"% {sentence}")
        print(found.latex(), flush=True)
    elif sympy:
        # The other forms state their own range, and a SymPy expression has no place for one.
        print(f"# {heading}, for {'; or '.join(ranges_of(found))}")
        print(sympy_text(found.sympy()), flush=True)
        for sentence in notes_of(found):
            print(f"# {sentence}")
    else:
        print(found, flush=True)


def _value_text(value: "Exact | list[Exact]") -> str:
    from lozenge.algebra.symbolic.polynomial import sum_text

    return sum_text(value, "q", rising=True) if isinstance(value, list) else str(value)


def guess(
    words: Annotated[
        list[str] | None,
        Argument(
            metavar="FAMILY",
            help="Notation with parameters, or such as count(A)/count(B); then any values, as f=0.",
        ),
    ] = None,
    terms: Annotated[
        str | None,
        Option(
            metavar="LIST", help="Terms; an OEIS entry or b-file, a table or a sweep's file; or -."
        ),
    ] = None,
    offset: Annotated[
        int | None, Option(metavar="N", help="Where a plain list of terms starts; by default at 0.")
    ] = None,
    where: Annotated[
        str | None, Option(metavar="CONDITION", help='Only that part of the range, as "a <= b".')
    ] = None,
    at: Annotated[
        str | None, Option(metavar="VALUES", help="Evaluate the formula, as at a=20,b=30,c=7.")
    ] = None,
    predict: Annotated[
        int, Option(metavar="N", help="In one parameter: give the next N terms.")
    ] = 0,
    q: Annotated[bool, Option(help="Guess the generating function by volume.")] = False,
    method: Annotated[
        str | None,
        Option("--method", "-m", metavar="METHOD", help="As for count; by default determinants."),
    ] = None,
    timeout: Annotated[float, Option(metavar="SECONDS", help="The time budget.")] = 30,
    symmetry: Symmetry = None,
    free: Free = None,
    up_to_symmetry: UpToSymmetry = False,
    latex: Latex = False,
    sympy: Annotated[bool, Option(help="Print an expression that SymPy reads.")] = False,
    json: Json = False,
) -> int:
    """Conjecture a formula in all of a family's parameters.

    Exits with 1, and says what was tried, if none fits.

      lozenge guess "hexagon(a,b,c)" --at a=20,b=30,c=7
      lozenge guess "trapezoid(n,[a,b,c])" a=1 --where "b < c"
      lozenge guess "trapezoid(n, S)" --at n=5,S=[1,3,7]
      lozenge guess "cored(n,n,1)" --predict 2
      lozenge guess --terms 1,1,2,5,14,42,132,429
    """
    from lozenge.guessing.conjecture import is_sequence
    from lozenge.guessing.failure import NoFormula
    from lozenge.guessing.guess import guess
    from lozenge.notation.parameters import value_text
    from lozenge.notation.quantity import with_values

    one_of(latex=latex, sympy=sympy, json=json)
    integer(predict, "--predict", 0)
    if (not words) == (terms is None):
        raise LozengeError('give either a FAMILY, such as "hexagon(a,b,c)", or --terms')
    family, fixed = _family(words) if words else ("", {})
    if sympy:
        require_extra("sympy", "sympy")
    values = _place(at)
    for name in fixed.keys() & values.keys():
        if values.pop(name) != fixed[name]:
            raise LozengeError(f"{name} has two values; keep one")
    subject = with_values(family, fixed) if terms is None else _terms(terms, offset)
    try:
        found = guess(
            subject,
            method=method,
            timeout=timeout,
            progress=True,
            q=q,
            symmetry=symmetry,
            free=free,
            up_to_symmetry=up_to_symmetry,
            offset=None if terms else offset,
            where=where and _with_numbers(where, fixed),
        )
    except NoFormula as failure:
        if json:
            given = {str(n).strip("()"): str(term) for n, term in failure.terms.items()}
            print_json({"formula": None, "terms": given, "message": str(failure)})
        else:
            print(failure)
        return 1
    if predict and not is_sequence(found):
        note("--predict has no effect here: it is for a count in one parameter; use --at")
        predict = 0
    predicted = found.predict(predict) if predict else {}
    if len(predicted) < predict:
        note(f"the family has only {plural(len(predicted), 'further member')} there")
    if json:
        record = found.to_dict(predict)
        print_json(record | ({"value": _value_text(found(**values))} if values else {}))
        return 0
    _print_formula(found, latex, sympy)
    comment = "% " if latex else "# " if sympy else ""
    for n, value in predicted.items():
        print(f"{comment}Predicted: M({n}) = {value}")
    if values:
        place = ", ".join(f"{name}={value_text(value)}" for name, value in values.items())
        print(f"{comment}Predicted: M({place}) = {_value_text(found(**values))}")
    return 0
