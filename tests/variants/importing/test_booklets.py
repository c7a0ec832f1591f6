"""A booklet's constants, materials and unclear cells: each is read rightly, or gets a question that can be answered."""

from dataclasses import replace

import pytest

from grader.messages import Message, Refusal
from grader.topics import TopicSettings
from sheets.key_tables import givens_table, keys_table
from tests.support.booklets import ROWS, TITLES, asked, text
from variants.catalogue import built_in_problem, problem_ids
from variants.importing import finding
from variants.importing.corrections import Corrections
from variants.importing.grid import Cell
from variants.importing.rosters.reading import read_roster
from variants.importing.variant_table import read_variant_table
from variants.sampling import draw_variants


def beside(title, *values):
    return [[*TITLES, title], *([*row, value] for row, value in zip(ROWS, values, strict=True))]


def constants(table):
    return [(each.givens.get("tau_allow"), each.givens.get("G")) for each in table.variants]


@pytest.mark.parametrize(
    "note",
    [
        "Use G = 75 GPa, [τ] = 45 MPa.",
        "Table 3. Steel shaft (G=7.5e4 MPa; τ = 45 N/mm²)",
        "The shear modulus is 75 GPa. The allowable shear stress is 45 MPa.",
        "Примечание: для всех вариантов принять [τ] = 45 МПа, модуль сдвига G = 0,75·10⁵ МПа.",
        "Задача 2. Вал из стали 45: [τ]=45МПа; G=75 000 МПа",
        "Требуется: 1) построить эпюру; 2) подобрать диаметр из 2 условий. Принять [τ] = 45 МПа, G = 75 ГПа.",
        "Ghi chú: lấy [τ] = 4,5 kN/cm², G = 7,5.10³ kN/cm²",
        "注：材料的许用切应力[τ]=45MPa，切变模量G=75GPa。",
        "许用切应力为45 MPa，切变模量为75 GPa",
        "[τ], MPa\t45\nG\t75\tGPa",
    ],
)
@pytest.mark.parametrize("is_title", [True, False])
def test_constants_are_read_from_a_title_or_a_note(read, note, is_title):
    rows = [[note], TITLES, *ROWS] if is_title else [TITLES, *ROWS, [note]]
    assert constants(read(text(*rows))) == [(45, 75)] * 2


@pytest.mark.parametrize(
    "note",
    [
        "Take [τ] = 45",
        "Take [τ] = 45…60 MPa",
        "Take [τ] = 45-60 MPa",
        "Take [τ] = 45 MPa or 60 MPa",
        "Take [τ] = 45 MPa in variants 1 to 10",
        "В чётных вариантах [τ] = 45 МПа",
        "Take [τ] = 45 MPa for steel and [τ] = 30 MPa for brass",
        "Take [τ] = 45 MPa / n",
        "Take [τ] = 45 kPa",
        "Take [τ] = 45 MPa (scheme 4)",
        "Take [τ] from the handbook",
        "Допускаемое касательное напряжение взять из справочника",
        "Материал вала: сталь 40Х",
    ],
)
def test_a_note_that_leaves_a_given_in_doubt_is_asked_about(read, note):
    content = text(TITLES, *ROWS, [note])
    assert ("value", "tau_allow") in asked(read, content)
    assert constants(read(content, values={"tau_allow": "50", "G": "80"})) == [(50, 80)] * 2


@pytest.mark.parametrize(
    "note",
    [
        "Take Rs = 45 MPa",
        "Take k = 1.5 throughout",
        "При допускаемом напряжении 45 МПа",
        "Take M2 = 2·M1 throughout",
        "Take a = 3 m throughout",
        "The allowable stress is 45",
        "M4 acts the other way",
        "All torques are to be doubled",
        "Моменты увеличить в 2 раза",
    ],
)
def test_a_note_that_may_change_something_is_never_passed_over(read, note):
    content = text(TITLES, *ROWS, [note])
    ((kind, key),) = asked(read, content)
    assert kind == "note"
    assert [each.givens["a"] for each in read(content, notes=[key]).variants] == [2, 1.2]


@pytest.mark.parametrize(
    "note",
    [
        "Table 2.1. Data for problem 3, spring 2026",
        "К стальному валу приложены моменты M1, M2, M3, M4 (рис. 3.1)",
        "A steel shaft carries four torques. Draw a diagram of 2 pages.",
        "Bảng 1. Số liệu bài tập lớn số 2",
        "表3 扭转作业数据",
        "Take π = 3.14",
    ],
)
def test_a_harmless_note_brings_no_question(read, note):
    assert constants(read(text([note], TITLES, *ROWS, [note]))) == [(None, None)] * 2


def test_a_note_that_may_hold_for_some_rows_only_is_asked_about(read, files):
    for content in (
        text(TITLES, ROWS[0], ["Take G = 70 GPa"], ROWS[1]),
        text(TITLES, *ROWS, ["For even variants:"], ["Take G = 70 GPa"]),
        text(TITLES, *ROWS, ["Variants 1 to 15. Take G = 70 GPa."]),
        files.docx([TITLES, *ROWS], more=[[["variant", "G, GPa"], *([n, 70 + n / 9] for n in range(1, 31))]]),
    ):
        assert asked(read, content) == [("value", "G")]


