"""`axial-bar` against a finite-element program. The bars are read from the figures that students get."""

import math

import pytest

from grader.solving import solve
from tests.support.catalogue import drawn
from tests.validation.random_bars import by_finite_elements, model_drawn, require_agreement

CM2 = 1e-4


def rounded_up(area):
    return math.ceil(area / CM2 - 1e-9) * CM2


def sized(model, givens):
    """The areas by strength. The forces in a bar with one wall do not depend on them."""
    multiples = [row["area"] for row in model["segments"]]
    trial = by_finite_elements(model)
    if "sigma_allow" in givens:
        least = trial["sigma_max"] / givens["sigma_allow"]
        return {"A_min": least, "A": rounded_up(least)}, [each * rounded_up(least) for each in multiples]
    forces = [trial[f"N{n}_start"] for n in (1, 2, 3)]
    least = [max(each / givens["sigma_t"], -each / givens["sigma_c"]) for each in forces]
    return {f"S{n}_min": each for n, each in enumerate(least, 1)}, list(map(rounded_up, least))


def test_the_key_agrees_with_finite_elements():
    for variant in drawn("axial-bar")[:60]:
        model, values = model_drawn(variant), solve(variant).values
        if "A1" not in variant.values:
            expected, areas = sized(model, variant.values)
            assert {id: values[id] for id in expected} == pytest.approx(expected)
            for row, area in zip(model["segments"], areas, strict=True):
                row["area"] = area
        require_agreement(values, model)


def test_rods_hang_from_their_wall_and_columns_stand_on_it():
    models = [(variant.layout.statement, model_drawn(variant)) for variant in drawn("axial-bar")[:30]]
    heavy = [(statement, model) for statement, model in models if model["gravity"] != "none"]
    assert len(heavy) == 10
    for statement, model in heavy:
        assert (model["gravity"] != model["fixed"]) == ("hangs" in statement)
