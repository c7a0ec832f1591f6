"""Shafts that a file only describes, against the general solver, and as students work them."""

import random
from functools import cache

import pytest

from grader.conventions import EXACT
from grader.mechanics.shafts.model import Distributed, Segment, Shaft, Supports, Torque
from grader.mechanics.shafts.sections import Circle, Taper, Tube
from grader.mechanics.shafts.solution import Along
from grader.mechanics.shafts.solver import solve_shaft
from grader.messages import Refusal
from grader.solving import Variant, solve
from grader.topics import TopicSettings
from sheets.figures.drawing import statement_drawings
from sheets.figures.scene import Label
from sheets.problem_check import check_problem
from tests.support.structures import UNITS, lost_steps, marks_for, posed, require_dimensions
from variants.catalogue import built_in_problem
from variants.problem_files.loading import load_problem
from variants.simulated_students import mistaken_students

SHAFT_UNITS = UNITS | {"bore": "m", "d_end": "m", "from": "N*m/m", "to": "N*m/m"}
FIXINGS = ("left", "right", "both", "none")


def random_model(seed):
    """Places lie on a coarse grid, so that they often coincide."""
    chance, fixed = random.Random(seed), FIXINGS[seed % 4]
    is_tapered = seed % 5 == 0
    segments = []
    for _ in range(chance.randint(1, 3)):
        d = chance.choice([0.05, 0.06, 0.08])
        shape = {"d_end": 0.04} if is_tapered else chance.choice([{}, {"bore": 0.03}])
        segments.append(
            {"length": chance.choice([1, 1.5, 2]), "d": d, "G": chance.choice([8e10, 3e10]), **shape}
        )
    places = [n / 2 for n in range(int(2 * sum(each["length"] for each in segments)) + 1)]

    def load():
        return chance.choice([-1, 1]) * chance.uniform(500, 4000)

    torques = [
        {"at": at, "value": load()} for at in (places[1], *chance.choices(places, k=chance.randint(0, 3)))
    ]
    distributed = []
    for _ in range(0 if is_tapered else chance.randint(0, 2)):
        start, end = sorted(chance.sample(places, 2))
        distributed.append(
            {"start": start, "end": end, "from": load(), **chance.choice([{}, {"to": load()}])}
        )
    if fixed == "none":
        excess = sum(each["value"] for each in torques)
        excess += sum((x["from"] + x.get("to", x["from"])) * (x["end"] - x["start"]) / 2 for x in distributed)
        torques.append({"at": places[-1], "value": -excess})
    chance.shuffle(torques)
    model = {"fixed": fixed, "segments": segments, "torques": torques, "distributed": distributed}
    return model | {"ask": [] if is_tapered else ["tau", "phi"], "from_free_end": seed % 3 == 0}


