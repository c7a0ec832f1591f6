"""A problem file on the command line."""

import json
import re
from pathlib import Path

from click.testing import CliRunner

from twistmark.cli import main

EXAMPLE = Path(__file__).parents[2] / "examples" / "stepped-bar.toml"


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


def test_the_example_passes_with_its_mistakes_named():
    report = json.loads(run("check", EXAMPLE, "--json").stdout)
    scores = {trial["sheet"]: trial["score"] for trial in report["self_test"]}
    assert (report["sound"], report["faults"], report["warnings"]) == (True, [], [])
    assert [scores[id] for id in ("right", "rounded", "zero", "blank")] == [1, 1, 0, 0]
    assert (scores["end-force-forgotten"], scores["last-segment-only"]) == (7 / 8, 6 / 8)


def test_the_manuals_pieces_make_a_working_file(tmp_path):
    manual = (EXAMPLE.parents[1] / "docs" / "writing-problems.md").read_text(encoding="utf-8")
    (tmp_path / "bar.toml").write_text(
        "\n".join(re.findall(r"(?s)```toml\n(.*?)```", manual)), encoding="utf-8"
    )
    assert "A force left out" in run("check", tmp_path / "bar.toml").stdout


def test_a_fault_ends_with_status_2(tmp_path):
    path = tmp_path / "bar.toml"
    assert run("check", path).exit_code == 2
    path.write_bytes(EXAMPLE.read_bytes().replace(b"N1 + F1", b"N1 - F1"))
    result = run("check", path, "--json")
    assert (result.exit_code, json.loads(result.stdout)["sound"]) == (2, False)
    assert "steps.N2: Route 1" in result.stderr


def test_the_other_commands_take_a_file(tmp_path):
    givens = ["F1=100", "F2=40", "A1=10", "A2=4", "a=1", "b=2"]
    assert json.loads(run("solve", EXAMPLE, *givens, "--json").stdout)["answers"]["N1"] == -60
    table, answers = tmp_path / "table.csv", tmp_path / "answers.csv"
    table.write_text("variant,F1,F2,A1,A2,a,b\n1,100,40,10,4,1,2\n")
    answers.write_text(
        "student,variant,N1,N2,sigma1,sigma2,strong_enough,u1,u2\nSam,1,-60,40,-60,100,yes,-0.3,0.7\n"
    )
    assert run("variants", EXAMPLE, "--table", table, "--output", tmp_path / "keys.pdf").exit_code == 0
    assert "100" in run("grade", EXAMPLE, "--table", table, "--answers", answers).stdout
