"""The page in headless Chromium. Set SCREENSHOTS to a folder to keep pictures of it."""

import io
import json
import os
import re
import shutil
from pathlib import Path

import pytest
from PIL import Image, ImageChops, ImageStat
from plain import FIGURE_1_3
from playwright.sync_api import expect, sync_playwright
from serving import served

from lozenge import (
    R,
    aztec,
    centred,
    cored,
    count,
    dents,
    hexagon,
    load,
    parse,
    rectangle,
    sample,
    save,
    triangle,
    up,
)
from lozenge.atlas.families import FAMILIES

expect.set_options(timeout=60_000)
SLOW = "rectangle(300,300)"


@pytest.fixture(scope="module")
def session():
    names = [os.environ.get("CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome"]
    program = next(filter(None, map(shutil.which, names)), None)
    with served() as (address, _), sync_playwright() as playwright:
        yield address, playwright.chromium.launch(executable_path=program)


@pytest.fixture
def page(session):
    address, browser = session
    context = browser.new_context(
        viewport={"width": 1360, "height": 820}, permissions=["clipboard-read", "clipboard-write"]
    )
    page, faults = context.new_page(), []
    page.on("pageerror", faults.append)
    page.on(
        "request", lambda r: r.url.removeprefix("blob:").startswith(address) or faults.append(r.url)
    )
    page.goto(address)
    expect(page.locator("#count")).to_have_text("230460612503666688")
    yield settled(page)
    context.close()
    assert not faults


def settled(page, screenshot=None):
    expect(page.locator("body")).to_have_attribute("aria-busy", "false")
    if screenshot and (folder := os.environ.get("SCREENSHOTS")):
        page.wait_for_timeout(500)
        page.screenshot(path=Path(folder) / f"{screenshot}.png")
    return page


def enter(page, notation):
    page.get_by_label("Region notation").fill(notation)
    page.keyboard.press("Enter")


def over(page, x, y):
    """The screen position of triangle (x, y); or with y less 1/2, of a lattice point."""
    script = """([x, y]) => {
      const matrix = document.getElementById("canvas").getScreenCTM();
      const point = new DOMPoint(15 * x, -26 * (y + 0.5)).matrixTransform(matrix);
      return [point.x, point.y];
    }"""
    return page.evaluate(script, [x, y])


def use(page, tool):
    settled(page).get_by_label("Tool", exact=True).select_option(tool)
    return page


def region_of(page):
    return parse(settled(page).get_by_label("Region notation").input_value())


def saved(page, format):
    page.get_by_label("Format to save").select_option(format)
    with page.expect_download() as download:
        page.get_by_role("button", name="Save").click()
    return Path(download.value.path())


def test_first_screen_and_gallery(page):
    expect(page.locator("#script")).to_have_text(FIGURE_1_3)
    expect(page.locator("#method")).to_have_text("Method: formula")
    settled(page, "first")
    page.get_by_role("button", name="Gallery").click()
    expect(page.locator("#examples img")).to_have_count(len(FAMILIES) + 4)
    settled(page, "gallery")
    page.get_by_role("button", name="staircase").click()
    expect(page.locator("#family")).to_have_text("In the atlas: staircase(3,5,4)")
    expect(page.locator("#sides")).to_be_hidden()
    page.mouse.click(*over(settled(page), 4, 3))
    expect(page.get_by_label("Region notation")).to_have_value(
        "staircase(3,5,4) - up(1, at=3, x=4)"
    )


def test_controls_windows_and_undo(page):
    for name, value in zip("abk", "221", strict=True):
        page.locator(f"#{name}").fill(value)
    expect(page.locator("#reason")).to_contain_text("1 more up triangle than down")
    use(page, "window")
    page.mouse.click(*over(settled(page, "untileable"), 3, 2))
    expect(page.locator("#count")).to_have_text("54")
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("#count")).to_have_text("0")
    page.keyboard.press("Control+Shift+Z")
    expect(page.locator("#count")).to_have_text("54")


