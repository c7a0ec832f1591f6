"""The key of `supported-beam`, against finite elements and a handbook's table."""

import pytest

from tests.validation.beam_problems import I_BEAMS, checked_beams, smallest_i_beam


def test_the_diagrams_the_profile_and_the_stresses():
    for key, expected in checked_beams("supported-beam"):
        name = smallest_i_beam(expected["M_max"], 160e6)
        modulus, inertia, static, web = I_BEAMS[name]
        shear = expected["Q_max"] * static * 1e-6 / (inertia * 1e-8 * web * 1e-3)
        assert key.answers["profile"] == name
        assert key.values["sigma_max"] == pytest.approx(expected["M_max"] / modulus * 1e6, rel=1e-4)
        assert key.values["tau_max"] == pytest.approx(shear, rel=1e-4)
        assert key.answers["strong_in_shear"] == (shear <= 100e6)
        assert "M2_ext" in key.answers
