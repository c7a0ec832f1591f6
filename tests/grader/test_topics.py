import re
from pathlib import Path

import pytest

import sheets.figures.drawing  # noqa: F401  it finds every renderer
from grader.formulas.functions import FUNCTIONS
from grader.mistakes import GENERAL_MISTAKES
from grader.topics import COMMON_MISTAKES, ROUNDINGS, SIGN_RULES, TOPICS, TopicSettings
from sheets.figures.settings import SIGN_FIGURES

ROOT = Path(__file__).parents[2]
TORSION = re.compile(
    r"torsion|torque|shaft|twist(?!mark)|clockwise|polar|cut.?(side|sign)|positive.?sense", re.IGNORECASE
)


@pytest.mark.parametrize(
    "place", ["grader/marking", "grader/formulas", "grader/*.py", "gradebook", "worker", "web"]
)
def test_the_core_and_the_service_name_no_torsion(place):
    paths = ROOT.glob(place if "*" in place else f"{place}/**/*")
    # Migrations must name the columns that earlier releases had.
    files = [x for x in paths if x.suffix in (".py", ".html", ".js", ".css") and "migrations" not in x.parts]
    assert files
    assert not [
        f"{file.relative_to(ROOT)}: {line.strip()}"
        for file in files
        for line in file.read_text(encoding="utf-8").splitlines()
        if TORSION.search(line)
    ]


def test_no_topic_takes_a_name_that_is_taken():
    settings = {id(x): x for rule in SIGN_RULES.values() for x in rule.settings}.values()
    for names in (
        [name for topic in TOPICS for name in topic.functions],
        [id for topic in TOPICS for id in topic.roundings],
        [*GENERAL_MISTAKES, *(id for topic in TOPICS for id in topic.mistakes)],
        [id for topic in TOPICS for id in topic.sign_rules],
        [setting.name for setting in settings],
        [setting.variable for setting in settings if setting.variable],
    ):
        assert len(set(names)) == len(names)


def test_all_that_topics_refer_to_is_declared():
    assert {function.shortcut for function in FUNCTIONS.values()} == {None, *ROUNDINGS}
    assert {id for function in FUNCTIONS.values() for id in function.mistakes} <= COMMON_MISTAKES.keys()
    assert {rule.figure for rule in SIGN_RULES.values()} <= {"", *SIGN_FIGURES}


def test_settings_stored_before_a_topic_came_or_after_it_went_are_read():
    stored = TopicSettings(cut_side="left", no_longer_known="yes")
    assert (stored["cut_side"], stored["positive_sense"]) == ("left", "counterclockwise")
    assert {stored} == {TopicSettings(cut_side="left")} != {TopicSettings()}