def test_painting_after_zoom_and_pan(page):
    enter(page, "hexagon(2,2,2)")
    settled(page).get_by_role("button", name="Zoom out").click()
    page.locator("#stage").press("Shift+ArrowLeft")
    use(page, "paint")
    page.wait_for_timeout(400)
    for start, end in [((5, 0), (6, 0)), ((6, 1), (7, 1)), ((6, 2), (7, 2)), ((5, 3), (6, 3))]:
        page.mouse.move(*over(page, *start))
        page.mouse.down()
        page.mouse.move(*over(page, *end), steps=3)
        page.mouse.up()
    expect(page.locator("#script")).to_have_text("hexagon(3,2,2)")
    expect(page.locator("#count")).to_have_text("50")
    use(page, "erase")
    for cell in [(2, 1), (4, 2)]:
        page.mouse.click(*over(page, *cell))
    expect(page.locator("#method")).to_have_text("Method: paths")
    expect(page.locator("#reason")).to_be_empty()
    region = parse(settled(page, "painted").locator("#script").inner_text())
    assert set(hexagon(3, 2, 2) - region) == {(2, 1), (4, 2)}
    expect(page.locator("#count")).to_have_text(str(count(region, "enumerate")))


def test_the_keyboard_cuts_a_window(page):
    enter(page, "H(2,2,2)")
    use(page, "window").locator("#stage").press("Enter")
    expect(page.locator("#count")).to_have_text("112")


def test_views_survive_a_reload(page):
    page.get_by_role("radio", name="Cut").check()
    expect(page.locator("#derivation")).to_contain_text("Rbar(l=[2,4], q=[3], x=5)")
    settled(page, "cut").get_by_role("radio", name="Probabilities").check()
    expect(page.locator("#drawing")).to_contain_text("vertical lozenges")
    settled(page, "heat").get_by_role("radio", name="Tiling").check()
    page.get_by_label("Seed").fill("42")
    page.get_by_label("Seed").press("Tab")
    page.get_by_label("Paths").select_option("south")
    page.get_by_label("Forced").check()
    picture = settled(page, "tiling").locator("#drawing").inner_html()
    page.reload()
    expect(page.get_by_label("Seed")).to_have_value("42")
    assert settled(page).locator("#drawing").inner_html() == picture
    assert load(saved(page, "json")) == sample(parse(FIGURE_1_3), seed=42)


def test_saving_every_format(page):
    starts = {"svg": b"<svg", "png": b"\x89PNG", "pdf": b"%PDF", "tikz": b"% Compile"}
    for format, start in starts.items():
        assert saved(page, format).read_bytes().startswith(start)
    for format in ("json", "vax", "ultimate"):
        assert load(saved(page, format)) == parse(FIGURE_1_3)
    enter(page, repr(R([1], [1], 1)))
    saved(page, "vax")
    expect(page.locator("#message")).to_contain_text("cannot hold weights")


def test_opening_and_dropping(page):
    tiling = sample(cored(2, 2, 2), seed=3)
    save(tiling, "tiling.json")
    page.locator("#file").set_input_files("tiling.json")
    expect(page.locator("#count")).to_have_text("112")
    page.reload()
    assert load(saved(page, "json")) == tiling
    drop = """(text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], "<b>x</b>.vax"));
      dispatchEvent(new DragEvent("drop", { dataTransfer }));
    }"""
    page.evaluate(drop, "AVA\nVAV\n")
    expect(page.locator("#count")).to_have_text("2")
    page.evaluate(drop, "AYA")
    expect(page.locator("#message")).to_contain_text("<b>x</b>.vax: line 1, column 2")
    assert page.locator("#message *").count() == 0


def test_a_long_count_is_shortened_and_copied_whole(page):
    enter(page, "cored(100,100,20)")
    expect(page.locator("#count")).to_have_text(re.compile(r"\d+\.\.\.\d+ \([\d,]+ digits\)"))
    page.get_by_label("Copy the count").click()
    assert page.evaluate("navigator.clipboard.readText()") == str(count(cored(100, 100, 20)))
    page.get_by_role("radio", name="Tiling").check()
    settled(page, "large")
    expect(page.locator("#message")).to_be_hidden()


def test_slow_work_can_be_cancelled_or_overtaken(page):
    enter(page, SLOW)
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator("#reason")).to_have_text("Cancelled.")
    enter(page, SLOW)
    enter(page, "hexagon(2,2,2)")
    expect(settled(page).locator("#count")).to_have_text("20")


def test_bad_notation_shows_no_count(page):
    enter(page, "H(2,2,2, l=[1])")
    expect(page.locator("#reason")).to_contain_text("needs 2 labels")
    expect(page.locator("#count")).to_have_text("—")
    settled(page, "error")


