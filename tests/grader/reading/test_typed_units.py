"""The spellings and their meanings are model-labelled. test_units.py checks the factors against pint."""

import pytest

from grader.messages import Refusal
from grader.reading.numbers import read_number
from grader.reading.typed_units import conversion, typed_unit
from grader.units import SYMBOLS, parse_unit

# By the unit as a problem file writes it: ways to type it, with | between them.
SPELLINGS = {
    "kN*m": "kN·m|kN.m|kN m|kN-m|kNm|kN×m|kN * m|kN x m|kNxm|KNM|knm|KN.M|m·kN|(kN·m)|кН·м|кНм|кн*м|КН.М|kH·м|"
    "кHm|кN·m|千牛米|千牛·米|千牛顿米|ｋＮ・ｍ|kilonewton metres|килоньютон-метров|kilôniutơn mét",
    "N*m": "Nm|NM|N.m.|n*m|Н·м|Нм|Hm|H*M|牛米|N米",
    "N*mm": "Nmm|N.mm|Н·мм|牛毫米",
    "mN*m": "mN·m|mNm|мН·м",
    "MN*m": "MN·m|MNm|МН·м|MН·м|MN·M",
    "daN*cm": "daNcm|daN.cm|DaN.cm|даН·см",
    "kgf*m": "kgf·m|kGm|kG.m|kg·m|кгс·м|кГм|кг*м|公斤·米|千克力米",
    "kgf*cm": "kGcm|кгс·см|кгссм|кг·см",
    "tf*m": "Tm|T.m|тс·м|т·м|tấn.m",
    "lbf*ft": "ft-lb|ft·lbf|lb-ft|ftlb|lbft|ft-lbs|ft.-lb.|foot-pounds",
    "lbf*in": "lb-in.|in-lb|in.-lb|lb·in|inlb|lbf in",
    "kip*in": "kip-in|k-in.|in-kips",
    "MPa": "Mpa|mpa|MPA|mPa|МПа|мПа|мпа|MПа|МРа|МPa|兆帕|兆帕斯卡|megapascals|мегапаскалей|N/mm2|N/mm²|"
    "N / mm^2|N/mm**2|N/(mm^2)|N/(mm·mm)|N·mm⁻²|N mm-2|N/mm^(2)|n/MM2|MN/m2|Н/мм²|Н/кв.мм|牛/平方毫米|"
    "牛每平方毫米|N per sq mm|N/㎟",
    "GPa": "Gpa|gpa|ГПа|吉帕|kN/mm2",
    "kN/cm^2": "kN/cm2|KN/CM2|кН/см2|kN/см²",
    "kgf/cm^2": "kG/cm2|kg/cm²|кгс/см2|кг/см²|公斤/平方厘米",
    "psi": "PSI|lb/in2|lb/in.²|lbf/sq in",
    "m": "M|м|М|米|mét|met|meters|метра",
    "mm": "MM|Mm|мм|ММ|毫米|milimét|millimetres",
    "cm": "см|cм|СМ|厘米|公分",
    "µm": "µm|μm|um|мкм|微米",
    "cm^3": "cm3|см³|立方厘米|куб. см|cm khối",
    "cm^4": "cm4|cm⁴|см^4|厘米⁴|厘米的四次方",
    "kN*m^2": "kNm2|kN·m²|кН·м2|千牛·平方米",
    "N*m/m": "Nm/m|N·m/m|(N·m)/m|Н·м/м",
    "N*m/rad": "Nm/rad|N·m·rad⁻¹|Н·м/рад|牛米/弧度",
    "N*m/deg": "Nm/°|N·m/(°)",
    "kN/cm": "кН/см|kn/cm",
    "rad": "RAD|radians|рад|рад.|радиан|弧度|rađian",
    "mrad": "Mrad|мрад|毫弧度",
    "deg": "°|(°)|degrees|град|град.|градуса|độ|ĐỘ|do|đo\u0323\u0302|度",
    "deg/m": "°/m|(°)/m|º/m|（°）／m|(°)·m⁻¹|град/м|град./м|độ/m|度/米|度每米|deg per metre",
    "rad/m": "рад/м|1/m|1/м|m⁻¹|м-1",
    "rad/s": "рад/с|rad/sec|rads⁻¹|1/с|с⁻¹|c-1|弧度每秒",
    "rpm": "RPM|rev/min|r/min|об/мин|об./мин.|оборотов в минуту|мин⁻¹|1/min|vòng/phút|vong/phut|v/ph|vg/ph|v/p|"
    "转/分|转每分钟",
    "Hz": "hz|Гц|rev/s|об/с|赫兹",
    "kW": "kw|KW|кВт|квт|kBт|千瓦|kJ/s",
    "PS": "л.с.|л. с.|лс|CV|mã lực|马力",
    "hp": "HP|horsepower",
    "J": "j|Дж|дж|焦|焦耳|jun|N·m",
    "µε": "με|ue|microstrain|µ|µm/m|微应变",
    "%": "％|percent|phần trăm",
}


