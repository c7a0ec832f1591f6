"""The form for a problem's statement, givens, steps and checks."""

import pytest

from gradebook.authoring.own_problems import add_problem, open_problem
from grader.solving import Variant, solve
from sheets.translation import translated, use_language
from tests.support.tasks import booklet
from tests.variants.problem_files.test_editing import BEAM
from variants.catalogue import built_in_problem
from variants.problem_files.loading import load_problem
from variants.problem_files.rewriting import contents_of

ROD = """\
format = 1
id = "rod"
title = "A rod"
statement = "A rod with {d} carries $F$."
distinct = ["sigma"]  # for the report

[givens]
# From the booklet, page 4.
F = { unit = "kN", range = { from = 10, to = 30, step = 1 } }
d = { unit = "mm", choices = [16, 20, 24] }  # stock sizes

# The area first.
[steps.A]
label = "Area"
unit = "mm^2"
formula = "pi * d^2 / 4"
sign_group = "kept"

[steps.sigma]
label = "Stress"
unit = "MPa"
formula = "F / A"  # tension
mistakes.halved = "sigma / 2"

[mistakes.halved]
title = "Halved"
hint = "Nothing halves it."
"""
COMMENTS = (
    "# for the report",
    "# From the booklet, page 4.",
    "# stock sizes",
    "# The area first.",
    "# tension",
)
SCHEMES = "\n[schemes.1]\n[schemes.2]\n[schemes.3]\n"


class Editor:
    def __init__(self, course, instructor, source):
        self.course, self.instructor = course, instructor
        self.own = add_problem(*course.as_instructor, course.id, load_problem(source, ""))
        self.page = instructor.get(f"/edit/problem/{self.own}")

    def act(self, action, typed=None):
        self.page = self.instructor.press(self.page, "Save", {**(typed or {}), "action": action})
        return self

    @property
    def faults(self):
        found = self.page.html.select("[id^=fault-]:has(p)")
        return {each["id"].removeprefix("fault-"): " ".join(each.text.split()) for each in found}

    def value(self, step):
        return " ".join(self.page.html.find(id=f"value-step-{step}").text.split())

    @property
    def problem(self):
        return open_problem(*self.course.as_instructor, self.own)[0]

    def saved(self, typed=None):
        assert "Saved." in self.act("save", typed).page.notices, self.page.notices
        return contents_of(self.problem.source)


@pytest.fixture
def editor(course, instructor):
    return lambda source=ROD: Editor(course, instructor, source)


def test_all_faults_stand_beside_their_fields_at_once_and_nothing_is_stored(editor):
    typed = {
        "title": "",
        "statement-0": "With {x}.",
        "step-F": "",
        "formula-step-A": "d",
        "label-step-sigma": "",
        "wrong-step-sigma-mistake-halved": "sigma / k",
        "least-step-sigma": "9",
        "greatest-step-sigma": "1",
    }
    rod = editor().act("check", typed)
    assert rod.page.status == 200
    assert rod.faults.keys() == typed.keys() - {"greatest-step-sigma"}
    assert rod.faults["label-step-sigma"] == "Fill this in."
    assert "dimensions do not match" in rod.faults["formula-step-A"]
    assert "Add it as a given" in rod.faults["wrong-step-sigma-mistake-halved"]
    faults = rod.faults
    assert (rod.act("save").page.status, rod.faults, rod.problem.source) == (422, faults, ROD)


def test_sound_steps_show_their_values_and_those_behind_a_fault_none(editor):
    rod = editor()
    assert rod.value("sigma") == "In the sample: 63.66 MPa (F = 20 kN, A = 314.2 mm²)"
    rod.act("check", {"formula-step-sigma": "F /"})
    assert (rod.value("A"), rod.value("sigma")) == ("In the sample: 314.2 mm² (d = 20 mm)", "")
    rod.act("check", {"formula-step-sigma": "F / A", "unit-d": "furlong"})
    assert (list(rod.faults), rod.value("A"), rod.value("sigma")) == (["unit-d"], "", "")


