"""Who gets which variant. The expected rows are counted by hand."""

import random
from collections import Counter

import pytest

from grader.messages import Message, Refusal
from grader.topics import TopicSettings
from tests.support.booklets import DIGIT_TABLE, numbered_table
from variants.assigning.rules import Candidate, Method, Rule, allot
from variants.catalogue import built_in_problem
from variants.importing.corrections import Corrections
from variants.importing.variant_table import read_variant_table


def stock(content, problem="shaft-design", apart=False, **corrections):
    reading = (built_in_problem(problem), TopicSettings(), Corrections(**corrections))
    return read_variant_table(content.encode(), "table", *reading, schemes_apart=apart).stock


def labels(table, rule, candidates, taken=(), **method):
    outcomes = allot(table, Method(rule, **method), candidates, taken)
    return [str(each) if isinstance(each, Message) else each.label for each in outcomes]


def test_a_position_wraps_and_goes_by_the_rows_number():
    header, *rows = numbered_table(26).splitlines()
    table = stock("\n".join([header, *reversed(rows)]))
    assert labels(table, Rule.POSITION, [Candidate("", n) for n in (7, 26, 27, 53)]) == ["7", "26", "1", "1"]


def test_the_last_digits_wrap_and_zeros_count_as_the_highest():
    table = stock(numbered_table(26))
    ids = [Candidate(code) for code in ("004127", "1199", "2100", "ME-5", "２１０７")]
    assert labels(table, Rule.LAST_DIGITS, ids) == ["1", "21", "22", "5", "7"]
    assert labels(table, Rule.LAST_DIGITS, ids, digits=1) == ["7", "9", "10", "5", "7"]


@pytest.mark.parametrize(
    ("code", "cause"), [("", "has none"), ("a12@example.org", "has none"), ("ada", "no digits")]
)
def test_an_id_rule_does_not_serve_a_student_without_digits(code, cause):
    assert cause in labels(stock(numbered_table(3)), Rule.LAST_DIGITS, [Candidate(code)])[0]


@pytest.mark.parametrize(
    "letters",
    [";е;г;д;е;г;д;е;д;г", "Буква;Е;Г;Д;E;Г;Д;e;Д;Г", ";f;d;e;f;d;e;f;e;d"],
    ids=["Cyrillic", "titled, with look-alikes", "Latin"],
)
def test_each_column_takes_the_row_of_its_own_digit(letters):
    table = stock("\n".join([*DIGIT_TABLE.splitlines()[:-1], letters]))
    first, second, short = allot(table, Method(Rule.DIGIT_COLUMNS), map_ids("004125", "21-130", "25"))
    assert (first.label, second.label) == ("125", "130")
    expected = {"scheme": 5, "a": 1.6, "b": 1.8, "c": 1.7, "M1": 1.6, "M2": 0.8, "M3": 0.9, "M4": 1.2}
    assert first.givens == pytest.approx(expected | {"theta_allow": 0.032})
    assert (second.scheme, second.givens["c"]) == (10, 1.1)
    assert "too short" in str(short)


def map_ids(*codes):
    return [Candidate(code) for code in codes]


def test_three_letters_get_a_question():
    content = DIGIT_TABLE.replace(";е;г;д;е;г;д;е;д;г", ";в;а;б;в;а;б;в;б;а")
    with pytest.raises(Refusal, match="how many of the id's last digits"):
        stock(content)
    assert labels(stock(content, letter_count=3), Rule.DIGIT_COLUMNS, map_ids("004125")) == ["125"]
    assert labels(stock(content, letter_count=6), Rule.DIGIT_COLUMNS, map_ids("004125")) == ["004"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (";е;г;д;е;г;д;е;д;г", ";е;г;;е;г;д;е;д;г", "row 12, column b, м: Write this column's letter"),
        (";е;г;д;е;г;д;е;д;г", "", "add a last row"),
        ("\n9;9;", "\n19;9;", "named by a digit"),
        ("\n9;9;", "\n10;9;", "already in row 10"),
    ],
)
def test_a_faulty_digit_table_is_never_read_by_rows(old, new, cause):
    with pytest.raises(Refusal, match=cause):
        stock(DIGIT_TABLE.replace(old, new))


def test_a_combination_that_cannot_be_solved_serves_nobody():
    rows = "".join(f"{digit};{digit % 9 + 1};1;1;1;1;1;1;1;0,02\n" for digit in range(1, 10))
    content = (
        DIGIT_TABLE.splitlines()[0] + f"\n{rows}0;1;1;1;1;9000;1;1;1;0,02\n" + DIGIT_TABLE.splitlines()[-1]
    )
    served, unserved = labels(stock(content), Rule.DIGIT_COLUMNS, map_ids("125", "025"))
    assert served == "125"
    assert unserved.startswith("Variant 025: The variant cannot be solved")


def test_a_code_names_the_row_and_the_scheme():
    table = stock(numbered_table(5, with_schemes=False), apart=True)
    named = [Candidate("", named=code) for code in ("3B", "3 b", "3Б", "3-2", "3В", "3", "9A")]
    *same, look_alike, bare, absent = allot(table, Method(Rule.NAMED), named)
    assert {(each.label, each.scheme, each.givens["a"]) for each in same} == {("3B", 2, 1.03)}
    assert "no variant" in str(look_alike) and "names no scheme" in str(bare) and "no variant" in str(absent)
    assert labels(table, Rule.APART_BY_ID, map_ids("4132", "4100")) == ["3B", "5J"]


@pytest.mark.parametrize(("rule", "count"), [(Rule.IN_TURN, 6), (Rule.SHUFFLED, 6), (Rule.APART, 40)])
def test_nobody_shares_while_variants_last_however_they_arrive(rule, count):
    table, chance, taken = stock(numbered_table(6)), random.Random(5), []
    while len(taken) < count:
        arriving = min(chance.randint(1, 4), count - len(taken))
        taken += labels(table, rule, [Candidate("")] * arriving, taken, seed="x")
    assert max(Counter(taken).values()) == 1


def test_a_shuffle_is_repeatable_and_a_pick_by_hand_is_not_dealt_again():
    table, everyone = stock(numbered_table(20)), [Candidate("")] * 20
    first, again, other = (labels(table, Rule.SHUFFLED, everyone, seed=seed) for seed in "aab")
    assert first == again != other
    assert labels(table, Rule.IN_TURN, [Candidate(""), Candidate("", by_hand="01")]) == ["2", "1"]


@pytest.mark.parametrize("title", ["Модуль сдвига, МПа", "Mô đun trượt (MPa)", "切变模量/MPa"])
def test_a_given_with_a_default_is_known_by_its_name_in_each_language(title):
    header, row = numbered_table(1).splitlines()
    assert stock(f'{header},"{title}"\n{row},70000').rows[0].givens["G"] == pytest.approx(70)
