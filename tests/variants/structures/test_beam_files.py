"""A problem file with a structure: its shapes, its own steps beside the written ones, and what is refused."""

from dataclasses import replace

import pytest

from grader.messages import Refusal
from grader.solving import Variant, solve
from grader.topics import TopicSettings
from sheets.figures.drawing import statement_drawings, strictly
from sheets.figures.plots import key_plots
from sheets.problem_check import check_problem
from sheets.statement import statement_of
from sheets.text import as_plain, label_of
from sheets.translation import use_language
from variants.problem_files.loading import load_problem
from variants.sampling import draw_variants

GIVENS = """
format = 1
[givens]
l = { unit = "m", choices = [6, 7, 8] }
a = { unit = "m", range = { from = 1, to = 2.5, step = 0.1 } }
b = { unit = "m", range = { from = 1, to = 5, step = 0.1 } }
F = { unit = "kN", range = { from = 5, to = 30, step = 1 } }
P = { unit = "kN", range = { from = 5, to = 30, step = 1 } }
"""
SUPPORTS = 'supports = [{ name = "A", at = "0", kind = "pin" }, { name = "B", at = "l", kind = "roller" }]'
FORCES = 'forces = [{ at = "a", value = "-F" }, { at = "b", value = "-P" }]'
USUAL = {"l": 6, "a": 2, "b": 4, "F": 12, "P": 6}


def problem(more="", supports=SUPPORTS, loads=FORCES):
    return load_problem(f'{GIVENS}[beam]\nlength = "l"\n{supports}\n{loads}\n{more}', "beam.toml")


def variant(more="", supports=SUPPORTS, loads=FORCES, **givens):
    return Variant(problem(more, supports, loads), "1", USUAL | givens)


def test_each_value_is_asked_once():
    ordinates = {"Q1_start": 10, "Q2_start": -2, "Q3_start": -8, "M1_end": 20, "M2_end": 16}
    assert solve(variant()).answers == {"R_A": 10, "R_B": 8, "Q_max": 10, "M_max": 20, **ordinates}


def test_loads_may_change_order_coincide_or_be_absent():
    assert solve(variant(a=4, b=2, F=6, P=12)).answers == solve(variant()).answers
    for together in (variant(b=2), variant(F=18, P=0)):
        answers = solve(together).answers
        assert (answers["M1_end"], answers["Q2_start"], "Q3_start" in answers) == (24, -6, False)


def test_variants_of_one_shape_share_their_steps_and_columns_are_for_those_that_occur():
    first, second, joined = (Variant(problem(), "1", USUAL | each) for each in ({}, {"a": 1.5}, {"b": 2}))
    assert first.layout is second.layout is not joined.layout
    assert problem().as_in([joined.layout]).asked_ids == (
        "R_A",
        "R_B",
        "Q1_start",
        "Q2_start",
        "Q_max",
        "M1_end",
        "M_max",
    )


@pytest.mark.parametrize(
    ("changes", "told"),
    [
        ({"b": 6.5}, "beam: forces, entry 2: At 6.5 m it is off the member, which is 6.0 m long."),
        ({"a": -1}, "forces, entry 1: At -1.0 m it is off the member"),
        ({"l": 0}, "The length must be greater than zero"),
        ({"more": 'hinges = ["a"]'}, "The beam is a mechanism"),
        ({"supports": 'supports = [{ name = "A", at = "a", kind = "pin" }]'}, "The beam is a mechanism"),
        ({"supports": SUPPORTS.replace('"l"', '"a - a"')}, "The supports A and B stand in the same place"),
        ({"more": 'hinges = ["l"]'}, "cannot be at an end"),
        (
            {
                "supports": SUPPORTS.replace("pin", "fixed"),
                "more": 'hinges = ["a"]\ncouples = [{ at = "a", value = "F * a" }]',
            },
            "stands on a hinge",
        ),
        (
            {
                "loads": 'distributed = [{ start = "0", end = "l", from = "w" }]',
                "more": '[steps.w]\npoints = 0\nunit = "kN/m"\nformula = "R_A / l"',
            },
            "cannot depend on “R_A”",
        ),
    ],
)
def test_an_impossible_variant_is_refused_by_name(changes, told):
    with pytest.raises(Refusal) as refusal:
        solve(variant(**changes))
    assert told in str(refusal.value)


