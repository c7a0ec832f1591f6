"""What `[section]` writes, against published examples and sectionproperties."""

import math
import random
from itertools import combinations

import pytest
from shapely import unary_union

from grader.messages import Refusal
from grader.solving import Variant, solve
from sheets.figures.drawing import solution_drawings, statement_drawings, strictly
from sheets.figures.scene import Label
from sheets.problem_check import check_problem
from sheets.text import as_plain
from tests.support.structures import posed, require_dimensions
from tests.validation.random_sections import (
    differences,
    material,
    measured,
    placed,
    random_part,
    random_section,
    rolled,
    upright,
)
from variants.problem_files.loading import load_problem
from variants.sampling import draw_variants
from variants.vetting import solved
from variants.vetting.agreement import disagreements

EVERYTHING = ["angle", "radii", "moduli"]


def rectangle(width, height, x, y, **more):
    return {"shape": "rectangle", "width": width, "height": height, "x": x, "y": y, **more}


def circle(d, x, y, **more):
    return {"shape": "circle", "d": d, "x": x, "y": y, **more}


def section(*parts):
    return posed("section", {"parts": list(parts), "ask": EVERYTHING})


def loaded(text):
    return load_problem("format = 1\n" + text, "section.toml")


PUBLISHED = {
    "Engineering Mechanics OER, Strength of Materials, examples 8.1 and 8.4": (
        [rectangle(0.0762, 0.1143, 0, 0.05715), rectangle(0.2286, 0.0381, 0, 0.13335)],
        {"A": 0.01741932, "y_C": 0.09525, "I_x": 3.58219171e-05},
    ),
    "Bhavikatti, Mechanics of Solids, example 4.15": (
        [
            rectangle(0.1, 0.0135, 0.05, 0.00675),
            rectangle(0.0081, 0.373, 0.00405, 0.2),
            rectangle(0.1, 0.0135, 0.05, 0.39325),
        ],
        {"I_x": 0.000135903229, "I_y": 5.2763631e-06},
    ),
    "McLean, Engineering Mechanics (Schaum), example 15-12": (
        [rectangle(0.2, 0.1, 0, 0.05), rectangle(0.1, 0.1, 0, 0.15), circle(0.06, 0, 0.15, hole=True)],
        {"I_x": 7.71565336e-05},
    ),
    "McLean, Engineering Mechanics (Schaum), example 15-24": (
        [rectangle(0.0254, 0.2032, 0.0127, 0.1016), rectangle(0.127, 0.0254, 0.0889, 0.0127)],
        {
            "I_x": 3.36314992e-05,
            "I_y": 1.61497793e-05,
            "I_xy": -1.3444275e-05,
            "I_max": 4.09155491e-05,
            "I_min": 8.82410622e-06,
        },
    ),
    "Megson, Aircraft Structures for Engineering Students, example 16.4": (
        [rectangle(0.12, 0.008, 0.024, -0.004), rectangle(0.008, 0.08, 0.004, -0.048)],
        {"x_C": 0.016, "y_C": -0.0216, "I_x": 1.09e-06, "I_y": 1.31e-06, "I_xy": 3.38e-07},
    ),
}


@pytest.mark.parametrize("source", PUBLISHED)
def test_published_examples(source):
    parts, expected = PUBLISHED[source]
    values = solve(posed("section", {"parts": parts})).values
    assert {id: values[id] for id in expected} == pytest.approx(expected, rel=0.015)


def test_random_sections_agree_with_sectionproperties_by_every_route():
    chance, seen = random.Random(1), set()
    for _ in range(40):
        parts = random_section(chance)
        key = solve(section(*parts))
        assert not differences(key.values, measured(material(parts)), 0.001), parts
        assert not list(map(str, disagreements(key))), parts
        require_dimensions(key.variant.layout)
        seen |= {(part["shape"], part.get("hole", False)) for part in parts}
    assert len(seen) == 10


