import random
from datetime import date

import pytest

from grader.messages import Refusal

IDS = ["variant", "scheme", "a", "b", "c", "M1", "M2", "M3", "M4", "theta_allow"]
ROWS = [
    [1, 4, 2, 1, 3, 2, 2, 1, 4, 0.03],
    [2, 9, 1.25, 0.8, 1.5, 0.7, 1.1, 2.4, 0.5, 0.025],
    [3, 14, 1.4, 1.7, 0.9, 1.3, 0.4, 0.6, 2.2, 0.018],
]
GROUPS = ["№ варианта", "№ схемы (рис. 2)", "Длины, см", "", "", "Моменты, Н·м", "", "", "", "[θ], рад/м"]
SYMBOLS = ["", "", "а", "в", "с", "М1", "М2", "М₃", "M 4", ""]
MERGES = [(1, 0, 2, 0), (1, 1, 2, 1), (1, 2, 1, 4), (1, 5, 1, 8), (1, 9, 2, 9)]


def scaled(lengths=1, torques=1, theta=1):
    factors = [1, 1, *[lengths] * 3, *[torques] * 4, theta]
    return [
        [float(f"{x * k:.9g}") if k != 1 else x for x, k in zip(row, factors, strict=True)] for row in ROWS
    ]


def text(*rows, delimiter=";", mark=","):
    def cell(value):
        return value if isinstance(value, str) else f"{value:g}".replace(".", mark)

    return "".join(delimiter.join(map(cell, row)) + "\r\n" for row in rows)


def turned(*rows):
    return [list(column) for column in zip(*rows, strict=True)]


def changed(row, id, value, rows=ROWS):
    rows = [list(one) for one in rows]
    rows[row][IDS.index(id)] = value
    return rows


def titled(**titles):
    return [titles.get(id, id) for id in IDS]


def assert_same(table):
    found = [[variant.label, *(variant.givens[id] for id in IDS[1:])] for variant in table.variants]
    assert found == [[str(row[0]), *row[1:]] for row in ROWS]


def warnings(table):
    return "\n".join(map(str, table.warnings))


