"""Lists and dicts as JSON holds them, or as Python, NumPy and NetworkX print them.

The text is parsed, and never evaluated.
"""

import ast
import re
import warnings
from contextlib import suppress
from fractions import Fraction

from lozenge.base.errors import LimitError, LozengeError
from lozenge.formats.text.records import read_json
from lozenge.formats.text.source import Source

_OPENING = re.compile(r"(?:\w+\s*=\s*)?(?=[\[{]|\(\s*\(|(?:\w*View|(?:np\.)?array)\()")
_WRAPPER = re.compile(r"\w*View|(?:np\.|numpy\.)?(?:array|u?int[0-9]+|float[0-9]+|str_)")
_BRACKETED_ROWS = re.compile(r"(?:\[ *[0-9./]+(?: +[0-9./]+)+\]\s*)+")  # as Sage prints a matrix
_BLANK_FOR_A_COMMA = re.compile(r"(?<=[0-9.\]])\s+(?=[-0-9\[])")
_EDGES_PER_BRACKET = 3  # a bracket costs as much in Python's syntax tree as reading 3 edges


class _NoLiteral(Exception):
    pass


def _called(node: ast.Call) -> object:
    name, arguments = ast.unparse(node.func), [_value(part) for part in node.args]
    match arguments:
        case [int(top), int(bottom)] if name == "Fraction" and bottom:
            return Fraction(top, bottom)
        case [list(edges)] if name == "MultiEdgeView":  # each edge ends in its key
            return [edge[:2] if isinstance(edge, tuple) else edge for edge in edges]
        case [inner] if _WRAPPER.fullmatch(name) and not name.startswith(("Out", "In")):
            return inner
    raise _NoLiteral


def _value(node: ast.expr | None) -> object:
    match node:
        case ast.Constant(value=float(number)):
            return int(number) if number.is_integer() else number
        case ast.Constant(value=int() | str() | bytes() | complex() | None):
            return node.value
        case ast.UnaryOp(op=ast.USub(), operand=ast.Constant(value=int(size) | float(size))):
            return -size
        case ast.BinOp(ast.Constant(value=int(top)), ast.Div(), ast.Constant(value=int(bottom))):
            return Fraction(top, bottom)
        case ast.Tuple():
            return tuple(map(_value, node.elts))
        case ast.List() | ast.Set():
            return list(map(_value, node.elts))
        case ast.Dict():
            found = dict(zip(map(_value, node.keys), map(_value, node.values), strict=True))
            if len(found) == len(node.keys):
                return found
        case ast.Call():
            return _called(node)
    raise _NoLiteral


def python_literal(text: str) -> object:
    """What the text is, or None if it is not plain data."""
    failures = (SyntaxError, ValueError, TypeError, ArithmeticError, RecursionError, MemoryError)
    with suppress(_NoLiteral, *failures), warnings.catch_warnings(action="ignore"):
        return _value(ast.parse(text.strip(), mode="eval").body)
    return None


def _literal(source: Source) -> object:
    opening = _OPENING.match(source.text, source.start)
    if not opening:
        return None
    text = source.text[opening.end() :]
    if _BRACKETED_ROWS.fullmatch(source.head, source.start):
        text = f"[{text.strip()}]"
    if text.startswith("(") and re.search(r"\)\s*\n?\s*\(", source.head):
        return None  # an edge list, with tuples for vertices
    tuples_per_edge = 3 if "((" in source.head else 1  # the ends may be tuples too
    brackets = max(text.count("["), text.count("(") / tuples_per_edge)
    source.check_size(brackets)
    try:
        return read_json(text)
    except LimitError:
        raise
    except LozengeError:
        source.check_size(_EDGES_PER_BRACKET * brackets)
        return python_literal(text if "," in text else _BLANK_FOR_A_COMMA.sub(",", text))


def literal_of(source: Source) -> object:
    """The one list, tuple or dict that the file holds, or None. A set is given as a list."""
    return source.once(_literal)
