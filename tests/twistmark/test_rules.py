"""Who gets which variant, on the command line."""

import json

from tests.support.booklets import DIGIT_TABLE, numbered_table


def test_a_digit_table_says_what_it_needs(run):
    refused = run("variants", table=DIGIT_TABLE)
    assert refused.exit_code == 2 and "--roster FILE or --student ID" in refused.stderr
    [given] = json.loads(run("variants", "--student", "004125", table=DIGIT_TABLE).stdout)["variants"]
    assert (given["student"], given["variant"]) == ("004125", "125")
    assert [given["givens"][id] for id in ("scheme", "a", "b", "c")] == [5, 1.6, 1.8, 1.7]


def test_a_roster_is_served_by_the_rule_and_the_unserved_are_named(run):
    files = {"table": numbered_table(3), "roster": "name,group\nAda,A\nBo,A\nCy,B\n"}
    listed = json.loads(run("variants", "--rule", "position", **files).stdout)["variants"]
    assert [(each["name"], each["variant"]) for each in listed] == [("Ada", "1"), ("Bo", "2"), ("Cy", "1")]
    refused = run("variants", "--rule", "last-digits", **files)
    assert refused.exit_code == 2 and "Ada: " in refused.stderr and "Cy: " in refused.stderr


def test_grade_finds_the_variant_from_the_id_unless_the_row_names_it(run):
    # Variant 125 has the torques 1.6, 0.8, 0.9 and 1.2 kN·m, and variant 111 ends with 1 kN·m.
    answers = "student,variant,T4\n004125,,{0}1.2\n004130,111,{0}1.2\n"
    verdicts = set()
    for sign in "+-":
        first, second = json.loads(run("grade", table=DIGIT_TABLE, answers=answers.format(sign)).stdout)[
            "results"
        ]
        assert (first["variant"], second["variant"], second["steps"]["T4"]["verdict"]) == (
            "125",
            "111",
            "wrong",
        )
        verdicts.add(first["steps"]["T4"]["verdict"])
    assert verdicts == {"correct", "wrong"}


def test_grade_finds_a_student_on_the_roster_by_name(run):
    files = {"table": numbered_table(3), "roster": "name\nAda\nBo\n"}
    graded = run("grade", "--rule", "position", answers="student,T4\nBo,1\n", **files)
    assert json.loads(graded.stdout)["results"][0]["variant"] == "2"
    assert "“Cy” is not on the roster" in run("grade", answers="student,T4\nCy,1\n", **files).stderr
