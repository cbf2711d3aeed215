"""A file that holds notation, with # or % before its comments."""

import re

from lozenge.formats.foreign import lists_molecules
from lozenge.formats.text.source import Evidence, Source
from lozenge.lattice.square.cells import Cells
from lozenge.lattice.triangular.region import Region
from lozenge.notation.parse import Family
from lozenge.notation.vocabulary import FUNCTIONS, spelled

_TEX = re.compile(r"[\s$(]*(?:\\[A-Za-z(\[]|[HR](?:bar|\W)?_\s*\{)")
_CALL = re.compile(r"[\s$(]*([A-Za-z][A-Za-z_]*)[\u0304\u0305]?\s*\(")
_TEX_COMMENT = re.compile(r"%[ \t]*[^\s0-9(+-].*|^[ \t]*%+[ \t]*$", re.MULTILINE)
"""In notation % is also the remainder, so before a number or a bracket it is no comment."""


def notation_evidence(source: Source) -> Evidence:
    """It starts as the paper's TeX does, or with a call of one of our functions."""
    if _TEX.match(source.text, source.start):
        return Evidence.SIGNATURE
    call = _CALL.match(source.text, source.start)
    if call is None or (call[1] not in FUNCTIONS and lists_molecules(source)):
        return Evidence.NONE
    spelled(call[1], FUNCTIONS)  # which offers the nearest name for an unknown one
    return Evidence.SIGNATURE


def read_notation(source: Source) -> Region | Cells:
    return Family(_TEX_COMMENT.sub("", source.text[source.start :])).region({}, notes=True)
