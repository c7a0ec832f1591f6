"""Temperatures, coefficients of expansion and masses, as they are typed in four languages."""

import pytest

from grader.messages import Refusal
from grader.reading.numbers import LANGUAGES, read_number
from grader.units import parse_unit

ACCEPTED = {
    (
        "°C",
        40,
    ): "40 °C|40℃|40°С|40 ° c|40 ºC|40 oC|40⁰C|40 C|40°|+40 °C|Δt = 40 °C|40 deg C|40 degrees Celsius|"
    "40 K|40 К|40 °K|40 kelvins|40 град|40 град. С|40 градусов Цельсия|40 кельвинов|40 độ|40 độ C|40 do C|"
    "40度|40摄氏度|40 开尔文",
    ("K", -15): "-15 °C|−15℃|-15 K",
    ("1/K", 12e-6): "12e-6 1/K|12e-6 1/°C|12e-6 1/(°C)|12e-6/°C|12e-6 /K|12e-6/℃|12·10⁻⁶/℃|12·10⁻⁶ °C⁻¹|"
    "12e-6 K^-1|12e-6 per °C|12 ppm/°C|12 µε/°C|12 µm/(m·K)|12e-6 1/град|12e-6 град⁻¹|1,2e-5 К⁻¹|12e-6 1/độ|"
    "12e-6 1/度",
    (
        "kg",
        80,
    ): "80 kg|80kg|80 KG|80 кг|80 кг.|80 килограммов|80 kilograms|80 kilôgam|80千克|80 公斤|0,08 т|8e4 g",
    ("kg", 1200): "1,2 т|1,2 Т|1.2 t|1.2 T|1.2 tonnes|1,2 тонны|1,2 tấn|1,2 tan|1.2吨",
    ("t", 0.5): "500 кг|0.5 t",
    ("kg/m^3", 7850): "7.85 g/cm³|7,85 т/м3|7850 кг/м³",
    ("m/s^2", 9.81): "9,81 м/с²|9.81 N/kg|9,81 Н/кг",
    # Where a force is meant, a kilogram is still its weight.
    ("kN", 0.980665): "100 kG|100 кгс|0.1 tf",
    ("kN*m", 19.6133): "2 T·m|2 т·м|2 tm|2000 kg·m|2000 kgm",
    ("MPa", 156.9064): "1600 kg/cm2|1600 кг/см²|16000 t/m2",
    ("kN/m", 9.80665): "1 т/м|1000 kg/m",
    # And a degree beside a second is still an angle.
    ("deg/s", 10): "10 °/с|10 град·с-1|10 ° с-1",
}


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize(("unit", "value"), ACCEPTED)
def test_every_spelling_is_read_on_a_page_of_any_language(unit, value, language):
    for text in ACCEPTED[unit, value].split("|"):
        assert read_number(text, parse_unit(unit), language) == pytest.approx(value), text


@pytest.mark.parametrize(
    ("text", "unit", "cause"),
    [
        ("80 kg", "kN", "is a mass"),
        ("1,2 т", "kN", "is a mass"),
        ("80 кг", "MPa", "is a mass"),
        ("5 K", "kN", "not a known unit"),
        ("80 kgf", "kg", "cannot be converted"),
        ("80 N", "kg", "cannot be converted"),
        ("1.2 ton", "kg", "not a known unit"),
        ("104 °F", "°C", "not a known unit"),
        ("40 rad", "°C", "cannot be converted"),
        ("40 °C", "deg", "°C cannot be converted"),
        ("12e-6 °C", "1/K", "cannot be converted"),
        ("12e-6/m", "1/K", "cannot be converted"),
        ("40/°C", "°C", "cannot be read"),
    ],
)
def test_another_quantity_is_refused(text, unit, cause):
    with pytest.raises(Refusal, match=cause):
        read_number(text, parse_unit(unit), "en")