def test_a_route_that_disagrees_is_told_beside_it(editor):
    rod = editor().act("check", {"routes-step-sigma": "2 * F / A"})
    assert "gives 127.3" in rod.faults["routes-step-sigma"]
    assert (rod.act("save").page.status, list(rod.faults)) == (422, ["routes-step-sigma"])


def test_a_unit_and_the_formulas_that_read_it_change_in_one_save(editor):
    rod = editor()
    assert list(rod.act("check", {"unit-F": "kN/m"}).faults) == ["formula-step-sigma"]
    rod.saved({"formula-step-sigma": "F * d / A"})
    assert solve(Variant(rod.problem, "", {"F": 10, "d": 20})).answers["sigma"] == pytest.approx(
        0.63662, 1e-4
    )


def test_renames_follow_everywhere_and_lose_no_comment_or_hidden_key(editor):
    rod = editor()
    saved = rod.saved({"name-d": "F", "name-F": "P", "name-step-sigma": "s", "routes-step-sigma": "P / A"})
    assert saved["statement"] == "A rod with {F} carries $P$."
    assert (saved["distinct"], saved["steps"]["A"]["sign_group"]) == (["s"], "kept")
    assert [step["formula"] for step in saved["steps"].values()] == ["pi * F^2 / 4", "P / A"]
    assert saved["steps"]["s"]["mistakes"] == {"halved": "s / 2"}
    assert all(rod.problem.source.count(each) == 1 for each in COMMENTS)


def test_a_name_that_is_taken_is_refused_beside_it(editor):
    assert editor().act("check", {"name-d": "A"}).faults == {"name-d": "The name “A” is defined twice."}


def test_steps_are_added_moved_and_removed(editor):
    rod = editor().act("add step-")
    step = {"name-step-+1": "r", "label-step-+1": "Radius", "unit-step-+1": "mm", "formula-step-+1": "d / 2"}
    rod.act("up step-+1", step).act("up step-+1").act("remove step-A")
    assert "“A” is not defined" in rod.faults["formula-step-sigma"]
    assert list(rod.act("restore step-A").saved()["steps"]) == ["r", "A", "sigma"]
    saved = rod.act("remove step-sigma").saved()
    assert (list(saved["steps"]), saved["distinct"], "mistakes" in saved) == (["r", "A"], [], False)
    assert all(each in rod.problem.source for each in COMMENTS)


def test_a_step_takes_a_built_in_mistake_and_a_check_drops_variants(editor):
    rod = editor().act("add step-A-mistake-").act("add check-")
    saved = rod.saved(
        {
            "which-step-A-mistake-+1": "radius-for-diameter",
            "wrong-step-A-mistake-+1": "pi * d^2",
            "holds-check-+2": "d < '22 mm'",
            "message-check-+2": "Too thick.",
        }
    )
    assert saved["steps"]["A"]["mistakes"] == {"radius-for-diameter": "pi * d^2"}
    assert list(saved["checks"].values()) == [{"holds": "d < '22 mm'", "message": "Too thick."}]


def test_a_concept_question_needs_its_right_option_and_its_reasons(editor):
    rod = editor().act("question")
    first, second = "step-+1-option-+2", "step-+1-option-+3"
    rod.act("check", {"label-step-+1": "Why?", f"text-{first}": "So", f"text-{second}": "Thus"})
    assert rod.faults.keys() == {"options-step-+1", f"reason-{first}", f"reason-{second}"}
    question = rod.saved({f"right-{second}": "y", f"reason-{first}": "Not so."})["steps"]["question1"]
    assert (question["right"], question["reasons"]) == (["option-2"], {"option-1": "Not so."})


def test_a_formula_by_scheme_brings_its_given_only_to_those_schemes(editor):
    rod = editor(ROD + SCHEMES).act("add step-A-case-")
    rod.act("check", {"schemes-step-A-case-+1": "2–3", "formula-step-A-case-+1": "d * t"})
    assert "scheme 2: “t” is not defined" in rod.faults["formula-step-A-case-+1"]
    saved = rod.act("define t").saved({"unit-+2": "mm", "default-+2": "10"})
    assert saved["givens"]["t"]["schemes"] == [2, 3]
    areas = [solve(Variant(rod.problem, "", {"scheme": n, "F": 10, "d": 20})).answers["A"] for n in (1, 2, 3)]
    assert areas == pytest.approx([314.159, 200, 200], 1e-5)
    assert rod.saved({"schemes-step-A-case-2": "3"})["givens"]["t"]["schemes"] == [3]


