"""An author who types as in a Russian booklet, in each of the editors."""

import pytest

from gradebook.authoring.own_problems import add_problem, open_problem
from grader.problem import SCHEME
from grader.solving import Variant, solve
from tests.support.sketches import press_on
from tests.web.test_whole_problem import ROD
from variants.catalogue import built_in_problem
from variants.problem_files.loading import load_problem
from variants.problem_files.rewriting import contents_of


def test_in_the_sketcher(instructor, course):
    presses = ("pin point-0", "roller point-3", "forces point-1", "distributed segment-2")
    page = press_on(instructor, f"/edit/new/{course.id}/sketch/beam", *presses)
    typed = {
        **{"segments-0-length": "а", "segments-1-length": "1,5а", "segments-2-length": "50 см"},
        **{"supports-0-name": "А", "forces-0-value": "qа", "distributed-0-from": "2q"},
    }
    assert instructor.press(page, "Save", typed).path == "/edit/problem/1/schemes"
    problem = open_problem(*course.as_instructor, 1)[0]
    assert problem.givens.keys() == {"a", "q"}
    key = solve(Variant(problem, "", {"a": 2, "q": 10, SCHEME: 1})).answers
    # Moments about B, 5.5 m from A: 20 kN at 3.5 m, and 20 kN/m over the last 0.5 m.
    assert key["R_A"] == pytest.approx((20 * 3.5 + 20 * 0.5 * 0.25) / 5.5)


def test_in_the_text(instructor, course):
    plain = built_in_problem("shaft-design")
    id = add_problem(*course.as_instructor, course.id, plain)
    typed = plain.source.replace('"kN*m"', '"кН·м"').replace('"MPa"', '"МПа"')
    assert typed != plain.source
    saved = instructor.press(f"/edit/problem/{id}/text", "Save", {"text": typed})
    assert saved.status == 200
    assert contents_of(open_problem(*course.as_instructor, id)[0].source) == contents_of(plain.source)


def test_a_name_near_a_known_one_can_still_be_added_as_a_given(instructor, course):
    id = add_problem(*course.as_instructor, course.id, load_problem(ROD, ""))
    page = instructor.press(f"/edit/problem/{id}", "Save", {"formula-step-sigma": "2F₁/A"})
    assert "Add it as a given" in page.text
    page = instructor.press(page, "Save", {"formula-step-A": "πd²/4 · σ/σ1"})
    fault = page.html.find(id="fault-formula-step-A").text
    assert "Did you mean sigma?" in fault
    assert "Add it as a given" in fault