BOOKLET = [["Таблица 2. Исходные данные"], GROUPS, SYMBOLS, *scaled(100, 1000)]
UNITS = ["", "-", "cm", "cm", "(cm)", "N·m", "N·m", "[N·m]", "Nm", "rad/m"]
ORDINARY = {
    "commas": text(IDS, *ROWS, delimiter=",", mark="."),
    "spaces": text(IDS, *ROWS, delimiter=" "),
    "sep line": "sep=;\r\n" + text(IDS, *ROWS),
    "markdown": "```\n" + text(IDS, ["---"] * 10, *ROWS, delimiter=" | ") + "```",
    "capitals": text([id.upper() for id in IDS], *ROWS),
    "reversed": text(*(row[::-1] for row in (IDS, *ROWS))),
    "utf-16": text(*BOOKLET, delimiter="\t").encode("utf-16"),
    "utf-16 without a mark": text(*BOOKLET).encode("utf-16-le"),
    "windows-1251": text(*BOOKLET).replace("₃", "3").encode("cp1251", "replace"),
    "gbk": text(titled(variant="题号", scheme="图号", a="a（m）", theta_allow="[θ]/(rad/m)"), *ROWS).encode(
        "gbk"
    ),
    "vietnamese": text(["BẢNG 1"], [], titled(variant="Mã đề", scheme="Hình"), *ROWS),
    "row of units": text(IDS, UNITS, *scaled(100, 1000)),
    "slashes": text(titled(a="a/mm", b="b / mm", c="c in mm", M1="M1/(kN·m)"), *scaled(1000)),
    "descriptions": text(titled(a="Length a, m", M1="Момент M1 (кН·м)"), *ROWS),
    "groups above a whole header": text(["", "", "Lengths (cm)", "", "", "Torques"], IDS, *scaled(100)),
    "pasted from Word": text(
        [title for title in GROUPS if title], SYMBOLS, *scaled(100, 1000), delimiter="\t"
    ),
    "pasted without gaps": text(
        *([title for title in row if title != ""] for row in BOOKLET), delimiter="\t"
    ),
    "page break": text(IDS, ROWS[0], [], ["Table 2, continued"], IDS, *ROWS[1:]),
    "page break in a booklet": text(*BOOKLET[:4], *BOOKLET[1:3], *BOOKLET[4:]),
    "other units after a break": text(
        IDS, ROWS[0], titled(a="a, cm", b="b, cm", c="c, cm"), *scaled(100)[1:]
    ),
    "notes": text(IDS, *ROWS, [], ["Note: draw to scale", " and label it"], ["Итого", "", 3]),
    "a remark first": text(["remark", *IDS], ["Note the sign", *ROWS[0]], *(["", *row] for row in ROWS[1:])),
    "labels as numbers": text(IDS, *changed(0, "variant", "1E+00", changed(1, "variant", "２,0"))),
    "numbered columns": text(IDS, range(1, 11), *ROWS),
    "at B3": text([], [], *(["", *row] for row in (IDS, *ROWS))),
    "details above": text(["Variant", "spring term"], IDS, *ROWS),
    "factor on the unit": text(titled(theta_allow="[θ], ×10⁻³ rad/m"), *scaled(theta=1000)),
    "factor before the unit": text(titled(theta_allow="[θ] ×10⁻³ rad/m"), *scaled(theta=1000)),
    "symbol times a thousand": text(titled(theta_allow="[θ]·10³, рад/м"), *scaled(theta=1000)),
    "symbol in thousandths": text(titled(theta_allow="[θ]×10⁻³, рад/м"), *scaled(theta=1000)),
    "factor before the symbol": text(titled(theta_allow="10³·θ, rad/m"), *scaled(theta=1000)),
    "factor in full": text(titled(theta_allow="θ, rad/m ×1000"), *scaled(theta=1000)),
    "unit before the symbol": text(titled(a="Length (cm) a", b="Длина, см b", c="c_cm"), *scaled(100)),
    "merged units": text(IDS, ["", "", "cm", "", "", "N·m"], *scaled(100, 1000)),
    "three rows of titles": text(
        [*IDS[:2], "Data"], ["", "", "Lengths cm", *[""] * 2, *GROUPS[5:]], SYMBOLS, *scaled(100, 1000)
    ),
    "page number": text(IDS, *ROWS, ["- 2 -"], ["Source: the department", 2019]),
    "factor in brackets": text(titled(theta_allow="θ (10^-3)"), *scaled(theta=1000)),
    "roman schemes": text(
        IDS, *changed(0, "scheme", "IV", changed(1, "scheme", "ix", changed(2, "scheme", "ХIV")))
    ),
    "transposed": text(["Data"], *turned(IDS, *ROWS)),
    "transposed with units": text(*turned(IDS, UNITS, *scaled(100, 1000))),
    "transposed in blocks": text(*turned(IDS, *ROWS[:2]), [], *turned(IDS, ROWS[2])),
    "side by side": text(IDS + IDS, ROWS[0] + ROWS[2], ROWS[1]),
    "another table first": text(["Size", "Mass"], [30, 5.5], [], IDS, *ROWS),
    "another table after": text(IDS, *ROWS, [], ["Size", "Mass"], [30, 5.5], [35, 7.6]),
}


@pytest.mark.parametrize("form", ORDINARY)
def test_an_ordinary_form_reads_like_a_clean_one(read, form):
    assert_same(read(ORDINARY[form]))


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods", "docx"])
def test_a_booklet_with_merged_titles(read, files, kind):
    assert_same(read(getattr(files, kind)(BOOKLET, MERGES)))


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods", "docx"])
def test_a_merged_value_counts_in_every_cell_it_covers(read, files, kind):
    rows = changed(1, "a", "", changed(2, "M2", ""))
    table = read(getattr(files, kind)([IDS, *rows], [(1, 2, 2, 2), (3, 5, 3, 6)]))
    assert [(variant.givens["a"], variant.givens["M2"]) for variant in table.variants] == [
        (2, 2),
        (2, 1.1),
        (1.4, 1.3),
    ]


