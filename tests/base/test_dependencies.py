"""The source imports only what the project declares, and only what those packages publish."""

import ast
import re
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[2]
DISTRIBUTIONS = {"flint": "python-flint", "PIL": "pillow", "z3": "z3-solver"}


def imported_names():
    for path in (ROOT / "src").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path}: base/sources.py follows only absolute imports"
                yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_imports_are_declared_and_public():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = [project["optional-dependencies"][name] for name in ("web", "cluster", "sympy")]
    lines = [line for group in (project["dependencies"], *extras) for line in group]
    declared = {re.match(r"[\w-]+", line)[0] for line in lines}
    ours = {"lozenge", *sys.stdlib_module_names}
    names = {name for name in imported_names() if name.split(".")[0] not in ours}
    packages = {name.split(".")[0] for name in names}
    assert {DISTRIBUTIONS.get(package, package) for package in packages} == declared
    # NetworkX and Numba publish what we need at their top level.
    assert not [name for name in names if re.search(r"\._|^(networkx|numba)\.\w+\.", name)]