@pytest.mark.parametrize(
    ("table", "name"), [("gost-8239", "20"), ("gost-8240", "24U"), ("gost-8509", "100x8")]
)
def test_profiles_in_every_pose_agree_with_their_outlines(table, name):
    more = f'[givens.p]\ntable = "rows"\ndefault = "{name}"\n[tables.rows]\nfrom = "{table}"'
    for turn in ("0", "90", "180", "270"):
        for mirror in (False, True):
            part = {"shape": "profile", "profile": "p", "x": 0.02, "y": 0.15, "turn": turn, "mirror": mirror}
            plate = rectangle(0.1, 0.005, 0, 0)
            variant = posed("section", {"parts": [part, plate], "ask": EVERYTHING}, more)
            outline = placed(rolled(variant.problem.tables["rows"], name), part) | material([plate])
            assert not differences(solve(variant).values, measured(outline), 0.025), part
            require_dimensions(variant.layout)


def test_a_tip_that_is_cut_away_is_not_the_farthest_point():
    whole = {"shape": "isosceles", "width": 0.12, "height": 0.18, "x": 0, "y": 0.06}
    tip = {"shape": "isosceles", "width": 0.04, "height": 0.06, "x": 0, "y": 0.14, "hole": True}
    values = solve(section(whole, tip)).values
    # A trapezoid with the bases 12 and 4 cm and the height 12 cm has its centroid 5 cm up, and 1056 cm⁴.
    assert values["W_x"] == pytest.approx(1056e-8 / 0.07)


def test_with_equal_moments_the_angle_is_45_degrees_or_is_not_asked():
    for sense in (1, -1):
        corner = section(rectangle(0.1, 0.02, 0.05 * sense, 0.01), rectangle(0.02, 0.08, 0.01 * sense, 0.06))
        assert solve(corner).answers["alpha_0"] == pytest.approx(45)
        assert not list(disagreements(solve(corner)))
    assert "alpha_0" not in solve(section(rectangle(0.1, 0.1, 0.3, 0.2))).answers


def test_random_parts_are_refused_just_when_they_overlap_or_a_hole_sticks_out():
    chance, verdicts = random.Random(2), []
    while len(verdicts) < 120:
        solids = [random_part(chance, 0.2, 0.07) for _ in range(chance.randint(1, 2))]
        holes = [random_part(chance, 0.06, 0.01) | {"hole": True} for _ in range(chance.randint(0, 2))]
        for hole in holes:
            hole |= {key: solids[0][key] + 4 * hole[key] for key in "xy"}
        outlines = [[placed(upright(part), part) for part in parts] for parts in (solids, holes)]
        twice = [a & b for each in outlines for a, b in combinations(each, 2)]
        faults = [*twice, *(hole - unary_union(outlines[0]) for hole in outlines[1])]
        worst = max((each.area for each in faults), default=0)
        is_made_good = holes and len(solids) > 1 and twice[0].intersects(unary_union(outlines[1]))
        if (worst == 0 or worst > 3e-5) and not is_made_good:
            verdicts.append(bool(section(*solids, *holes).layout.fault))
            assert verdicts[-1] == (worst > 0), (solids, holes)
    assert 30 < sum(verdicts) < 90


HALF = {"shape": "half-circle", "d": 0.1, "x": 0}


