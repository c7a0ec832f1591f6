"""Tables of variants and of answers whose cells name profiles."""

import io

import pytest
from openpyxl import Workbook

from grader.messages import Refusal
from grader.solving import Variant
from grader.topics import DEFAULT_SETTINGS
from sheets.key_tables import givens_table
from tests.support.profiles import POST, joist, post
from variants.importing.answer_table import read_answer_table
from variants.importing.corrections import Corrections
from variants.importing.variant_table import read_variant_table
from variants.sampling import draw_variants


def read(text, problem=None, **corrections):
    content = text if isinstance(text, bytes) else text.encode()
    return read_variant_table(content, "t", problem or post(), DEFAULT_SETTINGS, Corrections(**corrections))


def channels(table):
    return [each.givens["channel"] for each in table.variants]


def workbook(*rows):
    book, file = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "title",
    [
        "channel",
        "Швеллер",
        "Швеллер №",
        "Швеллер, №",
        "№ швеллера",
        "Швеллер (ГОСТ 8240)",
        "槽钢型号",
        "Thép chữ C",
    ],
)
def test_a_column_of_names(title):
    table = read(f"Вариант;F, кН;e, см;{title}\n1;120;2,5;№ 20а\n2;150;3;6,5\n3;180;2;10\n4;200;2;[16b\n")
    assert channels(table) == ["20a", "6.5", "10", "16b"]
    assert not table.warnings


def test_a_spreadsheets_numbers_are_names_and_not_positions():
    rows = [["variant", "F", "e", "channel"], [1, 120, 2, 10], [2, 130, 2, 6.5], [3, 140, 2, "20a"]]
    assert channels(read(workbook(*rows))) == ["10", "6.5", "20a"]
    assert channels(read(workbook(*zip(*rows, strict=True)))) == ["10", "6.5", "20a"]


def test_an_angles_sizes():
    angles = post(POST.replace("gb-706-channels", "gost-8509").replace("choices = [", "names = ["))
    table = read("variant\tF\te\tУголок, мм\n1\t120\t2\t100×100×8\n2\t130\t2\t80х6\n", angles)
    assert channels(table) == ["100x8", "80x6"]


def test_each_unknown_or_ambiguous_name_is_placed():
    with pytest.raises(Refusal) as refused:
        read("variant,F,e,channel\n1,120,2,20\n2,130,2,I10\n3,140,2,10\n")
    first, second = map(str, refused.value.messages)
    assert "row 2, column channel: “20” may mean any of these rows: 20a, 20b" in first
    assert "row 3, column channel: “I10” is not a row" in second


def test_a_name_tells_nothing_of_the_decimal_mark():
    with pytest.raises(Refusal, match=r"“1\.250” can be read in two ways"):
        read("variant;F;e;channel\n1;120;1.250;6.5\n")


def test_a_note_that_names_a_profile_is_asked_about():
    problem = post(POST.replace('choices = ["16a", "18a", "20a", "22a"]', 'default = "16a"'))
    for note in ("channel = 12.6", "Принять швеллер № 10 для всех вариантов", "channel = 14 a"):
        text = f"variant;F;e\n1;120;2\n2;130;3\n{note}\n"
        with pytest.raises(Refusal, match="names channel"):
            read(text, problem)
        assert channels(read(text, problem, values={"channel": "14а"})) == ["14a", "14a"]


def test_digits_of_the_id_pick_a_profile():
    names = ["10", "12", "12,6", "14а", "16а", "16б", "18а", "18б", "22а", "22б"]
    rows = "".join(f"{(n + 1) % 10};{100 + n};{2 + n};{name}\n" for n, name in enumerate(names))
    stock = read(f"Номер строки;F, кН;e, см;Швеллер\n{rows};г;д;е\n").stock
    assert stock.of_id("000126").givens == {"F": 100, "e": 3, "channel": "16b"}


def test_a_written_table_is_read_back():
    drawn = draw_variants(post(POST.replace("choices = [", "names = [")), 25, "a")
    sheet = givens_table(drawn)
    assert [each.givens for each in read(workbook(sheet.header, *sheet.rows)).variants] == [
        each.givens for each in drawn
    ]


@pytest.mark.parametrize("title", ["profile", "I-beam", "Двутавр, №"])
def test_answers_from_a_file(title):
    variant = Variant(joist("gb-706-i"), "1", {"M": 12.0, "Q": 30.0})
    cells = [12.6, "12,6", "№12.6", "20"]
    content = workbook(["student", "variant", title], *([f"s{n}", 1, cell] for n, cell in enumerate(cells)))
    table = read_answer_table(content, "t", [variant], "ru")
    assert [row.sheet["profile"] for row in table.rows[:3]] == [3, 3, 3]
    assert "may mean any of these rows" in str(table.rows[3].sheet["profile"])
