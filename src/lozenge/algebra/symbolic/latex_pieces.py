"""The LaTeX of a formula as pieces that each fit a line. A line may end between any two.

A sum breaks at its signs, and a product between its factors. A long fraction becomes a product of
fractions. What must stay together goes in big brackets, which may span lines.

The body of a product over an index runs to the next such product, or to the end of its term.
"""

import re
from dataclasses import dataclass, replace

from lozenge.algebra.symbolic.latex_items import (
    OPERATORS,
    RELATIONS,
    SCRIPT,
    SIGNS,
    Item,
    is_tall,
    items_of,
    width,
)

TIMES = r"\times "
_SEPARATORS = (r"\,", r"\cdot", r"\times")
_BRACKET, _TALL_BRACKET = 4.6, 7.4  # their widths
_SURELY_TOO_LONG = 3000  # characters, which need not be measured
_LEAST_ROOM = 100.0
_DIGITS_IN_A_LINE = 0.1  # for each point of room; the rest is for a power of 10 and brackets


@dataclass(frozen=True)
class Piece:
    text: str
    width: float
    joint: str = " "
    """What goes before it within a line."""
    opening: str = ""
    """What goes before it at the start of a line."""
    starts_line: bool = False

    @property
    def joint_width(self) -> float:
        if self.opening == TIMES:
            return 7.3 if r"\cdot" in self.joint else 12.3 if r"\times" in self.joint else 1.7
        return width(f"x{self.joint}x") - 2 * width("x")


def fits(text: str, room: float) -> bool:
    return len(text) < _SURELY_TOO_LONG and width(text) <= room


def _text(items: list[Item]) -> str:
    return "".join(item.space + item.text for item in items).strip()


def _after(pieces: list[Piece], joint: str, opening: str) -> list[Piece]:
    return [replace(pieces[0], joint=joint, opening=opening), *pieces[1:]]


def _between(
    before: str, pieces: list[Piece], after: str, widths: tuple[float, float]
) -> list[Piece]:
    first = replace(pieces[0], text=before + pieces[0].text, width=pieces[0].width + widths[0])
    *others, last = first, *pieces[1:]
    return [*others, replace(last, text=last.text + after, width=last.width + widths[1])]


def _terms(items: list[Item]) -> list[tuple[str, list[Item]]]:
    """Each with the sign or the relation before it. That of the first may be nothing."""
    terms: list[tuple[str, list[Item]]] = [("", [])]
    for item in items:
        if item.head not in (*SIGNS, *RELATIONS):
            terms[-1][1].append(item)
        elif terms[-1][1]:
            terms.append((item.head, []))
        else:
            terms[-1] = (f"{terms[-1][0]} {item.head}".strip(), [])
    return terms


def _starts_a_factor(item: Item, factor: list[Item]) -> bool:
    """Otherwise it belongs to the factor before it, as the argument of H does."""
    first, last = factor[0], factor[-1]
    if first.head == r"\sum":
        return False
    if first.head == r"\prod":
        return item.head == r"\prod" and last.head not in OPERATORS
    is_function = re.fullmatch(r"\\[A-Za-z]+", last.head) and not last.parts
    is_in_bars = sum(one.head == "|" for one in factor) % 2
    is_apart = bool(item.space) or item.head in _SEPARATORS or bool(last.closing and item.closing)
    return is_apart and not (is_function or is_in_bars)


def _factors(term: list[Item]) -> list[tuple[str, list[Item]]]:
    """Each with the text that joins it to the one before."""
    if any(item.head in ("/", r"\lfloor", r"\lceil") for item in term):
        return [("", term)]
    factors: list[tuple[str, list[Item]]] = []
    joint = ""
    for item in term:
        if factors and not joint and not _starts_a_factor(item, factors[-1][1]):
            factors[-1][1].append(item)
        elif item.head in _SEPARATORS:
            joint += item.space + item.text
        else:
            while factors and factors[-1][1][-1].head in _SEPARATORS:  # it ended a product's body
                separator = factors[-1][1].pop()
                joint = separator.space + separator.text + joint
            factors.append((joint + item.space, [item]))
            joint = ""
    return factors


