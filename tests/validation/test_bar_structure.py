"""`[bar]` against a finite-element program, published answers and closed forms."""

import pytest

from grader.messages import Refusal
from grader.solving import Variant, solve
from sheets.figures.drawing import solution_drawings, statement_drawings, strictly
from sheets.figures.scene import Label
from sheets.solution import worked_solution
from sheets.text import as_plain
from tests.support.structures import require_dimensions
from tests.validation.random_bars import posed_bar, random_bars, require_agreement
from variants.problem_files.loading import load_problem
from variants.vetting import solved
from variants.vetting.agreement import disagreements

STEEL = {"length": 1, "area": 1e-3, "E": 2e11}


def test_random_bars_agree_with_finite_elements():
    for model, variant in random_bars():
        require_agreement(solve(variant).values, model)


def test_the_random_bars_are_of_every_sort():
    keys = [solve(variant).values for _, variant in random_bars()]
    gaps = [key["R_right"] for key in keys if "free_elongation" in key]
    assert min(gaps.count(0), len(gaps) - gaps.count(0)) >= 10
    for telling in ("bar_by_heating", "bar_check", "N2_ext", "N6_start"):
        assert sum(telling in key for key in keys) >= 3, telling
    assert any(key["sigma_max"] == abs(key.get("sigma2_ext", -1)) for key in keys)


def test_every_route_balance_and_curve_agrees_and_has_its_dimension():
    for model, variant in random_bars():
        assert not list(map(str, disagreements(solve(variant)))), model
        require_dimensions(variant.layout)


def test_random_bars_are_drawn_and_worked_with_no_labels_overlapping():
    for model, variant in random_bars()[:20]:
        with strictly():
            scene = statement_drawings(variant)[0].scene
            assert worked_solution(solve(variant)).drawings
        boxes = [shape.box for shape in scene.shapes if isinstance(shape, Label)]
        assert not any(a.overlaps(b) for index, a in enumerate(boxes) for b in boxes[:index]), model


# Beer's and Hibbeler's are as FOSSEE's Python Textbook Companions work them. Inches, kips and °F are in SI here.
PUBLISHED = {
    "Beer, Johnston and DeWolf, Mechanics of Materials, example 2.01": (
        {
            "fixed": "left",
            "segments": [
                {"length": 0.6096, "area": 0.000580644, "E": 199947961000},
                {"length": 0.4064, "area": 0.000193548, "E": 199947961000},
            ],
            "forces": [
                {"at": 0.3048, "value": 333616.62},
                {"at": 0.6096, "value": -200169.972},
                {"at": 1.016, "value": 133446.648},
            ],
        },
        {"elongation": 0.00192786},
    ),
    "Beer, Johnston and DeWolf, Mechanics of Materials, example 2.04": (
        {
            "fixed": "both",
            "segments": [
                {"length": 0.3, "area": 0.00025, "E": 2e11},
                {"length": 0.3, "area": 0.0004, "E": 2e11},
            ],
            "forces": [{"at": 0.15, "value": 300000}, {"at": 0.45, "value": 600000}],
        },
        {"R_right": -576923},
    ),
    "Engineering Mechanics OER, Strength of Materials, example 5.6": (
        {
            "fixed": "both",
            "segments": [
                {"length": 3.048, "area": 0.00354695235, "E": 117210874000},
                {"length": 4.572, "area": 0.02322576, "E": 27579029100},
            ],
            "forces": [{"at": 3.048, "value": 111205.54}],
        },
        {"R_left": -54713.1257, "R_right": -56492.4143, "sigma_max": 15444256.3},
    ),
    "Hibbeler, Mechanics of Materials, example 4.10": (
        {
            "fixed": "both",
            "segments": [
                {
                    "length": 0.6096,
                    "area": 0.00016129,
                    "E": 199947961000,
                    "alpha": 1.188e-05,
                    "heating": 33.3333333,
                }
            ],
            "forces": [],
        },
        {"R_left": 12770.8442, "R_right": -12770.8442, "sigma_max": 79179392.5},
    ),
}


@pytest.mark.parametrize("source", PUBLISHED)
def test_published_answers(source):
    model, expected = PUBLISHED[source]
    key = solve(posed_bar(model))
    assert expected.keys() <= key.answers.keys()
    assert {id: key.values[id] for id in expected} == pytest.approx(expected, rel=0.015)


@pytest.mark.parametrize(
    ("fixed", "gravity", "sign"), [("left", "right", 1), ("left", "left", -1), ("right", "left", 1)]
)
def test_own_weight_stretches_a_hanging_bar_and_shortens_a_standing_one(fixed, gravity, sign):
    variant = posed_bar(
        {"fixed": fixed, "segments": [STEEL | {"length": 100}], "unit_weight": 78e3, "gravity": gravity}
    )
    values = solve(variant).values
    assert values["elongation"] == pytest.approx(sign * 78e3 * 100**2 / (2 * 2e11))
    assert values["sigma_max"] == pytest.approx(78e3 * 100)
    drawing = statement_drawings(variant)[0]
    assert f"gravity acts to the {gravity}" in as_plain(drawing.caption)
    assert f"Gravity acts to the {gravity}" in drawing.scene.description