@cache
def random_shaft(seed):
    signs = TopicSettings(cut_side=("right", "left")[seed // 4 % 2])
    return posed("shaft", random_model(seed), units=SHAFT_UNITS, signs=signs)


def by_solver(model):
    def section(row):
        if "d_end" in row:
            return Taper(row["d"], row["d_end"])
        return Tube(row["d"], row["bore"]) if "bore" in row else Circle(row["d"])

    return solve_shaft(
        Shaft(
            Supports(model["fixed"]),
            tuple(Segment(row["length"], section(row), row["G"]) for row in model["segments"]),
            tuple(Torque(row["at"], row["value"]) for row in model["torques"]),
            tuple(
                Distributed(x["start"], x["end"], x["from"], x.get("to", x["from"]))
                for x in model["distributed"]
            ),
        )
    )


@pytest.mark.parametrize("seed", range(80))
def test_key_routes_and_diagrams_are_the_solvers(seed):
    model, variant = random_model(seed), random_shaft(seed)
    solved, layout, values = by_solver(model), variant.layout, solve(variant).values
    require_dimensions(layout)
    reactions = {
        "left": {"M_R": solved.reaction_left},
        "right": {"M_R": solved.reaction_right},
        "both": {"M_A": solved.reaction_left, "M_B": solved.reaction_right},
        "none": {},
    }[model["fixed"]]
    assert {id: values[id] for id in layout.steps if id.startswith("M_")} == pytest.approx(
        reactions, abs=1e-5
    )
    assert values["T_max"] == pytest.approx(abs(solved.extreme(Along.TORQUE).value))
    if model["ask"]:
        assert values["tau_max"] == pytest.approx(solved.tau_max)
    assert [each.id for each in layout.diagrams] == ["T", *model["ask"]]
    sign = 1 if variant.signs["cut_side"] == "right" else -1
    for diagram in layout.diagrams:
        along = Along(diagram.id)
        origin = solved.at(along, 0) if (diagram.id, model["fixed"]) == ("phi", "none") else 0
        band = 1e-7 * abs(solved.extreme(along).value)
        for piece, (left, right) in zip(diagram.pieces, layout.spans(values), strict=True):
            start, end = (each.number(values, EXACT) for each in piece.ends)
            z = left + 0.3 * (right - left)
            inner = (
                piece.curve.number({**values, "z": z}, EXACT) if piece.curve else start + 0.3 * (end - start)
            )
            wanted = [solved.at(along, left), solved.at(along, z), solved.at(along, right, "left")]
            assert [start, inner, end] == pytest.approx([sign * (x - origin) for x in wanted], abs=band)
    for step in layout.order:
        for route in filter(None, (*step.routes, step.backwards)):
            assert route.number(values, EXACT) == pytest.approx(values[step.id], rel=1e-9, abs=1e-9), step.id
        if step.balance:
            assert step.balance.number(values, EXACT) == pytest.approx(0, abs=1e-6)
    assert {step.id for step in layout.asked} <= set(variant.problem.asked_ids)


def worked(variant, formulas, slipped):
    """With these formulas in place of the solution's, in whatever order they allow."""
    values, waiting = dict(variant.values), list(variant.layout.order)
    while waiting:
        step = next(x for x in waiting if values.keys() >= set(formulas.get(x.id, x.formula).names))
        waiting.remove(step)
        values[step.id] = formulas.get(step.id, step.formula).value(values, EXACT)
        if step.id == slipped:
            values[step.id] += 0.37 * solve(variant).values["T_max"]
    return values


@pytest.mark.parametrize("seed", [seed for seed in range(48) if seed % 4 != 3])
def test_a_slip_in_a_reaction_costs_that_step_from_either_end(seed):
    variant = random_shaft(seed)
    ordinates = [step for step in variant.layout.asked if step.id[0] == "T" and step.id[1].isdigit()]
    reactions = [step.id for step in variant.layout.asked if step.id.startswith("M_")]
    for slipped in reactions:
        for index in (0, -1):  # the sums of the torques on either side of each cut
            formulas = {x.id: x.routes[index] for x in ordinates if x.routes}
            assert lost_steps(marks_for(variant, worked(variant, formulas, slipped))) == [slipped]
        assert lost_steps(marks_for(variant, worked(variant, {}, slipped))) == [slipped]


GIVENS = """format = 1
[givens]
a = { unit = "m", range = { from = 1, to = 2, step = 0.1 } }
b = { unit = "m", range = { from = 1, to = 2, step = 0.1 } }
M1 = { unit = "kN*m", range = { from = 1, to = 2, step = 0.1 } }
M2 = { unit = "kN*m", range = { from = 3, to = 4, step = 0.1 } }
m = { unit = "kN*m/m", choices = [2, 3] }
P = { unit = "kW", choices = [30, 40] }
n = { unit = "rpm", default = 300 }
D = { unit = "mm", default = 60 }
G = { unit = "GPa", default = 80 }
[shaft]
"""
NUMBERS = {"a": 1.0, "b": 2.0, "M1": 1.0, "M2": 3.0, "m": 2.0, "P": 30.0}
TWO = 'segments = [{ length = "a" }, { length = "b" }]\n'
TORQUES = 'torques = [{ at = "a", value = "M1" }, { at = "a + b", value = "-M2" }]\n'


def shaft(text, **numbers):
    return Variant(load_problem(GIVENS + text, "shaft.toml"), "1", NUMBERS | numbers)


@pytest.mark.parametrize(
    ("text", "key"),
    [
        (TWO + TORQUES, {"M_R": 2, "T1": -2, "T2": -3, "T_max": 3}),
        (TWO + TORQUES + 'fixed = "right"', {"M_R": 2, "T1": 0, "T2": -1, "T_max": 1}),
        (
            TWO + 'fixed = "both"\ntorques = [{ at = "a", value = "M2" }]',
            {"M_B": -1, "M_A": -2, "T1": 2, "T2": -1, "T_max": 2},
        ),
        (
            'segments = [{ length = "b" }]\ndistributed = [{ start = "0", end = "b", from = "-m", to = "m" }]',
            {"M_R": 0, "T1_start": 0, "T1_ext": 1, "T_max": 1},
        ),
        (
            TWO + 'fixed = "none"\nspeed = "n"\n'
            'pulleys = [{ at = "0", power = "-P" }, { at = "a", power = "3 * P" }, { at = "a + b", power = "-2 * P" }]',
            {"T1": 0.95493, "T2": -1.90986, "T_max": 1.90986},
        ),
    ],
)
def test_a_shaft_alone_makes_a_problem(text, key):
    variant = shaft(text)
    assert list(solve(variant).answers) == list(key)
    assert solve(variant).answers == pytest.approx(key, rel=1e-5)
    assert not check_problem(variant.problem).faults


def test_torques_may_change_order_coincide_or_be_zero():
    text = 'segments = [{ length = "\'3 m\'" }]\ntorques = [{ at = "a", value = "M1" }, { at = "b", value = "-M2" }]'
    for numbers, torques in (
        ({}, [-2, -3, 0]),
        ({"a": 2.5}, [-2, 1, 0]),
        ({"a": 2.0}, [-2, 0]),
        ({"M1": 0.0}, [-3, 0]),
    ):
        assert list(solve(shaft(text, **numbers)).answers.values())[1:-1] == pytest.approx(torques)


@pytest.mark.parametrize("fixed", ["left", "right", "both"])
def test_a_slip_is_charged_where_it_was_made_in_either_order_of_working(fixed):
    variant = shaft(
        f'fixed = "{fixed}"\nsegments = [{{ length = "a" }}, {{ length = "b" }}, {{ length = "a" }}]\n'
        'torques = [{ at = "0", value = "M2" }, { at = "a", value = "M1" }, '
        '{ at = "a + b", value = "M2" }, { at = "2 * a + b", value = "M1" }]'
    )
    backwards = {step.id: step.backwards for step in variant.layout.order if step.backwards}
    for formulas in ({}, backwards):
        assert lost_steps(marks_for(variant, worked(variant, formulas, "T2"))) == ["T2"]


def test_typical_mistakes_are_named():
    variant = shaft(
        'fixed = "both"\nask = ["tau", "phi"]\ntorques = [{ at = "a", value = "M2" }, { at = "a + b", value = "M1" }]\n'
        'distributed = [{ start = "0", end = "a", from = "0", to = "m" }]\n'
        'segments = [{ length = "a", d = "D", bore = "0.7 * D", G = "G" }, { length = "2 * b", d = "D", G = "G" }]',
        a=1.5,
    )
    wanted = {"shared-equally", "far-wall", "rigidity-ignored", "bore-ignored", "moduli-subtracted"}
    wanted |= {"triangle-as-rectangle", "intensity-for-torque", "applied-for-internal"}
    wanted |= {"twist-not-accumulated", "torque-taken-constant", "parabola-as-line"}
    named = set()
    for mistake, student in mistaken_students(variant.layout):
        if mistake in wanted:
            steps = marks_for(variant, student.values(variant)).steps.values()
            named |= {mistake for step in steps if mistake in step.mistakes}
    assert named == wanted


def test_the_figure_shows_no_size_or_torque_that_is_to_be_found():
    variant = shaft(
        'ask = ["tau"]\nsegments = [{ length = "a", d = "2 * d" }, { length = "b", d = "d", bore = "0.5 * d" }]\n'
        'torques = [{ at = "a + b", value = "M" }]\n'
        '[steps.M]\nlabel = "Torque"\nunit = "kN*m"\nformula = "P / n"\n'
        '[steps.d]\nlabel = "Diameter"\nunit = "mm"\nformula = "1.23 * D"\n'
    )
    assert [step.id for step in variant.layout.asked][:2] == ["M", "M_R"]
    assert {name for each in variant.layout.member.measures for name in each.names} == {"a", "b"}
    texts = str(
        [each.text for each in statement_drawings(variant)[0].scene.shapes if isinstance(each, Label)]
    )
    assert "Ø2" in texts
    assert not any(unit in texts for unit in ("mm", "kN"))
    assert solve(variant).answers["tau1"] == pytest.approx(954.93 * 16 / 3.141593 / 0.1476**3 / 1e6, rel=1e-5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (TWO, "at least one torque"),
        (TWO + TORQUES + 'fixed = "none"', "fixed: Nothing holds the shaft.*-2000"),
        (
            TWO + 'torques = [{ at = "2 * b", value = "M1" }]',
            "torques, entry 1: At 4.* m it is off the member",
        ),
        (TWO + TORQUES + 'ask = ["tau"]', "segments, entry 1: “d” is missing"),
        (TORQUES + 'ask = ["phi"]\nsegments = [{ length = "a + b", d = "D" }]', "“G” is missing"),
        (
            TORQUES + 'fixed = "both"\nsegments = [{ length = "a", d = "D" }, { length = "b" }]',
            "entry 2: “d”",
        ),
        (TORQUES + 'ask = ["tau"]\nsegments = [{ length = "a + b", d = "D", d_end = "D / 2" }]', "tapered"),
        (TORQUES + 'segments = [{ length = "a + b" }, { length = "a - b" }]', "entry 2: The length must"),
        (TWO + 'pulleys = [{ at = "a", power = "P" }]', "“speed” is missing"),
        (TWO + 'torques = [{ at = "a", value = "T_max" }]', "“T_max” is not defined"),
    ],
)
def test_an_impossible_shaft_is_refused_by_name(text, cause):
    with pytest.raises(Refusal, match=cause):
        solve(shaft(text))


def test_a_changed_heading_stands_over_the_steps_that_follow():
    layout = shaft(TWO + TORQUES + '[steps.T1]\nheading = "Diagram"').layout
    sections = {heading: [step.id for step in steps if step.points] for heading, steps in layout.sections}
    assert sections == {"Reaction and torque diagram": ["M_R"], "Diagram": ["T1", "T2", "T_max"]}


def test_loads_that_cancel_only_for_some_givens_may_not_be_zero():
    givens = "".join(f'F{n} = {{ unit = "kN*m", choices = [1, 2] }}\n' for n in range(4))
    for signs in ("+--+", "++--", "+-+-"):
        torques = ", ".join(f'{{ at = "a", value = "{sign}F{n}" }}' for n, sign in enumerate(signs))
        problem = load_problem(
            GIVENS.replace("[shaft]", givens + "[shaft]") + f"{TWO}torques = [{torques}]", ""
        )
        layout = Variant(problem, "1", NUMBERS | {f"F{n}": 2.0**n for n in range(4)}).layout
        assert [step.id for step in layout.asked if step.may_be_zero] == ["T2"]


def test_the_columns_of_fixed_both_ends_are_in_the_order_that_its_file_lists():
    assert " ".join(built_in_problem("fixed-both-ends").asked_ids) == (
        "J M_B M_A T1 T2 T3 tau1 tau2 tau3 tau_max phi1 phi2 M_allow T4 tau4 phi3 J1 J2 M_allow1 M_allow2"
    )


def test_a_changed_formula_leaves_no_broken_reversed_chain():
    variant = shaft(TWO + TORQUES + '[steps.T2]\nformula = "T1 - cut_sign * M1"')
    assert lost_steps(marks_for(variant, worked(variant, {}, "T1"))) == ["T1"]