@pytest.mark.parametrize(
    ("changes", "told"),
    [
        (
            {"loads": 'forces = [{ at = "a", value = "F * a" }]'},
            "beam: forces: value: The dimensions do not match",
        ),
        (
            {
                "loads": 'forces = [{ at = "x", value = "F" }]',
                "more": '[steps.x]\npoints = 0\nunit = "m"\nformula = "a"',
            },
            "A position may read only givens, and “x” is a step",
        ),
        (
            {"loads": FORCES.replace('"b"', "2")},
            "forces, entry 2: at: This number needs its unit. Write it like this",
        ),
        ({"loads": FORCES.replace('"b"', '"2 m"')}, "in single quotes, as '2 m'"),
        ({"loads": FORCES.replace('"b"', '"2a"')}, "Write a product as 2 * a"),
        ({"more": '[givens.R_A]\nunit = "kN"'}, "writes a step named “R_A”. Give yours another name"),
        (
            {
                "more": '[section]\nparts = [{ shape = "circle", d = "a", x = 0, y = 0 }]\n'
                '[steps.sigma]\nlabel = "Stress"\nunit = "MPa"\nformula = "M_max / W_x"'
            },
            'section: To read “W_x”, add "moduli" to the list “ask”.',
        ),
        ({"more": 'points = [{ name = "C", at = "a" }]'}, "“stiffness” is missing, and “points” need it"),
        ({"supports": SUPPORTS.replace('"B"', '"A"')}, "“R_A” is defined twice"),
        ({"supports": SUPPORTS.replace('"B"', '"Б"')}, "Latin letters"),
        (
            {"more": '[steps.R_A]\nunit = "m"'},
            "steps.R_A: The structure writes this step, as a number in kN.",
        ),
        ({"more": "[steps.R_Z]\npoints = 2"}, "steps.R_Z: The structure writes no step of this name"),
        ({"more": '[steps.R_A]\nroutes = ["G"]'}, "“G” is not defined here"),
    ],
)
def test_a_faulty_file_is_refused_with_the_place(changes, told):
    with pytest.raises(Refusal) as refusal:
        problem(**changes)
    assert told in str(refusal.value)


def test_numbers_need_no_quotes_and_an_amount_may_be_negative():
    supports = SUPPORTS.replace('"0"', "0").replace('"A"', "1")
    loads = """forces = [{ at = "'2 m'", value = "'-12 kN'" }]"""
    answers = solve(variant(supports=supports, loads=loads)).answers
    assert (answers["R_1"], answers["R_B"], answers["M_max"]) == (8, 4, 16)


def test_a_mechanism_is_not_blamed_on_narrow_ranges():
    with pytest.raises(Refusal, match=r"^No draw gives a possible structure.* is a mechanism"):
        draw_variants(problem('hinges = ["a"]'), 2, "seed")


def test_a_file_without_givens_is_told_to_add_one():
    text = """format = 1
        [beam]
        length = "'4 m'"
        supports = [{ name = "A", at = 0, kind = "fixed" }]
        forces = [{ at = "'4 m'", value = "'-3 kN'" }]"""
    with pytest.raises(Refusal, match="Add a given"):
        draw_variants(load_problem(text, "beam.toml"), 2, "seed")


