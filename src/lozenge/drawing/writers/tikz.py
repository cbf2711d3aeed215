r"""A scene as TikZ, in lattice coordinates. The file compiles alone, and also works in \input."""

import textwrap
import unicodedata
import warnings

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.errors import LozengeWarning
from lozenge.drawing.scene import Area, Label, Lines, Oval, Point, Scene

_OPENING = r"""% Compile this file alone, or \input it in a document that loads tikz.
% Coordinates are those of the region. For triangles, x is in half edges and y in rows.
\ifdefined\tikzpicture\let\lozengeend\relax\else
  \documentclass[tikz,border=2pt]{standalone}\def\lozengeend{\end{document}}\begin{document}
\fi"""

_MOST_POINTS = 60_000  # about what pdfLaTeX's default memory holds
_PATHS_TO_A_COMMAND = 200
_SPECIAL = {
    **{c: "\\" + c for c in "#$%&_{}"},
    **{c: rf"\ensuremath{{{c}}}" for c in "<>|"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "`": r"\textasciigrave{}",
    '"': "''",
    "\N{MINUS SIGN}": r"\ensuremath{-}",
    "\N{EN DASH}": "--",
    "\N{EM DASH}": "---",
    "\N{EMPTY SET}": r"\ensuremath{\emptyset}",
    "\N{MULTIPLICATION SIGN}": r"\ensuremath{\times}",
    "\N{LESS-THAN OR EQUAL TO}": r"\ensuremath{\leq}",
    "\N{GREATER-THAN OR EQUAL TO}": r"\ensuremath{\geq}",
    "\N{LATIN SMALL LETTER SHARP S}": r"\ss{}",
    "\N{LATIN SMALL LETTER O WITH STROKE}": r"\o{}",
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0308\u030b\u030c\u0306\u0327", "`'^~\"Hvuc", strict=True)
)
_GREEK_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"


def _letter(c: str) -> str:
    if c.isascii() or c in _SPECIAL:
        return _SPECIAL.get(c, c)
    base, *accents = list(unicodedata.normalize("NFD", c))
    if base.isascii() and len(accents) == 1 and accents[0] in _ACCENTS:
        return f"\\{_ACCENTS[accents[0]]}{{{base}}}"
    match unicodedata.name(c, "").replace("LAMDA", "LAMBDA").split():
        case ["GREEK", "SMALL", "LETTER", name] if "\u03b1" <= c <= "\u03c9":
            return "o" if name == "OMICRON" else rf"\ensuremath{{\{name.lower()}}}"
        case ["GREEK", "CAPITAL", "LETTER", name] if name.title() in _GREEK_CAPITALS.split():
            return rf"\ensuremath{{\{name.title()}}}"
    code = f"U+{ord(c):04X}"
    warnings.warn(f"pdfLaTeX has no letter {code}; its code is shown", LozengeWarning, stacklevel=2)
    return f"({code})"


def _point(point: Point | Array) -> str:
    return "({:.10g},{:.10g})".format(*np.round(point, 3) + 0)


def to_tikz(scene: Scene) -> str:
    colours: dict[str, str] = {}
    left, bottom, right, top = scene.bounds()
    centre = np.array(scene.on_lattice((left + right) / 2, (bottom + top) / 2))
    # TeX cannot hold a coordinate past 16,383, so a far or huge region is moved or rescaled.
    reach = max(right - left, top - bottom) * 2 / scene.unit
    origin = np.rint(centre) if np.abs(centre).max() > 300 else np.zeros(2)
    shrink = 10 ** int(np.log10(max(reach / 300, 1)))

    def colour(code: str) -> str:
        return colours.setdefault(code, f"lozenge{len(colours) + 1}")

    def at(point: Point | Array) -> str:
        return _point((np.array(point) - origin) / shrink)

    def command(head: str, paths: list[Array], closed: bool) -> str:
        ending = "--cycle" if closed else ""
        body = " ".join("--".join(map(at, path)) + ending for path in paths)
        return textwrap.fill(f"{head} {body};".replace("--", "-- "), 120).replace("-- ", "--")

    out, points = [], 0
    for mark in scene.marks:
        match mark:
            case Area() if mark.loops:
                out.append(command(rf"\fill[{colour(mark.fill)}]", mark.loops, True))
                points += sum(map(len, mark.loops))
            case Lines() if mark.paths:
                options = f"{colour(mark.colour)},line width={mark.width:.2f}pt"
                if mark.dashed:
                    options += ",dashed"
                head = rf"\fill[{colour(mark.fill)}]" if mark.fill else rf"\draw[{options}]"
                at_once = len(mark.paths) if mark.has_holes else _PATHS_TO_A_COMMAND
                for first in range(0, len(mark.paths), at_once):
                    out.append(command(head, mark.paths[first : first + at_once], mark.closed))
                points += sum(map(len, mark.paths))
            case Oval():
                rx, ry = scene.unit * np.array(mark.radii)
                out.append(
                    rf"\fill[{colour(mark.fill)}] {at(mark.centre)} ellipse "
                    f"[x radius={rx:.2f}pt,y radius={ry:.2f}pt,rotate={mark.angle}];"
                )
            case Label():
                text = "".join(map(_letter, unicodedata.normalize("NFC", mark.text)))
                out.append(
                    rf"\node[{colour(mark.colour)},inner sep=0,scale={mark.size / 10:.2f}] "
                    f"at {at(mark.centre)} {{{text}}};"
                )
    if points > _MOST_POINTS:
        message = f"{points:,} points may exceed pdfLaTeX's memory; use LuaLaTeX, or write a PDF"
        warnings.warn(message, LozengeWarning, stacklevel=2)
    x, y = ("{{({:.4f}pt,{:.4f}pt)}}".format(*vector) for vector in scene.basis * shrink)
    return "\n".join(
        [
            _OPENING,
            rf"\begin{{tikzpicture}}[x={x},y={y},line cap=round,line join=round]",
            *(
                rf"\definecolor{{{name}}}{{HTML}}{{{code[1:].upper()}}}"
                for code, name in colours.items()
            ),
            *out,
            r"\end{tikzpicture}%",
            "\\lozengeend\n",
        ]
    )