@pytest.mark.parametrize(
    "parts",
    [
        [circle(0.1, 0, 0), circle(0.08, 0, 0, hole=True), circle(0.05, 0, 0)],
        [circle(0.1, 0, 0), circle(0.08, 0, 0, hole=True), circle(0.08, 0, 0), circle(0.02, 0, 0, hole=True)],
        [circle(0.1, 0, 0), circle(0.05, 0.015, 0.02, hole=True)],
        [circle(0.1, 0, 0), circle(0.1, 0.06, 0.08)],
        [circle(0.1, 0, 0), HALF | {"y": 0.2 / 3 / math.pi, "hole": True}],
        [rectangle(0.1, 0.1, 0, 0), rectangle(0.1, 0.1, 0.1, 0), circle(0.1, 0.05, 0, hole=True)],
        [rectangle(0.1, 0.1, 0, -0.05), HALF | {"y": 0.0212}],
        [rectangle(0.2, 0.1, 0, 0.05), HALF | {"y": 0.0212, "hole": True}],
        [rectangle(0.1, 0.02, 0, 0), rectangle(0.02, 0.1, 0, 0), rectangle(0.02, 0.02, 0, 0, hole=True)],
    ],
)
def test_parts_may_touch_and_stand_in_holes(parts):
    sign = {False: 1, True: -1}
    area = sum(sign[part.get("hole", False)] * upright(part).area for part in parts)
    key = solve(section(*parts))
    assert key.values["A"] == pytest.approx(area)
    with strictly():
        assert statement_drawings(key.variant)[0].scene.description


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ([rectangle(0.1, 0, 0, 0)], "height.* must be greater than zero"),
        ([rectangle(0.1, 0.1, 0, 0), circle(-0.01, 0, 0, hole=True)], "In part .2., “.d.” must be greater"),
        ([circle(0.1, 0, 0), circle(0.1, 0, 0, hole=True)], "The holes leave no area"),
        ([circle(0.1, 0, 0, hole=True)], "Part 1 is a hole, but does not lie within"),
        (
            [rectangle(1, 1, 0, 0), circle(0.001, 2, 0, hole=True)],
            "Part 2 is a hole, but does not lie within",
        ),
        ([rectangle(1, 0.004, 0.5, 0.002), rectangle(0.004, 1, 0.002, 0.5)], "Parts 1 and 2 overlap"),
        (
            [
                circle(0.1, 0, 0),
                circle(0.08, 0, 0, hole=True),
                circle(0.07, 0, 0),
                rectangle(0.1, 0.1, 0.095, 0),
            ],
            "Parts 1 and 4 overlap",
        ),
    ],
)
def test_an_impossible_section_is_refused_by_name(parts, cause):
    with pytest.raises(Refusal, match=cause):
        solve(section(*parts))


@pytest.mark.parametrize(
    ("part", "cause"),
    [
        ('shape = "circle", width = "b"', "entry 1: width: The shape “circle” takes d"),
        ('shape = "triangle", width = "b"', "“height” is missing"),
        ('shape = "profile", profile = "2"', "holds a row of a table"),
        ('shape = "profile", profile = "p", hole = true', "cannot be a hole"),
        ('shape = "profile", profile = "p"', "needs a column “b”"),
    ],
)
def test_a_part_that_is_described_wrongly_is_refused_on_loading(part, cause):
    with pytest.raises(Refusal, match=cause):
        loaded(f"""
            tables.own = {{ shape = "channel", columns = {{ h = "mm" }}, rows = [["a", 100]] }}
            givens = {{ b = {{ unit = "cm" }}, p = {{ table = "own" }} }}
            section.parts = [{{ {part}, x = "0", y = "0" }}]
        """)


def test_profiles_touch_within_the_tables_rounding():
    text = """
        tables.rows.from = "gost-8240"
        givens = { p = { table = "rows", default = "20U" }, e = { unit = "cm" } }
        section.parts = [
            { shape = "profile", profile = "p", x = "e", y = "0" },
            { shape = "profile", profile = "p", x = "-p.z_0", y = "0", mirror = true },
        ]
    """
    assert solve(Variant(loaded(text), "1", {"e": 2.06})).answers["A"] == pytest.approx(46.8)
    with pytest.raises(Refusal, match="Parts 1 and 2 overlap"):
        solve(Variant(loaded(text), "1", {"e": 1.9}))


SIZES = """
[givens]
b = { unit = "mm", range = { from = 60, to = 200, step = 2 } }
h = { unit = "mm", range = { from = 100, to = 300, step = 2 } }
d = { unit = "mm", range = { from = 20, to = 50, step = 1 } }
e = { unit = "mm", range = { from = 1, to = 20, step = 1 } }
"""


@pytest.mark.parametrize(("x", "y", "hole"), [("0", "0", "e"), ("0", "0", "0"), ("b / 2", "h / 2", "h / 2")])
def test_a_bare_symmetric_section_gives_variants_and_passes_the_check(x, y, hole):
    problem = loaded(f"""{SIZES}
        [section]
        parts = [{{ shape = "rectangle", width = "b", height = "h", x = "{x}", y = "{y}" }},
                 {{ shape = "circle", d = "d", x = "{x}", y = "{hole}", hole = true }}]
    """)
    for variant in draw_variants(problem, 100, "symmetric"):
        answers = solve(variant).answers
        assert list(answers) == ["A", "x_C", "y_C", "I_x", "I_y", "I_xy", "I_max", "I_min"]
        assert answers["I_xy"] == 0
    assert not list(map(str, check_problem(problem).faults))


