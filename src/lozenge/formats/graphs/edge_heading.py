"""The heading of an edge list: whether there is one, and which columns it makes ends and weight."""

import re
from dataclasses import dataclass

from lozenge.base.errors import LozengeError, brief, warn
from lozenge.formats.text.fields import Row, is_count

_ENDS = [
    pair.split()
    for pair in (
        *("u v", "i j", "source target", "from to", "start end", "src dst", "src dest"),
        *("source destination", "tail head", "node1 node2", "vertex1 vertex2", "v1 v2"),
    )
]
_WEIGHTS = ("weight", "weights", "w", "wt")
_INDEXES = ("", "unnamed:0", "index", "id")
_OTHER_TABLES = ("count", "probability", "height", "mean")
_NOT_A_WORD = re.compile(r"[-+]?\.?[0-9]|[({]")


@dataclass(frozen=True)
class Heading:
    names: list[str]
    columns: list[int]
    """Where the two ends stand, and then any weight."""
    names_ends: bool = True
    """Whether its words say that the columns are ends. Otherwise we only take them to be."""


def _keys(names: list[str]) -> list[str]:
    """The names in lower case, without blanks, underscores or hyphens."""
    return [re.sub(r"[\s_-]", "", name.lower()) for name in names]


def _without_index(keys: list[str], wanted: int) -> list[int]:
    """The columns, less any index if there are more than are wanted."""
    return [i for i, key in enumerate(keys) if len(keys) <= wanted or key not in _INDEXES]


def _columns_by_name(keys: list[str]) -> list[int] | None:
    """Where the two ends and any weight stand, if the heading calls them by known names."""
    weight = [i for i, key in enumerate(keys) if key in _WEIGHTS][:1]
    for ends in _ENDS:
        if set(ends) <= set(keys) and (weight or not _NOT_A_WORD.match(keys[-1])):
            return [*map(keys.index, ends), *weight]
    named = _without_index(keys, 3)
    return named if len(named) == 3 and weight == named[2:] else None


def heading_of(rows: list[Row]) -> Heading | None:
    line, names = rows[0]
    keys = _keys(names)
    later = {field for _, fields in rows[1:] for field in fields[:2]}
    # Two words alone could be an edge, and then its ends have other edges.
    if len(names) == 2 and not (later and later.isdisjoint(names)):
        return None
    if columns := _columns_by_name(keys):
        return Heading(names, columns)
    if keys in (["", "0", "1"], ["", "0", "1", "2"]):  # pandas, with no names for its columns
        return Heading(names, list(range(1, len(keys))), names_ends=False)
    if any(map(_NOT_A_WORD.match, names)) or not later or not all(map(_NOT_A_WORD.match, later)):
        return None
    named = _without_index(keys, 2)
    if len(named) != 2 or not set(keys).isdisjoint(_OTHER_TABLES):
        raise LozengeError(
            f"line {line}: the heading does not say which columns are ends; call them u and v, "
            "and any weight weight"
        )
    warn(f"line {line} is taken as a heading, and each later line as the two ends of an edge")
    return Heading(names, named, names_ends=False)


def _is_numbered(rows: list[Row]) -> bool:
    """Whether the first column counts the rows, as pandas and R print them."""
    first = [fields[0] for _, fields in rows]
    if len(rows) < 2 or not all(map(is_count, first)):
        return False
    return int(first[0]) < 2 and all(int(n) == int(first[0]) + i for i, n in enumerate(first))


def _lined_up(rows: list[Row], heading: Heading, is_printed: bool) -> tuple[list[Row], Heading]:
    """Rows may have one field more than their heading: a weight at the end, or a number first."""
    names = heading.names
    is_longer = [len(fields) == len(names) + 1 for _, fields in rows]
    is_numbered = all(is_longer) and _is_numbered(rows)
    if is_numbered and (len(names) > 2 or is_printed):
        if len(names) == 2:
            warn("the first column has no name, and is taken to number the rows")
        return [Row(line, fields[1:]) for line, fields in rows], heading
    if len(names) > 2 or not any(is_longer):
        return rows, heading
    warn("the third column has no name, and is taken as the weight")
    padded = [Row(line, [*fields, "1"] if len(fields) == 2 else fields) for line, fields in rows]
    return padded, Heading([*names, "weight"], [*heading.columns, 2])


def under_heading(rows: list[Row], heading: Heading, is_printed: bool) -> list[Row]:
    """The rows below the heading, each as its ends and any weight.

    `is_printed` says that the heading is indented or quoted, as pandas and R print it.
    """
    if not rows:
        raise LozengeError("there is a heading and no edge; add lines u v weight")
    rows, heading = _lined_up(rows, heading, is_printed)
    names, columns = heading.names, heading.columns
    keys = _keys(names)
    unused = [names[i] for i, key in enumerate(keys) if i not in columns and key not in _INDEXES]
    if unused and len(columns) == 2:
        warn(
            f"no column is called weight, so every edge weighs 1, and {brief(unused[0])} is ignored"
        )
    found = []
    for line, fields in rows:
        cells = [*fields, *[""] * (len(names) - len(fields))]
        chosen = [cells[i] for i in columns]
        if len(fields) > len(names) or "" in chosen[:2]:
            filled = len(fields) if len(fields) > len(names) else sum(map(bool, fields))
            raise LozengeError(
                f"line {line}: expected {len(names)} fields, not {filled}; fill each column, and "
                "write a weight as 0.5 or 1/2"
            )
        if chosen[2:] == [""]:
            warn(f"line {line} has no weight, and is given the weight 1")
            chosen.pop()
        found.append(Row(line, chosen))
    return found
