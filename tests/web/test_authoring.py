"""Adapting and writing problems in the browser."""

import io
import re
from pathlib import Path

import pytest
from PIL import Image
from pypdf import PdfReader

from gradebook.authoring.own_problems import add_problem, open_problem
from gradebook.teaching import assignments, parts
from grader.solving import Variant, solve
from tests.support.sketches import Multiple, ShaftScheme, Span, shaft_scheme, with_schemes
from variants.catalogue import built_in_problem
from variants.problem_files.saved_files import read_problem_file
from variants.sampling import draw_variants

EXAMPLE = (Path(__file__).parents[2] / "examples" / "stepped-bar.toml").read_bytes()
SHAFT = built_in_problem("shaft-design")
ROW = {
    "scheme": 3,
    "a": 1.0,
    "b": 1.5,
    "c": 2.0,
    "M1": 1.0,
    "M2": 2.5,
    "M3": 0.5,
    "M4": 1.2,
    "theta_allow": 0.03,
}
# Fixed at the right: +M1 at the free end, then −M2.
SCHEME = ShaftScheme(
    "right", (Span(Multiple("b"), Multiple("M1")), Span(Multiple("a"), Multiple("M2", -1)))
).fields(3)


def filled(page):
    form = page.html.select_one("main form")
    values = {each["name"]: each.get("value", "") for each in form.select("input:not([type=checkbox])")}
    values |= {
        each["name"]: re.sub("\r?\n", "\r\n", each.text).removeprefix("\r\n")
        for each in form.select("textarea")
    }
    return values


@pytest.fixture
def draft(database, course):
    def draft(variants, seed=None):
        made = assignments.create_assignment(
            database, course.instructor.id, course.id, "Draft", 3, variants, seed
        )
        with database.reading() as session:
            return parts.parts_of(session, made.id)[0]

    return draft


@pytest.fixture
def rows(database, course):
    return lambda part: parts.part_table(database, course.instructor.id, part.id).variants


@pytest.fixture
def own(database, course):
    return add_problem(database, course.instructor.id, course.id, read_problem_file(EXAMPLE, ""))


def test_a_tables_scheme_number_means_the_instructors_figure(instructor, draft, rows):
    part = draft([Variant(SHAFT, "7", ROW)])
    address = f"/edit/part/{part.id}/schemes"
    drawn = instructor.post(f"{address}/3", SCHEME | {"action": "check"})
    assert "fixed at its right end" in drawn.html.select_one("#outcome svg")["aria-label"]
    assert instructor.post(f"{address}/3", SCHEME | {"number": "3"}).status == 200
    answers = solve(rows(part)[0]).answers
    assert [answers.get(id) for id in ("M_R", "T1", "T2", "T3")] == [1.5, -1, 1.5, None]

    instructor.post(f"/assignments/{part.assignment_id}/signs", {"positive_sense": "clockwise"})
    assert solve(rows(part)[0]).answers["M_R"] == -1.5


def test_a_row_that_would_break_is_named_and_nothing_changes(instructor, draft, rows):
    part = draft([Variant(SHAFT, "7", ROW)])
    address = f"/edit/part/{part.id}"
    refused = {
        "These givens are missing: M5": instructor.post(
            f"{address}/schemes/3", SCHEME | {"number": "3", "torques-0-value": "M5"}
        ),
        "There is no scheme 3": instructor.post(f"{address}/schemes", {"action": "remove 3"}),
        "The variant cannot be solved": instructor.press(address, "Save", {"default-sizes": "10; 12,5"}),
    }
    for cause, page in refused.items():
        assert f"Variant 7: {cause}" in page.text
    assert filled(page)["default-sizes"] == "10; 12,5"
    assert rows(part)[0].problem.source == SHAFT.source


def test_settings_draw_a_random_draft_again(database, course, instructor, draft, rows):
    part = draft(draw_variants(SHAFT, 4, "seed"), "seed")
    address = f"/edit/part/{part.id}"
    typed = {
        "from-a": "3",
        "to-a": "4",
        "default-G": "79 000 MPa",
        "statement-0": "Mine, with {G}.",
    }
    assert "drawn again" in instructor.press(f"{address}/asked", "Save", {"asked": ["T1", "d"]}).text
    assert "drawn again" in instructor.press(address, "Save", typed).text
    assert [variant.givens["a"] >= 3 for variant in rows(part)] == [True] * 4
    assert rows(part)[0].problem.asked_ids == ("T1", "d")
    assert "Mine, with G = 79 GPa" in instructor.get(f"/parts/{part.id}/variants/1").text
    assert parts.open_part(database, course.instructor.id, part.id).table_version != part.table_version


def test_an_issued_part_stays_as_it_is_and_a_ta_cannot_edit(instructor, ta, course):
    address = f"/edit/part/{course.work().part_id}"
    assert (
        "stays as it is"
        in instructor.post(f"{address}/schemes/3", SCHEME | {"number": "3"}).html.select_one(".fault").text
    )
    assert ta.get(f"{address}/file").status == 403


