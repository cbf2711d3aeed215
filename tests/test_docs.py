"""The command lines in the README, the docs and the help are run. Python examples are doctests."""

import ast
import doctest
import re
import runpy
import shlex
from pathlib import Path

import pytest
from plain import ROOT

import lozenge
from lozenge import hexagon, save

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def run_line(cli, line):
    """A pipeline of lozenge commands. Gives what a terminal would show."""
    out = err = ""
    for part in line.split(" | "):
        words = shlex.split(part)[1:]
        status, out, err = cli(*words, stdin=out.encode())
    return status, err + out


@every_page
def test_page(cli, page):
    """`$ cat NAME` introduces a file. Other commands must print what the page shows."""
    text = page.read_text()
    for block in re.findall(r"```console\n(.*?)```", text, re.DOTALL):
        for line, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
            if line.startswith("cat "):
                Path(line[4:]).write_text(shown)
            else:
                printed = run_line(cli, line)[1]
                assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), (
                    printed
                )


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)


def anchors(page):
    """Those of its headings, as GitHub makes them."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """The file and the anchor of each link or picture within the project."""
    for target in re.findall(r'(?:\]\(|src=")(?!http)([^)"]+)', prose(page)):
        path, _, anchor = target.partition("#")
        yield (page.parent / path).resolve() if path else page, anchor


@every_page
def test_links_lead_somewhere(page):
    for path, anchor in links(page):
        assert path.exists(), path
        assert not anchor or anchor in anchors(path), (path, anchor)


def test_the_index_has_every_page():
    index = ROOT / "docs" / "README.md"
    assert {path for path, _ in links(index)} >= set(PAGES[1:]) - {index}


@every_page
def test_source_files_that_are_named_exist(page):
    for name in re.findall(r"`(\w+/[\w/]+\.py)`", prose(page)):
        assert (ROOT / name).exists() or (ROOT / "src" / "lozenge" / name).exists(), name


@every_page
def test_python_examples_import_what_they_use(page):
    """Doctests are given the public names, so they would pass without."""
    code = "".join(e.source for e in doctest.DocTestParser().get_examples(page.read_text()))
    imported = "".join(re.findall(r"from lozenge import (.*\n)", code))
    if "*" not in imported:
        calls = [node for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Call)]
        called = {call.func.id for call in calls if isinstance(call.func, ast.Name)}
        assert called & set(lozenge.__all__) <= set(re.findall(r"\w+", imported))


@pytest.mark.slow
def test_examples_in_the_help(cli):
    save(hexagon(1, 2, 3), "shape.vax")
    text = (ROOT / "docs/reference/commands.md").read_text()
    lines = re.findall(r"^    (lozenge .*)", text, re.MULTILINE)
    assert len(lines) > 12
    for line in lines:
        assert run_line(cli, line)[0] == 0, line


@pytest.mark.parametrize("script", ["reference.py", "examples.py", "gallery.py"])
def test_the_generated_pages_are_current(script):
    for name, text in runpy.run_path(str(ROOT / "scripts" / script))["pages"]().items():
        assert (ROOT / "docs" / name).read_text() == text, "run make docs"
