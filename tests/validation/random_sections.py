"""Sections drawn as shapely outlines and measured by sectionproperties, with no help from the code under test."""

import math

from sectionproperties.analysis import Section
from sectionproperties.pre.geometry import CompoundGeometry, Geometry
from shapely import Point, Polygon, affinity, box, unary_union

_QUARTER = 24  # chords in a quarter of a circle


def disc(x, y, d):
    """A polygon with the circle's area."""
    angle = math.pi / 2 / _QUARTER
    return Point(x, y).buffer(d / 2 * math.sqrt(angle / math.sin(angle)), quad_segs=_QUARTER)


def upright(part):
    if "d" in part:
        whole = disc(0, 0, part["d"])
        return whole if part["shape"] == "circle" else whole & box(-part["d"], 0, part["d"], part["d"])
    b, h = part["width"], part["height"]
    tips = {"rectangle": [(b, h), (0, h)], "triangle": [(0, h)], "isosceles": [(b / 2, h)]}
    return Polygon([(0, 0), (b, 0), *tips[part["shape"]]])


def placed(outline, part):
    outline = affinity.scale(outline, -1 if part.get("mirror") else 1, 1)
    outline = affinity.rotate(outline, int(part.get("turn", 0)))
    return affinity.translate(outline, part["x"] - outline.centroid.x, part["y"] - outline.centroid.y)


def material(parts):
    solid, holes = (
        unary_union([placed(upright(part), part) for part in parts if part.get("hole", False) == is_hole])
        for is_hole in (False, True)
    )
    return solid - holes


def random_pose(chance):
    return {"turn": chance.choice(["0", "90", "180", "270"]), "mirror": chance.random() < 0.5}


def random_part(chance, size, reach):
    shape = chance.choice(["rectangle", "circle", "triangle", "isosceles", "half-circle"])
    keys = ["d"] if "circle" in shape else ["width", "height"]
    return {
        "shape": shape,
        **{key: size * chance.uniform(0.4, 1) for key in keys},
        **{key: chance.uniform(-reach, reach) for key in "xy"},
        **random_pose(chance),
    }


def random_section(chance):
    """Parts that stand apart, some with a hole."""
    parts, wanted = [], chance.randint(1, 3)
    while sum(not part.get("hole") for part in parts) < wanted:
        part = random_part(chance, 0.2, 0.15)
        outline = placed(upright(part), part)
        if not any(outline.intersects(placed(upright(other), other)) for other in parts):
            hole = random_part(chance, 0.06, 0.01)
            hole |= {"x": hole["x"] + part["x"], "y": hole["y"] + part["y"], "hole": True}
            parts += [part, hole] if outline.contains(placed(upright(hole), hole)) else [part]
    return parts


def measured(outline, unit=1.0):
    """In SI, under the ids of the steps. `unit` is the outline's unit of length, in metres."""
    outline = affinity.scale(outline, 1000 * unit, 1000 * unit, origin=(0, 0))
    pieces = [Geometry(each) for each in getattr(outline, "geoms", [outline])]
    geometry = CompoundGeometry(pieces) if len(pieces) > 1 else pieces[0]
    section = Section(geometry.create_mesh(mesh_sizes=[0] * len(pieces), coarse=True))
    section.calculate_geometric_properties()
    z = section.get_z()
    powers = {
        ("A",): ([section.get_area()], 2),
        ("x_C", "y_C"): (section.get_c(), 1),
        ("I_x", "I_y", "I_xy"): (section.get_ic(), 4),
        ("I_max", "I_min"): (section.get_ip(), 4),
        ("i_max", "i_min"): (section.get_rp(), 1),
        ("W_x", "W_y"): ((min(z[:2]), min(z[2:])), 3),
        ("alpha_0",): ([math.radians((section.get_phi() + 45) % 90 - 45)], 0),
    }
    return {
        id: float(value) / 1000**power
        for ids, (values, power) in powers.items()
        for id, value in zip(ids, values, strict=True)
    }


def rolled(table, name):
    """The upright outline in metres, from the table's sizes alone, with the standard's slope and typical fillets."""
    h, b, s, t = (table.columns[each].values[int(table.position_of(name)) - 1] for each in "hbst")
    if table.shape == "angle":
        sharp, root, toe = box(0, 0, b, t) | box(0, 0, s, h), 0.115 * b, 0.038 * b
        filleted = sharp.buffer(root, quad_segs=4).buffer(-root, quad_segs=4) | sharp
        corners = box(0, 0, b, t / 2) | box(0, 0, s / 2, h)
        return filleted.buffer(-min(toe, 0.45 * t)).buffer(min(toe, 0.45 * t), quad_segs=3) | corners
    is_channel = table.shape == "channel"
    face, tip = (s, b) if is_channel else (s / 2, b / 2)
    rise = (0.09 if is_channel else 0.12) * (tip - face) / 2
    lower = [(0, 0), (tip, 0), (tip, t - rise), (face, t + rise)]
    half = Polygon([*lower, *((x, h - y) for x, y in reversed(lower))])
    half |= half.buffer(t, quad_segs=4).buffer(-t, quad_segs=4)
    half = half.buffer(-0.35 * t).buffer(0.35 * t, quad_segs=3) | box(0, 0, face, h)
    half |= box(0, 0, tip, t / 2) | box(0, h - t / 2, tip, h)
    return half if is_channel else half | affinity.scale(half, -1, 1, origin=(0, 0))


def differences(values, expected, share):
    """The steps that are off. A coordinate or a product may be near zero, so it goes by the section's size."""
    radius, moment = expected["i_min"], math.sqrt(expected["I_x"] * expected["I_y"])
    spread = expected["I_max"] / (expected["I_max"] - expected["I_min"] + 1e-30)
    scales = {"x_C": radius, "y_C": radius, "I_xy": moment, "alpha_0": spread}
    return {
        id: (values[id], value)
        for id, value in expected.items()
        if id in values and abs(values[id] - value) > share * max(abs(value), scales.get(id, 0))
    }