def test_triangles_dents_mirror_fill_and_scale(page):
    enter(page, "hexagon(4)")
    settled(page).get_by_label("Side", exact=True).fill("2")
    page.get_by_role("checkbox", name="Mirror").check()
    page.mouse.click(*over(page, 1, 4))
    expect(page.locator("#reason")).to_contain_text("4 more down triangles")
    assert region_of(page) == hexagon(4) - up(2, at=3, x=1) - up(2, at=3, x=7)
    page.mouse.click(*over(use(page, "fill"), 1, 3))
    expect(page.get_by_label("Region notation")).to_have_value("hexagon(4,4,4)")
    use(page, "dent").get_by_role("checkbox", name="Mirror").uncheck()
    page.get_by_label("Side", exact=True).fill("")
    for place in [(3, 0), (5, 7)]:
        page.mouse.click(*over(settled(page), *place))
    expect(page.locator("#method")).to_have_text("Method: paths")
    expect(page.locator("#reason")).to_be_empty()
    assert region_of(page) == hexagon(4) - dents("S", [2]) - dents("N", [3])
    assert len(page.get_by_label("Region notation").input_value()) < 55
    page.get_by_text("Scale", exact=True).click()
    page.get_by_role("button", name="Enlarge").click()
    bigger = hexagon(8) - dents("S", [3], size=2) - dents("N", [5], size=2)
    expect(page.locator("#count")).to_have_text(str(count(bigger)))
    assert region_of(settled(page, "tools")) == bigger


def test_a_polygon_cuts_and_adds(page):
    enter(page, "hexagon(4)")
    use(page, "polygon").get_by_label("The polygon is to").select_option("cut")
    for x, y in [(2, 2), (6, 2), (8, 4), (6, 6), (2, 6), (0, 4)]:
        page.mouse.click(*over(page, x, y - 0.5))
    settled(page, "polygon").mouse.click(*over(page, 2, 1.5))
    expect(page.locator("#count")).to_have_text("1300")
    assert region_of(page) == hexagon(4) - centred(hexagon(2))
    page.get_by_label("The polygon is to").select_option("add")
    for x, y in [(2, 2), (6, 2), (4, 4)]:
        page.mouse.click(*over(page, x, y - 0.5))
    page.get_by_role("button", name="Finish").click()
    expect(page.locator("#count")).to_have_text("0")
    assert region_of(page) == hexagon(4) - centred(hexagon(2)) | triangle(2).translated(2, 2)


def test_hovering_reads_numbers(page):
    enter(page, "hexagon(4,3,3)")
    page.mouse.move(*over(settled(page), 4, 3))
    expect(page.locator("#readout")).to_have_text("triangle (4, 3)")
    page.get_by_role("radio", name="Probabilities").check()
    page.mouse.move(*over(settled(page), 4, 2.5))
    expect(page.locator("#readout")).to_have_text("lozenge (4, 3, 4, 2): probability 0.3333333333")
    page.get_by_role("radio", name="Tiling").check()
    page.mouse.move(*over(settled(page), 3, 2.5))
    height = sample(hexagon(4, 3, 3), seed=1).heights()[3, 3]
    expect(page.locator("#readout")).to_have_text(f"point (3, 3): height {height}")


def test_dominoes(page):
    def cell(x, y):
        return over(page, 2 * x + 1, (y + 0.5) * 30 / 26 - 0.5)

    enter(page, "rectangle(8,8)")
    expect(page.locator("#count")).to_have_text("12988816")
    use(page, "erase").get_by_label("Brush").select_option("2")
    page.mouse.click(*cell(3.4, 3.4))
    board = rectangle(8, 8) - centred(rectangle(2, 2))
    expect(page.locator("#count")).to_have_text(str(count(board)))
    page.get_by_role("radio", name="Tiling").check()
    assert load(saved(settled(page, "dominoes"), "json")) == sample(board, seed=1)
    page.get_by_role("radio", name="Region").check()
    use(page, "fill").mouse.click(*cell(3, 3))
    expect(page.get_by_label("Region notation")).to_have_value("rectangle(8,8)")
    page.get_by_text("Weights", exact=True).click()
    page.get_by_role("textbox", name="horizontal").fill("0")
    page.get_by_role("button", name="Set weights").click()
    expect(page.locator("#count")).to_have_text("1")
    save(sample(aztec(5), seed=9), "tiling.json")
    page.locator("#file").set_input_files("tiling.json")
    expect(page.locator("#family")).to_contain_text("aztec(5)")
    assert load(saved(page, "json")) == sample(aztec(5), seed=9)


