"""Files that are often given, and that we do not read. The refusal says what each is."""

import re

from lozenge.base.errors import LozengeError
from lozenge.formats.text.source import Source

_A_PICTURE = "a picture, which cannot be read back; to write one, put -o before its name"
_BY_BYTES = {
    b"\x89PNG": _A_PICTURE,
    b"%PDF-": _A_PICTURE,
    b"\xff\xd8\xff": _A_PICTURE,
    b"PK\x03\x04": "a zip file, such as a workbook; unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "a workbook or a document; save it as CSV or as plain text",
    b"\x1f\x8b": "compressed by gzip; unpack it first",
    b"\x93NUMPY": "a NumPy array; save it with numpy.savetxt",
    b"{\\rtf": "rich text; save it as plain text",
    b">>edge_code": "plantri's edge code; save it as planar code",
}
_ATOM = r"(?:Cl|Br|[BCNOPSFIbcnops]|\[[^\]\s]+\])"
_MOLECULE = rf"{_ATOM}(?:{_ATOM}|[-=#:/\\().0-9%])*+[ \t,]+\S*[A-Za-z]{{3}}.*"
_BY_TEXT = {
    r"(?:<\?xml[^>]*>\s*)?<svg|\\documentclass|\\begin\{tikzpicture": _A_PICTURE,
    r"solid .*\n\s*facet|(?:v(?: -?[0-9.]+){3}\n){2}": "a solid, which cannot be read back",
    r"(?:strict\s+)?(?:di)?graph\b[^\n{]*\s*\{": "a graph in DOT; keep only its lines u -- v",
    r"Graph 1, order [0-9]+\.\n(?! *0 :)|(?s:Graph 1, .*\nGraph 2, order)": (
        "a listing by nauty's showg; give the graph6 file itself"
    ),
    r"\{ *\w+ *(?:<->|\\\[UndirectedEdge)": "a list of Mathematica's; export it as an edge list",
    r"\*[Vv]ertices\s": "a graph in Pajek's format; keep only its lines of edges",
    r"(?:>>digraph6<<)?&[?-~]+$": "digraph6, which is directed; save an undirected graph",
}


def refuse_foreign(source: Source) -> None:
    """Refuse a file whose first bytes or words show it to be one of these."""
    for signature, what in _BY_BYTES.items():
        if source.data.startswith(signature):
            raise LozengeError(f"it is {what}")
    for pattern, what in _BY_TEXT.items():
        if re.match(pattern, source.head[source.start :], re.MULTILINE):
            raise LozengeError(f"it is {what}")


def lists_molecules(source: Source) -> bool:
    """Whether each line is a molecule in SMILES, and then its name."""
    lines = [line.strip() for line in source.head[source.start :].split("\n") if line.strip()]
    return bool(lines) and all(re.fullmatch(_MOLECULE, line) for line in lines)
