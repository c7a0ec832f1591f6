"""A student draws diagrams on a phone: by touch, and by keyboard alone."""

import re
from itertools import cycle, pairwise

import pytest
from playwright.sync_api import expect

from tests.e2e.test_accessibility import faults_on, with_axe
from tests.support import frames
from tests.support.asking import (
    BEAM_NUMBERS,
    BEAM_TABLE,
    EVERY_ANSWER,
    EVERY_KIND,
    OVERHANG,
    SHAFT_NUMBERS,
    SHAFT_TABLE,
    source_asking,
)
from tests.support.beams import assign_beam, beam_work
from tests.support.browsing import PHONE
from tests.support.screens import serving

# By diagram: the cuts, then each stretch's shape and values. All are worked by hand.
SHAFT_CUTS = (2, 3, 6)
SHAFT = {
    "T": (SHAFT_CUTS, [("", each) for each in ("-1", "-3", "-5000 N·m", "-4")]),
    "tau": (SHAFT_CUTS, [("", each) for each in ("-14.85", "-44.54", "-74.24", "-59.39")]),
    "phi": (
        SHAFT_CUTS,
        [("line", *each) for each in pairwise(("0", "-0.01061", "-0.02651", "-0.1061", "-0.1485"))],
    ),
    "tau_rho": ((), [("line", "0", "74.24")]),
}
BEAM = {
    "Q": ((4,), [("line", "16", "-24"), ("", "8")]),
    "M": ((4,), [("cap", "0", "-16", "12.8", "1.6"), ("line", "-16", "0")]),
}
# Worked on from the left with R_A = 20 kN.
SLIPPED_BEAM = {
    "Q": ((4,), [("line", "20", "-20"), ("", "12")]),
    "M": ((4,), [("cap", "0", "0", "20", "2"), ("line", "0", "24")]),
}
FRAME = {
    **{"N1": ((), [("", "-14")]), "N2": ((), [("", "0")])},
    **{"Q1": ((), [("", "8")]), "Q2": ((), [("line", "14", "-26")])},
    **{"M1": ((), [("line", "0", "24")]), "M2": ((1.4,), [("cap", "24", "33.8"), ("cap", "33.8", "0")])},
}
DRAWN_SHAFT, DRAWN_BEAM = source_asking("shaft-design", draw=SHAFT), source_asking(OVERHANG, draw=BEAM)
CASES = {
    "shaft": (DRAWN_SHAFT, SHAFT_TABLE, 8, SHAFT_NUMBERS, SHAFT, "21 of 21 points"),
    "beam": (DRAWN_BEAM, BEAM_TABLE, 6, BEAM_NUMBERS, BEAM, "8 of 8 points"),
    "frame": (
        source_asking(frames.ELL, draw="NQM"),
        frames.TABLE,
        4,
        frames.NUMBERS,
        FRAME,
        "10 of 10 points",
    ),
    "wrong reaction": (
        DRAWN_BEAM,
        BEAM_TABLE,
        6,
        {"R_A": "20", "R_B": "32", "Q_max": "20", "M_max": "24"},
        SLIPPED_BEAM,
        "7 of 8 points",
    ),
}
PARTS, SHAPES = ("first", "last", "peak", "place"), ("", "line", "cap", "cup")


@pytest.fixture
def opened(app, course, new_page):
    with serving(with_axe(app)) as address:

        def open_form(source=None, table=None, **options):
            if source:
                assign_beam(course, source, table)
            page = new_page(base_url=address, viewport=PHONE, **options)
            page.goto(f"/s/{course.students[0].link_token}")
            page.goto(f"/work/{beam_work(course).id}")
            return page

        yield open_form


def tap_strip(box, share):
    strip = box.locator(".strip")
    box.locator("svg").evaluate("(svg) => svg.scrollIntoView({ block: 'end' })")
    size = strip.bounding_box()
    box.page.touchscreen.tap(size["x"] + size["width"] * share, size["y"] + size["height"] / 2)


def drag(page, start, end):
    """With one finger."""
    device = page.context.new_cdp_session(page)
    steps = [[a + (b - a) * share / 4 for a, b in zip(start, end, strict=True)] for share in range(5)]
    for kind, points in (
        ("touchStart", steps[:1]),
        *(("touchMove", [x]) for x in steps[1:]),
        ("touchEnd", []),
    ):
        device.send(
            "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y} for x, y in points]}
        )


def middle_of(element):
    box = element.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


@pytest.mark.parametrize("case", CASES)
def test_by_touch(opened, case):
    source, table, length, numbers, diagrams, result = CASES[case]
    page = opened(source, table, has_touch=True, is_mobile=True)
    for id, text in numbers.items():
        field = page.locator(f"#answer-{id}")
        field.select_option(text) if text == "yes" else field.fill(text)
    # Two quick taps on one spot of the screen would be a double tap.
    spots = cycle({"x": x, "y": 15} for x in (10, 90))
    for id, (cuts, stretches) in diagrams.items():
        box = page.locator(f"#answer-{id}_diagram")
        for z in reversed(cuts):
            tap_strip(box, z / length)
        for row, (shape, *values) in zip(box.locator("tbody tr").all(), stretches, strict=True):
            row.locator("select").select_option(shape)
            for part, value in zip(PARTS, values, strict=False):
                row.locator(f"[data-part={part}]").tap(position=next(spots))
                page.keyboard.type(value)
        expect(box.locator(".area")).to_have_count(len(stretches))
    page.locator("#submit-answers").tap()
    expect(page.locator(".result")).to_contain_text(result)


