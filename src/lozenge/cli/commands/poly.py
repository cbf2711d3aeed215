"""`lozenge poly`."""

from typing import Annotated

from lozenge.algebra.symbolic.polynomial import variable_of
from lozenge.cli.common import Json, Latex, note, one_of, print_json
from lozenge.cli.parser import Argument, Force, Option


def poly(
    family: Annotated[str, Argument(metavar="FAMILY", help="Notation with one parameter.")],
    expand: Annotated[bool, Option(help="Multiply the factors out.")] = False,
    at: Annotated[
        str | None, Option(metavar="X", help="Evaluate at a rational, such as 7/2.")
    ] = None,
    latex: Latex = False,
    json: Json = False,
    force: Force = False,
) -> None:
    """Print a family's count as a factored polynomial.

    FAMILY is any family of the atlas whose count is a polynomial in its one parameter; or one of
    the paper's P, Pbar, B, Bbar, c and cbar. Each line says for which values it is the count,
    and says so if that is only checked and not proved.

      lozenge poly "R(l=[1,3], q=[2], x=x)"
      lozenge poly "cored_hexagon(2,2,2,m)"
      lozenge poly "Bbar(2,3)" --latex
    """
    from lozenge.algebra.symbolic.polynomial import Polynomial, sum_text
    from lozenge.paper.poly import doubt_about, poly

    one_of(latex=latex, json=json)
    one_of(expand=expand, at=at is not None)
    if force and not expand:
        note("--force has no effect here; it lifts the limits of --expand")
    branches = poly(family)
    if at is not None and not any(b.condition or b.polynomial.degree > 0 for b in branches):
        note("--at has no effect here, as the polynomial is a constant")
    for branch in branches:
        name = variable_of(branch.polynomial)
        p = branch.polynomial if at is None else Polynomial(branch.polynomial(at))
        record: dict[str, object] = {"polynomial": str(p), "latex": p.latex()}
        record |= {"condition": branch.condition, "status": branch.status}
        if doubt := doubt_about(branch):
            record["caveat"] = f"the polynomial {doubt}"
        record |= {"degree": p.degree, "constant": str(p.constant)}
        record["roots"] = {str(root): times for root, times in p.roots.items()}
        if expand:
            coefficients = p.coefficients()
            record["polynomial"] = sum_text(coefficients, name)
            record["latex"] = sum_text(coefficients, name, latex=True)
            record["coefficients"] = list(map(str, coefficients))
        if at is not None:
            record["in_range"] = branch.covers(at)
            if not record["in_range"]:
                note(
                    f"{name} = {at} is outside the range {branch.condition}, so that value of the "
                    "polynomial is not the count of a region"
                )
        if json:
            print_json(record)
            continue
        text = record["latex" if latex else "polynomial"]
        # One value stands bare, for a script to read; its range is in a note if it matters.
        is_one_value = at is not None and len(branches) == 1 and "," not in branch.condition
        if is_one_value or not branch.condition:
            print(text)
        else:
            caveat = "; checked, not proved" if doubt else ""
            print(f"{text}  {'%' if latex else '#'} {branch.condition}{caveat}")
