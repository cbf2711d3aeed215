"""`lozenge poly`."""

import re
from typing import TYPE_CHECKING, Annotated

from lozenge.base.errors import LozengeError, brief
from lozenge.cli.common import Json, Latex, note, one_of, print_json
from lozenge.cli.parser import Argument, Force, Option
from lozenge.cli.region_input import gives_values, read_values

if TYPE_CHECKING:
    from lozenge.algebra.numbers.exact import Exact
    from lozenge.algebra.symbolic.multivariate import Multivariate
    from lozenge.algebra.symbolic.polynomial import Polynomial
    from lozenge.paper.poly import Branch

Record = dict[str, object]


def _family(words: list[str]) -> str:
    """The notation, with the values that follow it written in."""
    from lozenge.notation.quantity import with_values
    from lozenge.paper.poly import names_a_polynomial

    notation = [word for word in words if not gives_values(word)]
    if len(notation) != 1:
        raise LozengeError("give one FAMILY, in quotes; values such as n=3 may follow it")
    values = read_values(list(filter(gives_values, words)))
    if values and names_a_polynomial(notation[0]):
        raise LozengeError("values are for a region; write the numbers in, or use --at for x")
    return with_values(notation[0], values)


def _point(at: str, letters: tuple[str, ...]) -> dict[str, str]:
    """From such as x=1/2,y=3. The value of a single letter may stand alone."""
    if len(letters) == 1 and "=" not in at:
        return {letters[0]: at}
    pairs = [re.split(r"\s*=\s*", part.strip()) for part in at.split(",")]
    if sorted(pair[0] for pair in pairs) != sorted(letters) or any(len(p) != 2 for p in pairs):
        example = ",".join(f"{letter}=2" for letter in letters)
        raise LozengeError(
            f"--at needs one value for each letter, as in {example}, not {brief(at)}; to fix only "
            "some, put their values after the family"
        )
    return {pair[0]: pair[1] for pair in pairs}


def _in_one_letter(p: "Polynomial", expand: bool) -> Record:
    from lozenge.algebra.symbolic.polynomial import sum_text, variable_of

    record: Record = {"polynomial": str(p), "latex": p.latex()}
    record |= {"degree": p.degree, "constant": str(p.constant)}
    record["roots"] = {str(root): times for root, times in p.roots.items()}
    if expand:
        coefficients = p.coefficients()
        record["polynomial"] = sum_text(coefficients, variable_of(p))
        record["latex"] = sum_text(coefficients, variable_of(p), latex=True)
        record["coefficients"] = list(map(str, coefficients))
    return record


def _in_several_letters(p: "Multivariate", expand: bool) -> Record:
    from lozenge.algebra.symbolic.multivariate import terms_text

    facts: Record = {"degree": p.degree, "constant": str(p.constant), "letters": list(p.letters)}
    if not expand:
        return {"polynomial": str(p), "latex": p.latex()} | facts
    terms = p.coefficients().items()
    text, latex = (terms_text(terms, p.letters, latex) for latex in (False, True))
    listed = [[list(exponents), str(c)] for exponents, c in terms]
    return {"polynomial": text, "latex": latex} | facts | {"terms": listed}


def _value(branch: "Branch", at: str) -> tuple["Exact", bool]:
    """And whether the point is in the branch's range."""
    from lozenge.algebra.symbolic.polynomial import Polynomial, variable_of

    p = branch.polynomial
    if not isinstance(p, Polynomial):
        return p(**_point(at, p.letters)), True
    ((name, value),) = _point(at, (variable_of(p),)).items()
    number = p(value)
    if not branch.covers(value):
        note(
            f"{name} = {value} is outside the range {branch.condition}, so that value of the "
            "polynomial is not the count of a region"
        )
    return number, branch.covers(value)


def _record(branch: "Branch", expand: bool, at: str | None) -> Record:
    from lozenge.algebra.symbolic.polynomial import Polynomial
    from lozenge.paper.poly import doubt_about

    p = branch.polynomial
    if at is not None:
        value, in_range = _value(branch, at)
        record = _in_one_letter(Polynomial(value), expand) | {"in_range": in_range}
    elif isinstance(p, Polynomial):
        record = _in_one_letter(p, expand)
    else:
        record = _in_several_letters(p, expand)
    record |= {"condition": branch.condition, "status": branch.status}
    if doubt := doubt_about(branch):
        record["caveat"] = f"the polynomial {doubt}"
    return record


def poly(
    words: Annotated[
        list[str],
        Argument(
            metavar="FAMILY",
            help="Notation with one parameter, or with letters in its weights; then any values.",
        ),
    ],
    expand: Annotated[bool, Option(help="Multiply the factors out.")] = False,
    at: Annotated[
        str | None, Option(metavar="X", help="Evaluate at a rational, such as 7/2; or at x=1,y=2.")
    ] = None,
    latex: Latex = False,
    json: Json = False,
    force: Force = False,
) -> None:
    """Print a family's count as a factored polynomial.

    FAMILY is any family of the atlas whose count is a polynomial in its one parameter; or one of
    the paper's P, Pbar, B, Bbar, c and cbar. Each line says for which values it is the count,
    and says so if that is only checked and not proved. Or FAMILY is any region with letters in
    its weights.

      lozenge poly "R(l=[1,3], q=[2], x=x)"
      lozenge poly "cored_hexagon(2,2,2,m)"
      lozenge poly "Bbar(2,3)" --latex
      lozenge poly "aztec(n).weighted(horizontal=x, vertical=y)" n=3
    """
    from lozenge.algebra.symbolic.latex_lines import formula_latex
    from lozenge.paper.poly import has_letters_in_weights, poly

    one_of(latex=latex, json=json)
    one_of(expand=expand, at=at is not None)
    family = _family(words)
    if force and not expand and not has_letters_in_weights(family):
        note("--force has no effect here; it lifts the limits of --expand, and of weights")
    branches = poly(family)
    if at is not None and not any(b.condition or b.polynomial.degree > 0 for b in branches):
        note("--at has no effect here, as the polynomial is a constant")
    records = [_record(branch, expand, at) for branch in branches]
    if json:
        for record in records:
            print_json(record)
        return
    texts = [formula_latex(str(r["latex"])) if latex else str(r["polynomial"]) for r in records]
    # A short branch is one line, for a script to read. Blocks must not run on as a product.
    has_blocks = any("\n" in text for text in texts)
    for place, (branch, record, text) in enumerate(zip(branches, records, texts, strict=True)):
        if place and has_blocks:
            print("\\]\n\\[")
        # One value stands bare, for a script to read; its range is in a note if it matters.
        is_one_value = at is not None and len(branches) == 1 and "," not in branch.condition
        if is_one_value or not branch.condition:
            print(text)
        else:
            caveat = "; checked, not proved" if "caveat" in record else ""
            print(f"{text}  {'%' if latex else '#'} {branch.condition}{caveat}")
