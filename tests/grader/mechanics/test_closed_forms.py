import math
import random

import pytest

from grader.mechanics import fillets, power, rectangles, round_bars
from grader.messages import Refusal
from tests.validation.closed_forms import connections, pure_shear, rods, springs

RPM = math.pi / 30
COEFFICIENTS = (rectangles.alpha, rectangles.beta, rectangles.gamma)


@pytest.mark.parametrize(("rounded", "kilowatts", "horsepower"), [(False, 9549, 7024), (True, 9740, 7162)])
def test_the_textbook_constants_for_power(rounded, kilowatts, horsepower):
    assert round(power.torque_from_power(1000, RPM, rounded=rounded)) == kilowatts
    assert power.torque_from_horsepower(735.49875, RPM, rounded=rounded) == pytest.approx(
        horsepower, rel=1e-4
    )
    assert round(power.power_from_torque(kilowatts, RPM, rounded=rounded)) == 1000


@pytest.mark.parametrize("function", [round_bars.polar_moment, round_bars.polar_modulus])
def test_rounding_and_boring_scale_a_round_section(function):
    assert function(0.05, rounded=True) / function(0.05) == pytest.approx(1.0186, abs=5e-5)
    assert function(0.05, 0.04) / function(0.05) == pytest.approx(1 - 0.8**4)


@pytest.mark.parametrize("rounded", [False, True])
def test_a_sized_bar_just_reaches_its_limit(rounded):
    rng = random.Random(1)
    for _ in range(200):
        torque, ratio = 10 ** rng.uniform(0, 6), rng.uniform(0, 0.95)
        d = round_bars.diameter_for_strength(-torque, 80e6, ratio, rounded=rounded)
        assert torque / round_bars.polar_modulus(d, ratio * d, rounded=rounded) == pytest.approx(80e6)
        wall = d * (1 - ratio) / 2
        assert round_bars.diameter_for_wall(torque, 80e6, wall, rounded=rounded) == pytest.approx(
            d, rel=1e-12
        )
        d = round_bars.diameter_for_stiffness(torque, 80e9, 0.01, ratio, rounded=rounded)
        assert torque / (80e9 * round_bars.polar_moment(d, ratio * d, rounded=rounded)) == pytest.approx(0.01)


@pytest.mark.parametrize("row", rectangles.TABLE)
def test_the_series_reproduces_the_printed_table(row):
    ratio, *printed = row
    assert [function(ratio) for function in COEFFICIENTS] == pytest.approx(printed, abs=0.0008)
    assert [function(ratio, rounded=True) for function in COEFFICIENTS] == pytest.approx(printed)