def _bracketed(before: str, inside: str, after: str, room: float, square: bool) -> list[Piece]:
    """`before` stands before the opening bracket. `after` are the closing one's scripts."""
    size, bracket = ("bigg", _TALL_BRACKET) if is_tall(inside) else ("big", _BRACKET)
    opening, closing = "[]" if square else "()"
    widths = width(before) + bracket + 2, width("{}" + after) + bracket
    pieces = pieces_of(inside, max(room - sum(widths), _LEAST_ROOM))
    pieces[0] = replace(pieces[0], starts_line=len(pieces) > 1)
    return _between(rf"{before}\{size}l{opening}", pieces, rf"\{size}r{closing}{after}", widths)


def _long_number(digits: str, room: float) -> str:
    """As a sum of shorter ones, each times a power of 10."""
    step = int(room * _DIGITS_IN_A_LINE)
    parts = []
    for end in range(len(digits) % step or step, len(digits) + 1, step):
        part, zeros = digits[max(end - step, 0) : end].lstrip("0"), len(digits) - end
        if part:
            parts.append(rf"{part} \cdot 10^{{{zeros}}}" if zeros else part)
    return " + ".join(parts)


def _stacked(script: str, room: float) -> str:
    """A long exponent in braces, on several lines."""
    items, after = items_of(script[1:-1]), ""
    if [item.head for item in items] == [r"\frac"]:
        items, after = items_of(items[0].parts[0]), f"/{items[0].parts[1]}"
    lines = [""]
    for sign, term in _terms(items):
        if lines[-1] and width(lines[-1] + sign + _text(term), SCRIPT) > room:
            lines.append("")
        lines[-1] += sign + _text(term)
    stack = r" \\ ".join(lines)
    return rf"{{\substack{{({stack}){after}}}}}" if after else rf"{{\substack{{{stack}}}}}"


def _with_short_exponent(item: Item, room: float) -> Item:
    scripts = (
        (sign, _stacked(script, room) if sign == "^" and width(script, SCRIPT) > room else script)
        for sign, script in item.scripts
    )
    return replace(item, scripts=tuple(scripts))


def _side_of_fraction(text: str) -> list[tuple[str, list[Item]]]:
    """Its factors. A sum is one factor, in brackets."""
    (sign, term), *others = _terms(items_of(text))
    if sign or others:
        return [("", [Item("", r"\left(", (text,), r"\right)")])]
    return [] if text == "1" else _factors(term)


def _rows(factors: list[tuple[str, str]], room: float) -> list[str]:
    rows: list[str] = []
    for joint, factor in factors:
        longer = rows[-1] + (joint or r"\,") + factor if rows else ""
        if rows and fits(rf"\frac{{{longer}}}{{}}", room):
            rows[-1] = longer
        else:
            rows.append(factor)
    return rows


def _even_rows(factors: list[tuple[str, str]], number: int, room: float) -> list[str]:
    """At most so many, and of about one length."""
    trials = (_rows(factors, room * share / 20) for share in range(1, 21))
    rows = next(rows for rows in trials if len(rows) <= number)
    return rows + [""] * (number - len(rows))


def _apart(factor: list[Item], is_below: bool, room: float) -> list[Piece]:
    """A factor that is taken out of its fraction."""
    first = factor[0]
    if not is_below and first.head not in OPERATORS:
        return _factor_pieces(factor, room)
    power = "^{-1}" if is_below else ""
    if len(factor) == 1 and first.head in ("(", r"\left(") and not first.scripts:
        return _bracketed("", first.parts[0], power, room, square=False)
    return _bracketed("", _text(factor), power, room, square=True)


