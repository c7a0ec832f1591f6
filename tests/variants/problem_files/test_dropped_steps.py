"""A step that is dropped takes its givens, and its sentence of the statement, with it."""

import re

import pytest

from grader.messages import Refusal
from grader.solving import Variant, solve
from grader.topics import TopicSettings
from sheets.figures.drawing import strictly
from sheets.solution import worked_solution
from sheets.statement import statement_of
from sheets.text import as_plain
from sheets.translation import use_language
from variants.catalogue import built_in_problem, problem_ids
from variants.givens import read_assignments
from variants.importing.variant_table import read_variant_table
from variants.problem_files.editing import askable_steps, with_points
from variants.problem_files.loading import load_problem, trusted_problem
from variants.sampling import sample_variant
from variants.simulated_students import SimulatedStudent
from variants.vetting.self_test import marked

BAR = """
format = 1
id = "bar"
title = "A bar"
statement = "A bar of area $A$ carries {F}. It is {l.value} long. Its modulus is $E$. Find the stress and the elongation."
questions = ["Find the stress and the elongation."]

[givens]
F = { unit = "kN", range = { from = 10, to = 90, step = 1 } }
A = { unit = "cm^2", default = 4 }
l = { unit = "m" }
E = { unit = "GPa", default = 200 }

[steps]
sigma = { label = "Stress", unit = "MPa", formula = "F / A" }
strain = { heading = "Elongation", points = 0, formula = "sigma / E" }
dl = { label = "Elongation", unit = "mm", formula = "strain * l" }
"""


def told(variant):
    statement = statement_of(variant)
    return " ".join(map(as_plain, (*statement.paragraphs, *statement.data))).replace("\u00a0", " ")


def test_a_dropped_step_takes_its_givens_and_their_sentences():
    problem = load_problem(with_points(BAR, {"dl": 0}), "bar")
    variant = Variant(problem, "1", read_assignments(problem, ["F=20"]))
    assert told(variant) == "A bar of area A carries F = 20 kN. Find: σ. F = 20 kN; A = 4 cm²"
    assert solve(variant).answers == {"sigma": 50}
    assert [len(steps) for _, steps in worked_solution(solve(variant)).sections] == [1]


@pytest.mark.parametrize("table", [b"variant,F\n1,20\n", b"variant,F,l\n1,20,3\n"])
def test_a_table_may_have_a_dropped_givens_column_or_not(table):
    problem = load_problem(with_points(BAR, {"dl": 0}), "bar")
    (variant,) = read_variant_table(table, "t.csv", problem, TopicSettings()).stock.rows
    assert variant.layout.unstated == {"l", "E"}


def test_a_step_that_never_had_points_keeps_a_given_that_the_variant_has():
    problem = load_problem(BAR.replace('unit = "mm",', 'unit = "mm", points = 0,'), "bar")
    assert "It is 3 m long" in told(Variant(problem, "1", {"F": 20, "l": 3}))
    lacking = Variant(problem, "1", read_assignments(problem, ["F=20"]))
    assert "It is" not in told(lacking)
    assert "dl" not in lacking.layout.steps


def test_a_step_that_is_asked_again_wants_its_givens_again():
    problem = load_problem(with_points(with_points(BAR, {"dl": 0}), {"dl": 1}), "bar")
    with pytest.raises(Refusal, match="missing: l"):
        read_assignments(problem, ["F=20"])


def test_a_shafts_lengths_go_with_its_rotations_and_its_figure_shows_only_their_symbols():
    source = with_points(built_in_problem("shaft-design").source, {f"phi{n}": 0 for n in range(1, 5)})
    problem = load_problem(source, "shaft")
    pairs = ["scheme=4", "M1=2", "M2=2", "M3=1", "M4=4", "theta_allow=0.03"]
    variant = Variant(problem, "1", read_assignments(problem, pairs))
    assert solve(variant).answers["d"] == 70
    assert variant.layout.unstated == {"a", "b", "c"}
    assert not re.search(r"\d\sm\b", statement_of(variant).drawings[0].scene.description)


@pytest.mark.parametrize("id", problem_ids())
def test_any_built_in_problem_can_be_cut_down_to_its_first_steps(id):
    whole = built_in_problem(id)
    steps = [step.id for step in sample_variant(whole).layout.asked]
    firsts = {layout.asked[0].id for layout in whole.layouts}
    for kept in (steps[:1], steps[: len(steps) // 2]):
        points = {step.id: 0 for step in askable_steps(whole) if step.id not in {*kept, *firsts}}
        problem = trusted_problem(with_points(whole.source, points))
        variant = Variant(problem, "1", sample_variant(whole).givens)
        assert marked(variant, SimulatedStudent().sheet(variant)).score == 1
        for language in ("en", "zh"):
            with use_language(language), strictly():
                assert statement_of(variant).paragraphs
                assert worked_solution(solve(variant)).sections
