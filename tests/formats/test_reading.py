"""Telling formats apart. In the examples, / parts the lines of a file."""

import io
import json
import random
import warnings
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.io
from plain_graphs import plain_matchings

from lozenge import (
    LozengeError,
    LozengeWarning,
    PlanarGraph,
    PlanePartition,
    cells,
    count,
    load,
    rectangle,
    save,
)
from lozenge.formats.files import loads
from lozenge.formats.known import NAMES

SQUARE = 2  # the perfect matchings of a cycle of four


def file_of(text):
    return text.replace("/", "\n").replace("÷", "/").encode() + b"\n"


def read(data, **options):
    """What it holds, and the notes."""
    with warnings.catch_warnings(record=True, action="always", category=LozengeWarning) as caught:
        found = loads(data if isinstance(data, bytes) else file_of(data), **options)
    return found, "\n".join(str(note.message) for note in caught)


def counted(data, **options):
    found, notes = read(data, **options)
    return count(found), notes


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1: 2 4/2: 1 3/3: 2 4/4: 3 1", SQUARE),
        ("a: b, d/b: a, c/c: b, d/d: c, a", SQUARE),
        ("0: [1, 3]/1: [2]/2: [3]/3: []", SQUARE),
        ("Graph 1, order 4./  0 : 1 3;/  1 : 0 2;/  2 : 1 3;/  3 : 0 2;", SQUARE),
        ("3 1 2 3/3 0 2 3/3 0 1 3/3 0 1 2", 3),
        ("0 1 2 3/1 0 2 3/2 0 1 3/3 0 1 2", 3),
        ("{0: [1, 3], 1: [0, 2], 2: [1, 3], 3: [2, 0]}", SQUARE),
        ('{"0": [1, 3], "1": [0, 2], "2": [1, 3], "3": [2, 0]}', SQUARE),
        ("1 -- 2/2 -- 3/3 -- 4/4 -- 1", SQUARE),
        ("u v/1 -- 2/2 -- 3/3 -- 4/4 -- 1", SQUARE),
        ("a--b;/b--c;/c--d;/d--a;", SQUARE),
        ("1-2/2-3/3-4/4-1", SQUARE),
        ("7000001 7000002/7000002 7000003/7000003 7000004/7000004 7000001", SQUARE),
        ("1 - 2 5/2 - 3/3 - 4/4 - 1", 6),
        (",source,target/0,1,2/1,2,3/2,3,4/3,4,1", SQUARE),
        ("\tsource\ttarget\tweight/0\t1\t2\t5/1\t2\t3\t1/2\t3\t4\t1/3\t4\t1\t1", 6),
        (",0,1/0,1,2/1,2,3/2,3,4/3,4,1", SQUARE),
        ('"","from","to"/"1",1,2/"2",2,3/"3",3,4/"4",4,1', SQUARE),
        ("   source  target  weight/0 1 2 5/1 2 3 1/2 3 4 1/3 4 1 1", 6),
        ("u;v;weight/1;2;0,5/2;3;1/3;4;1/4;1;1", Fraction(3, 2)),
        ("1,2.0/2,3.0/3,4.0/4,1.0", SQUARE),
        (",,1,2/,,2,3/,,,/,,3,4/,,4,1", SQUARE),
        ("New York,Boston/Boston,Los Angeles/Los Angeles,Reno/Reno,New York", SQUARE),
        ("C#,D/D,C/C,E/E,C#", SQUARE),
        ("[(0, 1), (1, 2), (2, 3), (3, 0)]", SQUARE),
        ("[[0, 1], [1, 2], [2, 3], [3, 0]]", SQUARE),
        ("[[0 1]/ [1 2]/ [2 3]/ [3 0]]", SQUARE),
        ("edges = [('a', 'b', Fraction(5, 1)),/ ('b', 'c'), ('c', 'd', None), ('d', 'a')]", 6),
        ("EdgeDataView([(0, 1, {'weight': 5}), (0, 3, {}), (1, 2, {}), (2, 3, {})])", 6),
        ("MultiEdgeView([(0, 1, 0), (1, 2, 0), (2, 3, 0), (0, 3, 0)])", SQUARE),
        ("[((0, 0), (0, 1)), ((0, 1), (1, 1)), ((1, 1), (1, 0)), ((1, 0), (0, 0))]", SQUARE),
        ("{(0, 1): 2, (1, 2): 3, (2, 3): 5, (3, 0): 7}", 31),
        ("0 2 0 7/2 0 3 0/0 3 0 5/7 0 5 0", 31),
        ("4/0 2 0 7/2 0 3 0/0 3 0 5/7 0 5 0", 31),
        ("[[0,2,0,7],[2,0,3,0],[0,3,0,5],[7,0,5,0]]", 31),
        (",a,b,c,d/a,0,2,0,7/b,2,0,3,0/c,0,3,0,5/d,7,0,5,0", 31),
        ("a;b;c;d/0;0,5;0;1/0,5;0;1;0/0;1;0;1/1;0;1;0", Fraction(3, 2)),
        ("# c/2 2/XX/XX", 2),
        ("#Creator: a program/#Vax file/8 16/AVA/VAV", 2),
        ("####/####", 5),
        ("o o o o/o o o o", 5),
        ("ooo/o o/ooo", 2),
        ("o o o/o   o/o o o", 2),
        ("x,x,x/x,,x/x,x,x", 2),
        ("2 4/oooo/oooo", 5),
        ("# a ring/1,1,1,1/1,0,0,1/1,1,1,1", 2),
        ("[[1,1,1,1],[1,0,0,1],[1,1,1,1]]", 2),
        ("c a square/p edge 4 4/e 1 2 5/e 2 3/e 3 4/e 4 1", 6),
        ("p edge 4 1/e 1 2", 0),
        ("4 bcd,adc,abd,acb", 3),
        ("C~", 3),
        ("1,2\t2/2,3\t3/3,4\t5/4,1\t7", 31),
        ("1,2;/2,3;/3,4;/4,1;", SQUARE),
        ("id,to,weight/1,2,2/2,3,3/3,4,5/4,1,7", 31),
        ("| u | v |/|---|---|/| 1 | 2 |/| 2 | 3 |/| 3 | 4 |/| 4 | 1 |", SQUARE),
        ("1 2/2 3/\ufeff3 4/4 1", SQUARE),
        ("|/|1|2|/|2|3|/|3|4|/|4|1|", SQUARE),
        ("x[0] x[1]/x[2] x[3]", 1),
        ("black1 white1/black2 white2", 1),
        ("1 2 {'weight': 2, 'c': b'x'}", 2),
        ("4/0: 1 3/1: 0 2/2: 1 3/3: 0 2", SQUARE),
        ("[0 2 0 7]/[2 0 3 0]/[0 3 0 5]/[7 0 5 0]", 31),
    ],
)
def test_one_format_fits(text, number):
    assert counted(text) == (number, "")