def test_any_mix_of_order_units_and_marks(read):
    rng = random.Random(5)
    for _ in range(25):
        (length, k), (torque, n) = (
            rng.choice([("m", 1), ("см", 100)]),
            rng.choice([("kNm", 1), ("Н·м", 1000)]),
        )
        style = rng.choice(["{}, {}", "{} ({})", "{} [{}]", "{}/{}"])
        header = [*IDS[:2], *map(style.format, IDS[2:], [length] * 3 + [torque] * 4), IDS[-1]]
        columns = turned(header, *scaled(k, n))
        rng.shuffle(columns)
        rows = rng.choice([columns, turned(*columns)])
        assert_same(read(text(*rows, delimiter=rng.choice(";\t|"), mark=rng.choice(".,"))))


def test_only_what_was_inferred_is_warned_of(read):
    assert not read(ORDINARY["commas"]).warnings
    assert "column c, mm: The values are far from" in warnings(read(text(titled(c="c, mm"), *ROWS)))
    said = warnings(read(ORDINARY["windows-1251"]))
    assert "read as windows-1251" in said
    assert "taken for theta_allow, by its unit alone" in said
    assert "row 6: This row was not read as data: “Note: draw" in warnings(read(ORDINARY["notes"]))
    assert "was read from “Take G = 70 GPa”" in warnings(read(text(["Take G = 70 GPa"], IDS, *ROWS)))
    assert "column b: This column names no unit" in warnings(read(text(titled(a="a, dm"), *ROWS)))


@pytest.mark.parametrize("title", ["G·10⁻⁴, МПа", "G ×10⁴, MPa", "G, 10⁴ MPa"])
def test_the_size_of_the_values_settles_a_factor_on_the_symbol(read, title):
    table = read(text([*IDS, title], *([*row, 7.5] for row in ROWS)))
    assert table.variants[0].givens["G"] == 75


def test_a_factor_in_the_row_of_units_stays_in_its_column(read):
    table = read(text([*IDS, "G"], [*[""] * 9, "×10⁻³"], *([*row, 75] for row in scaled(theta=1000))))
    assert_same(table)
    assert table.variants[0].givens["G"] == 75


def test_a_lost_symbol_is_told_from_its_unit_and_size(read):
    givens = read(text([*IDS, "[?], МПа"], *([*row, 60] for row in ROWS))).variants[0].givens
    assert givens["tau_allow"] == 60
    assert "G" not in givens


