"""What the checks of the catalogue's beams share: a variant's beam, as its figure shows it, by finite elements."""

import pytest

from grader.conventions import EXACT
from grader.formulas.evaluation import Formula
from grader.solving import solve
from tests.support.catalogue import drawn
from tests.validation.random_beams import STIFFNESS, by_finite_elements

# GOST 8239, as handbooks print it: W_x in cm³, I_x in cm⁴, S_x in cm³, and the web in mm.
I_BEAMS = {
    "10": (39.7, 198, 23, 4.5), "12": (58.4, 350, 33.7, 4.8), "14": (81.7, 572, 46.8, 4.9),
    "16": (109, 873, 62.3, 5), "18": (143, 1290, 81.4, 5.1), "20": (184, 1840, 104, 5.2),
    "22": (232, 2550, 131, 5.4), "24": (289, 3460, 163, 5.6), "27": (371, 5010, 210, 6),
    "30": (472, 7080, 268, 6.5), "33": (597, 9840, 339, 7), "36": (743, 13380, 423, 7.5),
    "40": (953, 19062, 545, 8.3), "45": (1231, 27696, 708, 9), "50": (1589, 39727, 919, 10),
    "55": (2035, 55962, 1181, 11), "60": (2560, 76806, 1491, 12),
}  # fmt: skip


def model_in_figure(variant):
    def number(setting):
        return round(setting.number(variant.values, EXACT), 9) if isinstance(setting, Formula) else setting

    model = {
        key: [{name: number(each) for name, each in row.items()} for row in rows]
        for key, rows in variant.layout.member.settings.items()
    }
    length = round(sum(each["length"] for each in model["segments"]), 9)
    return model | {"length": length, "hinges": [each["at"] for each in model["hinges"]]}


def checked_beams(id):
    """One variant of each scheme, with its key in SI and the program's values. The statics are compared here."""
    variants = {variant.scheme: variant for variant in drawn(id)}
    assert set(variants) == set(drawn(id)[0].problem.schemes)
    for variant in variants.values():
        key, expected = solve(variant), by_finite_elements(model_in_figure(variant))
        for name, value in expected.items():
            if name[0] in "RQM":
                assert key.values[name] == pytest.approx(value, rel=1e-4, abs=0.01), (variant.givens, name)
        yield key, expected


def smallest_i_beam(moment, stress):
    return next(name for name, (modulus, *_) in I_BEAMS.items() if moment / (modulus * 1e-6) <= stress)


def movement(expected, name, stiffness):
    return expected[name] * STIFFNESS / stiffness
