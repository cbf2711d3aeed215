"""Whatever one command writes, the next one reads: a table of writers against readers."""

import json
import random
import shlex
from pathlib import Path

import pytest
from plain import island, moved, random_region

from lozenge import (
    LozengeError,
    PlanePartitions,
    Region,
    centred,
    count,
    draw,
    hexagon,
    load,
    parse,
    sample,
    save,
)
from lozenge.formats.files import loads
from lozenge.lattice.region import at_origin
from lozenge.lattice.tiling import kinds_of

HOLED = "hexagon(3) - Region([(2,3),(2,2)])"  # the hole has the shape of a lozenge
REGION_WRITERS = [
    *(f"convert '{HOLED}' --to {name}" for name in ("json", "vax", "ultimate", "notation")),
    f"draw '{HOLED}'",
    f"draw '{HOLED}' --rulers",
    f"sample '{HOLED}' -n 3",
]
TILING_WRITERS = [
    "convert t.json --to json",
    "convert t.json --to ultimate",
    "draw t.json",
    "draw t.json --rulers",
]
REGION_READERS = [
    "count",
    "explain",
    "prob",
    "sample --seed 1",
    "convert --to vax",
    "draw -o p.svg",
]
TERM_WRITERS = [
    *(f"sweep hexagon(k,1,2) k=3..12 --format {name}" for name in ("csv", "jsonl", "latex")),
    "sweep hexagon(k,b,2) b=1 k=-2..20:2",
]


def run(cli, line, stdin=""):
    outcome = cli(*shlex.split(line), stdin=stdin.encode())
    assert outcome.status == 0, outcome.err
    return outcome.out


@pytest.fixture(autouse=True)
def tiling():
    save(found := sample(parse(HOLED), seed=4), "t.json")
    return found


@pytest.mark.parametrize("writer", REGION_WRITERS + TILING_WRITERS)
def test_regions(cli, writer):
    text = run(cli, writer)
    for reader in REGION_READERS:
        index = " --index 1" if "-n 3" in writer and reader.startswith(("convert", "draw")) else ""
        out = run(cli, f"{reader} -{index}", text)
        if not reader.startswith(("sample", "draw")):
            assert out == run(cli, f'{reader} "{HOLED}"')


@pytest.mark.parametrize("writer", TILING_WRITERS)
def test_tilings(cli, writer, tiling):
    assert loads(run(cli, "convert - --to json", run(cli, writer)).encode()) == tiling


@pytest.mark.slow
def test_text_drawings_of_random_tilings():
    rng = random.Random(1)
    for region in [island(), *(moved(random_region(rng), rng) for _ in range(150))]:
        if region and count(region):
            tiling = sample(region, seed=1)
            again = loads(str(draw(tiling)).encode())
            assert again.region == at_origin(Region(rows=region.rows))
            assert kinds_of(again).tolist() == kinds_of(tiling).tolist()
    with pytest.raises(LozengeError, match="do not bound lozenges"):
        loads(str(draw(sample(hexagon(3), seed=1))).replace("/", " ", 3).encode())


@pytest.mark.parametrize("writer", TERM_WRITERS)
def test_sweeps_into_guess(cli, writer):
    assert "M(k) = (1/2)*(k + 1)*(k + 2)" in run(cli, "guess --terms -", run(cli, writer))


@pytest.mark.parametrize(
    "text",
    [
        "n,count\n" + "".join(f"{n},{n**2}\n" for n in range(3, 10)),
        "Squares\n\nn;a(n)\r\n" + "".join(f'{n};"{n**2}"\r\n' for n in range(3, 10)),
        "n a(n)\n" + "".join(f"{n}  {n**2}\n" for n in range(3, 10)),
        "count\n" + "".join(f"{n**2}\n" for n in range(7)),
        "".join(json.dumps({"region": "r", "count": str(n**2)}) + "\n" for n in range(7)),
        json.dumps([str(n**2) for n in range(7)]),
    ],
    ids=range(6),
)
def test_tables_into_guess(cli, text):
    assert "M(n) = n**2 " in run(cli, "guess --terms -", text)


def test_a_sweep_in_two_parameters_into_guess(cli):
    run(cli, "sweep hexagon(a,b,b) a=0..11 b=0..11 -o table.csv")
    out = run(cli, "guess --terms table.csv")
    assert "M(a,b) = H(a) H(b)^2 H(a+2b) / (H(2b) H(a+b)^2)" in out
    Path("table.csv").write_text(Path("table.csv").read_text().replace(",232848,", ",232850,"))
    assert "damaged" in cli("guess", "--terms", "table.csv").err


def test_matrices(cli):
    member = PlanePartitions(3, 4, 5).sample(seed=1)
    text = run(cli, "partitions sample 3 4 5 --seed 1")
    assert loads(run(cli, "convert - --box 3,4,5 --to json", text).encode()) == member.tiling()
    run(cli, "draw - --box 3x4x5 -o read.svg", text)
    run(cli, "partitions sample 3 4 5 --seed 1 -o direct.svg")
    assert Path("read.svg").read_text() == Path("direct.svg").read_text()
    assert "box 2 x 2 x 3" in cli("convert", "-", stdin=b"3 1\n2 0\n").err
    assert run(cli, "draw [[1]]") == run(cli, "draw - --index 1", run(cli, "partitions list 1 1 1"))


def test_one_of_many(cli):
    assert "JSON Lines" in cli("sample", "hexagon(3)", "-n", 3, "--seed", 2, "-o", "x.json").err
    assert [load("x.json", i) for i in range(3)] == sample(hexagon(3), 3, seed=2)
    assert "--index" in cli("draw", "x.json").err
    assert "from 0 to 2" in cli("draw", "x.json", "--index", 3).err


@pytest.mark.parametrize("name", ["p.json", "p.csv"])
@pytest.mark.parametrize("flag", ["", "--float"])
def test_probabilities_into_heat_maps(cli, name, flag):
    options = "--style bw --title T -l axis --scale 9"
    run(cli, f"prob 2x2x2 {flag} -o {name}")
    run(cli, f"draw 2x2x2 --heat {name} {options} -o read.svg")
    run(cli, f"prob 2x2x2 {options} -o direct.svg")
    assert Path("read.svg").read_text() == Path("direct.svg").read_text()


def test_sample_takes_the_options_of_draw(cli):
    run(cli, f"sample '{HOLED}' --seed 4 -l paths --style bw -o direct.svg")
    run(cli, "draw t.json -l paths --style bw -o read.svg")
    assert Path("read.svg").read_text() == Path("direct.svg").read_text()
    assert "for a picture" in cli("sample", "hexagon(2)", "--style", "bw").err


@pytest.mark.parametrize("mark", "#%")
def test_notation_with_comments(mark):
    text = "# Figure 3 (left)\nhexagon(7 % 4)  # the frame\n  - centred(hexagon(1))\n#\n"
    text = text.replace("#", mark)
    assert loads(text.encode()) == hexagon(3) - centred(hexagon(1))


@pytest.mark.parametrize("field", ["Weights", "weight", "wieghts"])
def test_an_unknown_field_gets_a_note(cli, field):
    record = {
        "format": "lozenge-region",
        "version": 1,
        "rows": [[0, 1, 2]],
        field: [[1, 0, 2, 0, 5]],
    }
    err = cli("count", "-", stdin=json.dumps(record).encode()).err
    assert f'"{field}" is unknown' in err
    assert 'did you mean "weights"' in err