CANTILEVER = """
[givens]
l = { unit = "m", default = 2 }
F = { unit = "kN", default = 30 }
E = { unit = "GPa", default = 200 }
b = { unit = "cm", default = 10 }
[beam]
length = "l"
supports = [{ name = "A", at = "0", kind = "fixed" }]
forces = [{ at = "l", value = "-F" }]
stiffness = "E * I_x"
points = [{ name = "C", at = "l" }]
"""


def test_a_beam_reads_its_section():
    parts = '[section]\nparts = [{ shape = "rectangle", width = "b", height = "2 * b", x = "0", y = "0" }]'
    variant = Variant(loaded(CANTILEVER + parts), "1", {})
    assert solve(variant).values["v_C"] == pytest.approx(-30e3 * 2**3 / (3 * 200e9 * 0.1 * 0.2**3 / 12))
    assert [figure.kind for figure in variant.layout.figures if not figure.solution_only] == [
        "beam",
        "plane-section",
    ]


def test_a_profile_that_the_beam_chooses_is_drawn_only_in_the_solution():
    chosen = """
        [tables.rows]
        from = "gost-8240"
        [steps.p]
        label = "Channel"
        kind = "profile"
        table = "rows"
        formula = "next_row(M_max / (2 * '160 MPa'), rows.W_x)"
        [section]
        ask = ["moduli"]
        parts = [{ shape = "profile", profile = "p", x = "p.z_0", y = "0" },
                 { shape = "profile", profile = "p", x = "-p.z_0", y = "0", mirror = true }]
    """
    key = solved(Variant(loaded(CANTILEVER + chosen), "1", {}))[0]
    # 187.5 cm³ each takes No. 22, with 2110 cm⁴.
    assert key.values["v_C"] == pytest.approx(-30e3 * 2**3 / (3 * 200e9 * 2 * 2110e-8))
    assert key.answers["W_x"] == pytest.approx(2 * 2110 / 11)
    with strictly():
        assert len(statement_drawings(key.variant)) == 1
        assert any("channel 22U" in each.scene.description for each in solution_drawings(key))


def test_a_size_that_is_a_step_must_be_positive_too():
    parts = """
        [steps.d]
        label = "Diameter"
        unit = "cm"
        formula = "-M_max / F / 20"
        [section]
        parts = [{ shape = "circle", d = "d", x = "0", y = "0" }]
    """
    with pytest.raises(Refusal, match="must be greater than zero"):
        solved(Variant(loaded(CANTILEVER + parts), "1", {}))


def labels_of(drawing):
    return [shape for shape in drawing.scene.shapes if isinstance(shape, Label)]


def test_the_figure_dimensions_edges_and_never_a_centroid_to_be_found():
    text = f"""{SIZES}
        [section]
        parts = [{{ shape = "triangle", width = "b", height = "h", x = "e + b / 3", y = "h / 3" }},
                 {{ shape = "half-circle", d = "d", x = "e + d / 2", y = "-2 * d / (3 * pi)", turn = "180" }}]
    """
    givens = {"b": 90, "h": 120, "d": 40, "e": 17}

    def amounts(text):
        texts = map(
            as_plain, (x.text for x in labels_of(statement_drawings(Variant(loaded(text), "1", givens))[0]))
        )
        return sorted(int(each.split()[-2]) for each in texts if each.endswith("mm"))

    assert amounts(text) == [17, 40, 90, 120]
    assert amounts(text + 'dimensions = [{ along = "x", from = "0", to = "e + b", side = "above" }]') == [107]


def test_the_labels_of_random_sections_do_not_collide():
    chance = random.Random(4)
    for _ in range(8):
        parts = random_section(chance)
        key = solve(section(*parts))
        with strictly():
            for drawing in (*statement_drawings(key.variant), *solution_drawings(key)):
                assert not any(a.box.overlaps(b.box) for a, b in combinations(labels_of(drawing), 2)), parts
