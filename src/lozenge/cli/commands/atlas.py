"""`lozenge atlas`."""

import textwrap
from typing import Annotated

from lozenge.base.errors import LozengeError, choice
from lozenge.cli.common import Json, output_option, print_json
from lozenge.cli.parser import Argument


def atlas(
    name: Annotated[str | None, Argument(metavar="NAME", help="A family; by default all.")] = None,
    output: Annotated[
        str | None, output_option("Draw the family's example, as .svg, .png, .pdf or .tex.")
    ] = None,
    json: Json = False,
) -> None:
    """List the families that have a product formula, or show one.

    lozenge atlas
    lozenge atlas shamrock -o shamrock.svg
    """
    from lozenge.atlas.families import BUILDERS, FAMILIES
    from lozenge.atlas.member import FAMILY_OF
    from lozenge.counting.count import count
    from lozenge.formats.regions.text_picture import text_picture
    from lozenge.notation.parse import parse

    if name is None and output:
        raise LozengeError("-o draws one family; name it, as in lozenge atlas fern -o fern.svg")
    families = FAMILIES if name is None else [FAMILY_OF[choice(name, tuple(BUILDERS), "family")]]
    for family in families:
        if name is None and not json:
            print(f"{family.usage:<56}{family.standing}")
            continue
        example = parse(family.example)
        facts = {
            "name": family.name,
            "notation": family.usage,
            "region": family.summary,
            "range": family.holds,
            "formula": family.statement,
            "source": family.source,
            "status": family.standing,
            "example": family.example,
            "count": str(count(example, "paths")),
        }
        if output:
            from lozenge.drawing.output import draw

            draw(example, output, title=family.example)
        if json:
            print_json(facts)
            continue
        for heading, text in list(facts.items())[1:]:
            lines = text.splitlines() if heading == "formula" else textwrap.wrap(text, 88)
            print(f"{heading.capitalize() + ':':<10}" + ("\n" + " " * 10).join(lines))
        print("\n" + text_picture(example), end="")