def test_a_stale_form_keeps_its_new_rows_and_the_other_tabs_change(editor, instructor):
    rod = editor().act("add")
    instructor.press(rod.page.path, "Save", {"label-step-A": "Section area"})
    assert rod.act("save", {"name-+1": "l", "unit-+1": "m", "default-+1": "2"}).page.status == 409
    saved = rod.saved()
    assert (saved["givens"]["l"], saved["steps"]["A"]["label"]) == (
        {"unit": "m", "default": 2},
        "Section area",
    )


def test_a_structures_steps_are_named_but_not_listed(editor):
    page = editor(built_in_problem("stepped-shaft").source).page.html
    assert "tau_max" in page.find(id="fold-names").text
    assert page.find(id="formula-step-gamma_max") and not page.find(id="formula-step-tau_max")


def test_a_blank_problem_has_no_faults_until_it_is_sent(course, instructor):
    page = instructor.get(f"/edit/new/{course.id}")
    assert not page.html.select(".beside")
    refused = instructor.press(page, "Save", {"name-+1": "a"})
    assert refused.status == 422
    assert {each["id"] for each in refused.html.select("[aria-invalid]")} >= {"title", "statement-0"}


def test_a_row_that_is_put_back_has_its_ticks_and_what_was_typed(editor):
    bank = editor(built_in_problem("torsion-concepts").source)
    bank.act("remove step-double_twist", {"points-step-double_twist": "2"}).act("check")
    bank.act("check", {"kind-step-thicker_shaft": "number"})
    saved = bank.act("restore step-double_twist", {"kind-step-thicker_shaft": "single_choice"}).saved()
    steps = contents_of(built_in_problem("torsion-concepts").source)["steps"]
    assert saved["steps"] == steps | {"double_twist": steps["double_twist"] | {"points": 2}}


def test_a_name_in_other_letters_is_printed_as_it_was_typed(editor):
    saved = editor().saved({"name-step-sigma": "σ_т", "name-d": "δ"})
    assert [each.get("symbol") for each in (*saved["givens"].values(), *saved["steps"].values())] == [
        *[None] * 3,
        "σ_т",
    ]


def test_a_renamed_given_keeps_a_built_in_statement_in_every_language(editor):
    shaft = editor(built_in_problem("column-design").source)
    shaft.saved({"name-overstress": "over"})
    with use_language("ru"):
        before, after = (
            translated(x.layout(1).statement) for x in (built_in_problem("column-design"), shaft.problem)
        )
    assert "{overstress.value}" in before and "стойка" in before
    assert after == before.replace("{overstress.value}", "{over.value}")


def test_a_file_without_a_title_or_a_statement_can_be_given_them(editor):
    beam = editor(BEAM)
    beam.saved()
    assert beam.problem.source == BEAM
    beam.saved({"title": "Week 7", "statement-0": "Find it all."})
    changed = beam.problem
    assert (changed.id, changed.title, changed.layout(2).statement) == ("beam", "Week 7", "Find it all.")


def test_a_ticked_task_outlives_an_edit_of_its_given_and_can_still_be_unticked(editor, instructor):
    beam = editor(booklet("beam").source)
    asked = f"{beam.page.path}/asked"
    instructor.press(asked, "Save", {"strength": "round"})
    beam.page = instructor.get(beam.page.path)
    values = dict.fromkeys(
        ("from-sigma_allow", "to-sigma_allow", "step-sigma_allow", "choices-sigma_allow"), ""
    )
    saved = beam.saved(values | {"default-sigma_allow": "150"})
    assert (saved["givens"]["sigma_allow"]["default"], "d_min" in saved["steps"]) == (150, True)
    instructor.press(asked, "Save", {"strength": ""})
    assert "d_min" not in beam.problem.asked_ids