@pytest.mark.parametrize(
    ("text", "taken", "numbers"),
    [
        ("5 4/0 1/1 2/2 3/3 4", "edges", {"edges": 1, "sized-edges": 0}),
        ("4 4/1 2/2 3/3 4/4 1", "sized-edges", {"sized-edges": 2, "edges": 2}),
        ("6 7/1 2/2 3/4 5/5 6/1 4/2 5/3 6", "sized-edges", {"sized-edges": 3, "edges": 0}),
        ("1 2 3/0 3 2/0 1 3/0 2 1", "neighbours", {"neighbours": 3, "edges": 6}),
        ("1 2 4/2 1 3/3 2 4/4 3 1", "neighbours", {"neighbours": 2, "edges": 7}),
        ("1111/1111", "board", {"board": 5, "partition": 618828}),
        ("1 1 1 1/1 1 1 1", "partition", {"board": 5, "partition": 15}),
        ("X X X X/X X X X", "vax", {"board": 5, "vax": 1}),
        ("0 1 0 1/1 0 1 0/0 1 0 1/1 0 1 0", "adjacency", {"adjacency": 2, "board": 0}),
        ("0111/1011/1101/1110", "adjacency", {"adjacency": 3, "board": 0}),
        ("1 1 1/1 0 1/1 1 1", "board", {"board": 2, "edges": 1, "adjacency": 0}),
        ("6 7/2 4/1 3 5/2 6/1 5/2 4 6/3 5", "neighbours", {"neighbours": 3, "edges": 0}),
        ("2 4/####/####", "board", {"board": 5, "edges": 1}),
        ("1\t2,4/2\t1,3/3\t2,4/4\t1,3", "neighbours", {"neighbours": 2, "edges": 12}),
        ("4/0101/1010/0101/1010", "adjacency", {"adjacency": 2, "board": 0}),
        ("1 1 0 1/1 1 1 0/0 1 1 1/1 0 1 1", "board", {"adjacency": 2, "board": 0}),
        ("3 2/1 0", "partition", {"partition": 50, "edges": 1}),
    ],
)
def test_several_formats_fit(cli, text, taken, numbers):
    Path("f").write_bytes(file_of(text))
    outcome = cli("count", "f")
    assert outcome.out == f"{numbers[taken]}\n"
    for name, number in numbers.items():
        assert f"(--from {name})" in outcome.err
        named = cli("count", "f", "--from", name)
        assert named.out == f"{number}\n" and "--from" not in named.err


