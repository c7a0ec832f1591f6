"""Four variants solved by hand under both conventions, through the command line."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from twistmark.cli import main

CASES = json.loads(Path(__file__).with_name("shaft_design_cases.json").read_text(encoding="utf-8"))
pytestmark = [
    pytest.mark.parametrize("case", CASES, ids=[case["name"] for case in CASES]),
    pytest.mark.parametrize("convention", ["exact", "rounded"]),
]


def run(*arguments):
    result = CliRunner().invoke(main, [*map(str, arguments), "--json"])
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def test_solve_gives_the_key(case, convention):
    pairs = [f"{name}={value}" for name, value in case["givens"].items()]
    solved = run("solve", "shaft-design", *pairs, "--convention", convention)
    assert solved["answers"] == pytest.approx(case[convention], rel=1e-5)
    assert (solved["units"]["T1"], solved["units"]["theta"]) == ("kN*m", "rad/m")


def test_grade_finds_every_answer_correct(case, convention, tmp_path):
    for name, row in (("table", case["givens"]), ("answers", {"student": "004125", **case[convention]})):
        lines = [["variant", *row], [1, *row.values()]]
        (tmp_path / f"{name}.csv").write_text("\n".join(",".join(map(str, line)) for line in lines))
    files = ("--table", tmp_path / "table.csv", "--answers", tmp_path / "answers.csv")
    [result] = run("grade", "shaft-design", *files)["results"]
    assert result["score"] == 1
    assert {step["verdict"] for step in result["steps"].values()} == {"correct"}