def test_the_form_is_the_same_whether_the_gap_closes_or_not():
    def form(variant):
        return [
            (step.id, step.heading, step.label, step.symbol, step.points) for step in variant.layout.asked
        ]

    for model in [model for model, _ in random_bars() if "gap" in model][:20]:
        assert form(posed_bar(model | {"gap": 0})) == form(posed_bar(model | {"gap": 1})), model


def test_each_value_is_asked_once():
    model = {"segments": [STEEL, STEEL | {"area": 2e-3}, STEEL], "forces": [{"at": 2, "value": 5e4}]}
    asked = ["R_left", "N2_start", "sigma1_start", "sigma2_start", "sigma_max", "u1_end", "elongation"]
    assert list(solve(posed_bar(model)).answers) == asked
    assert list(solve(posed_bar(model | {"ask": []})).answers) == ["R_left", "sigma_max", "elongation"]


SIZED = """
format = 1
[givens]
F = { unit = "kN", default = 90 }
l = { unit = "m", default = 1 }
E = { unit = "GPa", default = 200 }
allowed = { unit = "MPa", default = 160 }
[bar]
fixed = "%s"
segments = [{ length = "l", area = "2 * A", E = "E" }, { length = "2 * l", area = "A", E = "E" }]
forces = [{ at = "2 * l", value = "F" }]
[steps.A]
label = "Area"
unit = "cm^2"
formula = "max(N_max1 / 2, N_max2) / allowed"
"""


# Between walls the force divides as the flexibilities do, 1.5 to 1, and the right wall takes 54 kN.
@pytest.mark.parametrize(("fixed", "force"), [("left", 90e3), ("both", 54e3)])
def test_an_area_may_come_from_the_bars_own_forces_and_is_then_not_shown(fixed, force):
    variant = Variant(load_problem(SIZED % fixed, "sized.toml"), "1", {})
    key = solved(variant)[0]
    assert (key.values["A"], key.values["sigma_max"]) == pytest.approx((force / 160e6, 160e6))
    asked = list(key.answers)
    assert (
        max(asked.index(id) for id in asked if id[0] == "N") < asked.index("A") < asked.index("sigma1_start")
    )
    require_dimensions(variant.layout)
    scene = statement_drawings(variant)[0].scene
    labels = {as_plain(shape.text) for shape in scene.shapes if isinstance(shape, Label)}
    assert {"2A", "A"} <= labels
    assert "²" not in "".join([*labels, scene.description])
    assert solution_drawings(key)


def test_an_area_from_a_segment_that_the_variant_lacks_is_refused():
    text = (SIZED % "left").replace("N_max2", "abs(N3_start)").replace('at = "2 * l"', 'at = "a"')
    problem = load_problem(text.replace("[bar]", 'a = { unit = "m" }\n[bar]'), "sized.toml")
    with pytest.raises(Refusal, match="rests on a step that this variant does not have"):
        solved(Variant(problem, "1", {"a": 1}))
    assert solved(Variant(problem, "1", {"a": 1, "F": 0}))[0].values["sigma_max"] == 0


def test_an_area_that_comes_out_negative_is_refused():
    variant = Variant(load_problem(SIZED % "left", "sized.toml"), "1", {"allowed": -160})
    with pytest.raises(Refusal, match=r"area and the modulus of part .?1"):
        solved(variant)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"forces": [{"at": 1, "value": 1}, {"at": 2.5, "value": 1}]}, "forces, entry 2.*off the member"),
        ({"distributed": [{"start": -1, "end": 1, "from": 1}]}, "distributed, entry 1.*off the member"),
        (
            {"segments": [STEEL, STEEL | {"length": 0}]},
            "segments, entry 2.*“length” must be greater than zero",
        ),
        ({"segments": [STEEL | {"area": -1}]}, "segments, entry 1.*“area” must be greater than zero"),
        ({"segments": [STEEL | {"area": "0"}]}, "segments, entry 1.*“area” must be greater than zero"),
        ({"segments": [STEEL | {"E": 0}]}, "segments, entry 1.*“E” must be greater than zero"),
        ({"segments": [STEEL | {"heating": 20}]}, "segments, entry 1.*“alpha” is missing"),
        ({"segments": [STEEL, STEEL | {"length": 1e-9}]}, "segments, entry 2.*too short"),
        ({"unit_weight": -1}, "“unit_weight” cannot be negative"),
        ({"gap": -1e-3}, "“gap” cannot be negative"),
        ({"fixed": "left", "gap": 1e-3}, "gap.*before the right wall"),
        ({"fixed": "right", "gap": 1e-3}, "gap.*before the right wall"),
    ],
)
def test_an_impossible_bar_is_refused_by_name(change, message):
    with pytest.raises(Refusal, match=message):
        solve(posed_bar({"fixed": "both", "segments": [STEEL, STEEL]} | change))
