"""Every built-in statement follows the steps that are asked, in every language."""

import re

import pytest

from sheets.statement import statement_of, wording_warnings
from sheets.text import as_plain
from sheets.translation import LANGUAGE_NAMES, translated, use_language
from variants.catalogue import built_in_problem, problem_ids
from variants.problem_files.editing import with_points
from variants.problem_files.loading import trusted_problem
from variants.sampling import sample_variant

ASKING = re.compile(r"\b(find|choose|draw|check|compare)\b", re.IGNORECASE)


def worded(problem, scheme):
    return " ".join(map(as_plain, statement_of(sample_variant(problem, scheme)).paragraphs))


@pytest.mark.parametrize("id", problem_ids())
def test_its_questions_are_marked_in_every_language(id):
    for layout in built_in_problem(id).layouts:
        assert layout.questions and not layout.left_out
        rest = layout.statement
        for question in layout.questions:
            rest = rest.replace(question, "")
        assert not ASKING.search(rest + layout.conditions)
        for language in LANGUAGE_NAMES:
            with use_language(language):
                assert all(translated(each) in translated(layout.statement) for each in layout.questions)


def test_a_definition_that_marks_no_questions_keeps_its_words():
    source = re.sub(r'questions = \[.*?"""\]\n', "", built_in_problem("shaft-design").source, flags=re.DOTALL)
    problem = trusted_problem(with_points(source, {"phi4": 0}))
    with use_language("en"):
        assert worded(problem, 1) == worded(built_in_problem("shaft-design"), 1) + " Not asked this time: φ4"
        assert "may still ask for phi4" in str(wording_warnings(problem)[0])
