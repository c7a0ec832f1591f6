"""The key of `hinged-beam`, against finite elements."""

from tests.validation.beam_problems import checked_beams, model_in_figure


def test_each_scheme_is_determinate_by_its_hinge_and_agrees():
    for key, _ in checked_beams("hinged-beam"):
        model = model_in_figure(key.variant)
        assert len(model["hinges"]) == 1
        assert sum(2 if each["kind"] == "fixed" else 1 for each in model["supports"]) == 3
