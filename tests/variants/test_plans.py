"""The plans of ready terms, as data."""

from itertools import pairwise

import pytest

from variants.catalogue import CHAPTERS, chapter_of, problem_ids
from variants.catalogue.plans import plans

each_plan = pytest.mark.parametrize("name", plans())


@each_plan
def test_a_plan_names_only_real_problems_and_each_once(name):
    named = [id for each in plans()[name].assignments for id in each.problems]
    assert set(named) - set(problem_ids()) == set()
    assert len(named) == len(set(named))


@each_plan
def test_each_term_has_six_to_eight_assignments_that_fill_its_weeks_and_weigh_100(name):
    terms = plans()[name].terms
    assert len(terms) == 1 or len({term.title for term in terms} - {""}) == len(terms)
    for term in terms:
        listed = term.assignments
        assert 6 <= len(listed) <= 8 and all(each.problems for each in listed)
        assert sum(each.weight for each in listed) == 100
        assert listed[0].weeks[0] == 1 and all(each.weeks[0] <= each.weeks[1] for each in listed)
        assert all(later.weeks[0] == earlier.weeks[1] + 1 for earlier, later in pairwise(listed))


def test_two_terms_reach_every_chapter():
    reached = {chapter_of(id) for each in plans()["two-terms"].assignments for id in each.problems}
    assert reached == set(CHAPTERS)