def test_from_sliders_to_a_theorem(page):
    enter(page, "hexagon(a,b,c)")
    settled(page).get_by_label("Value of a").fill("2")
    page.get_by_label("Value of b").fill("3")
    expect(page.locator("#count")).to_have_text("490")
    page.get_by_role("button", name="Find the formula").click()
    expect(page.locator("#typeset mfrac")).to_contain_text(re.compile(r"H\(a\+b\+c\)H\(a\+b\)"))
    settled(page, "formula").get_by_role("button", name="Copy LaTeX").click()
    assert r"\frac{H(a)\,H(b)" in page.evaluate("navigator.clipboard.readText()")
    page.mouse.click(*over(page, 2, 3))
    expect(page.get_by_label("Region notation")).to_have_value("hexagon(a,b,c) - up(1, at=3, x=2)")
    expect(page.locator("#formula")).to_be_hidden()


def test_the_solid_turns_and_dark_mode_leaves_pictures_alone(page):
    enter(page, "hexagon(12)")
    settled(page).get_by_role("radio", name="3D").check()
    for_print = saved(settled(page), "png").read_bytes()
    page.emulate_media(color_scheme="dark")
    assert (
        page.evaluate("getComputedStyle(document.documentElement).backgroundColor")
        == "rgb(22, 25, 29)"
    )
    assert saved(page, "png").read_bytes() == for_print
    assert saved(page, "stl").read_bytes().startswith(b"solid")
    before = page.locator("#solid").screenshot()
    page.mouse.move(400, 400)
    page.mouse.down()
    page.mouse.move(440, 400, steps=3)
    page.mouse.up()
    assert settled(page, "solid").locator("#solid").screenshot() != before
    page.get_by_role("radio", name="Probabilities").check()
    settled(page, "dark")


def test_weights_symmetry_and_palettes(page):
    enter(page, "hexagon(4)")
    settled(page).get_by_role("radio", name="Tiling").check()
    page.get_by_label("q", exact=True).fill("1/2")
    page.keyboard.press("Tab")
    assert load(saved(settled(page), "json")) == sample(hexagon(4), seed=1, q="1/2")
    page.get_by_label("Symmetry").select_option("third")
    expect(page.locator("#count")).to_have_text("132")
    assert load(saved(page, "json")) == sample(hexagon(4), seed=1, q="1/2", symmetry="third")
    expect(page.locator("#message")).to_be_hidden()
    page.get_by_label("Palette").select_option("sea")
    assert "#5fb3a8" in settled(page, "symmetric").locator("#drawing").inner_html()
    page.get_by_text("Weights", exact=True).click()
    page.get_by_role("textbox", name="left").fill("[[1,2],[3,1]]")
    page.get_by_role("button", name="Set weights").click()
    expect(page.locator("#count")).to_have_text(
        str(count(hexagon(4).weighted(left=[[1, 2], [3, 1]])))
    )


def test_the_tiling_view_is_not_edited_and_undo_takes_back_a_sample(page):
    enter(page, "hexagon(3)")
    settled(page).get_by_role("radio", name="Tiling").check()
    page.mouse.click(*over(settled(page), 3, 2))
    page.get_by_role("button", name="New sample").click()
    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_label("Seed")).to_have_value("1")
    assert region_of(page) == hexagon(3)


def test_refusals_checked_formulas_and_old_addresses(page, session):
    enter(page, "rectangle(2000,2000)")
    expect(page.locator("#reason")).to_contain_text("use a smaller one, or use the lozenge command")
    assert "--" not in page.locator("#reason").inner_text()
    enter(page, "fern(2,4,6,[1,2,2,1])")
    expect(page.locator("#method")).to_contain_text("checked on small cases, not proved")
    page.goto(
        session[0]
        + (Path(__file__).parents[1] / "release/saved-0.1.0/address.txt").read_text().strip()
    )
    expect(page.locator("#count")).to_have_text("54")
    expect(page.get_by_label("Palette")).to_have_value("bw")
    expect(settled(page).locator("#message")).to_be_hidden()


def visit(page, session, address):
    page.goto(f"{session[0]}icon.svg")  # so that the page loads afresh
    page.goto(f"{session[0]}#{address}")
    expect(page.locator("#count")).to_have_text(re.compile(r"\d|—"))
    return settled(page)


