"""The names, arguments, members and flags that each release offered."""

import inspect
import json
import re
from pathlib import Path

import pytest

import lozenge

RELEASES = {
    path.parent.name.removeprefix("saved-"): json.loads(path.read_text())
    for path in sorted(Path(__file__).parent.glob("saved-*/interface.json"))
}


def released(part):
    """Run a test on each entry of this part of each release's interface."""
    entries = [
        pytest.param(name, offered, id=f"{version}-{name}")
        for version, interface in RELEASES.items()
        for name, offered in interface[part].items()
    ]
    return pytest.mark.parametrize(("name", "offered"), entries)


def assert_accepts(function, parameters):
    """Every call that fitted the released parameters still fits, and means the same."""
    now = inspect.signature(function).parameters
    for place, (name, kind, default) in enumerate(parameters):
        if kind in ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD"):
            assert list(now)[place] == name
        assert now[name].kind.name in (kind, "POSITIONAL_OR_KEYWORD")
        assert default in (None, repr(now[name].default))
    for name in now.keys() - {name for name, _, _ in parameters}:
        assert now[name].default is not now[name].empty or now[name].kind.name.startswith("VAR")


@released("names")
def test_names_and_arguments(name, offered):
    assert name in lozenge.__all__
    if offered is None:
        assert issubclass(getattr(lozenge, name), ValueError | UserWarning)
    else:
        assert_accepts(getattr(lozenge, name), offered)


@released("members")
def test_members(name, offered):
    value = eval(name, {public: getattr(lozenge, public) for public in lozenge.__all__})
    for member_name, parameters in offered.items():
        member = getattr(value, member_name)
        if parameters is not None:
            assert_accepts(member, parameters)


@released("commands")
def test_flags(cli, name, offered):
    flags = re.findall(r"(?<![\w-])--?[a-z][a-z-]*", cli(*name.split(), "--help").out)
    assert set(offered) <= set(flags)
    assert "--help" in flags
