"""An instructor's own table of profiles, and putting it in a problem."""

import re

import pytest

from grader.messages import Refusal
from grader.solving import Variant, solve
from tests.support.profiles import OWN_BEAMS, POST, joist, post
from tests.variants.importing.test_profile_names import workbook
from variants.adapting.tables import built_in_alternatives, needed_columns, with_table
from variants.importing.corrections import Corrections
from variants.importing.profile_table import read_profile_table
from variants.problem_files.tables import MAX_ROWS, read_table

BEAMS = joist().tables["beams"]
ANGLES = read_table("angles", {"from": "gost-8509"})


def rows(text, needed=("I_x", "W_x"), present=BEAMS, **corrections):
    content = text if isinstance(text, bytes) else text.encode()
    return read_profile_table(content, "t", present, needed, Corrections(**corrections)).entry["rows"]


def test_an_old_russian_table_takes_the_place_of_the_built_in_one():
    needed = needed_columns(joist(), "beams")
    assert needed == ["s", "I_x", "W_x", "S_x"]
    read = read_profile_table(OWN_BEAMS.encode("cp1251"), "t", BEAMS, needed)
    problem, _ = with_table(joist(), "beams", read.entry)
    answers = solve(Variant(problem, "1", {"M": 32.0, "Q": 50.0})).answers
    assert answers["profile"] == "20а"
    assert answers["tau"] == pytest.approx(50e3 * 114e3 / (2030e4 * 5.2))


@pytest.mark.parametrize(
    "text",
    [
        "No.,Ix (cm4),Wx (cm3)\n20,1840,184\n22,2550,232\nTotal,4390,416\n",
        "型号\tIx/cm⁴\tWx/cm³\tix/cm\n20\t1840\t184\t8.28\n22\t2550\t232\t9.13\n",
        "Profile;I_x [10^6 mm^4];W_x [10^3 mm^3]\n20;18.4;184\n22;25.5;232\n",
        "Двутавры\n\n№ профиля;Ix;Wx\n;см4;см3\n№ 20;1 840;184\n№ 22;2 550;232\nПримечание: по ГОСТ;;\n",
        "STT;Số hiệu;Jx, cm4;Wx, cm3\n1;20;1840;184\n2;22;2550;232\n",
        "№;20;22\nIx, см4;1840;2550\nWx, см3;184;232\n",
        workbook(["№", "Ось x-x", None], [None, "Ix, см4", "Wx, см3"], [20, 1840, 184], [22.0, 2550, 232]),
    ],
    ids=range(7),
)
def test_headers_as_books_write_them(text):
    assert rows(text) == [["20", 1840, 184], ["22", 2550, 232]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("No.;ix, cm;Wx, cm3\n20;8,28;184\n", "These columns are missing: I_x"),
        ("No.;Ix;Wx, cm3\n20;1840;184\n", "row 1, column Ix: This column names no unit"),
        ("No.;Ix, cm3;Wx, cm3\n20;1840;184\n", "cm³ cannot be converted to cm⁴"),
        ("No.;Ix, cm4;Wx, cm3\n20;1,840;184\n", "row 2, column Ix, cm4: “1,840” can be read in two ways"),
        ("No.;Ix, cm4;Wx, cm3\n20;1840;184\n22;;232\n", "row 3, column Ix, cm4: The cell is empty"),
        ("No.;Ix, cm4;Wx, cm3\n20;1840;-184\n", "must be greater than 0"),
        ("No.;Ix, cm4;Wx, cm3\n20а;1840;184\n20a;2030;203\n", "“20a” is already in row 2"),
        ("No.;Ix, cm4;Wx, cm3\n06.май;48;15\n", "turned this value into a date"),
        ("No.;Ix, cm4;Wx, cm3\n" + "1;1;1\n" * (MAX_ROWS + 1), f"at most {MAX_ROWS} profiles"),
    ],
    ids=range(9),
)
def test_what_is_in_doubt_is_refused(text, cause):
    with pytest.raises(Refusal, match=re.escape(cause)):
        rows(text)


def test_a_unit_can_be_said():
    assert rows("No.;Ix;Wx, cm3\n20;18400000;184\n", units={"I_x": "mm4"}) == [["20", 1840, 184]]


def test_european_axes_are_asked_about():
    text = "Designation;Iy, cm4;Iz, cm4\nIPE 200;1943;142,4\n"
    with pytest.raises(Refusal, match="Say which columns hold I_y"):
        rows(text, ["I_y"])
    assert rows(text, ["I_x", "I_y"], columns={"I_x": 2, "I_y": 3}) == [["IPE 200", 1943, 142.4]]


def test_an_angle_is_named_by_its_sizes():
    text = "Номер уголка;b, мм;d, мм;Ix, см4;Ix0 max, см4;Ixy, см4\n10;100;8;147;233;-86,3\n;100;10;179;284;-110\n"
    read = read_profile_table(text.encode(), "t", ANGLES, ["s", "I_y", "I_max", "I_xy"]).entry
    assert list(read["columns"]) == ["b", "t", "I_x", "I_max", "I_xy", "h", "s", "I_y"]
    assert read["rows"] == [
        ["100x8", 100, 8, 147, 233, 86.3, 100, 8, 147],
        ["100x10", 100, 10, 179, 284, 110, 100, 10, 179],
    ]
    with pytest.raises(Refusal, match="equal angles"):
        rows("B, mm;b, mm;t, mm;A, cm2\n100;63;8;12,6\n", ["A"], ANGLES)


def test_only_tables_of_the_same_shape_are_offered():
    assert set(built_in_alternatives(joist(), "beams")) == {"gost-8239", "gb-706-i", "ipe"}


def test_listed_rows_give_way_to_their_like():
    source = POST.replace("choices =", 'default = "12.6", choices =')
    source += '[schemes.1]\n[schemes.2]\ngivens.channel.choices = ["25a", "24a"]\n'
    problem, (note,) = with_table(post(source), "channels", {"from": "gost-8240"})
    given = problem.layout(1).givens["channel"]
    assert (given.default, given.pool) == ("12U", ("16aU", "18aU", "20U", "22U"))
    assert problem.layout(2).givens["channel"].pool == ("24U",)
    assert "12.6 → 12U" in str(note)


def test_a_doubtful_row_is_not_taken_for_its_name():
    source = POST.replace("gb-706-channels", "gost-8240").replace('["16a", "18a", "20a", "22a"]', '["6.5"]')
    problem, _ = with_table(post(source), "channels", {"from": "gb-706-channels"})
    assert problem.givens["channel"].pool == ("6.3",)
