"""An entry of the OEIS in its internal format: terms on lines %S, %T and %U; an offset on %O."""

import re

from lozenge.base.errors import LozengeError

_LINE = re.compile(r"^[ \t]*%([A-Za-z])[ \t]+(?:(A[0-9]{6,7})[ \t]+)?(.*)", re.MULTILINE)
_TERMS = re.compile(r"^[ \t]*%S[ \t]+(?:A[0-9]{6,7}[ \t]+)?-?[0-9]", re.MULTILINE)


def is_entry(text: str) -> bool:
    return bool(_TERMS.search(text))


def terms_and_offset(text: str) -> tuple[str, int | None]:
    """The terms as a list. Older entries give signed ones apart, on lines %V, %W and %X."""
    lines = _LINE.findall(text)
    letters = [letter for letter, _, _ in lines]
    if len({number for _, number, _ in lines if number}) > 1 or letters.count("S") > 1:
        raise LozengeError("it holds several entries of the OEIS; keep one")
    by_letter = {letter: content.strip() for letter, _, content in lines}
    order = "VWX" if "V" in by_letter else "STU"
    present = [letter for letter in order if letter in by_letter]
    if "".join(present) != order[: len(present)]:
        raise LozengeError(f"the line %{order[1]} of terms is missing; copy the entry again")
    offset = re.match(r"-?[0-9]{1,9}", by_letter.get("O", ""))
    terms = ",".join(by_letter[letter].rstrip(",") for letter in present)
    return terms, int(offset[0]) if offset else None