def test_probabilities_use_the_symmetry_and_q(page, session):
    """Of the 20 piles in a box of side 2, a third of a turn fixes those of 0, 1, 4, 7 and 8 cubes.

    The vertical lozenge in the right corner tops a column of full height. Of the 20, all but 6
    have that column; and of those five, the last three.
    """
    visit(page, session, "region=hexagon(2)&view=heat")
    for name, value, count_shown, chance in [
        ("symmetry", "", "20", "7/10"),
        ("symmetry", "third", "5", "3/5"),
        ("q", "2", "5", "400/403"),
    ]:
        if name == "q":
            page.get_by_label("q", exact=True).fill(value)
            page.keyboard.press("Tab")
        else:
            page.get_by_label("Symmetry").select_option(value)
        expect(page.locator("#count")).to_have_text(count_shown)
        table = json.loads(saved(settled(page), "json").read_text())["probabilities"]
        assert {"lozenge": [5, 2, 5, 1], "probability": chance} in table
    page.mouse.move(*over(settled(page), 5, 1.5))
    expect(page.locator("#readout")).to_contain_text("probability 0.9925558313")
    expect(page.locator("#drawing")).to_contain_text("symmetry = third, q = 2")
    expect(page.locator("#without-q")).to_be_visible()
    expect(settled(page, "tilted").locator("#message")).to_be_hidden()


def test_a_png_from_3d_is_the_view_as_turned(page, session):
    def picture(data):
        return Image.open(io.BytesIO(data)).convert("RGB")

    def distance(one, other):
        """In the middle, clear of the buttons that lie over the page's picture."""
        middle = (200, 0, one.width - 200, one.height)
        return max(ImageStat.Stat(ImageChops.difference(one, other).crop(middle)).mean)

    visit(page, session, "region=hexagon(5)&view=solid")
    before = picture(saved(page, "png").read_bytes())
    for _ in range(6):
        page.locator("#solid").press("ArrowLeft")
    after = picture(saved(page, "png").read_bytes())
    on_screen = picture(settled(page, "turned").locator("#solid").screenshot())
    assert distance(after, on_screen) < distance(before, on_screen) / 4


def test_the_formats_and_controls_of_each_view(page, session):
    def offered():
        options = page.locator("#format option:not([hidden])")
        return {option.get_attribute("value") for option in options.all()}

    def controls():
        return {
            control.get_attribute("name") for control in page.locator(".bar [name]:visible").all()
        }

    always, flat, solids = (
        {"png", "json", "vax", "ultimate"},
        {"svg", "pdf", "tikz"},
        {"obj", "stl"},
    )
    visit(page, session, "region=hexagon(2)")
    for view, formats, names in [
        ("Region", flat, {"vertebrae", "forced"}),
        ("Tiling", flat | solids, {"seed", "q", "paths", "forced"}),
        ("3D", solids, {"seed", "q"}),
        ("Probabilities", flat, {"q", "kind"}),
        ("Cut", flat, set()),
    ]:
        page.get_by_role("radio", name=view).check()
        settled(page)
        assert offered() == always | formats
        assert controls() == {"view", "symmetry", "palette"} | names
        assert page.get_by_label("Format to save").input_value() in offered()
        page.get_by_label("Format to save").select_option(max(formats))
    saved(page, "json")
    expect(page.locator("#message")).to_contain_text("only the region, not the cut")
    saved(page, "svg")
    expect(page.locator("#message")).to_be_hidden()


def test_what_an_address_gives_in_vain_is_named_and_can_be_cleared(page, session):
    message = page.locator("#message")
    visit(page, session, "region=aztec(3)&view=tiling&q=2&free=N")
    expect(message).to_contain_text('"free" is not used')
    assert load(saved(page, "json")) == sample(aztec(3), seed=1, q=2)
    page.get_by_label("q", exact=True).fill("")
    page.keyboard.press("Tab")
    assert load(saved(settled(page), "json")) == sample(aztec(3), seed=1)
    expect(message).to_be_hidden()

    visit(page, session, "region=hexagon(a,b,2)&values=a=2.5,b=3")
    expect(message).to_contain_text("cannot read the value 'a=2.5'")
    enter(page, "hexagon(1,b,1)")
    expect(page.locator("#count")).to_have_text("4")
    enter(page, "H(2,b=2,k=0)")
    expect(page.locator("#count")).to_have_text("20")
    expect(settled(page).locator("#message")).to_be_hidden()

    visit(page, session, "region=hexagon(2) - up(1, at=0, x=1)&symmetry=third")
    page.get_by_label("Symmetry").select_option("")
    expect(page.locator("#count")).to_have_text("0")


def test_an_opened_tiling_clears_the_symmetry(page, session):
    visit(page, session, "region=hexagon(2,2,2)&symmetry=third")
    save(sample(hexagon(2), seed=3), "tiling.json")
    page.locator("#file").set_input_files("tiling.json")
    expect(page.locator("#count")).to_have_text("20")