def test_a_value_can_be_given_for_runs_of_variants(read):
    content = text(TITLES, *ROWS)
    assert constants(read(content, values={"G": "1: 70; 2-9: 75000 MPa"})) == [(None, 70), (None, 75)]
    for values, cause in (
        ({"G": "1: 70"}, "row 3: No value"),
        ({"a": "1"}, "has a column"),
        ({"G": "7e4"}, "its unit"),
    ):
        with pytest.raises(Refusal, match=cause):
            read(content, values=values)


def test_a_note_or_the_user_supplies_a_given_that_has_no_default(read):
    rows = [[row[0], *row[2:-1]] for row in (TITLES, *ROWS)]
    assert asked(read, text(*rows)) == [("column", "")]
    table = read(text(["[θ] = 0.02 rad/m"], *rows), values={"scheme": "3"})
    assert [(each.scheme, each.givens["theta_allow"]) for each in table.variants] == [(3, 0.02)] * 2


def test_constants_on_another_sheet_or_in_a_remark_are_asked_about(read, files):
    assert asked(read, files.xlsx([TITLES, *ROWS], more={"More": [["G, GPa", 70]]})) == [("value", "G")]
    assert asked(read, text(*beside("Remark", "", "G = 70 GPa"))) == [("value", "G")]
    assert asked(read, text(TITLES, *ROWS, [], ["[τ], MPa", "G, GPa"], [45, 75])) == [
        ("value", "tau_allow"),
        ("value", "G"),
    ]


@pytest.mark.parametrize("title", ["Rs, MPa", "k", "[σ], МПа", "Сечение", "Предел текучести, МПа", ""])
def test_an_unknown_column_is_asked_about(read, title):
    content = text(*beside(title, 45, 55))
    assert asked(read, content) == [("column", "11")]
    assert constants(read(content, ignored=[11])) == [(None, None)] * 2
    assert constants(read(content, columns={"tau_allow": 11})) == [(45, None), (55, None)]


@pytest.mark.parametrize(
    "column",
    [
        ("ФИО", "Образцова А.", "Пробин Б."),
        ("№ п/п", 1, 2),
        ("Ghi chú", "nộp sớm", ""),
        ("答案", 5, 6),
        ("k", "", ""),
    ],
)
def test_a_harmless_column_brings_no_question(read, column):
    assert len(read(text(*beside(*column))).variants) == 2


@pytest.mark.parametrize("id", problem_ids())
def test_the_key_may_stand_beside_the_givens(id):
    problem = built_in_problem(id)
    drawn = draw_variants(problem, 6, "key")
    givens, key = givens_table(drawn), keys_table(drawn, "Key", 0)
    lines = zip([givens.header, *givens.rows], [key.header, *key.rows], strict=True)
    content = text(*(["" if cell is None else cell for cell in (*left, *right[1:])] for left, right in lines))
    table = read_variant_table(content.encode(), "table", problem, TopicSettings())
    for found, made in zip(table.variants, drawn, strict=True):
        assert {name: found.givens[name] for name in made.givens} == pytest.approx(made.givens)


@pytest.mark.parametrize("degrees", [0.25, 0.5, 2])
def test_bare_values_far_from_the_range_are_asked_about(read, degrees):
    content = text([*TITLES[:-1], "[θ]"], [*ROWS[0][:-1], degrees])
    assert asked(read, content) == [("unit", "theta_allow")]
    (variant,) = read(content, units={"theta_allow": "°/m"}).variants
    assert variant.givens["theta_allow"] == pytest.approx(degrees / 57.29578)


@pytest.fixture
def spoil(monkeypatch):
    """Makes each cell with “…” in it faulty, as a picture of a formula does."""
    read_document = finding.read_document

    def spoilt(*arguments):
        document = read_document(*arguments)
        (grid,) = document.grids
        fault = Message("It is a picture.")
        rows = (
            replace(
                row,
                cells=tuple(Cell(cell.text, fault=fault) if "…" in cell.text else cell for cell in row.cells),
            )
            for row in grid.rows
        )
        return replace(document, grids=(replace(grid, rows=tuple(rows)),))

    monkeypatch.setattr(finding, "read_document", spoilt)


@pytest.mark.parametrize(
    ("rows", "address", "typed"),
    [
        ([[*TITLES[:-1], "[θ], …"], *ROWS], "J1", "[θ], rad/m"),
        ([[*TITLES[:-1], "…"], *ROWS], "J1", "[θ]"),
        ([[*TITLES[:-1], "[θ]"], [*[""] * 9, "…"], *ROWS], "J2", "rad/m"),
        ([TITLES, ROWS[0], [*ROWS[1][:-1], "…"]], "J3", "0.025"),
        ([["Take …"], TITLES, *ROWS], "A1", "-"),
        ([TITLES, *ROWS, ["Note: take …"]], "A4", "Note: draw to scale"),
        (list(zip([*TITLES[:-1], "[θ], …"], *ROWS, strict=True)), "A10", "[θ]"),
    ],
)
def test_a_faulty_cell_is_asked_about_wherever_it_stands(read, spoil, rows, address, typed):
    assert ("cell", address) in asked(read, text(*rows))
    table = read(text(*rows), cells={address: typed})
    assert [each.givens["theta_allow"] for each in table.variants] == [0.03, 0.025]


