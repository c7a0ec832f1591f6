"""A booklet's questions on the command line: each refusal names the option that answers it."""

import json
import re

import pytest

HEADER, ROW = "variant;scheme;a;b;c;M1;M2;M3;M4;theta", "1;1;1;1;1;1;2;1,5;0,4;0,02"


@pytest.mark.parametrize(
    ("table", "hint", "answer", "given"),
    [
        (
            f"{HEADER};Rs, MPa\n{ROW};45",
            "--table-column NAME=11",
            "--table-column=tau_allow=11",
            {"tau_allow": 45},
        ),
        (f"{HEADER};Rs, MPa\n{ROW};45", "--table-ignore 11", "--table-ignore=11", {"tau_allow": None}),
        (
            f"{HEADER}\n{ROW[:-4]}20",
            "--table-unit theta_allow=UNIT",
            "--table-unit=theta_allow=10^-3 rad/m",
            {"theta_allow": 0.02},
        ),
        (f"{HEADER}\n{ROW}\nTake G = 70", "--table-value G=VALUE", "--table-value=G=70", {"G": 70}),
        (f"{HEADER}\n{ROW[:-4]}#REF!", "--table-cell J2=TEXT", "--table-cell=J2=0,03", {"theta_allow": 0.03}),
        (
            f"{HEADER};G;Material\n{ROW};80;Steel 45",
            "'Steel 45:tau_allow=VALUE'",
            "--table-material=Steel 45:tau_allow=60",
            {"tau_allow": 60},
        ),
    ],
    ids=["column", "ignore", "unit", "value", "cell", "material"],
)
def test_a_refusal_names_the_option_that_answers_it(run, table, hint, answer, given):
    refused = run("variants", table=table)
    assert refused.exit_code == 2 and hint in refused.stderr
    [variant] = json.loads(run("variants", answer, table=table).stdout)["variants"]
    assert {id: variant["givens"].get(id) for id in given} == given


def test_a_note_is_dismissed_by_its_key(run):
    table = f"{HEADER}\n{ROW}\nTake k = 2 throughout"
    key = re.search(r"--table-note (\w+)", run("variants", table=table).stderr)[1]
    assert run("variants", "--table-note", key, table=table).exit_code == 0


def test_rows_of_letters_serve_a_roster_and_its_answers(run):
    table = f"{HEADER.replace('variant', 'Letter')}\nA-M{ROW[1:]}\nN-Z;1;1;1;1;2,5;2;1,5;0,4;0,02"
    assert "--table-pick NAMES=family:N" in run("variants", table=table).stderr
    options = [
        "--table-pick=scheme,a,b,c,M2,M3,M4,theta_allow=family:1",
        "--table-pick=M1=given:2",
        "--table-names=given-middle-family",
    ]
    [alone] = json.loads(run("variants", *options, "--student", "Bo Example", table=table).stdout)["variants"]
    assert (alone["variant"], alone["givens"]["M1"]) == ("EO", 2.5)
    files = {"roster": "id,name\n7,Ada Sample\n8,Bo Example\n", "answers": "student,M_R\n7,-4.9\n8,-6.4\n"}
    results = json.loads(run("grade", *options, table=table, **files).stdout)["results"]
    assert [each["variant"] for each in results] == ["SD", "EO"]
