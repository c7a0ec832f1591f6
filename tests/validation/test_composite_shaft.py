import pytest

from grader.mechanics.shafts.sections import Composite, Layer, Tube
from grader.mechanics.shafts.solution import Along
from grader.messages import Refusal
from grader.solving import Variant, solve
from tests.validation.round_shafts import answers, assert_key_is, cantilever, drawn_keys, ring_moment
from variants.catalogue import built_in_problem

ID = "composite-shaft"


def by_the_general_solver(given):
    L, G_core, G_tube = given["L"], given["G_core"], given["G_tube"]
    core, tube = Tube(given["d"], given.get("d0", 0)), Tube(given["D"], given.get("d_bore", given["d"]))
    section = Composite((Layer(G_core, core), Layer(G_tube, tube)))
    bare = [(given["a"], core, G_core, -given["M2"])] if "a" in given else []
    shaft = cantilever((L, section, None, given.get("T") or given["M1"]), *bare)
    torque, twist = abs(shaft.at(Along.TORQUE, 0)), shaft.at(Along.ROTATION, L)
    response, theta = section.response(), abs(twist) / L
    return {
        "J_core": ring_moment(core.d_outer, core.d_inner),
        "J_tube": ring_moment(tube.d_outer, tube.d_inner),
        "GJ": torque / theta,
        "T_joint": torque,
        "T_core": torque * response.shares[0],
        "T_tube": torque * response.shares[1],
        "phi": abs(twist),
        "tau_core": torque * response.stresses[0],
        "tau_core_inner": G_core * theta * core.d_inner / 2,
        "tau_tube": torque * response.stresses[1],
        "tau_tube_inner": G_tube * theta * tube.d_inner / 2,
        "tau_bare": abs(shaft.at(Along.STRESS, shaft.shaft.length)),
        "phi_bare": abs(shaft.twist_end_to_end - twist),
        "phi_end": abs(shaft.twist_end_to_end),
    }


def test_keys_agree_with_the_general_solver():
    for key in drawn_keys(ID):
        assert_key_is(key, by_the_general_solver(key.variant.values))


def test_the_twists_add_when_the_end_torque_is_the_larger():
    givens = {"scheme": 4, "D": 70, "d": 50, "L": 1, "a": 0.5, "M1": 1, "M2": 3, "G_core": 80, "G_tube": 40}
    variant = Variant(built_in_problem(ID), "1", givens)
    assert_key_is(solve(variant), by_the_general_solver(variant.values))


def test_mecmovies_m6_19():
    key = answers(ID, scheme=2, L=1, D=50, d=42, d0=30, G_tube=26, G_core=38, T=1.4)
    published = {"T_tube": 0.6757, "T_core": 0.7243, "tau_tube": 54.83, "tau_core": 67.31, "phi": 0.08435}
    assert {id: key[id] for id in published} == pytest.approx(published, rel=1e-3)


def test_engineering_mechanics_oer_example_6_6():
    """The source needs no lengths."""
    key = answers(ID, scheme=4, d=25, D=50, G_core=40, G_tube=80, M1=0.8, M2=0.3, L=1, a=1)
    assert (key["tau_core"], key["tau_bare"]) == pytest.approx((5.26, 97.8), rel=1e-3)


@pytest.mark.parametrize(
    "sizes", [{"scheme": 1, "d": 60}, {"scheme": 2, "d": 40, "d0": 40}, {"scheme": 3, "d": 50, "d_bore": 48}]
)
def test_parts_that_do_not_fit_are_refused(sizes):
    with pytest.raises(Refusal, match="core must"):
        answers(ID, D=60, L=1, G_tube=26, G_core=38, T=1, **sizes)
