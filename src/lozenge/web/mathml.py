"""The LaTeX that `guess` writes, as a tree of MathML, which browsers typeset themselves."""

import re
from collections import deque

Node = tuple[str, "str | list[Node]"]
"""A tag, and its text or its children."""

_TOKEN = re.compile(r"\\(?:text|mathit|begin|end)\{[^{}]*\}|\\[A-Za-z]+|\\.|[0-9]+|\S")
_SIGNS = {
    r"\cap": "\N{INTERSECTION}",
    r"\cup": "\N{UNION}",
    r"\emptyset": "\N{EMPTY SET}",
    r"\cdot": "\N{DOT OPERATOR}",
    r"\equiv": "\N{IDENTICAL TO}",
    r"\ge": "\N{GREATER-THAN OR EQUAL TO}",
    r"\in": "\N{ELEMENT OF}",
    r"\le": "\N{LESS-THAN OR EQUAL TO}",
    r"\max": "max",
    r"\min": "min",
    r"\prod": "\N{N-ARY PRODUCT}",
    "-": "\N{MINUS SIGN}",
}
_SPACE = "\N{NO-BREAK SPACE}"
_SILENT = (r"\left", r"\right", r"\begin", r"\end", "&")
_CLOSING = {"(": ")", "[": "]"}


def _item(tokens: deque[str]) -> Node:
    token = tokens.popleft()
    if token == "{":
        return "mrow", _row(tokens, until="}")
    if token in _CLOSING:
        inner = _row(tokens, until=_CLOSING[token])
        is_tall = any(tag == "mfrac" for tag, _ in inner)
        bracket = "mo" if is_tall else "mtext"  # an operator stretches
        return "mrow", [(bracket, token), *inner, (bracket, _CLOSING[token])]
    if token == r"\frac":
        return "mfrac", [_item(tokens), _item(tokens)]
    if token == r"\pmod":
        return "mrow", [("mtext", f"{_SPACE}mod{_SPACE}"), _item(tokens)]
    if token.startswith((r"\text", r"\mathit")):
        return "mtext", token.partition("{")[2][:-1].replace(" ", _SPACE)
    if token == r"\,":
        return "mtext", "\N{THIN SPACE}"
    if token.isdigit():
        return "mn", token
    return "mi" if token.isalpha() else "mo", _SIGNS.get(token, token)


def _with_script(base: Node, sign: str, script: Node) -> Node:
    """`sign` is ^ or _. Where there are both, the subscript comes first."""
    tag, content = base
    if sign == "_":
        return "munder" if content == _SIGNS[r"\prod"] else "msub", [base, script]
    if tag in ("msub", "munder") and isinstance(content, list):
        return "msubsup" if tag == "msub" else "munderover", [*content, script]
    return "msup", [base, script]


def _row(tokens: deque[str], until: str = "") -> list[Node]:
    nodes: list[Node] = []
    while tokens and tokens[0] != until:
        if tokens[0] in ("^", "_"):
            nodes[-1] = _with_script(nodes[-1], tokens.popleft(), _item(tokens))
        else:
            nodes.append(_item(tokens))
    if tokens:
        tokens.popleft()
    return nodes


def typeset(latex: str) -> list[Node]:
    """A line for each formula, and one for its condition."""
    lines: list[Node] = []
    for line in re.split(r"\\\\|&&", latex):
        tokens = deque(t for t in _TOKEN.findall(line) if t.partition("{")[0] not in _SILENT)
        if tokens:
            lines.append(("math", _row(tokens)))
    return lines
