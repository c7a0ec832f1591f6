"""Every problem's sheets, read back from the PDF."""

import io
from functools import cache

import pytest
from pypdf import PdfReader
from reportlab.pdfgen.canvas import Canvas

from grader.marking import key_for, mark
from grader.reading.answers import read_sheet
from sheets.feedback import answer_rows
from sheets.pdf.blocks import Addressee
from sheets.pdf.document import build_pdf
from sheets.pdf.feedback_sheet import feedback_pdf
from sheets.pdf.fonts import FACES, font
from sheets.pdf.handouts import Handout, handouts_pdf
from sheets.pdf.key_booklet import key_booklet_pdf
from sheets.pdf.paragraphs import paragraph
from sheets.translation import LANGUAGE_NAMES, use_language
from tests.support.courses import RIGHT, SampleCourse
from tests.support.visitors import pdf_text
from variants.catalogue import built_in_paths, built_in_problem, problem_ids
from variants.sampling import draw_variants
from variants.simulated_students import SimulatedStudent

NAME = "Ёлкина Әлия Їжак Nguyễn Thị Hường Đặng 王喆 李堃 张淼 刘犇 陳燚"
SIZES = {"a4": (595, 842), "letter": (612, 792)}


@pytest.fixture(autouse=True)
def language_put_back():
    """A request leaves its language set."""
    with use_language("en"):
        yield


@pytest.fixture
def unprintable(monkeypatch):
    """Each character that is set in a font without it, or is replaced by its code."""
    found = set()
    for loaded in map(font, FACES):

        def split(text, *arguments, loaded=loaded, original=loaded.splitString):
            found.update(char for char in text if ord(char) not in loaded.face.charToGlyph)
            found.update([text] if "U+" in text else [])
            return original(text, *arguments)

        monkeypatch.setattr(loaded, "splitString", split)
    return found


@cache
def marked(id):
    variant = draw_variants(built_in_problem(id), 1, "printed")[0]
    typed = SimulatedStudent().sheet(variant)
    first, second = list(typed)[:2]
    typed |= {first: "7", second: ""}
    sheet = read_sheet(variant.layout, typed, "en")
    marks = mark(variant, sheet)
    return variant, typed, marks, key_for(variant, sheet, marks.convention)


def pages_of(pdf):
    return PdfReader(io.BytesIO(pdf)).pages


@pytest.mark.parametrize("language", LANGUAGE_NAMES)
@pytest.mark.parametrize("id", built_in_paths())
def test_every_character_of_every_problem_is_in_its_font(id, language, unprintable, monkeypatch):
    # Saving takes half the time, and sets no text.
    monkeypatch.setattr(Canvas, "save", lambda canvas: None)
    monkeypatch.setattr("sheets.pdf.document.with_searchable_text", bytes)
    addressee = Addressee(NAME, NAME, NAME, "007")
    variant, typed, marks, key = marked(id)
    with use_language(language):
        handouts_pdf(NAME, [Handout(addressee, variant, "https://example.org")])
        feedback_pdf(addressee, variant, answer_rows(variant, typed, "en", marks, key), marks, key)
        key_booklet_pdf(NAME, [variant])
    assert unprintable == set()


@pytest.mark.parametrize("language", LANGUAGE_NAMES)
def test_a_courses_sheets_print_any_name(database, visit, language, unprintable):
    roster = f"id,name\n007,{NAME}\n008,Sam Sample\n".encode()
    paper = "letter" if language in ("en", "ru") else "a4"
    course = SampleCourse(database, roster=roster, language=language, paper=paper)
    course.submit(RIGHT)
    instructor, assignment = visit().sign_in(course.instructor), f"/assignments/{course.assignment.id}"
    feedback = f"/review/{course.work().id}/attempts/1/feedback.pdf"
    for path in (f"{assignment}/handouts.pdf", f"{assignment}/report.pdf", feedback):
        pdf = instructor.get(path).content
        assert NAME.replace(" ", "") in "".join(pdf_text(pdf).split()), path
        assert {tuple(map(round, page.mediabox[2:])) for page in pages_of(pdf)} == {SIZES[paper]}
    assert unprintable == set()


def test_a_character_that_no_font_has_is_noticed(unprintable):
    build_pdf("", "", lambda: [paragraph("\U00013000")])
    assert unprintable


@pytest.mark.parametrize("id", problem_ids())
def test_all_the_marks_are_on_the_first_page_of_a_feedback_sheet(id):
    variant, typed, marks, _ = marked(id)
    rows = answer_rows(variant, typed, "en", marks, None)
    pdf = feedback_pdf(
        Addressee("Course", "Homework", "Sam Sample", "007", "A", "letter"), variant, rows, marks, None
    )
    for number, page in enumerate(pages_of(pdf), 1):
        text = page.extract_text()
        assert f"Page {number}" in text
        assert ("Verdict" in text) == (number == 1)


def test_the_key_booklet_heads_a_step_that_has_no_symbol_with_its_label():
    booklet = key_booklet_pdf(NAME, draw_variants(built_in_problem("shaft-design"), 1, "a"))
    assert "Is the shaft stiff" in pdf_text(booklet) and "stiff_enough" not in pdf_text(booklet)
