"""Temperatures and masses, from a problem file through the headers of a table to the key."""

import pytest

from grader.messages import Refusal
from grader.solving import solve
from grader.topics import TopicSettings
from variants.importing.variant_table import read_variant_table
from variants.problem_files.loading import load_problem

SOURCE = """
format = 1
id = "hanger"
title = "A heated hanger"
statement = "Find the strain and the weight."

[givens]
m = { unit = "kg", above = 0 }
dt = { unit = "°C", symbol = "Δt" }
alpha = { unit = "1/K", above = 0, default = 12e-6 }
t = { unit = "mm", above = 0, default = 1 }
k = { above = 0, default = 1 }

[steps]
strain = { label = "Strain", unit = "%", formula = "alpha * (dt + '10 K')" }
weight = { label = "Weight", unit = "kN", formula = "(m + '0.3 t') * '10 m/s^2'" }
"""
HANGER = load_problem(SOURCE, "hanger.toml")


def first_variant(*rows):
    """The last row is the values of a variant, and the others are the header."""
    *header, values = rows
    lines = [f"{'' if at else 'Variant'}\t{row}" for at, row in enumerate(header)]
    text = "\n".join([*lines, f"1\t{values}"]).replace("|", "\t")
    return read_variant_table(text.encode(), "table", HANGER, TopicSettings()).variants[0]


def test_formulas_take_the_units_as_differences_and_masses():
    assert solve(first_variant("m|dt", "1200|40")).answers == pytest.approx({"strain": 0.06, "weight": 15})


@pytest.mark.parametrize("formula", ["m", "dt * '1 kN'"])
def test_a_mass_or_a_temperature_is_not_a_force(formula):
    with pytest.raises(Refusal, match=r"steps\.weight"):
        load_problem(SOURCE.replace("(m + '0.3 t') * '10 m/s^2'", formula), "hanger.toml")


@pytest.mark.parametrize(
    "rows",
    [
        ("m, kg|Δt, °C|α, 1/°C", "1200|40|0.0000165"),
        ("m (t)|Δt (K)|α, 10⁻⁶ K⁻¹", "1.2|40|16.5"),
        ("Mass m (t)|Heating Δt, K|α (10^-6/°C)", "1.2|40|16.5"),
        ("Масса m, т|Нагрев Δt, °С|α, 10⁻⁶ 1/град", "1,2|40|16,5"),
        ("m, кг|Δt°|α·10⁶, 1/град", "1200|40|16,5"),
        ("m (tấn)|Δt (độ C)|α (1/độ)", "1,2|40|0,0000165"),
        ("质量m/t|Δt/℃|α/(10⁻⁶/℃)", "1.2|40|16.5"),
        ("m/kg|Δt°C|α/℃⁻¹", "1200|40|1.65e-5"),
        ("m|Δt|α", "кг|°C|1/°C", "1200|40|0,0000165"),
        ("m|Δt|α", "т|град|10⁻⁶/К", "1,2|40|16,5"),
        ("m|Δt|α", "t|K|10⁻⁶ 1/K", "1.2|40|16.5"),
    ],
)
def test_a_header_gives_the_unit(rows):
    values = first_variant(*rows).values
    assert [values[id] for id in ("m", "dt", "alpha")] == pytest.approx([1200, 40, 16.5e-6])


def test_t_and_k_after_a_description_are_still_symbols():
    givens = first_variant("m|Δt|Thickness, t|Factor (k)", "1200|40|8|1.5").givens
    assert (givens["t"], givens["k"]) == (8, 1.5)


@pytest.mark.parametrize("header", ["m, kN|Δt, °C", "m, kg|Δt, °F"])
def test_a_header_of_another_quantity_is_refused(header):
    with pytest.raises(Refusal, match=r"kN|°F"):
        first_variant(header, "1200|40")
