"""The file formats: round trips, files as people save them, and mangled input."""

import codecs
import json
import random
import warnings
from fractions import Fraction

import pytest
from plain import moved, random_region

from lozenge import (
    LozengeError,
    LozengeWarning,
    R,
    Region,
    cored,
    count,
    hexagon,
    load,
    save,
    tilings,
)
from lozenge.formats.files import loads
from lozenge.formats.tables.position_values import read_table
from lozenge.formats.writing import dumps
from lozenge.lattice.region import at_origin
from lozenge.lattice.subjects import Tileable, Tiled

CORED = cored(2, 2, 1)
TILING = next(tilings(CORED))
VAX = "% a cored hexagon, café\n  AVAVA\n AVAVAVA\nAVAV VAVA % the core\nVAVAVAVAV\n VAVAVAV\n"
TEXTS = [VAX, dumps(CORED, "json"), json.dumps(json.loads(dumps(CORED, "ultimate")), indent=1)]


def test_round_trips():
    rng = random.Random(1)
    for _ in range(100):
        region = moved(random_region(rng), rng)
        save(region, "r.json")
        assert load("r.json") == region
        bare = Region(rows=region.rows) | Region([(0, rng.randint(20, 23))])
        save(bare, "r.json", "ultimate")
        assert load("r.json") == bare
        save(bare, "R.VAX")
        assert at_origin(load("R.VAX")) == at_origin(bare)
        for tiling in [
            t for t, _ in zip(tilings(Region(rows=region.rows)), range(2), strict=False)
        ]:
            assert loads(dumps(tiling, "json").encode()) == tiling
            assert not region or loads(dumps(tiling, "ultimate").encode()) == tiling


@pytest.mark.parametrize("text", TEXTS)
@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
        lambda text: text.encode("utf-16-le"),
        lambda text: text.encode("cp1252"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.replace("\n", " \t\n").encode(),
        lambda text: ("\n\n" + text + "\n\n").encode(),
        lambda text: ("   " + text.replace("\n", "\n   ")).encode(),
        lambda text: text.lower().rstrip().encode(),
    ],
)
def test_files_as_people_save_them(text, saved):
    assert loads(saved(text)) == CORED


def test_blank_lines_in_a_picture():
    for spacing in ("\n\n", "\n\n\n"):
        with pytest.warns(LozengeWarning, match="blank lines"):
            assert loads(VAX.replace("\n", spacing).encode()) == CORED
    assert count(loads(b"AVA\nVAV\n\n AVA\n VAV\n")) == 4


def test_json_is_read_by_meaning():
    text = """{"weights": [[0.0, 1, 0, 0, 0.1]], "later": {}, "rows": [[1, 0, 2.0], [0, 0, 2e0]],
               "version": 1.0, "format": "lozenge-region"}"""
    assert str(count(loads(text.encode()))) == "11/10"


