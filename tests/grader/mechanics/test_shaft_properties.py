"""Laws that every shaft obeys, tried on random ones."""

import math
import random
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from grader.mechanics.shafts import sections
from grader.mechanics.shafts.design import Allowable, check
from grader.mechanics.shafts.model import Distributed, Misfit, Restraint, Segment, Shaft, Supports, Torque
from grader.mechanics.shafts.solution import Along
from grader.mechanics.shafts.solver import solve_shaft

seeds = pytest.mark.parametrize("seed", range(40))
GAUSS = list(zip(*(array.tolist() for array in np.polynomial.legendre.leggauss(40)), strict=True))


def random_segment(rng):
    d, length, G = rng.uniform(0.03, 0.09), rng.uniform(0.2, 2), rng.uniform(25e9, 85e9)
    walls = tuple(sections.Wall(d, rng.uniform(0.004, 0.008)) for _ in range(4))
    core = sections.Layer(G / 2, sections.Tube(0.6 * d, 0))
    section = rng.choice(
        [
            sections.Circle(d),
            sections.Tube(d, d * rng.uniform(0.1, 0.9)),
            sections.Taper(d, d * rng.uniform(0.2, 1)),
            sections.Taper(d * rng.uniform(0.2, 1), d),
            sections.Rectangle(d, rng.uniform(0.02, 0.1)),
            sections.ThinClosed(d * d, walls),
            sections.ThinOpen(walls, 1.12),
            sections.Composite((sections.Layer(G, sections.Tube(d, 0.6 * d)), core)),
        ]
    )
    return Segment(length, section, None if isinstance(section, sections.Composite) else G)


def with_random_loads(rng, shaft):
    def place():
        return rng.choice(shaft.joints) if rng.random() < 0.3 else rng.uniform(0, shaft.length)

    torques = [Torque(place(), rng.uniform(-900, 900)) for _ in range(rng.randint(1, 4))]
    spans = [sorted((place(), rng.uniform(0, shaft.length))) for _ in range(rng.randint(1, 3))]
    distributed = tuple(Distributed(*span, rng.uniform(-900, 900), rng.uniform(-900, 900)) for span in spans)
    misfits = tuple(
        Misfit(rng.uniform(0, shaft.length), rng.uniform(-0.02, 0.02)) for _ in range(rng.randint(0, 2))
    )
    loaded = replace(shaft, torques=tuple(torques), distributed=distributed, misfits=misfits)
    if shaft.supports is Supports.NONE and not shaft.restraints:
        return replace(loaded, torques=(*torques, Torque(place(), -applied_right_of(loaded, -1))))
    return loaded


def random_shaft(seed):
    rng = random.Random(seed)
    bare = Shaft(list(Supports)[seed % 4], tuple(random_segment(rng) for _ in range(rng.randint(1, 5))))
    places = [
        rng.choice([0, bare.length, rng.uniform(0, bare.length)]) for _ in range(rng.choice([0, 0, 1, 3]))
    ]
    restraints = tuple(Restraint(at, 10 ** rng.uniform(3, 6)) for at in places)
    return with_random_loads(rng, replace(bare, restraints=restraints))


def intensity(load, z):
    return load.at_start + (load.at_end - load.at_start) * (z - load.start) / (load.end - load.start)


def applied_right_of(shaft, z):
    total = sum(torque.value for torque in shaft.torques if torque.at > z)
    for load in shaft.distributed:
        start = min(max(z, load.start), load.end)
        total += (intensity(load, start) + load.at_end) / 2 * (load.end - start)
    return total


def stations(shaft):
    points = [item.at for item in (*shaft.torques, *shaft.restraints, *shaft.misfits)]
    return sorted(
        {*shaft.joints, *points, *(z for load in shaft.distributed for z in (load.start, load.end))}
    )


def integral(function, shaft, start, end):
    cuts = [start, *(z for z in stations(shaft) if start < z < end), end]
    return math.fsum(
        weight * (b - a) / 2 * function((a + b + x * (b - a)) / 2)
        for a, b in pairwise(cuts)
        for x, weight in GAUSS
    )


def stiffness_at(shaft, z):
    segment, start = next(
        (segment, start)
        for segment, (start, end) in zip(shaft.segments, pairwise(shaft.joints), strict=True)
        if z < end
    )
    if isinstance(cone := segment.section, sections.Taper):
        d = cone.d_start + (cone.d_end - cone.d_start) * (z - start) / segment.length
        return segment.G * math.pi * d**4 / 32
    return segment.response().stiffness


def probes(shaft):
    return [shaft.length * (index + 0.371) / 12 for index in range(12)]


def near(solved, along):
    return {"rel": 0, "abs": 1e-10 * abs(solved.extreme(along).value)}


@seeds
def test_every_part_is_in_equilibrium(seed):
    shaft = random_shaft(seed)
    solved = solve_shaft(shaft)

    def right_of(z):
        springs = sum(state.reaction for state in solved.restraints if state.restraint.at > z)
        return applied_right_of(shaft, z) + springs + solved.reaction_right

    assert solved.reaction_left + right_of(-1) == pytest.approx(0, abs=1e-9)
    for z in probes(shaft):
        assert solved.at(Along.TORQUE, z) == pytest.approx(right_of(z), abs=1e-9)


