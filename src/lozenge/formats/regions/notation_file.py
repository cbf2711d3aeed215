"""A file that holds notation, with # or % before its comments."""

import re

from lozenge.base.errors import LozengeError
from lozenge.formats.foreign import lists_molecules
from lozenge.formats.text.source import Evidence, Source
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.triangular.region import Region
from lozenge.notation.parse import Family
from lozenge.notation.vocabulary import FUNCTIONS, REGIONS, spelled

_TEX = re.compile(r"[\s$(]*(?:\\[A-Za-z(\[]|[HR](?:bar|\W)?_\s*\{)")
_CALL = re.compile(r"[\s$(]*([A-Za-z][A-Za-z_]*)[\u0304\u0305]?\s*\(")
_TEX_COMMENT = re.compile(r"%[ \t]*[^\s0-9(+-].*|^[ \t]*%+[ \t]*$", re.MULTILINE)
"""In notation % is also the remainder, so before a number or a bracket it is no comment."""

_DEFINITION = re.compile(r"(?:^|;)[ \t$]*([A-Za-z]\w*)[ \t]*=(?!=)", re.MULTILINE)
_REGION = re.compile(rf"\b(?:{'|'.join(REGIONS)})[ \t]*\(|[HR](?:bar|\W)?_\s*\{{", re.IGNORECASE)
_WHOLE_LINE_COMMENT = re.compile(r"^[ \t]*%.*", re.MULTILINE)
_NAME_AFTER_PERCENT = re.compile(
    r"[^#%]*[\w)\]][ \t]*%[ \t]*(\w+)\b(?![ \t]+(?!(?:if|else|for|in|and|or|not)\b)\w)"
)
"""A line in which % stands between a value and a word, and no prose goes on from that word."""


def notation_evidence(source: Source) -> Evidence:
    """It starts as the paper's TeX does; or with a call of ours; or with local names for one."""
    if _TEX.match(source.text, source.start):
        return Evidence.SIGNATURE
    if _DEFINITION.match(source.head[source.start :]):
        names_a_region = _REGION.search(re.sub(r"#.*|(?<!\S)%[ \t]*[A-Za-z]{2}.*", "", source.text))
        return Evidence.SIGNATURE if names_a_region else Evidence.NONE
    call = _CALL.match(source.text, source.start)
    if call is None or (call[1] not in FUNCTIONS and lists_molecules(source)):
        return Evidence.NONE
    spelled(call[1], FUNCTIONS)  # which offers the nearest name for an unknown one
    return Evidence.SIGNATURE


def _refuse_doubtful_percent(text: str) -> None:
    """Before a local name, % could be the remainder as well as the start of a comment."""
    names = set(_DEFINITION.findall(text))
    for number, line in enumerate(text.split("\n"), 1):
        if "%" in line and (found := _NAME_AFTER_PERCENT.match(line)) and found[1] in names:
            raise LozengeError(
                f"line {number}: % {found[1]} could be a remainder or a comment; write "
                f"% ({found[1]}) for the one, or # for the other"
            )


def read_notation(source: Source) -> Region | Cells:
    text = source.text[source.start :]
    if _DEFINITION.match(text):
        _refuse_doubtful_percent(source.text)
        text = _WHOLE_LINE_COMMENT.sub("", text)
    return Family(_TEX_COMMENT.sub("", text)).region({}, notes=True)