@pytest.mark.parametrize("heading", ["i,j", "start,end", "Node 1,Node 2", "left,right", "a,b"])
def test_headings(heading):
    assert read(f"{heading}/1,2/2,3/3,4/4,1")[0] == PlanarGraph(nx.cycle_graph([1, 2, 3, 4]))


def test_lying_dominoes_are_not_json():
    assert read("[]/[]")[0].region == rectangle(2, 2)


def test_a_first_edge_is_no_heading():
    assert len(read("i j/j k/k l/l i")[0].edges) == 4


@pytest.mark.parametrize(
    "saved",
    [
        lambda rows, out: out.write("\n".join(" ".join(f"{x:.1f}" for x in r) for r in rows)),
        lambda rows, out: out.write("\n".join(",".join(f'"{x}"' for x in r) for r in rows)),
        lambda rows, out: out.write("\r\n".join(";".join(f"{x},0" for x in r) for r in rows)),
        lambda rows, out: out.write("; ".join(" ".join(map(str, r)) for r in rows)),
        lambda rows, out: out.write("4 3 2; 3 2 1; 2 1 1;,"),
        lambda rows, out: out.write(",0,1,2\n0,4,3,2\n1,3,2,1\n2,2,1,1\n"),
        lambda rows, out: np.savetxt(out, rows),
        lambda rows, out: np.savetxt(out, rows, delimiter=",", header="a partition"),
        lambda rows, out: print(np.array(rows, dtype=float), file=out),
        lambda rows, out: print(repr(np.array(rows)), file=out),
        lambda rows, out: print(PlanePartition(rows).rows, file=out),
    ],
)
def test_a_matrix_however_it_is_written(saved):
    rows, out = [[4, 3, 2], [3, 2, 1], [2, 1, 1]], io.StringIO()
    saved(rows, out)
    assert read(out.getvalue().encode())[0] == PlanePartition(rows)


def test_weights_from_savetxt():
    out = io.BytesIO()
    np.savetxt(out, [[0, 1, 0.1], [1, 2, 1 / 3], [2, 3, 1], [3, 0, 1]])
    graph, notes = read(out.getvalue())
    assert (graph.vertices, count(graph), notes) == ((0, 1, 2, 3), Fraction(13, 30), "")


def test_a_board_that_is_read_in_batches():
    rng = random.Random(3)
    squares = {(x, y) for x in range(300) for y in range(400) if rng.random() < 0.9} | {(0, 0)}
    for square, gap in ("X ", "10"):
        rows = (
            "".join(square if (x, y) in squares else gap for x in range(300)) for y in range(400)
        )
        assert read("/".join(reversed(list(rows))))[0] == cells(squares)


