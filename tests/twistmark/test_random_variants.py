import json

import pytest
from click.testing import CliRunner
from openpyxl import load_workbook
from pypdf import PdfReader

from tests.support.visitors import pdf_text
from twistmark.cli import main
from variants.catalogue import problem_ids


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


def test_problems_lists_the_catalogue_and_prints_a_file():
    assert (
        sorted(each["id"] for each in json.loads(run("problems", "--json").stdout)["problems"])
        == problem_ids()
    )
    assert "shaft-design" in run("problems").stdout
    assert run("problems", "shaft-design").stdout.startswith("format = 1")


def test_a_draw_without_a_seed_tells_the_one_it_took():
    first = json.loads(run("variants", "shaft-design", "--count", 3, "--json").stdout)
    again = json.loads(
        run("variants", "shaft-design", "--count", 3, "--seed", first["seed"], "--json").stdout
    )
    assert first == again
    assert [each["warnings"] for each in first["variants"]] == [[], [], []]


@pytest.mark.parametrize("id", problem_ids())
def test_a_written_workbook_reads_back_and_holds_what_solve_gives(id, tmp_path):
    drawn = run("variants", id, "--count", 8, "--seed", "x", "--output", tmp_path / "v.xlsx", "--json")
    read = run("variants", id, "--table", tmp_path / "v.xlsx", "--json")
    assert read.exit_code == 0, read.stderr
    variants = json.loads(drawn.stdout)["variants"]
    assert json.loads(read.stdout)["variants"] == variants

    pairs = [f"{name}={value}" for name, value in variants[0]["givens"].items()]
    answers = json.loads(run("solve", id, *pairs, "--json").stdout)["answers"]
    header, first, *_ = load_workbook(tmp_path / "v.xlsx")["Key"].values
    in_workbook = {title.split(",")[0]: value for title, value in zip(header, first, strict=True)}
    numbers = {name: value for name, value in answers.items() if isinstance(value, float)}
    assert {name: in_workbook[name] for name in numbers} == pytest.approx(numbers, rel=1e-5)


def test_the_key_follows_the_side_of_the_cut(tmp_path):
    run("variants", "shaft-design", "--count", 1, "--cut-side", "left", "--output", tmp_path / "v.xlsx")
    _, reaction, first_torque, *_ = list(load_workbook(tmp_path / "v.xlsx")["Key"].values)[1]
    assert first_torque == reaction


def test_the_pdf_has_the_table_and_both_keys(tmp_path):
    run("variants", "shaft-design", "--count", 60, "--seed", "x", "--output", tmp_path / "v.pdf")
    text = pdf_text((tmp_path / "v.pdf").read_bytes())
    assert text.index("Variants") < text.index("Key") < text.index("Key, rounded formulas")


def test_the_pdf_can_be_on_letter_paper(tmp_path):
    run("variants", "shaft-design", "--count", 2, "--output", tmp_path / "v.pdf", "--paper", "letter")
    assert PdfReader(tmp_path / "v.pdf").pages[0].mediabox.height == 11 * 72


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "either --table"),
        (["--count", 0], "from 1 to 10000"),
        (["--count", 3, "--table", "x.csv"], "either --table"),
        (["--count", 3, "--output", "v.txt"], ".xlsx or .pdf"),
    ],
)
def test_bad_options_are_refused(arguments, cause):
    result = run("variants", "shaft-design", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr
