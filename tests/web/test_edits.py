"""The page's tools, on both lattices. An edge is 30 units of the picture, and y runs down."""

import json

import pytest

from lozenge import cells, count, hexagon, parse, rectangle
from lozenge.web.pool import _answer


def edited(region, tool, **request):
    answer = _answer("edit", json.dumps({"region": region, "tool": tool, **request}).encode())[1]
    assert "error" not in answer
    return answer["region"]


def square(x, y):
    return [[30 * x + 15, -30 * y - 15]]


def test_an_edit_follows_local_names():
    text = "X = 2; rectangle(X,X) | rectangle(2X,1)"
    assert edited(text, "erase", points=square(0, 0)).startswith("X = 2; (rectangle(X,X) | ")
    for x in (0, 3):
        assert parse(edited(text, "erase", points=square(x, 0))) == parse(text) - cells([(x, 0)])


@pytest.mark.parametrize("rest", ["hexagon(X)", "hexagon(X) | hexagon(1)"])
def test_weights_follow_local_names(rest):
    text = edited(f"X = 2; {rest}", "weigh", weights={"left": "3"})
    assert text.startswith("X = 2; ") and parse(text) == hexagon(2).weighted(left=3)


def test_squares_are_weighed():
    """Tilings of a strip of four rows have 0, 2 or 4 horizontal dominoes, in 1, 3 and 1 ways."""
    text = edited("rectangle(2,4)", "weigh", weights={"horizontal": "2", "vertical": ""})
    assert count(parse(text)) == 1 + 3 * 2**2 + 2**4


def test_squares_are_dented_and_mended():
    text = edited("rectangle(7,6)", "dent", points=square(2, 1), mirror=True)
    assert parse(text) == rectangle(7, 6) - cells([(2, 0), (4, 0)])
    text = edited("rectangle(7,6) - dents('S',[3])", "dent", points=square(2, 0))
    assert text == "rectangle(7,6)"


def test_a_notch_in_listed_squares_is_filled():
    text = edited("cells(rows=[[0,0,0],[0,2,2],[1,0,2]])", "fill", points=square(1, 0))
    assert parse(text) == rectangle(3, 2)


def triangle(x, y):
    return [[15 * x, -30 * 3**0.5 / 2 * (y + 0.5)]]


def test_edits_go_before_a_last_comment():
    text = edited("hexagon(2)  # my region", "weigh", weights={"left": "3"})
    assert text == "hexagon(2).weighted(left=3)  # my region"
    assert edited(text, "weigh", weights={"left": "1"}) == "hexagon(2)  # my region"
    text = edited("rectangle(4,4) # a board", "erase", points=square(1, 1))
    assert text.endswith(" # a board") and parse(text) == rectangle(4, 4) - cells([(1, 1)])


def test_windows_follow_letters():
    text = edited("H(a,a,2)", "window", points=triangle(6, 4), values="a=4")
    assert text == "H(a,a,2) - up(2, at=4)"
    text = edited(text, "window", points=triangle(6, 4), values="a=4")
    assert text.startswith("H(a,a,2)") and parse(text, a=4) == parse("H(4,4,2)")


def test_a_large_dent_is_mended_whole():
    text = edited("hexagon(5) - dents('S',[2],size=3)", "dent", points=triangle(5, 0))
    assert parse(text) == hexagon(5)


def test_one_of_a_row_of_dents_is_mended():
    text = edited("rectangle(7,6) - dents('S',[3,4])", "dent", points=square(2, 0))
    assert parse(text) == rectangle(7, 6) - cells([(3, 0)])
