import json
from functools import cache

import numpy as np
import pytest
from click.testing import CliRunner
from sectionproperties.analysis import Section
from sectionproperties.pre.library import rectangular_section

from grader.marking import Verdict
from grader.messages import Refusal
from grader.solving import Variant, solve
from tests.support.structures import lost_steps, marks_for
from tests.validation.random_beams import by_finite_elements
from tests.validation.round_shafts import answers, assert_key_is, drawn_keys
from twistmark.cli import main
from variants.catalogue import built_in_problem

ID = "beam-stresses"
keys = cache(lambda: drawn_keys(ID))
# By hand: y_C = 16.55 cm, and the moment is +13.5 kN·m under F and −18 kN·m over B.
TEE = {"scheme": 7, "b1": 12, "t1": 4, "h_w": 20, "t_w": 2, "a1": 1, "a2": 3, "a3": 1.5, "F": 24, "F2": 12}


def beam_of(scheme, given):
    """Each scheme as its figure shows it. Places are counted in lengths from the left end."""
    F, F2, M0 = (given.get(name, 0) for name in ("F", "F2", "M0"))
    ends = np.cumsum([0, *(given[name] for name in ("a1", "a2", "a3") if name in given)]).tolist()
    pin, roller, fixed = "pin", "roller", "fixed"
    supports, forces, couples, loaded = {
        5: ({0: pin, 1: roller}, {2: -F}, {}, (0, 1)),
        6: ({1: pin, 2: roller}, {}, {}, (0, 2)),
        7: ({0: pin, 2: roller}, {1: -F, 3: -F2}, {}, None),
        8: ({1: pin, 3: roller}, {2: -F}, {}, (0, 1)),
        9: ({1: pin, 2: roller}, {0: -F, 3: -F2}, {}, (1, 2)),
        10: ({0: pin, 3: roller}, {2: -F}, {1: M0}, None),
        11: ({0: fixed}, {1: F}, {}, (0, 1)),
        12: ({2: fixed}, {0: F, 1: -F2}, {}, None),
        13: ({0: pin, 1: roller}, {}, {2: -M0}, (0, 1)),
        14: ({0: pin, 3: roller}, {1: -F, 2: F2}, {}, None),
        15: ({0: fixed, 3: roller}, {2: -F}, {}, (0, 1)),
        16: ({0: fixed}, {}, {2: M0}, (0, 1)),
    }[scheme]
    return {
        "length": ends[-1],
        "supports": [
            {"name": name, "at": ends[at], "kind": kind}
            for name, (at, kind) in zip("AB", supports.items(), strict=False)
        ],
        "hinges": [ends[1]] if scheme == 15 else [],
        "forces": [{"at": ends[at], "value": value} for at, value in forces.items()],
        "couples": [{"at": ends[at], "value": value} for at, value in couples.items()],
        "distributed": [{"start": ends[loaded[0]], "end": ends[loaded[1]], "from": -given["q"]}]
        if loaded
        else [],
        "points": [],
    }, ends


def internal_forces(scheme, given):
    """The beam's answers, and every moment that may be the largest of its sign."""
    if scheme <= 4:
        return {"Q_max": given["Q"]}, [given["M"]]
    model, ends = beam_of(scheme, given)
    found = by_finite_elements(model)
    for n, left in enumerate(ends[:-1], 1):
        shear = found[f"Q{n}_start"]
        if shear > 1 and found[f"Q{n}_end"] < -1:
            found[f"z{n}_ext"] = left + shear / given["q"]
            found[f"M{n}_ext"] = found[f"M{n}_start"] + shear**2 / given["q"] / 2
    moments = [value for id, value in found.items() if id[0] == "M" and id[1].isdigit()]
    return found | {"M_max": max(map(abs, moments))}, moments


def plates_of(given):
    """The width, bottom and top of each rectangle, from the bottom."""
    sizes = [(given[b], given[h]) for b, h in (("b2", "t2"), ("t_w", "h_w"), ("b1", "t1")) if b in given]
    levels = np.cumsum([0, *(h for _, h in sizes)])
    return [(b, levels[n], levels[n + 1]) for n, (b, _) in enumerate(sizes)]


def meshed(plates):
    """In millimetres, since the mesher rounds coordinates."""
    first, *rest = (
        rectangular_section(d=round((top - bottom) * 1e3, 6), b=round(b * 1e3, 6)).shift_section(
            round(-b * 500, 6), round(bottom * 1e3, 6)
        )
        for b, bottom, top in plates
    )
    for each in rest:
        first |= each
    section = Section(first.create_mesh(0))
    section.calculate_geometric_properties()
    return section


def expected_key(scheme, given):
    found, moments = internal_forces(scheme, given)
    plates = plates_of(given)
    section = meshed(plates)
    y_C, I_x, height = section.get_c()[1] / 1e3, section.get_ic()[0] / 1e12, plates[-1][2]

    def static_moment(level):
        """∫(y − y_C) dA above the level."""
        strips = ((b, np.linspace(max(bottom, level), top, 50)) for b, bottom, top in plates if top > level)
        return sum(np.trapezoid(b * (y - y_C), y) for b, y in strips)

    def edges(moment):
        return [-moment * (y - y_C) / I_x for y in (height, 0)]

    flow = found["Q_max"] / I_x
    found |= {"A": section.get_area() / 1e6, "y_C": y_C, "I_x": I_x, "S_max": static_moment(y_C)}
    found["tau_max"] = flow * found["S_max"] / given["t_w"]
    for n, side, level in ((1, "top", plates[-1][1]), (2, "bottom", plates[0][2])):
        if f"b{n}" in given:
            found[f"S{n}"] = S = static_moment(level)
            found |= {
                f"tau_web_{side}": flow * S / given["t_w"],
                f"tau_flange_{side}": flow * S / given[f"b{n}"],
            }
    found["sigma_top"], found["sigma_bottom"] = edges(max(moments, key=abs))
    stresses = [stress for moment in moments for stress in edges(moment)]
    found |= {"sigma_t": max(stresses), "sigma_c": -min(stresses)}
    found |= {f"n_{each}": given[f"sigma_{each}_allow"] / found[f"sigma_{each}"] for each in "tc"}
    factor = min(found["n_t"], found["n_c"])
    return found | {f"{load}_allow": abs(given[load]) * factor for load in "MqF" if load in given}


