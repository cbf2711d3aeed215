"""A fingerprint of a module's source, and of the source of all that it imports from lozenge."""

import hashlib
import re
from functools import cache
from pathlib import Path

_ABOVE_THE_PACKAGE = Path(__file__).parents[2]

# Only imports at the top level: one inside a function gives the module no global name.
_IMPORT = re.compile(
    r"^(?:import (lozenge[\w.]*)|from (lozenge[\w.]*) import (\([^)]*\)|.*))", re.M
)


@cache
def _source(module: str) -> bytes | None:
    """None if no file has this name, as when it is the name of a function."""
    place = _ABOVE_THE_PACKAGE.joinpath(*module.split("."))
    for path in (place.with_suffix(".py"), place / "__init__.py"):
        if path.is_file():
            return path.read_bytes()
    return None


@cache
def _imported_by(module: str) -> list[str]:
    names = []
    for whole, origin, taken in _IMPORT.findall((_source(module) or b"").decode()):
        names.append(whole or origin)
        if origin and _ABOVE_THE_PACKAGE.joinpath(*origin.split(".")).is_dir():
            names += [f"{origin}.{name}" for name in re.findall(r"\w+", taken)]
    return names


@cache
def fingerprint(module: str) -> str | None:
    """Twelve hexadecimal digits; or None if the module's source is not installed."""
    if _source(module) is None:
        return None
    reached = [module]
    for name in reached:  # a breadth-first search: the list grows as it is read
        reached += sorted(set(_imported_by(name)).difference(reached))
    sources = b"\0".join(_source(name) or b"" for name in reached)
    return hashlib.sha256(sources).hexdigest()[:12]
