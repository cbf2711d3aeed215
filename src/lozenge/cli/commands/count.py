"""`lozenge count`."""

import os
import re
from typing import TYPE_CHECKING, Annotated

from lozenge.base.errors import LozengeError
from lozenge.cli.common import (
    Factor,
    Free,
    Json,
    Log,
    Method,
    Symmetry,
    UpToSymmetry,
    note,
    one_of,
    print_result,
)
from lozenge.cli.parser import Option, forceable
from lozenge.cli.region_input import RegionInput
from lozenge.counting.question import Question, asked

if TYPE_CHECKING:
    from lozenge.counting.plans import Plan

Record = dict[str, object]


@forceable
def count(
    regions: RegionInput,
    method: Method = "auto",
    factor: Factor = False,
    log: Log = False,
    q: Annotated[
        bool, Option(help="Print the generating function by volume; with --factor, factored.")
    ] = False,
    symmetry: Symmetry = None,
    free: Free = None,
    up_to_symmetry: UpToSymmetry = False,
    json: Json = False,
) -> None:
    """Count the tilings of each region, or the perfect matchings of a graph, exactly.

    lozenge count "H(7,8,3, l=[2,4], q=[3,5])"
    lozenge count --factor "hexagon(10,10,10)" shape.vax
    lozenge count "cored(4,4,2)" --symmetry third
    lozenge count "count(hexagon(n) - centred(hexagon(1))) / count(hexagon(n))" n=9
    """
    from lozenge.counting.methods import plan

    one_of(factor=factor, log=log)
    one_of(log=log, q=q)
    if q and method != "auto":
        raise LozengeError("--q chooses its own method; leave --method out")
    numbers = [w for w in regions.words if re.fullmatch(r"[0-9./]+", w) and not os.path.exists(w)]
    if q and len(numbers) % 3:
        raise LozengeError(
            f"--q takes no value here: it prints the whole polynomial in q; leave {numbers[0]} out "
            "(it is sample that takes a value of q)"
        )
    forms = {"factored": factor, "log": log, "polynomial": q}
    form = next((name for name, is_asked in forms.items() if is_asked), "count")
    if quotient := regions.quotient():
        if q or symmetry or free or up_to_symmetry:
            raise LozengeError(
                "a quotient or a sum takes no --q, and has conditions inside its count(...)"
            )
        record = _counted(quotient.plan(lambda subject: plan(subject, method)), form)
        print_result(json, {"region": regions.words[0], **record}, record[form])
        return
    for argument, region in regions.regions():
        question = asked(region, symmetry, free, up_to_symmetry)
        if q:
            record = _by_volume(question, factor) | question.recorded
        else:
            record = _counted(plan(question, method), form) | question.recorded
        if record[form] == ("-inf" if log else "0"):
            from lozenge.counting.support import reason_for_none

            record["reason"] = reason_for_none(question)
            noun = "matching" if question.region is None else "tiling"
            note(f"no {noun}: {record['reason']}")
        print_result(json, {"region": argument, **record}, record[form])


def _counted(chosen: "Plan", form: str) -> Record:
    from lozenge.algebra.numbers.balls import log_text
    from lozenge.algebra.numbers.factored import caveat_of
    from lozenge.counting.quotient import is_negative

    how = {"method": chosen.method, "status": chosen.status}
    if form == "count":
        return {"count": str(chosen.value()), **how}
    if form == "log":
        return {"log": log_text(chosen.log()), **how}
    number = chosen.factored()
    if caveat := caveat_of(number):
        note(caveat)
    sign = "-" if is_negative(chosen) else ""
    return {"factored": f"{sign}{number}", "complete": not caveat, **how}


def _by_volume(question: Question, factor: bool) -> Record:
    from lozenge.algebra.symbolic.polynomial import sum_text
    from lozenge.statistics.series import factored_series, series_coefficients

    if not factor:
        coefficients = series_coefficients(question)
        text = sum_text(coefficients, "q", rising=True)
        return {
            "polynomial": text,
            "coefficients": list(map(str, coefficients)),
            "status": "proved",
        }
    factors = factored_series(question)
    if factors.cyclotomic or not factors.is_complete:
        note(factors.legend)
    return {
        "factored": str(factors),
        "q_integers": factors.integers,
        "cyclotomic": factors.cyclotomic,
        "rest": list(map(str, factors.rest)),
        "complete": factors.is_complete,
        "status": "proved",
    }
