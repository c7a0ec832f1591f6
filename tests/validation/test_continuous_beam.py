"""The key of `continuous-beam`, against finite elements and a handbook's table."""

import pytest

from tests.validation.beam_problems import I_BEAMS, checked_beams, model_in_figure, smallest_i_beam


def test_each_scheme_is_once_indeterminate_and_agrees():
    for key, expected in checked_beams("continuous-beam"):
        model, name = model_in_figure(key.variant), smallest_i_beam(expected["M_max"], 160e6)
        assert sum(2 if each["kind"] == "fixed" else 1 for each in model["supports"]) == 3
        assert key.answers["profile"] == name
        assert key.values["sigma_max"] == pytest.approx(expected["M_max"] / I_BEAMS[name][0] * 1e6, rel=1e-4)