@pytest.mark.parametrize("case", CASES)
def test_by_keyboard_alone(opened, case):
    source, table, _length, numbers, diagrams, result = CASES[case]
    page = opened(source, table)
    keys = page.keyboard

    def tab_to(selector):
        for _ in range(60):
            keys.press("Tab")
            if page.evaluate("(selector) => document.activeElement.matches(selector)", selector):
                return
        raise AssertionError(f"Tab does not reach {selector}")

    for id in page.locator(".answer [name]").evaluate_all("(all) => all.map((each) => each.name)"):
        if id in numbers:
            tab_to(f"#answer-{id}")
            keys.type(numbers[id])
            continue
        cuts, stretches = diagrams[id.removesuffix("_diagram")]
        tab_to(f"#answer-{id} [data-part=cut]")
        for z in cuts:
            keys.type(f"{z}\n")
        for shape, *values in stretches:
            tab_to(f"#answer-{id} select")
            for _ in range(SHAPES.index(shape)):
                keys.press("ArrowDown")
            for value in values:
                keys.press("Tab")
                keys.type(value)
    tab_to("#submit-answers")
    keys.press("Enter")
    expect(page.locator(".result")).to_contain_text(result)


def test_a_finger_moves_a_cut_and_an_ordinate_and_a_cut_is_taken_away(opened):
    page = opened(DRAWN_BEAM, BEAM_TABLE, has_touch=True, is_mobile=True)
    box, text = page.locator("#answer-Q_diagram"), page.locator("[name=Q_diagram]")
    tap_strip(box, 0.5)
    expect(text).to_have_value("0..3:; 3..6:")
    (x, y), width = middle_of(box.locator(".cut")), box.locator(".strip").bounding_box()["width"]
    drag(page, (x, y), (x + width / 6, y))
    expect(text).to_have_value("0..4:; 4..6:")
    x, y = middle_of(box.locator(".grip").last)
    drag(page, (x, y), (x, y - 30))
    expect(text).to_have_value(re.compile(r"0\.\.4:; 4\.\.6: [1-9]"))
    box.get_by_role("button", name="Remove the cut").tap()
    expect(text).to_have_value(re.compile(r"0\.\.6: [1-9][\d.]*$"))


def test_the_table_keeps_what_is_typed_through_a_stray_cut_and_odd_signs(opened):
    page = opened(DRAWN_BEAM, BEAM_TABLE)
    box, text = page.locator("#answer-M_diagram"), page.locator("[name=M_diagram]")
    box.locator("[data-part=shape]").select_option("cap")
    for part, value in zip(PARTS, ("0", "800:100", "12.8", "1.6"), strict=True):
        box.locator(f"[data-part={part}]").fill(value)
    box.locator(".cutter input").fill("1")
    box.locator(".cutter button").click()
    box.locator("[data-part=end]").first.fill("1.")
    expect(text).to_have_value("0..1.: 0 cap; 1..6: cap 800﹕100 peak 12.8 at 1.6")
    box.get_by_role("button", name="Remove the cut").click()
    expect(text).to_have_value("0..6: 0 cap 800﹕100 peak 12.8 at 1.6")
    expect(box).to_contain_text("“800:100” holds more than one number")


def test_every_kind_is_saved_as_a_draft_and_comes_back_on_another_device(opened):
    page = opened(EVERY_KIND, BEAM_TABLE, has_touch=True)
    for id, text in EVERY_ANSWER.items():
        if id.endswith("_diagram"):
            page.locator(f"[name={id}]").evaluate(
                "(input, text) => { input.value = text; input.dispatchEvent(new Event('input', { bubbles: true })); }",
                text,
            )
        elif id not in ("M_section", "curving", "jumping"):
            page.fill(f"[name={id}]", text)
    for words in ("The shear force is linear", "The moment is a parabola", "A couple"):
        page.get_by_label(words).tap()
    picker = page.locator(".picking svg")
    picker.evaluate("(svg) => svg.scrollIntoView({ block: 'end' })")
    at_b = picker.evaluate(
        "(svg) => new DOMPoint(380 * 4 / 6, 0).matrixTransform(svg.getScreenCTM()).toJSON()"
    )
    page.touchscreen.tap(at_b["x"], at_b["y"])
    expect(page.locator("#answer-M_section")).to_have_value("4")
    expect(page.locator("#answer-M2_z-note")).to_have_text("read as −8·(6 − z)\u00a0kN·m")
    expect(page.locator("#draft-status")).to_contain_text("Draft saved")

    other = opened()
    expect(other.locator("#answer-M_diagram [data-part=peak]").first).to_have_value("12.8")
    expect(other.get_by_label("A couple")).to_be_checked()
    assert list(faults_on(other, [])) == []
    other.click("#submit-answers")
    expect(other.locator(".result")).to_contain_text("13 of 13 points")


def test_the_plain_table_fits_a_phone_without_scripts(opened):
    page = opened(DRAWN_BEAM, BEAM_TABLE, java_script_enabled=False)
    row = page.locator("#answer-Q_diagram tbody tr").first
    for label, text in (("to z", "4"), ("at the start", "16"), ("at the end", "-24")):
        row.get_by_label(label).fill(text)
    assert page.locator("html").bounding_box()["width"] == PHONE["width"]
    page.click("#submit-answers")
    expect(page.locator("[data-step=Q_diagram] .verdict")).to_contain_text("1 of 2")