@pytest.mark.parametrize(
    ("text", "name"), [(text, name) for name, texts in SPELLINGS.items() for text in texts.split("|")]
)
def test_spellings(text, name):
    unit = parse_unit(name)
    assert conversion(text, unit) == pytest.approx(1, rel=1e-12)
    assert read_number(f"2.5 {text}", unit, "en") == 2.5
    if not text.startswith("1"):
        assert read_number(f"2,5{text}", unit, "ru") == 2.5


@pytest.mark.parametrize("symbol", SYMBOLS)
def test_a_unit_is_read_back_as_written_and_as_printed(symbol):
    unit = parse_unit(symbol)
    # On their own these are as often a force or a letter, so they are read only where they are wanted.
    wanted = unit if symbol in ("kg", "g", "t", "K") else None
    assert typed_unit(symbol, wanted) == typed_unit(unit.printed, wanted) == unit


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("nm", "N*m"),
        ("нм", "N*m"),
        ("Nm", "mm"),
        ("mN", "N*m"),
        ("kN", "kN*m"),
        ("kN/m", "kN*m"),
        ("N/mm", "MPa"),
        ("cm", "cm^2"),
        ("deg", "deg/m"),
        ("N*m", "N*m/rad"),
        ("1/m", "deg/m"),
        ("1/s", "rpm"),
        ("rad", "%"),
        ("h", "kN"),
    ],
)
def test_another_dimension_is_refused(text, wanted):
    with pytest.raises(Refusal, match="cannot be converted"):
        conversion(text, parse_unit(wanted))


@pytest.mark.parametrize("text", ["J", "кДж", "焦"])
def test_a_torque_is_not_given_in_joules(text):
    with pytest.raises(Refusal, match="Joules measure energy"):
        conversion(text, parse_unit("kN*m"))


@pytest.mark.parametrize("text", ["kg", "Kg", "кг", "公斤", "t"])
def test_a_mass_alone_is_no_force(text):
    with pytest.raises(Refusal, match="is a mass"):
        conversion(text, parse_unit("kN"))


def test_a_plain_number_takes_no_angle():
    with pytest.raises(Refusal, match="plain number"):
        conversion("rad", parse_unit(""))


@pytest.mark.parametrize(
    "text", ["", "k", "grad", "mmm", "/m", "m/", "m//s", "(m", "MPa %", "m^22", "m*" * 9 + "m"]
)
def test_unknown_units(text):
    with pytest.raises(Refusal, match="not a known unit"):
        typed_unit(text)


def test_the_wanted_kind_settles_a_slip():
    assert typed_unit("NM", parse_unit("kN*m")).name == "N*m"
    assert typed_unit("NM", parse_unit("mm")).name == "nm"
    with pytest.raises(Refusal, match="two ways"):
        typed_unit("NM")


def test_per_minute_is_turns_even_where_no_kind_is_wanted():
    assert typed_unit("мин⁻¹").name == "rpm"
