"""Install the wheel, and the last commit by git URL, into clean environments, and use them there.

python scripts/check_install.py [PYTHON...]    by default each of 3.11 and 3.13 that is found
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import urllib.request
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FIGURE, COUNT = "H(7,8,3, l=[2,4], q=[3,5])", "230460612503666688"


def run(*words: object) -> str:
    result = subprocess.run(list(map(str, words)), capture_output=True, text=True)
    if result.returncode:
        sys.exit(f"failed: {' '.join(map(str, words))}\n{result.stdout}{result.stderr}")
    return result.stdout.strip()


def find_python(version: str) -> str | None:
    environment = {**os.environ, "PYENV_VERSION": version}  # selects it, if pyenv is in use
    line = [f"python{version}", "-c", "import sys; print(sys.executable)"]
    if shutil.which(line[0]):
        return subprocess.run(line, env=environment, capture_output=True, text=True).stdout.strip()
    return None


def check_serving(lozenge: list[str]) -> None:
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with subprocess.Popen(
        [*lozenge, "serve", "--port", "0"], stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            assert server.stdout is not None
            address = server.stdout.readline().strip()
            assert b"Viewport" in opener.open(address + "main.js", timeout=60).read()
            answer = opener.open(address + "api/count", json.dumps({"region": FIGURE}).encode(), 60)
            assert json.load(answer)["count"] == COUNT
        finally:
            server.terminate()


def check_kernel_cache(lozenge: list[str], venv: Path) -> None:
    """Compiled loops go to the user's cache folder, and work even if that is read-only too."""
    line, cache = [*lozenge, "sample", "hexagon(6)", "--seed", "1"], venv.with_suffix(".cache")
    cache.mkdir(mode=0o555)
    uncached = run("env", f"XDG_CACHE_HOME={cache}", *line)
    cache.chmod(0o755)
    assert run("env", f"XDG_CACHE_HOME={cache}", *line) == uncached
    assert any(cache.rglob("*.nbc"))


def check(python: str, source: str, folder: Path) -> None:
    venv = Path(tempfile.mkdtemp(dir=folder))
    run(python, "-m", "venv", venv)
    run(venv / "bin/pip", "install", f"lozenge @ {source}")
    refusal = subprocess.run([venv / "bin/lozenge", "serve"], capture_output=True, text=True)
    assert refusal.returncode == 2 and "pip install" in refusal.stderr
    run(venv / "bin/pip", "install", f"lozenge[web] @ {source}")

    # Root must give up its power to write anywhere, or the folder would not be read-only.
    powerless = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    lozenge = [*powerless, str(venv / "bin/lozenge")]
    run("chmod", "-R", "a-w", venv)
    try:
        assert subprocess.run([*powerless, "touch", venv / "probe"], capture_output=True).returncode
        assert run(*lozenge, "count", FIGURE) == COUNT
        run(*lozenge, "sample", FIGURE, "-o", "tiling.json")
        run(*lozenge, "draw", "tiling.json", "-o", "tiling.png")
        assert Path("tiling.png").read_bytes().startswith(b"\x89PNG")
        check_kernel_cache(lozenge, venv)
        check_serving(lozenge)
    finally:
        run("chmod", "-R", "u+w", venv)
    print(
        f"{run(python, '--version')}, from {source.partition(':')[0]}: all works",
        flush=True,
    )
    shutil.rmtree(venv)


def main(pythons: list[str]) -> None:
    if not pythons:
        found = {version: find_python(version) for version in ("3.11", "3.13")}
        for version in (version for version, path in found.items() if not path):
            print(f"Python {version} is not installed, and is not checked")
        pythons = [path for path in found.values() if path] or [sys.executable]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run(sys.executable, "-m", "build", "--outdir", folder, ROOT)
        os.chdir(folder)
        os.environ["XDG_CACHE_HOME"] = str(folder / "cache")
        for python in pythons:
            for source in (next(folder.glob("*.whl")).as_uri(), f"git+file://localhost{ROOT}"):
                check(python, source, folder)


if __name__ == "__main__":
    main(sys.argv[1:])