REFUSED = {
    "thousands among points": (
        text(IDS, *changed(0, "M1", "1,234"), mark="."),
        "row 2, column M1: “1,234” can",
    ),
    "thousands among commas": (text(IDS, *changed(0, "M1", "1.234")), "row 2, column M1: “1.234” can"),
    "thousands alone": (text(IDS, [1, 4, 2, 1, 3, "1.200", 2, 1, 4, "3e-2"]), "“1.200” can be read in two"),
    "date": (text(IDS, *changed(1, "a", "01.фев")), "row 3, column a: A spreadsheet has turned"),
    "full date": (text(IDS, *changed(1, "a", "01.02.2026")), "into a date"),
    "day number": (text(IDS, *changed(1, "a", 46054)), "into a date"),
    "missing cell": (text([*IDS, "G"], [*ROWS[0], 80], [*ROWS[1][1:], 80]), "row 3: The row has 10 cells"),
    "split cell": (text(IDS, *ROWS, delimiter=","), "row 2: The row has more cells"),
    "only a number": (text(IDS, *ROWS, [4, *[""] * 9]), "row 5, column scheme: The cell is empty"),
    "data with a remark": (
        text(IDS, *changed(2, "variant", "", changed(2, "a", "see the figure"))),
        "row 4, column a",
    ),
    "error as a label": (text(IDS, *changed(2, "variant", "#REF!")), "spreadsheet error #REF!"),
    "unclear factor": (text(titled(theta_allow="θ·10³"), *ROWS), "power of ten can be read in two ways"),
    "minus as brackets": (text(IDS, *changed(0, "M1", "(2,5)")), "may mean a minus"),
    "same variant": (text(IDS, *changed(2, "variant", "01")), "“01” is already in row 2"),
    "unknown unit": (text(titled(a="a, cubits"), *ROWS), "“cubits” is not a known unit"),
    "unknown unit below": (text(IDS, ["", "", "cubits", *UNITS[3:]], *ROWS), "cubits"),
    "wrong unit": (text(titled(a="a, kN"), *ROWS), "cannot be converted"),
    "unit in a note": (text(IDS, *scaled(100), ["All lengths are in cm."]), "names the unit cm"),
    "unit in a title": (text(["Таблица 2 (размеры в см)"], IDS, *scaled(100)), "names the unit см"),
    "two columns": (text([*IDS, "a"], *([*row, 5] for row in ROWS)), "Two columns may hold a"),
    "another quantity": (text(titled(c="Diameter D, m"), *ROWS), "These columns are missing: c."),
    "another symbol": (text(titled(c="d, m"), *ROWS), "These columns are missing: c."),
    "faulty second header": (
        text(IDS, ROWS[0], titled(c="x"), *ROWS[1:]),
        "row 3: The table that starts here",
    ),
    "letters": (text(IDS, *ROWS, ["", *"егдегдедя"]), "Write this column's letter"),
    "transposed": (text(*turned(IDS, *changed(1, "b", "x"))), "row 4, column C (b)"),
    "header only": (text(IDS), "no rows under the header"),
    "no header": (text(*ROWS), "These columns are missing"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_a_doubtful_table_is_refused_with_the_place_and_cause(read, case):
    content, cause = REFUSED[case]
    with pytest.raises(Refusal) as refusal:
        read(content)
    assert cause in str(refusal.value)


def test_other_numbers_show_that_a_comma_is_decimal(read):
    assert read(text(IDS, *changed(0, "M1", "1,234"))).variants[0].givens["M1"] == 1.234


def test_every_faulty_cell_is_named_at_once(read):
    rows = changed(0, "a", "", changed(0, "scheme", 77, changed(2, "M4", "n/a")))
    with pytest.raises(Refusal) as refusal:
        read(text(IDS, rows[0], rows[1][:5], rows[2]))
    places = sorted(str(message).split(": ")[1] for message in refusal.value.messages)
    assert places == ["row 2, column a", "row 2, column scheme", "row 3", "row 4, column M4"]


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_stored_numbers_dates_and_percentages(read, files, kind):
    write = getattr(files, kind)
    assert (
        read(write([IDS, *changed(0, "M1", 1.234, changed(0, "a", "1,5"))])).variants[0].givens["M1"] == 1.234
    )
    with pytest.raises(Refusal, match=r"sheet “Data”, row 3, column a \(C3\): .* date \(2026-06-01\)"):
        read(write([IDS, *changed(1, "a", (date(2026, 6, 1), "d-mmm"))]))
    with pytest.raises(Refusal, match=r"column theta_allow \(J2\)"):
        read(write([IDS, *changed(0, "theta_allow", (0.03, "0%"))]))


def test_a_number_format_may_hold_the_unit_or_hide_digits(read, files):
    assert_same(read(files.xlsx([IDS, *changed(0, "a", (200, '0" cm"'))])))
    table = read(files.xlsx([IDS, *changed(1, "a", (1.25, "0.0"))]))
    assert_same(table)
    assert "shows fewer digits" in warnings(table)


def test_a_formula_counts_only_with_its_result(read, files):
    assert_same(
        read(
            files.xlsx(
                [IDS, *ROWS], edit=lambda book: book.worksheets()[0].write_formula("F2", "=1+1", None, 2)
            )
        )
    )
    for result in (0, ""):
        with pytest.raises(Refusal, match=r"\(F2\): The formula has no saved result"):
            read(
                files.xlsx(
                    [IDS, *ROWS],
                    edit=lambda book, x=result: book.worksheets()[0].write_formula("F2", "=2", None, x),
                )
            )


def test_superscripts_and_the_symbol_font(read, files):
    def raise_the_power(book):
        book.worksheets()[0].write_rich_string("C1", "a, 10", book.add_format({"font_script": 1}), "3", " mm")

    assert_same(read(files.xlsx([IDS, *ROWS], edit=raise_the_power)))
    title = (
        '<w:r><w:sym w:font="Symbol" w:char="F071"/><w:t>, 10</w:t></w:r><w:del><w:r><w:t>0</w:t></w:r></w:del>'
        '<w:r><w:rPr><w:vertAlign w:val="superscript"/></w:rPr><w:t>-3</w:t></w:r>'
    )
    assert_same(read(files.docx([titled(theta_allow=title), *scaled(theta=1000)])))


def test_a_word_table_may_be_numbered_by_a_list_and_go_on_in_another(read, files):
    item = '<w:pPr><w:numPr><w:numId w:val="3"/></w:numPr></w:pPr>'
    table = read(files.docx([IDS, *([item, *row[1:]] for row in ROWS)]))
    assert_same(table)
    assert "numbered by Word" in warnings(table)
    assert_same(read(files.docx([IDS, ROWS[0]], more=[[IDS, *ROWS[1:]], [["Size", "Mass"], [30, 5]]])))


def test_the_one_sheet_that_fits_is_read(read, files):
    keys = [["variant", "M_R, kN·m", "T1, kN·m"], [1, 1, -1]]
    table = read(files.xlsx([["Read me"]], more={"Variants": [IDS, *ROWS], "Keys": keys}))
    assert_same(table)
    assert "“Variants” was read, and these were not: Data, Keys" in warnings(table)


def test_two_sheets_that_fit_get_a_question(read, files):
    content = files.xlsx([IDS, *scaled(2)], more={"Spring": [IDS, *ROWS]})
    with pytest.raises(Refusal, match=r"Data, Spring\. Say which") as refusal:
        read(content)
    assert refusal.value.understood.sheets == ("Data", "Spring")
    assert_same(read(content, sheet="spring"))
    assert_same(read(content, sheet="2"))
    with pytest.raises(Refusal, match="There is no sheet “Autumn”"):
        read(content, sheet="Autumn")


def test_what_was_understood_can_be_corrected(read):
    content = text([*titled(a="x", b="b, kN"), "G"], *([*row, "old"] for row in scaled(100)))
    with pytest.raises(Refusal, match="missing: a") as refusal:
        read(content)
    column = refusal.value.understood.columns[2]
    assert (column.number, column.title, column.holds, column.examples) == (
        3,
        "x",
        None,
        ("200", "125", "140"),
    )
    table = read(content, columns={"a": 3, "G": None}, units={"a": "cm", "b": "cm", "c": "10^-2 m"})
    assert_same(table)
    assert [(one.holds, one.unit) for one in table.understood.columns[2:5]] == [
        ("a", "cm"),
        ("b", "cm"),
        ("c", "10^-2 m"),
    ]


@pytest.mark.parametrize(
    "corrections",
    [{"columns": {"z": 1}}, {"columns": {"a": 40}}, {"units": {"scheme": "m"}}, {"encoding": "hex"}],
)
def test_a_correction_that_cannot_apply_is_refused(read, corrections):
    with pytest.raises(Refusal):
        read(ORDINARY["commas"], **corrections)
