"""What holds for every built-in problem, whatever it is about."""

import random
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import pytest

from grader.messages import Refusal
from grader.solving import solve
from grader.topics import TopicSettings
from sheets.figures.drawing import solution_drawings, statement_drawings
from sheets.figures.scene import Label
from sheets.problem_check import check_problem
from sheets.text import as_plain
from tests.support.catalogue import drawn
from variants.catalogue import built_in_problem, problem_ids, problem_paths
from variants.problem_files.loading import load_problem
from variants.vetting import solved, vet_all
from variants.vetting.agreement import disagreements

pytestmark = pytest.mark.parametrize("id", problem_ids())


def test_the_file_loads_and_is_described(id):
    problem = load_problem(built_in_problem(id).source, f"{id}.toml")
    assert problem.id == id
    assert problem.topic
    assert problem.summary
    for variant in drawn(id):
        assert any(not figure.solution_only for figure in variant.layout.figures)


def test_it_has_a_place_in_the_course_and_a_check_of_its_key(id):
    listed = (problem_paths()[id].parent / "order.txt").read_text(encoding="utf-8").split()
    assert listed.count(id) == 1
    assert set(listed) <= set(problem_ids())
    assert (Path(__file__).parents[1] / "validation" / f"test_{id.replace('-', '_')}.py").exists()


def test_two_hundred_variants_are_sound_and_cover_the_schemes(id):
    variants = drawn(id)
    assert len({tuple(variant.givens.items()) for variant in variants}) == 200
    assert not any(vet_all(variants))
    assert {variant.scheme for variant in variants} == set(variants[0].problem.schemes or [None])


@pytest.mark.parametrize("cut_side", ["right", "left"])
def test_routes_balances_and_curves_agree_with_the_key(id, cut_side):
    for variant in drawn(id)[:40]:
        key = solve(replace(variant, signs=TopicSettings(cut_side=cut_side)))
        assert not list(map(str, disagreements(key))), variant.givens


def test_the_sign_rule_changes_nothing_but_signs(id):
    for variant in drawn(id)[:40]:
        usual = solve(variant).values
        other = solve(
            replace(variant, signs=TopicSettings(positive_sense="clockwise", cut_side="left"))
        ).values
        for step in variant.layout.asked:
            if step.kind.is_continuous:
                assert abs(other[step.id]) == pytest.approx(abs(usual[step.id]), rel=1e-9), step.id
            else:
                assert other[step.id] == usual[step.id], step.id


def test_no_labels_overlap_at_the_extremes_of_the_ranges(id):
    variants = drawn(id)
    extremes = {variant.label: variant for variant in variants[:8]}
    for given in variants[0].problem.givens:
        if having := [variant for variant in variants if given in variant.givens]:
            having.sort(key=lambda variant: variant.givens[given])
            extremes |= {variant.label: variant for variant in (having[0], having[-1])}
    for variant in extremes.values():
        for drawing in (*statement_drawings(variant), *solution_drawings(solve(variant))):
            assert drawing.scene.description
            labels = [shape for shape in drawing.scene.shapes if isinstance(shape, Label) and shape.text]
            clashes = [
                (as_plain(a.text), as_plain(b.text))
                for a, b in combinations(labels, 2)
                if a.box.overlaps(b.box)
            ]
            assert not clashes, variant.givens


def test_figures_fit_a_phone_and_stay_in_bounds_with_one_wild_given(id):
    chance, accepted = random.Random(1), 0
    for variant in drawn(id)[:20]:
        for box in (drawing.scene.bounds() for drawing in statement_drawings(variant)):
            assert box.right - box.left <= 460, variant.givens
        name = chance.choice(
            [name for name in variant.givens if name != "scheme" and variant.layout.givens[name].is_number]
        )
        wild = {**variant.givens, name: variant.givens[name] * 10.0 ** chance.choice((-6, -2, -1, 1, 2, 6))}
        try:
            key = solved(replace(variant, givens=wild))[0]
        except Refusal:
            continue
        accepted += 1
        for drawing in (*statement_drawings(key.variant), *solution_drawings(key)):
            assert max(map(abs, drawing.scene.bounds())) < 1000, wild
    assert accepted >= 5


def test_it_passes_the_checks_that_an_instructors_file_gets(id):
    findings = check_problem(built_in_problem(id))
    assert not list(map(str, findings.faults))
    scores = {trial.id: trial.score for trial in findings.trials}
    assert (scores["right"], scores["rounded"], scores["blank"]) == (1, 1, 0)
