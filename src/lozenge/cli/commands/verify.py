"""`lozenge verify`."""

from typing import Annotated

from lozenge.cli.common import Json, print_result
from lozenge.cli.parser import Option, forceable


@forceable
def verify(
    size: Annotated[
        int, Option(metavar="N", help="The largest side and the largest label to try.")
    ] = 4,
    json: Json = False,
) -> int:
    """Check the paper's statements, and the atlas's formulas, on every small case.

    Each statement's two sides are computed separately. Exits with 1 and a counterexample if any
    differ.
    """
    from lozenge.paper import verification

    result = verification.verify(size, progress=True)
    print_result(json, {"ok": bool(result), **vars(result)}, result)
    return 0 if result else 1
