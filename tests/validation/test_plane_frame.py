"""The key against finite elements, with the frame read from the student's figure."""

from grader.solving import solve
from tests.support.catalogue import drawn
from tests.validation.random_frames import model_in_figure, require_agreement, solve_frame


def test_every_scheme_agrees_with_finite_elements():
    variants = drawn("plane-frame")[:40]
    assert {variant.scheme for variant in variants} == set(variants[0].problem.schemes)
    for variant in variants:
        key = solve(variant)
        require_agreement(key, solve_frame(model_in_figure(variant)))
        assert "frame_delta1_1" not in key.values
