"""An instructor writes a problem of their own in the forms, with no file text."""

from playwright.sync_api import expect

from gradebook.authoring.own_problems import open_problem
from grader.marking import mark
from grader.reading.answers import read_sheet
from tests.e2e.test_accessibility import faults_on, with_axe
from tests.support.browsing import PHONE
from tests.support.courses import PASSWORD
from tests.support.formula_problem import HINT, build_formula_problem, right_answers
from tests.support.screens import press, serving
from variants.sampling import draw_variants


def test_a_problem_is_built_from_the_blank_form(app, course, new_page):
    with serving(with_axe(app)) as address:
        page = new_page(base_url=address, viewport=PHONE)
        page.goto("/sign-in")
        page.fill("#login", course.instructor.login)
        page.fill("#password", PASSWORD)
        press(page, "main .primary")
        page.goto(f"/edit/new/{course.id}")
        build_formula_problem(page)
        own = int(page.url.rpartition("/")[2])

        page.locator("#fold-step-sigma_in > summary").click()
        page.fill("#formula-step-sigma_in", "p·a")
        expect(page.locator("#fault-formula-step-sigma_in")).to_contain_text("dimensions do not match")
        assert not list(faults_on(page, []))
        page.fill("#formula-step-sigma_in", "2p")
        expect(page.locator("#value-step-sigma_in")).to_contain_text("MPa (p = ")
        expect(page.locator("#state")).to_have_text("")

    problem, _ = open_problem(*course.as_instructor, own)
    assert problem.id == "a-thick-walled-cylinder"
    for variant in draw_variants(problem, 5, "seed"):
        right, (a, b, p) = right_answers(variant.givens), map(variant.givens.get, "abp")
        assert mark(variant, read_sheet(variant.layout, right, "en")).points == 5
        thin = mark(variant, read_sheet(variant.layout, {"sigma_in": f"{p * a / (b - a):.4g}"}, "en"))
        assert [str(problem.mistakes[id].hint) for id in thin.steps["sigma_in"].mistakes] == [HINT]
