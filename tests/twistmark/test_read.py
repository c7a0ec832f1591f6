import json

import pytest
from click.testing import CliRunner

from twistmark.cli import main


def run(*arguments):
    return CliRunner().invoke(main, ["read", *arguments])


@pytest.mark.parametrize(
    ("arguments", "value"),
    [
        (["2,4 кН·м", "--unit", "N*m", "--language", "ru"], 2400),
        (["--unit", "Н·м", "2.4 kNm"], 2400),
        (["-3.6", "--unit", "kN"], -3.6),
        (["-2 hp", "--unit", "hp"], -2),
        (["-1e-3", "--unit", "rad"], -0.001),
        (["--unit", "deg", "--", "-1°30′"], -1.5),
        (["5%", "--unit", ""], 0.05),
    ],
)
def test_prints_the_value_as_json(arguments, value):
    result = run("--json", *arguments)
    assert (result.exit_code, json.loads(result.stdout)) == (0, {"value": value})


def test_prints_the_value_with_its_unit():
    assert run("850 Nm", "--unit", "kN*m").stdout == "0.85 kN·m\n"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["1,234", "--unit", "kN"], "1.234 or 1234"),
        (["85 kN", "--unit", "MPa"], "kN cannot be converted to MPa"),
        (["", "--unit", "MPa"], "no number"),
        (["5", "--unit", "furlong"], "--unit: “furlong” is not a known unit"),
        (["5", "--unit", "m", "--language", "de"], "--language"),
        (["5", "--unit", "m", "--jsn"], "--jsn"),
        (["5"], "--unit"),
    ],
)
def test_refuses_with_the_cause(arguments, cause):
    result = run(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr
