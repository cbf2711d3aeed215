"""`lozenge prob`."""

from dataclasses import replace
from typing import Annotated

from lozenge.base.errors import LozengeError
from lozenge.cli.common import Json, emit, note, output_option, print_result, wants_json
from lozenge.cli.conditions import Conditions
from lozenge.cli.parser import Option, forceable
from lozenge.cli.pictures import PictureOptions
from lozenge.cli.region_input import RegionInput
from lozenge.counting.question import Question

_MOST_FIXED_IN_A_TITLE = 4


@forceable
def prob(
    region: RegionInput,
    conditions: Conditions,
    picture: PictureOptions,
    lozenge: Annotated[
        list[str] | None,
        Option(metavar="X,Y,X2,Y2", help="A lozenge that must occur. Repeat it for several."),
    ] = None,
    domino: Annotated[
        list[str] | None, Option(metavar="X,Y,X2,Y2", help="The same for a region of squares.")
    ] = None,
    edge: Annotated[list[str] | None, Option(metavar="U,V", help="The same for a graph.")] = None,
    decimals: Annotated[
        bool, Option("--float", help="Print 15 decimals, certified to within 1e-15.")
    ] = False,
    output: Annotated[
        str | None, output_option("A .csv or .json file; or a heat map: .png, .svg, .pdf, .tex.")
    ] = None,
    json: Json = False,
) -> None:
    """Give exact probabilities of lozenges, dominoes or edges.

    With none named, prints every position as CSV. The tiling is drawn as sample draws it, with the
    same --q, --symmetry, --free and --fix. JSON states them, as does an untitled heat map.

      lozenge prob "hexagon(4,3,3)" --lozenge 4,3,4,2
      lozenge prob "cored(30,30,6)" -o heat.png
    """
    from lozenge.formats.tables.position_values import positions_of, table_json, table_lines
    from lozenge.statistics.probability import all_probabilities, decimal_text, joint_probability

    subject, text = region.region(), decimal_text if decimals else str
    as_picture = picture.wanted(output, (".csv", ".json"))
    kind, named = positions_of(subject), {"lozenge": lozenge, "domino": domino, "edge": edge}
    wanted = named.pop(kind.noun)
    if others := [flag for flag, given in named.items() if given]:
        raise LozengeError(f"--{others[0]} does not apply here; use --{kind.noun}")
    question = conditions.question(subject)
    stated = question.recorded | ({"fixed": question.fixed} if question.fixed else {})
    if wanted:
        if output:
            raise LozengeError(f"-o is for all positions at once; leave --{kind.noun} or -o out")
        places = [kind.read(place) for place in wanted]
        chance = text(joint_probability(question, places))
        record = {question.tiles_noun: places, "probability": chance, **stated}
        print_result(json, record, chance)
        return
    if as_picture and json:
        raise LozengeError("--json does not go with a picture; leave one of them out")
    if as_picture and decimals:
        note("--float has no effect on a picture")
    as_json = not as_picture and wants_json(json, output, "csv")
    chances = all_probabilities(question, decimals or as_picture, progress=True)
    if as_picture:
        if picture.title is None:
            picture = replace(picture, title=_title(question))
        picture.draw(subject, output, heat=chances)
        return
    texts = {place: text(p) for place, p in chances.items()}
    emit([table_json(texts, kind, stated)] if as_json else table_lines(texts, kind), output)


def _title(question: Question) -> str:
    """The conditions, as in "free = N, q = 2"."""
    parts = [f"{name} = {value}" for name, value in question.recorded.items()]
    if len(question.fixed) > _MOST_FIXED_IN_A_TITLE:
        parts.append(f"{len(question.fixed):,} fixed {question.tiles_noun}")
    elif question.fixed:
        places = (f"({','.join(map(str, place))})" for place in question.fixed)
        parts.append(f"fixed = {' '.join(places)}")
    return ", ".join(parts)