def test_an_embedded_formula_in_a_word_table_or_beside_it_is_asked_about(read, files):
    formula = "<w:r><w:object/></w:r>"
    in_title = files.docx([[*TITLES[:-1], f"<w:r><w:t>[θ], </w:t></w:r>{formula}"], *ROWS])
    assert asked(read, in_title) == [("cell", "1!J1")]
    assert read(in_title, cells={"J1": "[θ], rad/m"}).variants[0].givens["theta_allow"] == 0.03
    above = files.docx([TITLES, *ROWS], before=f"<w:p><w:r><w:t>Take </w:t></w:r>{formula}</w:p>")
    assert asked(read, above) == [("note", "formula")]
    assert constants(read(above, notes=["formula"], values={"G": "70"})) == [(None, 70)] * 2


def test_a_faulty_unit_is_also_answered_by_the_columns_unit(read, spoil):
    table = read(text([*TITLES[:-1], "[θ], …"], [*ROWS[0][:-1], 1]), units={"theta_allow": "°/m"})
    assert table.variants[0].givens["theta_allow"] == pytest.approx(0.01745329)


def test_a_rosters_faulty_title_is_asked_about_but_not_its_unknown_columns(spoil):
    content = text(["Name", "Group", "…", "Shoe size"], ["Ada Sample", "A1", "0042", 38]).encode()
    with pytest.raises(Refusal, match="row 1, column C: It is a picture"):
        read_roster(content, "roster")
    assert read_roster(content, "roster", Corrections(columns={"id": 3})).entries[0].code == "0042"


@pytest.mark.parametrize(
    ("title", "first", "second", "legend"),
    [
        ("Material", "Steel", "Brass", "Steel: [τ] = 60 MPa, G = 80 GPa; brass: [τ] = 30 MPa, G = 36 GPa"),
        (
            "Material",
            "Steel",
            "Brass",
            "[τ] = 60 MPa and G = 80 GPa for steel, [τ] = 30 MPa and G = 36 GPa for brass",
        ),
        (
            "Материал вала",
            "Сталь 45",
            "Медь",
            "Для стали 45 [τ] = 60 МПа, G = 80 ГПа. Для меди [τ] = 30 МПа, G = 36 ГПа.",
        ),
        ("Марка стали", "45", "Ст3", "Сталь 45: [τ] = 60 МПа, G = 80 ГПа; Ст3: [τ] = 30 МПа, G = 36 ГПа"),
        ("Vật liệu", "Thép", "Đồng", "Thép có [τ] = 60 MPa, G = 80 GPa; đồng có [τ] = 30 MPa, G = 36 GPa"),
        ("材料", "45钢", "黄铜", "注：45钢[τ]=60MPa，G=80GPa；黄铜[τ]=30MPa，G=36GPa。"),
        (
            "Material",
            "Steel",
            "Brass",
            "\nMaterial\t[τ], MPa\tG, GPa\nSteel\t60\t80\nBrass\t30\t36\nLead\t2\t6",
        ),
        ("Material", "Steel", "Brass", "Material\t[τ], MPa\tG, GPa\nSteel\t60\t80\nBrass\t30\t36"),
    ],
)
def test_a_material_stands_for_the_constants_that_the_booklet_gives_it(read, title, first, second, legend):
    assert constants(read(text(*beside(title, first, second), [legend]))) == [(60, 80), (30, 36)]


def test_a_materials_constants_may_be_on_another_sheet(read, files):
    legend = [["", "Steel", "Brass"], ["[τ], MPa", 60, 30], ["G, GPa", 80, 36]]
    content = files.xlsx(beside("Material", "Steel", "Brass"), more={"Materials": legend})
    assert constants(read(content)) == [(60, 80), (30, 36)]


def test_what_the_booklet_does_not_give_a_material_is_asked_for(read):
    content = text(
        *beside("Material", "Steel", "Brass"), ["Take G = 80 GPa for steel and [τ] = 20 MPa for copper"]
    )
    wanted = {"Steel:tau_allow": "60", "Brass:tau_allow": "30", "Brass:G": "36"}
    assert asked(read, content) == [("material", name) for name in wanted]
    assert constants(read(content, materials=wanted)) == [(60, 80), (30, 36)]
    assert asked(read, text(["An aluminium shaft"], TITLES, *ROWS)) == [
        ("value", "tau_allow"),
        ("value", "G"),
    ]


def test_a_grade_of_steel_keeps_the_problems_modulus_but_not_its_limit(read):
    content = text(*beside("Материал", "Сталь 45", "Ст3"))
    assert asked(read, content) == [("material", "Сталь 45:tau_allow"), ("material", "Ст3:tau_allow")]
    assert constants(read(content, values={"tau_allow": "50"})) == [(50, 80)] * 2