def test_a_file_changes_written_steps_and_reads_them():
    changed = variant("""
        [steps.R_A]
        label = "Left reaction"
        unit = "N"
        points = 3
        [steps.Q_max]
        points = 0
        [steps.Q2_end]
        points = 5
        [steps.arm]
        label = "Arm"
        unit = "m"
        formula = "M_max / R_A"
    """)
    answers, steps = solve(changed).answers, changed.layout.steps
    assert (answers["R_A"], answers["arm"], steps["R_A"].points, steps["R_A"].label) == (
        10_000,
        2,
        3,
        "Left reaction",
    )
    assert not {"Q_max", "Q2_end"} & answers.keys()  # a repeat is never asked
    assert list(answers)[-1] == "arm"


def test_a_step_that_reads_one_which_a_variant_lacks_counts_for_nothing():
    more = '[steps.third]\nlabel = "Third"\nunit = "kN"\nformula = "2 * Q3_start"'
    assert solve(variant(more)).answers["third"] == -16
    assert "third" not in variant(more, b=2).layout.steps


def test_a_load_that_is_a_step_is_asked_first_and_the_figure_does_not_show_it():
    posed = variant(
        '[steps.G]\nlabel = "Weight"\nunit = "kN"\nformula = "1.5 * P"',
        loads='forces = [{ at = "a", value = "-G" }]',
    )
    assert list(solve(posed).answers.items())[:2] == [("G", 9), ("R_A", 6)]
    with strictly():
        told = statement_drawings(posed)[0].scene.description
    assert "the force G, downward" in told and "9" not in told


def test_a_value_that_is_zero_by_symmetry_does_not_stop_the_drawing_of_variants():
    symmetric = problem(loads='forces = [{ at = "a", value = "-F" }, { at = "l - a", value = "-F" }]')
    assert {solve(each).answers["Q2_start"] for each in draw_variants(symmetric, 10, "seed")} == {0}


def test_givens_and_a_structure_are_a_whole_problem():
    findings = check_problem(problem())
    assert not list(map(str, (*findings.faults, *findings.warnings)))


def test_the_course_chooses_symbols_the_side_of_the_moment_and_the_sense_of_deflection():
    usual = variant("""stiffness = "'1000 kN*m^2'"\npoints = [{ name = "C", at = "l / 2" }]""", P=12)
    chosen = {
        "shear_force_symbol": "FS",
        "moment_side": "tensioned",
        "deflection_sense": "down",
        "deflection_symbol": "w",
        "second_moment_symbol": "J",
    }
    other = replace(usual, signs=TopicSettings(**chosen))
    sag = 12 * 2 * (3 * 6**2 - 4 * 2**2) / 24  # Fa(3l² − 4a²)/24EI, in mm
    assert [solve(each).answers["v_C"] for each in (usual, other)] == pytest.approx([-sag, sag])
    assert [other.layout.steps[id].symbol for id in ("Q1_start", "Q_max", "v_C")] == [
        "F_{S1}",
        "F_{S,max}",
        "w_{C}",
    ]
    assert [[plot.diagram.upward for plot in key_plots(solve(each))] for each in (usual, other)] == [
        [1, 1, 1],
        [1, -1, -1],
    ]
    assert (
        other.layout.steps["EI_theta0"].symbol + other.layout.steps["EI_v0"].symbol
        == "EJ\u2009θ_0EJ\u2009w_0"
    )
    told = " ".join(as_plain(rule.caption) for rule in statement_of(other).sign_rules)
    assert "tensioned fibres" in told and "positive downward" in told


def test_written_labels_are_translated_with_their_numbers():
    step = variant().layout.steps["M2_end"]
    assert as_plain(label_of(step)) == "Moment at the right end of segment 2"
    with use_language("ru"):
        assert as_plain(label_of(step)) == "Момент на правом конце участка 2"


def test_a_scale_that_reads_a_step_which_a_variant_lacks_is_dropped():
    more = '[steps.half]\nlabel = "Half"\nunit = "kN"\nformula = "R_A / 2"\nscale = "Q3_start"'
    for posed, band in ((variant(more), 50), (variant(more, b=2), 60)):  # 1% of R_A/2, in newtons
        step = posed.layout.steps["half"]
        assert step.kind.band(step, solve(posed)) == pytest.approx(band)
