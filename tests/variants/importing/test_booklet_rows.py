"""Booklets whose rows are picked by digits of the id, or letters of the name."""

import pytest

from grader.messages import Refusal
from tests.support.booklets import ROWS, TITLES, asked, text
from variants.assigning.rules import Candidate, Method, allot, rules_for


def block_row(first, second, third):
    """Each value ends in the digit of its row."""
    lengths = [first, first + 1, f"1.{first}", f"2.{first}"]
    return [
        *lengths,
        second,
        f"1.{second}",
        f"2.{second}",
        f"1.{second}",
        third,
        f"1.{third}",
        f"2.{third}",
        f"0.02{third}",
    ]


def blocks(*titles):
    return [titles[0], *TITLES[1:4], titles[1], *TITLES[4:7], titles[2], *TITLES[7:]]


def spread(*titles):
    return [cell for title in titles for cell in (title, "", "", "")]


def given_to(table, *candidates):
    return allot(table.stock, Method(rules_for(table.stock)[0]), candidates)


def digits_read(table):
    (variant,) = given_to(table, Candidate("900738"))
    values = (variant.givens["b"] * 10, variant.givens["M1"] * 10, variant.givens["theta_allow"] * 1000)
    assert variant.scheme - 1 == round(values[0]) % 10
    return "".join(str(round(value) % 10) for value in values)


BLOCK_ROWS = [block_row(digit, digit, digit) for digit in range(10)]
IN_WORDS = [
    ("По последней цифре шифра", "По предпоследней цифре шифра", "По третьей с конца цифре шифра"),
    ("Last digit", "Second-to-last digit", "3rd digit from the end"),
    ("Chữ số cuối MSSV", "Chữ số áp cuối", "Chữ số thứ ba từ cuối"),
    ("学号末位", "学号倒数第二位", "学号倒数第3位"),
]


@pytest.mark.parametrize("letters", ["ABC", "АБВ", "АВС", "где", ["Block A", "Block B", "Block C"]])
def test_blocks_titled_by_letters_take_the_last_digits_in_order(read, letters):
    assert digits_read(read(text(blocks(*letters), *BLOCK_ROWS))) == "738"
    assert digits_read(read(text(spread(*letters), blocks(*"№№№"), *BLOCK_ROWS))) == "738"


@pytest.mark.parametrize("words", IN_WORDS)
def test_blocks_titled_in_words_take_the_digit_that_they_name(read, files, words):
    merges = [(0, at, 0, at + 3) for at in (0, 4, 8)]
    keyless = [
        [cell for at, cell in enumerate(row) if at not in (4, 8)] for row in (blocks(*"№№№"), *BLOCK_ROWS)
    ]
    for content in (
        text(blocks(*words), *BLOCK_ROWS),
        text(["Table 4"], spread(*words), blocks(*["№ строки"] * 3), *BLOCK_ROWS),
        text(spread(*words), blocks("", "", ""), *BLOCK_ROWS),
        text(words, blocks(*"№№№"), *BLOCK_ROWS),
        text(blocks(*"№№№"), *BLOCK_ROWS, spread(*words)),
        text(spread(*words), blocks(*"ABC"), *BLOCK_ROWS),
        text(blocks(*"ABC"), *BLOCK_ROWS, ["; ".join(map("{} – {}".format, "ABC", words))]),
        text(["", words[0], "", "", words[1], "", "", words[2], "", ""], *keyless),
        text(*zip(blocks(*words), *BLOCK_ROWS, strict=True)),
        files.xlsx([spread(*words), blocks(*"№№№"), *BLOCK_ROWS], merges),
    ):
        assert digits_read(read(content)) == "837", content


def test_blocks_may_count_their_rows_differently(read):
    rows = [block_row(digit, (digit + 1) % 10, 9 - digit) for digit in range(10)]
    assert digits_read(read(text(blocks(*"ABC"), *rows))) == "738"


def test_digits_counted_from_the_left_need_their_number(read):
    content = text(blocks("Первая цифра шифра", "Вторая цифра шифра", "3-я цифра шифра"), *BLOCK_ROWS)
    with pytest.raises(Refusal, match="counts digits from the left"):
        read(content)
    assert [digits_read(read(content, letter_count=count)) for count in (3, 6)] == ["738", "900"]


def test_blocks_that_name_no_digit_are_asked_about(read):
    content = text(blocks(*"№№№"), *BLOCK_ROWS, ["Take G = 75 GPa"])
    ids = [name for kind, name in asked(read, content) if kind == "pick"]
    table = read(content, picks={id: f"digit:{place}" for id, place in zip(ids, "222111444", strict=True)})
    assert digits_read(table) == "380"
    assert given_to(table, Candidate("900738"))[0].givens["G"] == 75
    assert not read(content, picks={"a": "row"}).stock.places


def test_a_note_on_the_digits_is_not_contradicted(read):
    rows = [blocks(*"ABC"), *BLOCK_ROWS]
    assert digits_read(read(text(*rows, ["А, В, С — три последние цифры шифра"]))) == "738"
    assert ("pick", "a") in asked(read, text(*rows, ["A, B and C are the first three digits of the id"]))


def test_row_numbers_may_stand_at_the_right_of_their_blocks(read):
    assert digits_read(read(text(*(row[::-1] for row in (blocks(*"ABC"), *BLOCK_ROWS))))) == "738"