@seeds
def test_rotations_are_compatible_with_torques_and_supports(seed):
    shaft = random_shaft(seed)
    solved = solve_shaft(shaft)
    tolerance = near(solved, Along.ROTATION)
    start, end = (solved.at(Along.ROTATION, z) for z in (0, shaft.length))

    for a, b in pairwise([0, *probes(shaft), shaft.length]):
        twist = integral(lambda z: solved.at(Along.TORQUE, z) / stiffness_at(shaft, z), shaft, a, b)
        twist += sum(misfit.angle for misfit in shaft.misfits if a < misfit.at < b)
        assert solved.at(Along.ROTATION, b) - solved.at(Along.ROTATION, a) == pytest.approx(
            twist, **tolerance
        )
    assert solved.twist_end_to_end == pytest.approx(end - start, **tolerance)
    assert start == 0 if shaft.supports.holds_left else solved.reaction_left == 0
    assert end == 0 if shaft.supports.holds_right else solved.reaction_right == 0
    for restraint, state in zip(shaft.restraints, solved.restraints, strict=True):
        rotation = solved.at(Along.ROTATION, restraint.at)
        assert -state.reaction / restraint.stiffness == pytest.approx(rotation, **tolerance)


@seeds
def test_loads_superpose(seed):
    first = random_shaft(seed)
    second = with_random_loads(random.Random(seed + 1000), first)
    loads = {key: getattr(first, key) + getattr(second, key) for key in ("torques", "distributed", "misfits")}
    one, other, both = map(solve_shaft, (first, second, replace(first, **loads)))

    assert both.reaction_left == pytest.approx(one.reaction_left + other.reaction_left, abs=1e-9)
    for along in Along:
        for z in probes(first):
            assert both.at(along, z) == pytest.approx(
                one.at(along, z) + other.at(along, z), **near(both, along)
            )


@seeds
def test_work_equals_strain_energy(seed):
    shaft = random_shaft(seed)
    solved = solve_shaft(shaft)

    work = sum(torque.value * solved.at(Along.ROTATION, torque.at) for torque in shaft.torques)
    for load in shaft.distributed:
        work += integral(
            lambda z, load=load: intensity(load, z) * solved.at(Along.ROTATION, z),
            shaft,
            load.start,
            load.end,
        )
    work -= sum(misfit.angle * solved.at(Along.TORQUE, misfit.at) for misfit in shaft.misfits)
    stored = solved.strain_energy + sum(state.strain_energy for state in solved.restraints)
    assert work / 2 == pytest.approx(stored, rel=1e-10)


def halves(segment, share):
    sides = segment.section, segment.section
    if isinstance(cone := segment.section, sections.Taper):
        middle = cone.d_start + share * (cone.d_end - cone.d_start)
        sides = sections.Taper(cone.d_start, middle), sections.Taper(middle, cone.d_end)
    lengths = share * segment.length, (1 - share) * segment.length
    return [Segment(length, side, segment.G) for length, side in zip(lengths, sides, strict=True)]


@seeds
def test_splitting_segments_changes_nothing(seed):
    shaft, rng = random_shaft(seed), random.Random(seed)
    segments = tuple(half for segment in shaft.segments for half in halves(segment, rng.uniform(0.05, 0.95)))
    whole, split = solve_shaft(shaft), solve_shaft(replace(shaft, segments=segments))

    for result in ("reaction_left", "reaction_right", "tau_max", "twist_end_to_end", "strain_energy"):
        assert getattr(split, result) == pytest.approx(getattr(whole, result), rel=1e-10, abs=1e-11)
    for along in Along:
        for z in probes(shaft):
            assert split.at(along, z) == pytest.approx(whole.at(along, z), **near(whole, along))


@seeds
def test_extremes_are_reached_and_never_exceeded(seed):
    shaft = random_shaft(seed)
    solved = solve_shaft(shaft)
    places = [z for a, b in pairwise(stations(shaft)) for z in np.linspace(a, b, 40).tolist()]

    for along in Along:
        at, value = solved.extreme(along)
        assert pytest.approx(value) in [solved.at(along, at, side) for side in ("left", "right")]
        assert max(abs(solved.at(along, z)) for z in places) <= abs(value) * (1 + 1e-12)


@seeds
def test_the_allowable_load_just_reaches_a_limit(seed):
    shaft = replace(random_shaft(seed), misfits=())
    allowable = Allowable(tau=80e6, theta=0.3, phi=0.2)
    factor = check(solve_shaft(shaft), allowable).load_factor
    loaded = replace(
        shaft,
        torques=tuple(Torque(torque.at, factor * torque.value) for torque in shaft.torques),
        distributed=tuple(
            Distributed(load.start, load.end, factor * load.at_start, factor * load.at_end)
            for load in shaft.distributed
        ),
    )
    result = check(solve_shaft(loaded), allowable)
    assert result.passes
    assert max(result.utilisation.values()) == pytest.approx(1)