def test_petrov_shapes_are_turned_not_mirrored():
    """Compare centroids, from the vertices that the format specifies."""
    shape = [(0, 0, 1), (0, 0, 2), (1, 0, 1), (1, 0, 2), (3, -2, 1)]
    triangles = [{"n": n, "j": j, "t": kind} for n, j, kind in shape]
    expected = set()
    for n, j, kind in shape:
        vertices = [(n, j), (n, j - 1) if kind == 1 else (n + 1, j), (n + 1, j - 1)]
        across, along = sum(v[0] for v in vertices), sum(v[0] + 2 * v[1] for v in vertices)
        expected.add((-along // 3, across // 3))  # (X, Y) goes to (-Y, X)
    assert set(loads(json.dumps({"triangles": triangles}).encode())) == expected


def test_what_a_format_cannot_hold_is_said():
    with pytest.warns(LozengeWarning, match="cannot hold weights"):
        save(R([1], [1], 1), "half.vax")
    with pytest.warns(LozengeWarning, match="cannot hold a tiling"):
        save(TILING, "tiling.vax")


def native(**fields):
    return json.dumps({"format": "lozenge-region", "version": 1, "rows": [[0, 0, 2]], **fields})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("% nothing\n", "no triangles"),
        ("AVA\n\tVAV", "line 2, column 1: a tab"),
        ("AVA\nVYV", "line 2, column 2: 'Y' is no letter"),
        (native()[:-5], "cut off"),
        (native() * 2, "one region or tiling"),
        (native(version=2), "version 2 cannot be read"),
        (native(rows=[[0, 0, 2], [1, 0, 10**12]]), r"rows\[1\].*past the limit"),
        (native(rows=[[0, 0, 2.5]]), r"rows\[0\].*whole number"),
        (native(rows=[[0, True, 2]]), "whole number"),
        (native(weights=[[1, 0, 2, 0, "1/0"]]), r"weights\[0\].*must be a number"),
        (native(weights=[[1, 0, 2, 0, 2], [2, 0, 1, 0, 3]]), "two weights"),
        (native()[:-1] + ', "rows": []}', "given twice"),
        ('{"triangles": [{"n": 0, "j": 0, "t": 1}, {"n": 0, "t": 1}]}', r'triangles\[1\].*"j"'),
        ('{"triangles": [{"n": 0, "j": 0, "t": 3}]}', "1 or 2"),
        ("[" * 100_000, "nests"),
        ("[1]", "not a region"),
        ("// saved\n" + native(), "line 1, column 1: not valid JSON"),
    ],
    ids=lambda value: value[:20],
)
def test_messages(text, message):
    with pytest.raises(LozengeError, match=message):
        loads(text.encode())


def test_a_heat_table_is_read_by_its_heading():
    expected = {(1, 0, 2, 0): Fraction(1, 2)}
    assert read_table(b"1,0,2,0,0.5\n", hexagon(1)) == expected
    assert read_table(b"Value;x;x2;y;y2;remark\r\n1/2;1;2;0;0;\r\n", hexagon(1)) == expected
    with pytest.raises(LozengeError, match="line 2"):
        read_table(b"x,y,x2,y2,value\n1,0,2,0\n", hexagon(1))


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    save(CORED, "kept.json")

    def disk_full(path, data):
        path.write_text("torn")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("pathlib.Path.write_bytes", disk_full)
    with pytest.raises(LozengeError, match="No space"):
        save(hexagon(1, 1, 1), "kept.json")
    assert load("kept.json") == CORED
    assert [path.name for path in tmp_path.iterdir()] == ["kept.json"]


SCRAPS = [
    b"null",
    b"[]",
    b"{}",
    b'"x"',
    b"1e99",
    b"-",
    b"true",
    b"NaN",
    b"\xff",
    b"\0",
    b"(",
    b"=",
    b",",
]


@pytest.mark.parametrize(
    "text",
    [
        *TEXTS,
        dumps(TILING, "json"),
        dumps(TILING, "ultimate"),
        dumps(R([1], [2], 1), "json"),
        r"\bar{H}_{(1,3,4),(1,4)}(8,8,1)",
        "H(4,4,2) - up(2, at=4, x=2*3)",
        'Region([[4,4]], rows=[[0,0,2]], weights=[[1,0,2,0,"1/2"]])',
    ],
    ids=range(9),
)
def test_mangled_input_is_answered_or_refused(text):
    rng, refused = random.Random(2), 0
    for _ in range(400):
        data = bytearray(text.encode())
        for _ in range(rng.randint(1, 3)):
            at, source = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
            patch = rng.choice([b"", data[source : source + 4], rng.choice(SCRAPS)])
            data[at : at + rng.choice([0, 1, 1, 3, 9])] = patch
        try:
            with warnings.catch_warnings(action="ignore", category=LozengeWarning):
                assert isinstance(loads(bytes(data)), Tileable | Tiled)
        except LozengeError as error:
            assert len(str(error)) < 400
            refused += 1
    assert refused > 100