def test_a_mistyped_row_number_does_not_merge_two_blocks(read):
    with pytest.raises(Refusal, match=r"row 2, column A: .* named by a digit"):
        read(text(blocks(*"ABC"), ["o", *BLOCK_ROWS[0][1:]], *BLOCK_ROWS[1:]))


def test_a_material_is_picked_with_its_block(read):
    rows = [[*row, "Brass" if row[0] == 8 else "Steel"] for row in BLOCK_ROWS]
    legend = ["Steel: [τ] = 60 MPa, G = 80 GPa. Brass: [τ] = 50 MPa, G = 36 GPa."]
    table = read(text([*blocks(*"ABC"), "Material"], *rows, legend))
    assert [each.givens["G"] for each in given_to(table, Candidate("118"), Candidate("881"))] == [36, 80]


def by_letters(title, *keys, schemes=(1, 2, 3)):
    rows = [
        [key, scheme, f"1.{n}", f"1.{n}", *ROWS[0][4:]]
        for n, (key, scheme) in enumerate(zip(keys, schemes, strict=True), 1)
    ]
    return text([title, *TITLES[1:]], *rows)


PICKS = dict.fromkeys(["scheme", "c", "M1", "M2", "M3", "M4", "theta_allow"], "family:1") | {
    "a": "given:1",
    "b": "family:2",
}


@pytest.mark.parametrize(
    ("content", "order", "name", "label", "rows"),
    [
        (
            by_letters("Буквы", "А–И", "К Л М Н O", "ПРСТ"),
            "family-given-middle",
            "Пёстров Олег Ильич",
            "ПЕО",
            (3, 2, 1),
        ),
        (
            by_letters("Вариант", "а-и", "к-о", "п-я"),
            "family-given-middle",
            "Образцова Я.И.",
            "ОБЯ",
            (2, 3, 1),
        ),
        (
            by_letters("Chữ cái", "A, B, C, D", "Đ, E, Ê", "G-Y"),
            "family-middle-given",
            "Đỗ Thị Ánh",
            "ĐOA",
            (2, 1, 3),
        ),
        (
            by_letters("Letter", "A-H", "I-P", "Q-Z"),
            "given-middle-family",
            "Ida May Sample",
            "SAI",
            (3, 2, 1),
        ),
        (
            by_letters("首字母", "A-H", "I-P", "Q-Z"),
            "given-middle-family",
            "Sample, Ida May",
            "SAI",
            (3, 2, 1),
        ),
    ],
    ids=["Russian", "initials", "Vietnamese", "English", "with a comma"],
)
def test_letters_of_the_name_pick_the_rows(read, content, order, name, label, rows):
    assert {("pick", "a"), ("names", "")} < set(asked(read, content))
    table = read(content, picks=PICKS, name_order=order)
    (variant,) = given_to(table, Candidate("17", name=name))
    assert (variant.label, variant.scheme) == (label, rows[0])
    assert (variant.givens["a"], variant.givens["b"]) == pytest.approx((1 + rows[1] / 10, 1 + rows[2] / 10))
    assert table.stock.named(label.lower()).givens == variant.givens


def test_letters_may_run_across_and_have_a_row_that_explains_them(read):
    rows = [line.split("\t") for line in by_letters("Алфавит", "абв", "гдеё", "ж-я").splitlines()]
    explained = [rows[0], ["", *["1-я буква фамилии"] * 9], *rows[1:]]
    for content in (text(*zip(*rows, strict=True)), text(*explained)):
        table = read(content, picks=PICKS, name_order="family-given-middle")
        assert given_to(table, Candidate("", name="Дёмина Яна"))[0].scheme == 2


def test_a_name_that_the_table_cannot_serve_is_named(read):
    table = read(by_letters("Letter", "A-H", "I-P", "Q-S"), picks=PICKS, name_order="given-middle-family")
    outcomes = given_to(table, Candidate("1", name="Zoe Sample"), Candidate("2", name="Ada O"))
    assert list(map(str, outcomes)) == [
        "The table has no row for the letter Z.",
        "Family name, letter 2: The student's name has no such letter.",
    ]


def test_a_cell_that_lists_schemes_is_asked_about(read):
    content = by_letters("Буква", "д, е, ё", "к, л", "о, п", schemes=("11, 12", "13-14", "15; 16"))
    answers = {"picks": PICKS, "name_order": "family-given-middle"}
    assert asked(read, content, **answers) == [("schemes", "")]
    people = [Candidate("", name=f"{letter}ок Олег") for letter in "ДЕЁЛО"]
    for choice, schemes in (("in-order", [11, 12, 12, 14, 15]), ("2", [12, 12, 12, 14, 16])):
        assert [
            each.scheme for each in given_to(read(content, listed_schemes=choice, **answers), *people)
        ] == schemes
    with pytest.raises(Refusal, match="one scheme for each"):
        read(content.replace("13-14", "13-15"), listed_schemes="in-order", **answers)
    with pytest.raises(Refusal, match="“к” is already in row 3"):
        read(content.replace("о, п", "о, к"), listed_schemes="1", **answers)


@pytest.mark.parametrize(
    "title", ["Расчётная схема", "Номер задачи", "Схема задачи", "Тип схемы", "Sơ đồ tính", "计算简图"]
)
def test_other_titles_of_the_scheme(read, title):
    assert [each.scheme for each in read(text(["Вариант", title, *TITLES[2:]], *ROWS)).variants] == [4, 9]
