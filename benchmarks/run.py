"""Print every speed target beside its figure, as a Markdown table. Exits with 1 if any is missed.

python benchmarks/run.py [NAME...]    a NAME is a file here, such as counting, or a function
"""

import subprocess
import sys
from importlib import import_module

import harness

GROUPS = (
    "counting",
    "graphs",
    "large",
    "pictures",
    "families",
    "sampling",
    "estimates",
    "refusals",
)


def main(names: list[str]) -> int:
    if names[:1] == ["--alone"]:
        getattr(import_module(names[1]), names[2])()
        return int(bool(harness.missed))
    print("| Work | Measured | Target | Result |\n|---|---|---|---|", flush=True)
    statuses = [
        subprocess.run([sys.executable, __file__, "--alone", group, benchmark.__name__]).returncode
        for group in GROUPS
        for benchmark in import_module(group).BENCHMARKS
        if not names or group in names or benchmark.__name__ in names
    ]
    return int(any(statuses))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
