"""A booklet's questions, answered in the preview."""

from tests.support.courses import TABLE
from tests.web.test_importing import first_row, preview, send

HEADER, ROW, _ = TABLE.decode().splitlines()
LETTERS = """Letter;Scheme;a;b;c;M1;M2;M3;M4;theta
A-M;1;1,1;1;1;1;2;1,5;0,4;0,02
N-Z;2;1,2;1;1;1;2;1,5;0,4;0,02
Note: G = 75 GPa
"""


def can_be_saved(page):
    return bool(page.html.select("[name=save]"))


def test_an_unknown_column_is_taken_or_left_out(instructor, course):
    page = preview(instructor, course, f"{HEADER},Rs (MPa)\n{ROW},45")
    assert not can_be_saved(send(instructor, page, {}))
    assert first_row(send(instructor, page, {"column-11": "tau_allow"}))[-1] == "45"
    page = send(instructor, send(instructor, page, {"column-11": "-"}), {})
    assert first_row(page)[-1] == "0.015"
    assert "1 variant" in send(instructor, page, {"save": ""}).text


def test_a_unit_a_note_and_a_material_are_answered_together(instructor, course):
    row = ROW.replace("0.015", "15")
    page = preview(instructor, course, f"{HEADER},Material\n{row},Brass\nTake k = 2 throughout")
    note = page.html.select_one(".question [type=checkbox]")["name"]
    answers = {note: "on", "material:Brass:tau_allow": "55", "material:Brass:G": "36000 MPa"}
    page = send(instructor, page, answers | {"unit-10": "cubits"})
    assert not can_be_saved(page)
    page = send(instructor, page, {"unit-10": "10^-3 rad/m"})
    assert first_row(page)[-3:] == ["0.015", "55", "36"]
    draft = send(instructor, page, {"save": ""})
    assert "G = 36 GPa" in instructor.get(draft.link("Variants and keys")).text.replace("\xa0", " ")


def test_a_faulty_cell_is_typed_again(instructor, course):
    page = preview(instructor, course, f"{HEADER}\n{ROW.replace('1.8', '#REF!')}")
    assert first_row(send(instructor, page, {"cell:D2": "1.4"}))[3] == "1.4"


def test_a_notes_value_can_be_overruled(instructor, course):
    page = preview(instructor, course, f"{HEADER}\n{ROW}\nTake G = 70 GPa")
    assert first_row(page)[-1] == "70" and "value:G" in page.fields("main form")
    assert first_row(send(instructor, page, {"value:G": "75"}))[-1] == "75"


def test_rows_of_letters_are_issued_by_the_students_names(instructor, course):
    course.enrol(b"id,name\n31,Ada Proba\n32,Zed Example\n")
    page = preview(instructor, course, LETTERS)
    picks = {name: "family:1" for name in page.fields("main form") if name.startswith("pick:")}
    page = send(instructor, page, picks | {"pick:a": "given:1", "names:": "given-middle-family"})
    assert "Given name, letter 1" in page.html.select_one(".picks").text
    draft = send(instructor, page, {"save": ""})
    assert "Some students got no variant" in instructor.post(f"{draft.path}/issue").text  # a Cyrillic name
    seats = instructor.get(draft.link("Who gets which variant")).html
    for code, shown in (("31", ("PA", "scheme 2", "a = 1.1")), ("32", ("EZ", "scheme 1", "a = 1.2"))):
        seat = seats.select_one(f"[data-student='{code}']").text
        assert all(part in seat for part in (*shown, "G = 75", "Issued"))