def test_schemes_are_defined_on_a_copy_before_any_table(database, course, instructor):
    page = instructor.post(f"/courses/{course.id}/own-problems/new", {"problem": "shaft-design"})
    instructor.post(f"{page.path}/33", SCHEME | {"number": "51"})
    instructor.post(page.path, {"action": "keep-own"})
    problem, _ = open_problem(database, course.instructor.id, int(page.path.split("/")[3]))
    assert (problem.schemes, "c" in problem.givens) == ((51,), False)


def test_a_refused_upload_comes_back_to_be_mended(instructor, course):
    address = f"/courses/{course.id}/own-problems/new"
    broken = EXAMPLE.decode().replace('"stepped-bar"', "“stepped-bar”").encode("utf-16")
    page = instructor.post(address, {"file": (broken, "bar.toml")})
    assert "bar.toml: line 2, column 6: Curly quotes" in page.text
    instructor.post(address, {"text": filled(page)["text"].replace("“stepped-bar”", '"stepped-bar"')})
    assert "A stepped bar" in instructor.get(f"/courses/{course.id}/problems").text


def test_the_text_is_previewed_kept_and_saved(instructor, own):
    address = f"/edit/problem/{own}"
    form = filled(instructor.get(f"{address}/text"))
    assert "iVBOR" not in form["text"]
    broken = form | {"text": form["text"].replace("N1 / A1", "</textarea>"), "action": "save"}
    assert filled(instructor.post(f"{address}/text", broken))["text"] == broken["text"]

    form["text"] = form["text"].replace("A steel bar", "A brass bar")
    preview = instructor.post(f"{address}/text", form).text
    assert all(words in preview for words in ("A brass bar", "Worked solution", "A force left out 87.5%"))
    assert instructor.get(f"{address}/file").content == EXAMPLE
    instructor.post(f"{address}/text", form | {"action": "save"})
    assert instructor.get(f"{address}/file").content == EXAMPLE.replace(b"A steel bar", b"A brass bar")
    stale = form | {"text": form["text"].replace("A brass bar", "A glass bar"), "action": "save"}
    assert "Text of the file: changed" in instructor.post(f"{address}/text", stale).text
    assert b"A brass bar" in instructor.get(f"{address}/file").content


def test_a_picture_is_printed_and_outlives_the_problem(database, course, instructor, own, draft):
    address = f"/edit/problem/{own}"
    Image.new("RGB", (2400, 600), "red").save(file := io.BytesIO(), "JPEG")
    picture = {"picture": (file.getvalue(), "bar.jpg"), "description": ""}
    assert "Description: Fill this in" in instructor.post(f"{address}/picture", picture).text
    assert instructor.post(f"{address}/picture", picture | {"description": "All <red>"}).status == 200
    part = draft(draw_variants(open_problem(database, course.instructor.id, own)[0], 3, "s"))
    instructor.post(f"/assignments/{part.assignment_id}/issue")
    instructor.post(f"{address}/delete", filled(instructor.get(f"{address}/delete")))
    assert instructor.get(address).status == 404

    page = instructor.get(f"/parts/{part.id}/variants/1")
    assert page.html.select_one("svg[aria-label='All <red>'] image")["href"].startswith("data:image/jpeg")
    handouts = instructor.get(instructor.get(f"/assignments/{part.assignment_id}").link("Print handouts"))
    assert PdfReader(io.BytesIO(handouts.content)).pages[0].images[0].image.size == (1200, 300)


@pytest.mark.parametrize("table", ["", "variant,scheme,a,b,M1,M2,theta_allow\n1,1,1.0,1.5,1.0,2.5,0.03"])
def test_an_own_scheme_keeps_its_arrows_in_a_draft_of_the_other_sense(instructor, course, draft, table):
    scheme = ShaftScheme("right", (Span(Multiple("a"), Multiple("M1")), Span(Multiple("b"), Multiple("M2"))))
    own = with_schemes(SHAFT, dict.fromkeys(SHAFT.schemes) | {1: scheme})
    own_id = add_problem(*course.as_instructor, course.id, own)
    id = draft([Variant(SHAFT, "1", ROW)]).assignment_id
    instructor.post(f"/assignments/{id}/signs", {"positive_sense": "clockwise"})
    fields = {"problem": f"own_{own_id}", "source": "random", "count": "2", "pasted": table}
    page = instructor.post(f"/assignments/{id}/parts/new", fields)
    if table:
        instructor.post(page.path, {"problem": f"own_{own_id}", "save": ""})
    with course.database.reading() as session:
        added = parts.part_summaries(session, id)[1]
    assert shaft_scheme(added.problem, 1).torques == {1: Multiple("M1", -1), 2: Multiple("M2", -1)}
