"""Heat tables, sweeps and terms as people and spreadsheets save them."""

import csv
from fractions import Fraction
from pathlib import Path

import pytest

from lozenge import LozengeError, PlanarGraph, hexagon, save, sweep
from lozenge.formats.tables.position_values import read_table
from lozenge.formats.tables.sequences import read_terms

CATALAN = """%I A000108 M1459 N0577
%S A000108 1,1,2,5,14,
%T A000108 42,132,429,
%U A000108 1430,4862
%N A000108 Catalan numbers.
%O A000108 0,3
"""


@pytest.mark.parametrize(
    "text",
    [
        "x;y;x2;y2;probability\r\n1;0;2;0;0,125\r\n1;0;0;0;1,250\r\n",
        'x,y,x2,y2,probability\n1,0,2,0,"0,125"\n1,0,0,0,"1,25"\n',
        "1,0\t0,0\t2,0\t0,0\t1,25E-01\n1\t0\t0\t0\t5/4\n",
    ],
)
def test_decimal_commas_in_a_heat_table(text):
    assert read_table(text.encode(), hexagon(1)) == {
        (1, 0, 2, 0): Fraction(1, 8),
        (1, 0, 0, 0): Fraction(5, 4),
    }


def test_a_comma_that_may_mark_thousands():
    with pytest.raises(LozengeError, match="decimals or thousands"):
        read_table(b"1;0;2;0;1,250\n", hexagon(1))


def test_a_vertex_is_never_a_formula(cli):
    names = ["=1+1", "'=1+1", "@a", "+b", "-c", -1]
    graph = PlanarGraph(zip(names, [*names[1:], names[0]], [2, 1, 1, 1, 1, 1], strict=True))
    save(graph, "g.json")
    assert cli("prob", "g.json", "-o", "p.csv").status == 0
    assert cli("convert", "g.json", "--to", "edges", "-o", "g.csv").status == 0
    for name in ("p.csv", "g.csv"):
        rows = list(csv.reader(Path(name).read_text().splitlines()))
        assert [row[0] for row in rows[1:]] == ["'=1+1", "''=1+1", "'@a", "'+b", "'-c", "-1"]
    chances = read_table(Path("p.csv").read_bytes(), graph)
    assert chances == {edge[:2]: Fraction(2 - i % 2, 3) for i, edge in enumerate(graph.edges)}
    assert read_table(b"u,v,value\n=1+1,-1,1\n", graph) == {(-1, "=1+1"): 1}  # as 0.2.0 wrote it


@pytest.mark.parametrize("spelled", [str.upper, str.title])
def test_capitals_in_the_heading_of_a_sweep(cli, spelled):
    sweep("hexagon(k,1,2)", {"k": range(-1, 9)}, "s.csv", jobs=1)
    heading, rest = Path("s.csv").read_text().split("\n", 1)
    Path("s.csv").write_text(f"{spelled(heading)}\n{rest}")
    terms = read_terms(Path("s.csv").read_text()).terms
    assert terms == {(k,): (k + 1) * (k + 2) // 2 for k in range(9)}
    with pytest.raises(LozengeError, match="damaged"):
        read_terms(Path("s.csv").read_text().replace(",45,", ",46,"))
    assert len(sweep("hexagon(k,1,2)", {"k": range(-1, 11)}, "s.csv", jobs=1)) == 2


@pytest.mark.parametrize(
    "text", [",n,count\n0,1,2\n1,2,20\n", ",count\n1,2\n2,20\n", "n;count\n1,0E+00;2\n2,0E+00;20\n"]
)
def test_terms_from_pandas_and_spreadsheets(text):
    assert read_terms(text).terms == {(1,): 2, (2,): 20}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("n;count\n7;429\n8;1.430\n", "thousands"),
        ("2, 20, 980, 232,848", "thousands"),
        ('980\n"232,848"\n', "thousands"),
        ("2 20 1.47862E+12", "rounded float"),
        ("3 980\n4 232,848\n", "thousands"),
        ("n,count\nNaN,1\n1,2\n", "line 2 is neither"),
        ("n,count\n#N/A,1\n1,2\n", "line 2 is neither"),
        ("1.000000000000000000e+00\n3.940599631842016000e+16\n", "rounded float"),
    ],
)
def test_damaged_terms(text, message):
    with pytest.raises(LozengeError, match=message):
        read_terms(text)


def test_an_entry_of_the_oeis(cli):
    terms = [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862]
    assert read_terms(CATALAN).terms == {(n,): term for n, term in enumerate(terms)}
    assert min(read_terms(CATALAN.replace("0,3", "1,3")).terms) == (1,)
    assert read_terms("%S 1,2,\n%T 3\n", 4).terms == {(4,): 1, (5,): 2, (6,): 3}
    assert list(read_terms("%S 1,2\n%V 1,-2\n").terms.values()) == [1, -2]
    assert "(2n)! / (n! * (n+1)!)" in cli("guess", "--terms", "-", stdin=CATALAN.encode()).out
    for text, offset, message in [
        (CATALAN, 1, "their own indices"),
        (CATALAN * 2, None, "several entries"),
        ("%S 1,2,\n%U 5", None, "%T of terms is missing"),
    ]:
        with pytest.raises(LozengeError, match=message):
            read_terms(text, offset)
