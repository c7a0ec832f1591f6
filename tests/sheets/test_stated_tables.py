"""What a statement shows of the tables that its key reads."""

import pytest

from grader.solving import Variant
from grader.topics import TopicSettings
from sheets.pdf.blocks import Addressee
from sheets.pdf.document import WIDTH
from sheets.pdf.handouts import Handout, handouts_pdf
from sheets.pdf.profile_tables import profile_table
from sheets.statement import statement_of
from sheets.text import as_plain
from tests.support.profiles import JOIST, POST, joist, post
from tests.support.visitors import pdf_text
from variants.steel_tables import steel_table

ROW = {"F": 120.0, "e": 2.0, "channel": "18a"}
LOADS = {"M": 40.0, "Q": 50.0}


def lines(variant):
    return [as_plain(line).replace("\u00a0", " ") for line in statement_of(variant).data]


def test_a_given_shows_its_own_row_in_the_columns_that_are_read():
    variant = Variant(post(), "1", ROW)
    assert lines(variant)[1:] == [
        "Channel No. 18a (Channels, GB/T 706-2008): h = 180 mm; A = 25.699 cm²; Ix = 1270 cm⁴"
    ]
    assert not statement_of(variant).tables


def test_the_courses_letter_is_used():
    variant = Variant(post(), "1", ROW, TopicSettings(second_moment_symbol="J"))
    assert "Jx = 1270" in lines(variant)[1]


def test_a_route_adds_its_column_and_a_mistake_does_not():
    source = POST + 'routes = ["F * e / channel.W_x"]\nmistakes.rounded-down = "F * e / channel.W_y"\n'
    line = lines(Variant(post(source), "1", ROW))[1]
    assert "Wx = 141" in line and "Wy" not in line


def test_a_letter_that_books_differ_on_is_explained():
    variant = Variant(post(POST.replace("channel.h", "channel.z_0")), "1", ROW)
    assert lines(variant)[2] == "z0 — distance from the profile's back to its centroid"


@pytest.mark.parametrize("points", ["", "points = 0\n"])
def test_a_choice_shows_the_whole_table(points):
    problem = post(JOIST.replace('kind = "profile"\n', 'kind = "profile"\n' + points))
    (table,) = statement_of(Variant(problem, "1", LOADS)).tables
    assert [(as_plain(symbol), unit) for symbol, unit in table.columns] == [
        ("s", "mm"),
        ("Ix", "cm⁴"),
        ("Wx", "cm³"),
        ("Sx", "cm³"),
    ]
    assert len(table.rows) == 17 and table.rows[5] == ["20", "5.2", "1840", "184", "104"]
    assert statement_of(Variant(problem, "2", {"M": 80.0, "Q": 20.0})).tables == [table]


@pytest.mark.parametrize(("id", "most"), [("gost-8239", 100), ("gb-706-i", 180), ("ipe", 100)])
def test_a_handout_has_every_row_in_little_room(id, most):
    variant = Variant(joist(id), "1", LOADS)
    text = pdf_text(handouts_pdf("", [Handout(Addressee("", "", "Sam", "7"), variant, "http://localhost/s")]))
    for name, *row in steel_table(id)["rows"]:
        assert f"{name} {row[2]} {row[6]} {row[7]} {row[9]}" in " ".join(text.split())
    sizes = [part.wrap(WIDTH, 800) for part in profile_table(statement_of(variant).tables[0])]
    assert sum(height for _, height in sizes) < most and max(width for width, _ in sizes) < WIDTH + 0.01
