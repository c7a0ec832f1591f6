from datetime import UTC, datetime
from functools import cache

import pytest
from babel.messages.catalog import Message

from grader.reading.numbers import LANGUAGES, read_number
from grader.units import SYMBOLS, parse_unit
from sheets.symbols import textbook_symbol
from sheets.text import unit_text
from sheets.translation import LANGUAGE_NAMES, format_number, format_time, use_language
from tools.messages import all_texts, stored
from tools.translation_checks import faults_in
from variants.catalogue import built_in_problem, problem_ids

each_language = pytest.mark.parametrize("language", [each for each in LANGUAGES if each != "en"])
texts = cache(all_texts)


def test_every_language_that_is_read_can_be_chosen():
    assert tuple(LANGUAGE_NAMES) == LANGUAGES


@each_language
@pytest.mark.parametrize("name", ["interface", "problems"])
def test_every_text_is_translated_with_its_placeholders(language, name):
    catalogue = stored(language, name)
    wanted = {(message.context, message.id) for message in texts()[name] if message.id}
    assert {(message.context, message.id) for message in catalogue if message.id} == wanted, (
        "run: make messages"
    )
    faults = {message.id: faults_in(message, catalogue.num_plurals) for message in catalogue if message.id}
    assert not {id: found for id, found in faults.items() if found}


@pytest.mark.parametrize(
    "translation", ["", "Строка", "Строка {number}", "Строка {row} {", "Строка $x$ {row}"]
)
def test_the_check_notices_a_faulty_translation(translation):
    assert not faults_in(Message("Row {row}", "Строка {row}", [("web/app.py", 0)]), 3)
    assert faults_in(Message("Row {row}", translation, [("web/app.py", 0)]), 3)


@each_language
def test_an_answer_copied_as_it_is_printed_reads_back(language):
    units = {step.unit for id in problem_ids() for step in built_in_problem(id).asked_steps.values()}
    units |= set(
        map(parse_unit, [*SYMBOLS, "kgf/cm^2", "tf*m", "tf/m", "t/m^3", "g/cm^3", "rev/min", "km/h"])
    )
    with use_language(language):
        for unit in units:
            assert read_number(f"{format_number(-12.5)} {unit_text(unit)}", unit, language) == pytest.approx(
                -12.5
            )


@pytest.mark.parametrize(
    ("language", "symbols"),
    [
        ("en", ["T_{1}", "T_{max}", "J", "W"]),
        ("ru", ["M_{z1}", "M_{z,max}", "J_{ρ}", "W_{ρ}"]),
        ("vi", ["M_{z1}", "M_{z,max}", "J_{p}", "W_{p}"]),
        ("zh", ["T_{1}", "T_{max}", "I_{p}", "W_{p}"]),
    ],
)
def test_symbols_are_the_textbooks(language, symbols):
    steps = built_in_problem("shaft-design").layouts[0].steps
    with use_language(language):
        assert [textbook_symbol(steps[id]) for id in ("T1", "T_max", "J", "W")] == symbols


@pytest.mark.parametrize(("language", "rigidity"), [("en", "GJ"), ("zh", "GI_p")])
def test_rigidity_has_the_textbooks_polar_moment(language, rigidity):
    with use_language(language):
        assert textbook_symbol(built_in_problem("composite-shaft").layouts[0].steps["GJ"]) == rigidity


@pytest.mark.parametrize(
    ("problem", "written", "printed"),
    [
        ("closed-thin-wall", "[T]", "[M_z]"),
        ("shoulder-fillet", "[T]_2", "[M_z]_2"),
        ("distributed-torque", "T(z)", "M_z(z)"),
        ("composite-shaft", "J_t", "J_{p,t}"),
        ("rectangular-bar", "J_{t}", "J_{xo}"),
    ],
)
def test_a_symbol_keeps_its_brackets_its_argument_and_its_part(problem, written, printed):
    quantities = built_in_problem(problem).layouts[0].quantities.values()
    with use_language("vi"):
        assert {textbook_symbol(each) for each in quantities if each.symbol == written} == {printed}


@pytest.mark.parametrize(("language", "day"), [("en", "Mar 5, 2030"), ("vi", "05/03/2030")])
def test_a_date_is_written_as_its_readers_write_it(language, day):
    with use_language(language):
        assert format_time(datetime(2030, 3, 5, 9, 7, tzinfo=UTC), "UTC", False) == f"{day}, 09:07 (UTC)"


def test_a_unit_that_no_built_in_problem_has_is_translated_too():
    with use_language("ru"):
        assert [unit_text(parse_unit(each)) for each in ("kgf/cm^2", "kPa", "MN*m")] == [
            "кгс/см²",
            "кПа",
            "МН·м",
        ]
