import csv
import json

import pytest
from click.testing import CliRunner

from tests.support.asking import BEAM_TABLE, EVERY_ANSWER, EVERY_KIND, OVERHANG, source_asking
from tests.support.visitors import pdf_text
from twistmark.cli import main


def run(*arguments):
    result = CliRunner().invoke(main, list(map(str, arguments)))
    assert result.exit_code == 0, result.output
    return result.stdout


@pytest.fixture
def problem(tmp_path):
    (tmp_path / "beam.toml").write_text(EVERY_KIND, encoding="utf-8")
    return tmp_path / "beam.toml"


@pytest.mark.parametrize("delimiter", ",;\t")
def test_grade_marks_every_kind(tmp_path, problem, delimiter):
    slipped = EVERY_ANSWER | {"Q_diagram": "0..4: 16 line -24; 4..6: -24", "M2_z": "8z -", "curving": "level"}
    with (tmp_path / "answers.csv").open("w", newline="", encoding="utf-8") as file:
        rows = [
            ["student", "variant", *EVERY_ANSWER],
            ["a", "1", *EVERY_ANSWER.values()],
            ["b", "1", *slipped.values()],
        ]
        csv.writer(file, delimiter=delimiter).writerows(rows)
    (tmp_path / "table.csv").write_text(BEAM_TABLE)
    files = ("--table", tmp_path / "table.csv", "--answers", tmp_path / "answers.csv", "--sheets", tmp_path)
    right, wrong = json.loads(run("grade", problem, *files, "--solutions", "--json"))["results"]
    assert (right["score"], wrong["score"]) == (1, pytest.approx(10 / 13))
    assert {
        id: (step["verdict"], *step["mistakes"])
        for id, step in wrong["steps"].items()
        if step["verdict"] != "correct"
    } == {
        "Q_diagram": ("wrong", "jump-missed"),
        "M2_z": ("unreadable",),
        "curving": ("wrong", "wrong-option"),
    }
    assert "Jump missed" in pdf_text((tmp_path / "b.pdf").read_bytes())


def test_solve_gives_each_key_as_it_may_be_typed(problem):
    answers = json.loads(run("solve", problem, "l=4", "c=2", "q=10", "F=8", "--json"))["answers"]
    assert answers["M1_z"] == "16*z - 5*z^2"
    assert (answers["M_diagram"], answers["M_section"]) == (EVERY_ANSWER["M_diagram"], 4)
    assert "16*z - 5*z^2" in run("solve", problem, "l=4", "c=2", "q=10", "F=8")


@pytest.mark.parametrize(
    "source", [EVERY_KIND, source_asking(OVERHANG, letters=["q", "F"], write=["Q", "M"])]
)
def test_check_finds_such_a_problem_sound(problem, source):
    problem.write_text(source, encoding="utf-8")
    found = json.loads(run("check", problem, "--json"))
    assert found["sound"]
    assert {each["sheet"]: each["score"] for each in found["self_test"]}["rounded"] == 1
