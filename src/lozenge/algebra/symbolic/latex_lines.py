"""LaTeX in lines that fit the page of the class `article`, at 10pt.

It is for a display, and needs amsmath.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from lozenge.algebra.symbolic.latex_items import RELATIONS, TOKEN, width
from lozenge.algebra.symbolic.latex_pieces import Piece, fits, pieces_of

_PAGE = 345.0  # points
_MARGIN = 4.0  # for errors in the estimate of a long line
_QUAD, _SIGN, _EQUALS, _COMMA = 10.0, 12.3, 13.4, 4.5
_PAGE_HEIGHT = 530.0  # of 550
_MOST_BARE_NAMES = 40  # characters
_WIDEST_LEFT_SIDE = 80.0  # a wider one has a line of its own
_FOR = r"\text{for }"

Row = tuple[str, str, str]
"""The two sides of an equation, and the range in which it holds."""


def _aligned(lines: Sequence[str]) -> str:
    return "\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}"


def _height(line: str) -> float:
    """With the space between lines."""
    fractions = line.count(r"\frac")
    own = 38 if re.search(r"\\prod|\\sum", line) or fractions > 1 else 29 if fractions else 15.5
    return own + 8 * line.count(r"\\")


def _pages(equations: Sequence[Sequence[str]]) -> str:
    """TeX cannot break a display between pages. So past a page, one is closed and another opened.

    An equation is parted only if it is itself longer than a page.
    """
    pages: list[list[str]] = [[]]
    used = 0.0
    for lines in equations:
        is_short = sum(map(_height, lines)) <= _PAGE_HEIGHT
        for together in [lines] if is_short else ([line] for line in lines):
            height = sum(map(_height, together))
            if pages[-1] and used + height > _PAGE_HEIGHT:
                pages.append([])
                used = 0
            pages[-1] += together
            used += height
    return "\n\\]\n\\[\n".join(map(_aligned, pages))


def _filled(pieces: Sequence[Piece], room: float) -> list[str]:
    """`room` is what a line has after the sign that opens it."""
    lines, used = [pieces[0].text], pieces[0].width
    for piece in pieces[1:]:
        used += piece.joint_width + piece.width
        if used <= room and not piece.starts_line:
            lines[-1] += piece.joint + piece.text
        else:
            lines.append(piece.opening + piece.text)
            used = piece.width
    return lines


def _conditions(where: str, room: float, keeps_brackets: bool = True) -> Iterator[str]:
    """It is cut after each comma and each "or"; within brackets only if they do not fit a line.

    In "a, b >= 0" the names stay with their bound.
    """
    opening, closing = (
        (r"\{|\\left|\(", r"\}|\\right|\)") if keeps_brackets else (r"\{|\\left", r"\}|\\right")
    )
    cuts, depth, is_stated = [0], 0, False
    for token in TOKEN.finditer(where):
        depth += bool(re.match(opening, token[0])) - bool(re.match(closing, token[0]))
        is_stated |= token[0] in RELATIONS or token[0].startswith(r"\text")
        is_long = token.end() - cuts[-1] > _MOST_BARE_NAMES
        if not depth and token[0] in (",", r"\text{ or }") and (is_stated or is_long):
            cuts.append(token.end())
            is_stated = False
    for start, stop in pairwise([*cuts, len(where)]):
        condition = where[start:stop].strip()
        if keeps_brackets and not fits(condition, room):
            yield from _conditions(condition, room, keeps_brackets=False)
        elif condition:
            yield condition


def _range_lines(where: str, room: float) -> list[str]:
    pieces: list[Piece] = []
    inner = room - _SIGN - _COMMA
    for condition in _conditions(where, inner):
        *others, last = pieces_of(condition.removesuffix(","), inner)
        comma = "," if condition.endswith(",") else ""
        pieces += [*others, replace(last, text=last.text + comma, width=last.width + _COMMA)]
    return _filled(pieces, room - _SIGN)


def _row_lines(row: Row, room: float) -> list[str]:
    """What follows the equals sign, if a line has so much room from there on."""
    _, formula, where = row
    if fits(rf"{formula} \quad {_FOR} {where}", room - _EQUALS):
        return [rf"= {formula} \quad {_FOR} {where}"]
    if fits(formula, room - _EQUALS):
        first, rest = formula, []
    else:
        inner = room - _QUAD - _SIGN
        first, *rest = _filled(pieces_of(formula, inner), inner)
    start, *more = _range_lines(where, room - 2 * _QUAD - width(_FOR))
    ranges = [rf"\qquad {_FOR} {start}", *(rf"\qquad\quad {line}" for line in more)]
    return [f"= {first}", *(rf"\quad {line}" for line in rest), *ranges]


def _unbroken(row: Row) -> str:
    left, formula, where = row
    return f"{left} &= {formula} && ({where})"


def equations_latex(rows: Sequence[Row]) -> str:
    """An `aligned` environment. If all fit, each equation and its range are one line."""
    lefts, formulas, ranges = (max(map(width, column)) for column in zip(*rows, strict=True))
    if lefts + _EQUALS + formulas + _QUAD + width("()") + ranges <= _PAGE:
        return _pages([[_unbroken(row)] for row in rows])
    equations = []
    for row in rows:
        if lefts <= _WIDEST_LEFT_SIDE:
            first, *rest = _row_lines(row, _PAGE - _MARGIN - lefts)
            equations.append([f"{row[0]} &{first}", *(f"&{line}" for line in rest)])
        else:
            rest = _row_lines(row, _PAGE - _MARGIN - _QUAD)
            equations.append([f"&{row[0]}", *(rf"&\quad {line}" for line in rest)])
    return _pages(equations)


def unbroken_equations(rows: Sequence[Row]) -> str:
    return _aligned(list(map(_unbroken, rows)))


def formula_latex(formula: str) -> str:
    """The formula itself if it fits a line, and otherwise an `aligned` environment."""
    if fits(formula, _PAGE):
        return formula
    room = _PAGE - _MARGIN - _QUAD - _SIGN
    first, *rest = _filled(pieces_of(formula, room), room)
    return _pages([[f"&{first}", *(rf"&\quad {line}" for line in rest)]])
