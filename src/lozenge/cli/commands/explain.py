"""`lozenge explain`."""

from typing import Annotated

from lozenge.base.errors import LozengeError
from lozenge.cli.common import (
    Free,
    Json,
    Latex,
    Symmetry,
    UpToSymmetry,
    note,
    one_of,
    output_option,
    print_result,
)
from lozenge.cli.parser import forceable
from lozenge.cli.region_input import RegionInput
from lozenge.lattice.triangular.region import as_region


@forceable
def explain(
    region: RegionInput,
    output: Annotated[
        str | None, output_option("Also draw the cut, as .svg, .png, .pdf or .tex.")
    ] = None,
    symmetry: Symmetry = None,
    free: Free = None,
    up_to_symmetry: UpToSymmetry = False,
    latex: Latex = False,
    json: Json = False,
) -> None:
    """Tell how a region's count comes about.

    lozenge explain "H(6,8,1, l=[2,4], q=[3,4])" -o cut.svg
    """
    from lozenge.counting import explanation, mirror_cut

    one_of(latex=latex, json=json)
    if counts := region.quotient():
        from lozenge.counting.quotient_story import explain_arithmetic

        if output or symmetry or free or up_to_symmetry:
            raise LozengeError(
                "a quotient or a sum takes no -o, and has conditions inside its count(...)"
            )
        story = explain_arithmetic(counts.plan)
        print_result(json, story.to_dict(), story.latex() if latex else story)
        return
    subject = region.region()
    if output:
        from lozenge.drawing.output import draw, picture_format

        picture_format(output)
    story = explanation.explain(
        subject, symmetry=symmetry, free=free, up_to_symmetry=up_to_symmetry
    )
    if output and (symmetry or free or up_to_symmetry):
        note("the picture shows no cut, as a cut is for all the tilings of a region")
        draw(subject, output)
    elif output:
        try:
            cut = mirror_cut.factorize(as_region(subject))
        except LozengeError as error:
            note(f"the picture shows no cut: {error}")
            draw(subject, output)
        else:
            draw(cut, output, layers=["axis"] if subject else [])
    print_result(json, story.to_dict(), story.latex() if latex else story)
