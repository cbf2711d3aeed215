"""A compiled kernel is made again when anything that went into it changes, and only then."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import lozenge

SOURCES = {
    "constants": "OFFSET = 100\n",
    "callee": """
from lozenge.base.jit import compiled
from lozenge.trial import (
    constants,
)

OFFSET = constants.OFFSET

@compiled
def inner(n):
    return 2 * n + OFFSET
""",
    "caller": """
from lozenge.base.jit import compiled
from lozenge.trial.callee import inner

@compiled
def outer(n):
    return inner(n) + 1
""",
    "unrelated": "",
    "__init__": "",
}
SCRIPT = "from lozenge.trial.caller import outer; print(outer(5), len(outer.stats.cache_hits))"


@pytest.mark.slow
def test_an_edit_to_a_callee_or_a_constant_is_seen(tmp_path):
    original, trial = Path(lozenge.__file__).parent, tmp_path / "lozenge/trial"
    shutil.copytree(original / "base", trial.parent / "base")
    shutil.copy(original / "__init__.py", trial.parent)
    trial.mkdir()
    for name, text in SOURCES.items():
        (trial / f"{name}.py").write_text(text)
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path / "cache")}

    def after(name, text):
        """The result, and whether it came from the cache."""
        (trial / f"{name}.py").write_text(text)
        line = [sys.executable, "-B", "-c", SCRIPT]
        return subprocess.check_output(line, cwd=tmp_path, env=environment, text=True).split()

    assert after("unrelated", "") == ["111", "0"]
    assert after("unrelated", "changed = True\n") == ["111", "1"]
    assert after("callee", SOURCES["callee"].replace("2 * n", "3 * n")) == ["116", "0"]
    assert after("constants", "OFFSET = 200\n") == ["216", "0"]
    assert len(list(tmp_path.glob("cache/*/*"))) == 4  # an index and the code, for two kernels