@pytest.mark.parametrize("ratio", [1, 1.3, 2.9, 12])
def test_the_quick_series_equals_the_plain_one(ratio):
    tanh = {n: math.tanh(n * math.pi * ratio / 2) for n in range(1, 20_000, 2)}
    beta = (1 - 192 / (math.pi**5 * ratio) * math.fsum(t / n**5 for n, t in tanh.items())) / 3
    long = 1 - 8 / math.pi**2 * sum(1 / (n**2 * math.cosh(n * math.pi * ratio / 2)) for n in range(1, 30, 2))
    short = 8 / math.pi**2 * math.fsum((-1) ** (n // 2) * t / n**2 for n, t in tanh.items())
    assert (rectangles.alpha(ratio), rectangles.beta(ratio)) == pytest.approx((beta / long, beta), rel=1e-14)
    assert rectangles.gamma(ratio) == pytest.approx(short / long, rel=1e-8)


def test_the_table_is_interpolated():
    assert rectangles.alpha(1.25, rounded=True) == pytest.approx((0.208 + 0.231) / 2)
    assert rectangles.beta(20, rounded=True) == pytest.approx((0.313 + 0.333) / 2)


def test_pure_shear():
    assert pure_shear.shear_modulus(200e9, 0.25) == 80e9
    assert pure_shear.on_inclined_plane(100, math.radians(15)) == pytest.approx((-50, 86.60254))
    assert pure_shear.allowable_by_maximum_shear(160e6) == 80e6
    assert pure_shear.allowable_by_distortion_energy(160e6) == pytest.approx(92.376e6)


def test_springs_in_series_and_under_a_hinged_bar():
    assert springs.in_series((100, 400), 20) == springs.Shared((20, 20), (0.2, 0.05))
    # Equal springs at a and 2a from the hinge, and the load at 3a, carry 3P/5 and 6P/5.
    hinged = springs.under_rigid_bar((1e4, 1e4), (2, 3), 500, at=4, hinge=1)
    assert (*hinged.forces, hinged.tilt) == pytest.approx((300, 600, 0.03))


def test_a_bar_on_springs_is_in_equilibrium():
    rng = random.Random(2)
    for count in range(2, 8):
        stiffnesses, positions = ([rng.uniform(1, 9) for _ in range(count)] for _ in range(2))
        forces = springs.under_rigid_bar(stiffnesses, positions, 100, at=4).forces
        assert sum(forces) == pytest.approx(100)
        assert sum(force * x for force, x in zip(forces, positions, strict=True)) == pytest.approx(400)


def test_a_punch_and_an_exact_number_of_rivets():
    assert connections.punching_stress(110e3, 0.02, 0.008) == pytest.approx(218.84e6, rel=1e-4)
    assert connections.RivetsNeeded(2.5, 3.0000000000000004).whole == 3
    assert connections.RivetsNeeded(3.001, 2).whole == 4


def test_a_tie_stores_the_work_of_the_load_on_its_beam():
    load, arm, angle = 10e3, 2, math.radians(30)
    force = rods.tie_force(load * arm, arm, angle)
    stretch = rods.elongation(force, 3, 200e9, 1e-4)
    assert (force, stretch) == pytest.approx((20e3, 0.003))
    assert load * rods.drop_at_tie(stretch, angle) == pytest.approx(force * stretch)


def test_the_fillet_fit_includes_the_ends_of_its_range():
    assert 1 < fillets.shoulder_kt(0.06, 0.05, 0.02) < fillets.shoulder_kt(0.06, 0.05, 0.00125) < 2


@pytest.mark.parametrize(
    ("function", "arguments", "named"),
    [
        (round_bars.polar_moment, (0.05, 0.05), "bore must be smaller"),
        (round_bars.polar_modulus, (0.05, -0.01), "bore must not be negative"),
        (round_bars.polar_modulus, (math.nan,), "diameter must be a finite"),
        (round_bars.diameter_for_strength, (100, 0), "allowable stress"),
        (round_bars.diameter_for_strength, (100, 80e6, 1.2), "bore"),
        (round_bars.diameter_for_stiffness, (100, -1, 0.01), "shear modulus"),
        (round_bars.diameter_for_wall, (100, 80e6, 0.05), "wall is too thick"),
        (power.torque_from_power, (100, 0), "speed"),
        (rectangles.alpha, (0.5,), "long side"),
        (rectangles.beta, (math.nan,), "long side"),
        (fillets.shoulder_kt, (0.05, 0.06, 0.002), "smaller diameter"),
        (fillets.shoulder_kt, (0.06, 0.05, 0.001), "from 0.25 to 4"),
        (fillets.shoulder_kt, (0.06, 0.05, 0.021), "from 0.25 to 4"),
        (pure_shear.shear_modulus, (200e9, 0.6), "Poisson"),
        (springs.spring_stiffness, (0.01, 0.01, 5, 80e9), "wire's diameter"),
        (springs.in_parallel, ((5, 0), 10), "stiffness"),
        (springs.under_rigid_bar, ((5, 7), (0.3, 0.1 + 0.2), 10, 1), "free to turn"),
        (connections.flange_torque, (20e6, 40, 0.02, 0.2), "between bolts"),
        (connections.key_shear_stress, (100, 0.02, 0.03, 0.05), "key's width"),
        (rods.tie_force, (100, 1, 0), "angle"),
    ],
)
def test_impossible_input_is_refused_by_name(function, arguments, named):
    with pytest.raises(Refusal, match=named):
        function(*arguments)