def test_keys_agree_with_finite_elements_and_integration():
    assert {key.variant.scheme for key in keys()} == set(range(1, 17))
    for key in keys():
        assert_key_is(key, expected_key(key.variant.scheme, key.variant.values))


def test_the_smaller_moment_always_gives_one_of_the_largest_stresses():
    for values in (key.values for key in keys() if key.variant.scheme > 4):
        first = sorted((values["sigma_top"], values["sigma_bottom"]))
        assert values["sigma_t"] > 1.05 * first[1] or values["sigma_c"] > -1.05 * first[0]


def test_gere_example_5_15():
    """Mechanics of Materials, as worked in FOSSEE's Python Textbook Companions. The moment plays no part."""
    givens = ["scheme=1", "Q=10000 lbf", "M=10", "b1=4 in", "t1=1 in", "h_w=7 in", "t_w=1 in"]
    result = CliRunner().invoke(main, ["solve", ID, *givens, "--json"])
    assert result.exit_code == 0, result.output
    key = json.loads(result.output)["answers"]
    assert key["tau_max"] == pytest.approx(12.1486, rel=0.001)
    assert key["tau_web_top"] == pytest.approx(10.0801, rel=0.001)


@pytest.mark.parametrize(
    ("givens", "cause"),
    [
        (TEE | {"b1": 80}, "must cross the web"),
        (TEE | {"b1": 2}, "wider than the web"),
        (TEE | {"F": 1}, "must change its sign"),
        (
            {"scheme": 5, "b1": 12, "t1": 4, "h_w": 20, "t_w": 2, "a1": 2, "a2": 2, "F": 30, "q": 5},
            "an extremum",
        ),
        ({"scheme": 1, "b1": 12, "t1": 4, "h_w": 20, "t_w": 2, "Q": 30, "M": 0}, "must not be zero"),
    ],
)
def test_givens_that_the_formulas_do_not_fit_are_refused(givens, cause):
    with pytest.raises(Refusal, match=cause):
        answers(ID, **givens)


@pytest.fixture
def tee():
    variant = Variant(built_in_problem(ID), "1", TEE)
    return variant, dict(solve(variant).values)


def test_checking_only_the_largest_moment_is_named_and_costs_one_step(tee):
    variant, sheet = tee
    factor = 40e6 / sheet["sigma_top"]
    marks = marks_for(
        variant, sheet | {"sigma_t": sheet["sigma_top"], "n_t": factor, "F_allow": 24e3 * factor}
    )
    assert lost_steps(marks) == ["sigma_t"]
    assert marks.steps["sigma_t"].mistakes == ("one-section-checked",)


def test_compression_counts_with_its_minus_sign_too(tee):
    variant, sheet = tee
    assert not lost_steps(marks_for(variant, sheet | {"sigma_c": -sheet["sigma_c"]}))
    assert lost_steps(marks_for(variant, sheet | {"sigma_t": -sheet["sigma_t"]})) == ["sigma_t"]


@pytest.mark.parametrize("S_max", [48 * 5 + 2 * 3**2 / 2, 2 * 17**2 / 2], ids=["from above", "from below"])
def test_a_wrong_centroid_costs_one_step_from_either_side(tee, S_max):
    variant, sheet = tee
    I_x = 12 * 4**3 / 12 + 48 * 5**2 + 2 * 20**3 / 12 + 40 * 7**2
    top, bottom, tension = (M * y / I_x * 1e9 for M, y in ((18, 7), (-18, 17), (13.5, 17)))
    flow = sheet["Q_max"] / I_x * 1e4
    own = {
        **{"y_C": 0.17, "I_x": I_x / 1e8, "S1": 240e-6, "S_max": S_max / 1e6},
        **{"tau_max": flow * S_max / 2, "tau_web_top": flow * 240 / 2, "tau_flange_top": flow * 240 / 12},
        **{"sigma_top": top, "sigma_bottom": bottom, "sigma_t": tension, "sigma_c": -bottom},
        **{"n_t": 40e6 / tension, "n_c": -120e6 / bottom, "F_allow": 24e3 * 40e6 / tension},
    }
    marks = marks_for(variant, sheet | own)
    assert lost_steps(marks) == ["y_C"]
    assert marks.steps["S_max"].verdict is Verdict.FOLLOW_THROUGH


def test_a_slip_that_moves_the_largest_tension_to_the_other_section_costs_one_step(tee):
    variant, sheet = tee
    factor = 40e6 / sheet["sigma_top"]
    own = {"M1_end": 7.7e3, "sigma_t": sheet["sigma_top"], "n_t": factor, "F_allow": 24e3 * factor}
    assert lost_steps(marks_for(variant, sheet | own)) == ["M1_end"]
