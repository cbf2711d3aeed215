"""The names of vertices, as fields of a text file."""

import re
from collections.abc import Hashable

from lozenge.formats.text.fields import BRACKETS, fields_of

_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,99}")
_TUPLE = re.compile(BRACKETS)


def read_vertex(text: str) -> Hashable:
    """Digits are a whole number, and brackets a tuple."""
    if _WHOLE.fullmatch(text):
        return int(text)
    if _TUPLE.fullmatch(text):
        return tuple(read_vertex(field.strip("'")) for field in fields_of(text[1:-1]))
    return text


def vertex_text(vertex: Hashable) -> str:
    """One field that `read_vertex` reads."""
    if isinstance(vertex, tuple):
        return f"({','.join(map(vertex_text, vertex))})"
    text = str(vertex)
    return text if re.fullmatch(r"[\w.+-]+", text) else '"{}"'.format(text.replace('"', '""'))