def test_a_board_of_two_symbols(cli):
    ring = file_of(".../.#./...")
    assert "--cell '.'" in cli("count", "-", stdin=ring).err
    assert cli("count", "-", "--cell", ".", stdin=ring).out == "2\n"
    assert read(ring, cell="#")[0] == cells([(0, 0)])
    assert read("# a maze/####/#..#/#..#/####", cell=".")[0] == rectangle(2, 2)
    assert read("#XX#/XXXX", cell="X")[0] == rectangle(4, 2) - cells([(0, 1), (3, 1)])
    assert read("3 2/. . #/. . #", cell=".")[0] == rectangle(2, 2)
    assert read("1001/1001", cell="0")[0] == rectangle(2, 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (".../.#./...", "--cell"),
        ("#XX#/XXXX/XXXX", "--cell"),
        ("XXXX/####/XXXX", "--cell"),
        ("x o/o o", "--cell"),
        ("3 3/oooo/oooo", "sizes '3 3' are not those"),
        ("1 1/XXX/XXX", "line of sizes"),
        ("c1ccccc1 benzene", "molecules"),
        ("CC(=O)Oc1ccccc1C(=O)O aspirin", "molecules"),
        ("CCO ethanol/CC(=O)O acetate/C methane", "molecules"),
        ("hello world", "--from edges"),
        ("Alice 30/Bob 25/Carol 41", "--from edges"),
        ("0.5 1.25/0.75 2.5/1.5 0.25", "--from edges"),
        ("width = 5/height = 4", "does not look like a vertex"),
        ("name: tiling/side: 4", "--from neighbours"),
        ("n,count/1,2/2,20/3,980", "which columns are ends"),
        ("a,b,c/1,2,3/2,3,4", "which columns are ends"),
        ("Graph 1/1 2/2 3/3 4/4 1", "a word among numbers"),
        ("e 1 2/e 2 3/e 3 4/e 4 1", "as in p edge 6 7"),
        ("3,2,1/,2,1/,,1", "no format fits"),
        ("Graph 1, order 2./01/10", "showg"),
        ("1,,2/2,3,1", "line 1: expected 2 or 3 fields"),
        ("1 2 50%/2 3 1", "a weight must be a number"),
        ("u;v;w/1;2;1,250", "decimals or thousands"),
        ("1 -> 2/2 -> 1", "directed"),
        ("graph G {/1 -- 2;/}", "DOT"),
        ("1: 2 4/2: 1 3/3: 2 4/4: 3", "vertex 1 lists 4"),
        ("0 2 0 7/2 0 3 0/0 3 0 5/6 0 5 0", r"entry \[3\]\[0\] is 6"),
        ("4 3 2 1/3 4 1 0", "exceeds"),
        ("[[4,3,2,1],[3,4,1,0]]", "exceeds"),
        ("NaN,2,0,7/2,0,3,0/0,3,0,5/7,0,5,0", "line 1: an entry must be a number"),
        ("#DIV÷0!,1,1,1/1,0,0,1/1,1,1,1", "line 1: an entry must be a number"),
        ("hexgon(3)", "did you mean hexagon"),
        ("p edge 4 3/e 1 2/e 3 4", "says 3 edges"),
        ("p edge 2 1/e 0 1", "from 1 to 2"),
        ("p sp 2 1/a 1 2 5", "no undirected graph"),
        ("%%MatrixMarket matrix coordinate real general/2 2 1/1 2 1", r"\(2, 1\) is 0"),
        ("%%MatrixMarket matrix coordinate real general/2 3 0", "not square"),
        ("%%MatrixMarket matrix coordinate complex general/2 2 0", "complex"),
        (">>graph6<<C~~", "4 vertices need 1"),
        (">>planar_code<<\x02\x02\x00", "cut off"),
        ("It was a dark and stormy night", "like none of the formats"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(LozengeError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("6 8/0 1/1 2/3 4/4 5/0 3/1 4/2 5", "says 6 vertices and 8 edges, but 7"),
        ("1 2 3/0 3 2/0 1 3/0 2 4", "nearly lists of neighbours"),
        ("0 1 0 1/1 0 1 0/0 1 0 1/1 1 1 0", "nearly an adjacency matrix"),
        ("left,right/a,b/b,c/c,d", "if it is a heading"),
        ("i,j,value/1,2,5/2,3,5/3,4,5", "'value' is ignored"),
        ("1 2/2 2/2 3/3 4", "a loop"),
        ("[(0, 1, 0), (0, 1, 1), (1, 2, 0)]", "keys of a multigraph"),
        ("p edge 2 2/e 1 2/e 2 1", "taken once"),
    ],
)
def test_what_may_be_a_slip_gets_a_note(text, note):
    assert note in read(text)[1]


@pytest.mark.parametrize(
    ("text", "number", "note"),
    [
        ("1-2 2/2-3 3/3-4 5/4-1 7", 31, "a pair of ends and a weight"),
        ("(1,2) 2/(2,3) 3/(3,4) 5/(4,1) 7", 31, "a pair of ends and a weight"),
        ("source target/1 2 2/2 3 3/3 4 5/4 1 7", 31, "taken as the weight"),
        ("   source target/0 1 2/1 2 3/2 3 4/3 4 1", SQUARE, "taken to number the rows"),
        ("0,1/1,2/2,3/3,4/4,1", 0, "if it is a heading"),
    ],
)
def test_what_is_assumed_is_said(text, number, note):
    found, notes = counted(text)
    assert found == number and note in notes


def test_no_row_of_a_board_is_taken_for_sizes_or_a_comment():
    rng = random.Random(4)
    for _ in range(300):
        width, height = rng.randint(2, 9), rng.choice([2, 3, 4, 11, 12])
        grid = [[rng.random() < 0.8 for _ in range(width)] for _ in range(height)]
        grid[-1][0] = True
        square, other = rng.choice(["10", "#.", ".#", "X#", "# "])
        between = rng.choice(["", " ", ","]) if other != " " else ""
        rows = (between.join(square if filled else other for filled in row) for row in grid)
        text = rng.choice(["", "# my board/"]) + rng.choice(["", f"{height} {width}/"])
        squares = [(x, y) for y, row in enumerate(grid[::-1]) for x, on in enumerate(row) if on]
        if other != " " or (all(map(any, grid)) and all(row[-1] and row[-2] for row in grid)):
            text += "/".join(rows)
            assert read(text, cell=square)[0] == cells(squares), text
    assert read("0011/" + "1111/" * 11)[0] == rectangle(4, 12) - cells([(0, 11), (1, 11)])
    assert read("11/" * 12, format="board")[0] == rectangle(2, 12)


def test_names_in_a_code_page_stay_apart():
    graph, notes = read("ä,x\nö,y\nü,z\n".encode("cp1252"))
    assert (count(graph), graph.vertices[::2]) == (1, ("ä", "ö", "ü"))
    assert "Windows-1252" in notes
    assert len(read(b"\x81,x\n\x8d,y\n")[0]) == 4  # bytes that the code page leaves out


def planar_code(graph, width="u1"):
    numbers = [len(graph), *(v + 1 for u in graph for v in [*graph[u], -1])]
    return (b"" if width == "u1" else b"\0") + np.array(numbers, width).tobytes()


def matrix_market(graph, **options):
    out = io.BytesIO()
    matrix = nx.to_scipy_sparse_array(graph)
    scipy.io.mmwrite(out, matrix.toarray() if options.pop("dense", 0) else matrix, **options)
    return out.getvalue()


def lines(texts):
    return "".join(f"{text}\n" for text in texts).encode()


WRITERS = [
    ("graph6", nx.to_graph6_bytes),
    ("graph6", lambda g: nx.to_graph6_bytes(g, header=False)),
    ("graph6", lambda g: nx.to_sparse6_bytes(g, header=False)),
    ("planar-code", lambda g: b">>planar_code<<" + planar_code(g)),
    ("planar-code", lambda g: b">>planar_code le<<" + planar_code(g, "<u2")),
    ("planar-code", lambda g: b">>planar_code<<" + planar_code(g, ">u2")),
    ("planar-code", lambda g: b">>planar_code<<" + planar_code(g, "<u2")),
    ("matrix-market", lambda g: matrix_market(g, symmetry="general")),
    ("matrix-market", lambda g: matrix_market(g, symmetry="symmetric", field="pattern")),
    ("matrix-market", lambda g: matrix_market(g, symmetry="general", dense=True)),
    ("matrix-market", lambda g: matrix_market(g, symmetry="symmetric", dense=True)),
    ("adjacency", lambda g: json.dumps(nx.to_numpy_array(g).tolist()).encode()),
    ("neighbours", lambda g: lines(nx.generate_adjlist(g))),
    ("neighbours", lambda g: lines(" ".join(str(v + 1) for v in g[u]) for u in g)),
    ("neighbours", lambda g: lines(" ".join(map(str, [len(g[u]), *g[u]])) for u in g)),
    ("neighbours", lambda g: str(nx.to_dict_of_lists(g)).encode()),
    ("edges", lambda g: str(g.edges).encode()),
    ("edges", lambda g: lines(nx.generate_edgelist(g))),
    ("sized-edges", lambda g: lines([f"{len(g)} {g.size()}", *(f"{u} {v}" for u, v in g.edges)])),
    (
        "dimacs",
        lambda g: lines(
            [f"p edge {len(g)} {g.size()}", *(f"e {u + 1} {v + 1}" for u, v in g.edges)]
        ),
    ),
    ("graph", lambda g: lines(nx.generate_graphml(g))),
]


@pytest.mark.parametrize(("name", "write"), WRITERS)
def test_graphs_as_others_write_them(name, write):
    rng = random.Random(1)
    graphs = [nx.convert_node_labels_to_integers(nx.grid_2d_graph(2, 3))]
    graphs += [nx.gnp_random_graph(rng.choice([6, 8, 10]), 0.45, rng) for _ in range(8)]
    for graph in filter(nx.is_connected, graphs):
        expected = len(plain_matchings(PlanarGraph(graph)))
        assert counted(write(graph), format=name)[0] == expected
        if not nx.is_tree(graph):  # a small tree's sizes could be one more edge
            assert counted(write(graph))[0] == expected


def test_sparse6_with_a_bar_in_it():
    grids = (nx.grid_2d_graph(2, n) for n in range(2, 30))
    codes = [nx.to_sparse6_bytes(grid, header=False) for grid in grids]
    fibonacci = [1, 1]
    while len(fibonacci) < 30:
        fibonacci.append(sum(fibonacci[-2:]))
    assert any(b"|" in code for code in codes)
    assert [counted(code)[0] for code in codes] == fibonacci[2:]


def test_one_graph_of_many(cli):
    graphs = [nx.cycle_graph(4), nx.complete_graph(4)]
    two_in_graphml = "\n".join(nx.generate_graphml(graphs[0])).replace(
        "</graphml>",
        "\n".join(nx.generate_graphml(graphs[1])).partition('xsd">')[2],
    )
    for data in (
        b"".join(nx.to_graph6_bytes(graph, header=False) for graph in graphs),
        b">>planar_code<<" + b"".join(map(planar_code, graphs)),
        b"4 bd,ac,bd,ca\n4 bcd,adc,abd,acb\n",
        two_in_graphml.encode(),
    ):
        assert "--index" in cli("count", "-", stdin=data).err
        assert [cli("count", "-", "--index", i, stdin=data).out for i in (0, 1)] == ["2\n", "3\n"]


def test_an_ordinary_edge_list_keeps_its_reading():
    rng = random.Random(2)
    for _ in range(300):
        graph = nx.gnm_random_graph(rng.randint(4, 9), rng.randint(4, 12), rng)
        first, most = rng.choice([0, 1]), rng.choice([1, 5])
        edges = [(u + first, v + first, rng.randint(1, most)) for u, v in graph.edges]
        rng.shuffle(edges)
        text = "/".join(" ".join(map(str, edge[: 2 + (most > 1)])) for edge in edges)
        assert read(text)[0] == PlanarGraph(edges), text


@pytest.mark.parametrize("name", NAMES)
def test_a_named_format_is_kept_to(name):
    """Each of these is in one format at most, so all others must refuse it."""
    for text, own in [("hexagon(2)", "notation"), ("AVAVA/VAVAV", "vax board")]:
        if name not in own.split():
            with pytest.raises(LozengeError):
                read(text, format=name)


def test_the_options_are_checked(cli):
    save(rectangle(2, 2), "r.json")
    assert load("r.json", format="JSON") == rectangle(2, 2)
    for words, message in [
        (["r.json", "--from", "stl"], "unknown format"),
        (["r.json", "--from", "vax", "--cell", "X"], "--cell is for a board"),
        (["r.json", "--cell", "XX"], "one symbol"),
        (["hexagon(2)", "--from", "vax"], "--from is for a file"),
        (["hexagon(2)", "--cell", "X"], "--cell is for a file"),
    ]:
        assert message in cli("count", *words).err
    assert "has no 'X'" in cli("count", "-", "--cell", "X", stdin=b"..\n..\n").err


NAMES_TO_KEEP = ["=1+1", "'=1+1", "@x", "-a", "+1", "--", "a,b", "a b", '"', "#", "1.0", "ä", -1]


@pytest.mark.parametrize("name", ["g.edges", "g.csv"])
def test_names_come_back_from_an_edge_list(name):
    graph = PlanarGraph((0, vertex, 2) for vertex in NAMES_TO_KEEP)
    save(graph, name, "edges")
    assert read(Path(name).read_bytes()) == (graph, "")


@pytest.mark.parametrize("seed", range(4))
def test_any_text_is_answered_or_refused(seed):
    rng = random.Random(seed)
    pieces = [*'0011223 \n\n\n,;:-#.XA\t"()[]{}ab', "1.5", "--", "p edge ", "u v", "1e400", "\xff"]
    for _ in range(500):
        text = "".join(rng.choices(rng.sample(pieces, 6), k=rng.randint(1, 14)))
        try:
            read(text.encode("latin-1"), format=rng.choice([None, None, rng.choice(NAMES)]))
        except LozengeError as error:
            assert len(str(error)) < 500, text