def _fraction_pieces(fraction: Item, room: float) -> list[Piece]:
    sides: list[list[tuple[str, str]]] = [[], []]
    apart: list[Piece] = []
    for is_below, side in enumerate(fraction.parts):
        for joint, factor in _side_of_fraction(side):
            text = _text(factor)
            if factor[0].head not in OPERATORS and fits(rf"\frac{{{text}}}{{}}", room):
                sides[is_below].append((joint, text))
            else:
                apart += _after(_apart(factor, bool(is_below), room), r" \cdot ", TIMES)
    number = max(len(_rows(side, room)) for side in sides)
    pieces = []
    for above, below in zip(*(_even_rows(side, number, room) for side in sides), strict=True):
        if below == rf"\left({fraction.parts[1]}\right)":
            below = fraction.parts[1]
        text = rf"\frac{{{above or 1}}}{{{below}}}" if below else above
        if text:
            pieces += _after(pieces_of(text, room), r" \cdot ", TIMES)
    return pieces + apart


def _operator_pieces(factor: list[Item], room: float) -> list[Piece]:
    """A product or a sum over an index, with its whole body in brackets."""
    heads = next((i for i, item in enumerate(factor) if item.head not in OPERATORS), 0)
    first, *others = body = factor[heads:]
    before = _text(factor[:heads]) + " "
    if not others and first.head in ("[", r"\left["):
        return _bracketed(before, first.parts[0], first.suffix, room, square=True)
    return _bracketed(before, _text(body), "", room, square=True)


def _factor_pieces(factor: list[Item], room: float) -> list[Piece]:
    if fits(_text(factor), room):
        return [Piece(_text(factor), width(_text(factor)))]
    if factor[0].head in OPERATORS and factor[-1].head not in OPERATORS:
        return _operator_pieces(factor, room)
    *before, last = (_with_short_exponent(item, 0.6 * room) for item in factor)
    text = _text([*before, last])
    if not fits(text, room):
        if last.head in ("(", "[", r"\left(", r"\left["):
            is_square = last.head.endswith("[")
            return _bracketed(_text(before), last.parts[0], last.suffix, room, is_square)
        if last.head == r"\frac" and not before and not last.scripts:
            return _fraction_pieces(last, room)
        if factor[0].head == r"\frac" and before:  # a coefficient, and then its monomial
            monomial = _after(_factor_pieces(factor[1:], room), r" \cdot ", TIMES)
            return _factor_pieces(factor[:1], room) + monomial
        if factor[0].head.isdigit() and not fits(factor[0].head, room / 2):
            first, *rest = factor
            pieces = _bracketed("", _long_number(first.head, room), first.suffix, room, False)
            return pieces + (_after(_factor_pieces(rest, room), " ", TIMES) if rest else [])
    return [Piece(text, width(text))]


def _term_pieces(term: list[Item], room: float) -> list[Piece]:
    if fits(_text(term), room):
        return [Piece(_text(term), width(_text(term)))]
    if ratio := re.fullmatch(r"([0-9]+)/([0-9]+)", _text(term)):
        term = [Item("", r"\frac", ratio.groups())]
    pieces: list[Piece] = []
    for joint, factor in _factors(term):
        of_factor = _factor_pieces(factor, room)
        # A factor that was a fraction may now start with a digit, or end with one.
        is_changed = len(of_factor) > 1 and not joint.strip()
        pieces += _after(of_factor, r" \cdot " if is_changed else joint, TIMES)
    return pieces


def pieces_of(text: str, room: float) -> list[Piece]:
    """Each is at most `room` points wide, unless there is no way to break it."""
    if fits(text, room):
        return [Piece(text, width(text))]
    pieces: list[Piece] = []
    for sign, term in _terms(items_of(text)):
        if pieces or not sign:
            pieces += _after(_term_pieces(term, room), f" {sign} ", f"{sign} ")
        else:
            extra = width(f"{{}}{sign}{{}}")
            pieces += _between(f"{sign} ", _term_pieces(term, room - extra), "", (extra, 0))
    return pieces
