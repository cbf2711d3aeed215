"""The LaTeX of a formula as a row of items, and how wide TeX sets it at 10pt."""

import re
import string
from dataclasses import dataclass, replace
from functools import lru_cache

TOKEN = re.compile(
    r"\\(?:left|right)(?![A-Za-z])(?:\\[A-Za-z]+|\\.|.)|\\(?:text|mathit|mathrm)\{[^{}]*\}"
    r"|\\[A-Za-z]+|\\.|[0-9]+|\S"
)
SIGNS = ("+", "-")
RELATIONS = ("=", "<", ">", r"\le", r"\ge", r"\ne", r"\equiv", r"\in", r"\notin")
OPERATORS = (r"\prod", r"\sum")
_ARGUMENTS = {r"\frac": 2, r"\binom": 2, r"\pmod": 1, r"\substack": 1}

# In points, as pdfLaTeX gave them for Computer Modern. A letter has its italic correction.
_LOWER = (53, 43, 43, 52, 47, 60, 51, 58, 34, 47, 55, 32, 88, 60, 48, 50, 48, 48, 47, 36, 57, 52)
_REST = (74, 57, 53, 51, 75, 81, 79, 86, 80, 78, 79, 91, 52, 65, 92, 68, 108, 91, 79, 78, 79, 77)
_TENTHS = (*_LOWER, *_REST, 67, 72, 79, 81, 108, 91, 80, 75)
_WIDTHS = {
    **{letter: tenths / 10 for letter, tenths in zip(string.ascii_letters, _TENTHS, strict=True)},
    **dict.fromkeys("[]|!,", 2.8),
    **dict.fromkeys("()", 3.9),
    **dict.fromkeys((*SIGNS, *RELATIONS, r"\times"), 7.8),
}
_WIDTHS |= {"/": 5.0, r"\cdot": 2.8, r"\,": 1.7, r"\prod": 12.8, r"\sum": 14.5, r"\pmod": 40.0}
_WIDTHS |= {r"\max": 18.7, r"\min": 16.7}
_UNKNOWN, _DIGIT, _IN_TEXT = 10.0, 5.0, 4.8
_THIN, _MEDIUM, _THICK = 1.7, 2.25, 2.8
_AROUND_A_FRACTION, _AFTER_A_SCRIPT = 2.4, 0.5

DISPLAY, _TEXT, SCRIPT, _SMALLEST = range(4)
_SCALES = (1.0, 1.0, 0.81, 0.7)


@dataclass(frozen=True)
class Item:
    """A symbol, a command with its arguments, or brackets with what they hold; and its scripts."""

    space: str
    """The blank before it."""
    head: str
    """The symbol, the command or the opening bracket."""
    parts: tuple[str, ...] = ()
    closing: str = ""
    scripts: tuple[tuple[str, str], ...] = ()
    """Each is "^" or "_", and the argument as it is written; or "!" and nothing."""

    @property
    def suffix(self) -> str:
        return "".join(sign + script for sign, script in self.scripts)

    @property
    def text(self) -> str:
        inside = self.parts[0] if self.closing else "".join(f"{{{part}}}" for part in self.parts)
        return self.head + inside + self.closing + self.suffix


def _nesting(token: str) -> int:
    if token in ("{", "(", "[", r"\{") or re.match(r"\\left(?![A-Za-z])", token):
        return 1
    return -1 if token in ("}", ")", "]", r"\}") or re.match(r"\\right(?![A-Za-z])", token) else 0


def _tokens_and_groups(text: str) -> list[Item]:
    found: list[Item] = []
    depth = end = inside_from = 0
    for token in TOKEN.finditer(text):
        if depth == 0:
            found.append(Item(text[end : token.start()], token[0]))
            inside_from = token.end()
        elif depth == 1 and _nesting(token[0]) < 0:
            inside = text[inside_from : token.start()]
            found[-1] = replace(found[-1], parts=(inside,), closing=token[0])
        depth, end = max(depth + _nesting(token[0]), 0), token.end()
    if depth:  # a bracket that is not closed is a plain symbol
        found += _tokens_and_groups(text[inside_from:])
    return found


def items_of(text: str) -> list[Item]:
    found: list[Item] = []
    waiting = iter(_tokens_and_groups(text))
    for item in waiting:
        if item.head in ("^", "_", "!") and found:
            script = "" if item.head == "!" else next(waiting).text
            found[-1] = replace(found[-1], scripts=(*found[-1].scripts, (item.head, script)))
        elif item.head in _ARGUMENTS:
            arguments = [next(waiting) for _ in range(_ARGUMENTS[item.head])]
            parts = tuple(one.parts[0] if one.head == "{" else one.text for one in arguments)
            found.append(replace(item, parts=parts))
        else:
            found.append(item)
    return found


def is_tall(text: str) -> bool:
    return any(command in text for command in (r"\frac", r"\binom", *OPERATORS))


def _brackets_width(item: Item, style: int) -> float:
    if item.head == "{":
        return 0
    if not item.head.startswith(r"\left"):
        return 2 * _WIDTHS.get(item.head, _DIGIT) * _SCALES[style]
    if is_tall(item.parts[0]):
        return 16.0 if style == DISPLAY else 9.2
    return 9.2 if "^" in item.parts[0] else 7.8


def _base_width(item: Item, style: int) -> float:
    if item.closing:
        return _brackets_width(item, style) + width(item.parts[0], style)
    if item.head in (r"\frac", r"\binom"):
        inner = max(width(part, min(style + 1, _SMALLEST)) for part in item.parts)
        return inner + (_AROUND_A_FRACTION if item.head == r"\frac" else 15)
    if item.head == r"\substack":
        return max(width(line, SCRIPT) for line in item.parts[0].split(r"\\"))
    if item.head.isdigit():
        own = _DIGIT * len(item.head)
    elif item.head.endswith("}") and len(item.head) > 2:
        own = _IN_TEXT * len(item.head.partition("{")[2][:-1])
    else:
        own = _WIDTHS.get(item.head, _UNKNOWN)
    return own * _SCALES[style] + sum(width(part, style) for part in item.parts)


def _item_width(item: Item, style: int) -> float:
    smaller = min(max(style + 1, SCRIPT), _SMALLEST)
    scripts = max((width(script, smaller) for _, script in item.scripts if script), default=0)
    marks = sum(_WIDTHS["!"] for sign, _ in item.scripts if sign == "!")
    if item.head in OPERATORS and style == DISPLAY:
        return max(_base_width(item, style), scripts)
    return _base_width(item, style) + marks + (scripts and scripts + _AFTER_A_SCRIPT)


def _gap(before: Item, after: Item) -> float:
    if before.head in RELATIONS or after.head in RELATIONS:
        return _THICK
    if {before.head, after.head} & {*SIGNS, r"\cdot", r"\times"}:
        return _MEDIUM
    is_set_apart = any(one.head.startswith((r"\left", *OPERATORS)) for one in (before, after))
    return _THIN if is_set_apart or before.head == "," else 0


@lru_cache(maxsize=4096)
def width(text: str, style: int = DISPLAY) -> float:
    """In points. It may be a few per cent too much, and is seldom too little."""
    items = items_of(text)
    gaps = sum(map(_gap, items, items[1:])) if style < SCRIPT else 0
    return gaps + sum(_item_width(item, style) for item in items)
