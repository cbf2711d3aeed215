"""Absurd input must be refused within two seconds, as a whole command."""

import json
import subprocess
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from harness import COMMAND, report

ROWS = [[0, 0, 99_999_999], [1, 0, 99_999_999]]
FILES = {
    "two rows of 100,000,000 triangles": lambda: json.dumps(
        {"format": "lozenge-region", "version": 1, "rows": ROWS}
    ),
    "5 million edges": lambda: "".join(f"{i} {i + 1}\n" for i in range(5_000_000)),
    "a .vax of 7000 by 7000 squares": lambda: ("X" * 7000 + "\n") * 7000,
    "a .vax of 7000 by 7001 triangles": lambda: ("AV" * 3500 + "A\n" + "VA" * 3500 + "V\n") * 3500,
    "GML nested 5,000 deep": lambda: "graph [ " + "a [ " * 5000 + "b 1 " + "] " * 5001,
}


def refusal(work: str, *words: str) -> None:
    times, refused = [], True
    for _ in range(3):
        start = time.perf_counter()
        refused &= subprocess.run([*COMMAND, *words], capture_output=True).returncode == 2
        times.append(time.perf_counter() - start)
    report(f"Refusing {work}", f"{min(times):.2f} s", "under 2 s", refused and min(times) < 2)


def absurd_input() -> None:
    with TemporaryDirectory() as folder:
        path = Path(folder, "huge")
        for work, text in FILES.items():
            path.write_text(text())
            refusal(work, "count", str(path))
    refusal("a billion samples", "sample", "hexagon(3)", "-n", str(10**9))


BENCHMARKS = [absurd_input]
