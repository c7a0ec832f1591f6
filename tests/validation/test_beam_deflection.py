"""The key of `beam-deflection`, against finite elements and a handbook's table."""

import pytest

from grader.solving import solve
from tests.support.catalogue import drawn
from tests.validation.beam_problems import I_BEAMS, checked_beams, movement, smallest_i_beam


def test_the_profile_its_slopes_and_deflections_and_the_check():
    for key, expected in checked_beams("beam-deflection"):
        name = smallest_i_beam(expected["M_max"], 160e6)
        assert key.answers["profile"] == name
        moves = {
            id: movement(expected, id, 200e9 * I_BEAMS[name][1] * 1e-8)
            for id in ("v_C", "v_D", "theta_C", "theta_D")
        }
        assert {id: key.values[id] for id in moves} == pytest.approx(moves, rel=1e-6)
        assert key.answers["stiff_enough"] == (
            max(abs(moves["v_C"]), abs(moves["v_D"])) <= key.values["v_allow"]
        )


def test_the_check_goes_either_way():
    assert 40 < sum(solve(variant).answers["stiff_enough"] for variant in drawn("beam-deflection")) < 160
