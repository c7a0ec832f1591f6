"""Random beams on a grid of half-metres, so that loads often coincide, and what PyNiteFEA makes of them."""

from itertools import pairwise

import numpy as np
from Pynite import FEModel3D

STIFFNESS = 2e7


def random_beam(chance, supports=None, hinges=None):
    """It may be a mechanism."""
    length = chance.randint(4, 12)
    grid = [each / 2 for each in range(2 * length + 1)]
    count = supports or chance.choice((1, 2, 2, 2, 3, 3, 4))
    places = sorted(chance.sample(grid, count, counts=[8, *[1] * (len(grid) - 2), 8]))
    kinds = ("pin", "roller", "fixed")
    held = [
        {
            "name": name,
            "at": at,
            "kind": "fixed"
            if count == 1
            else chance.choices(kinds, (5, 5, 4 if at in (0, length) else 1))[0],
        }
        for name, at in zip("ABCD", sorted(set(places)), strict=False)
    ]

    def size():
        return chance.choice((-1, -1, 1)) * chance.randint(20, 400) * 100.0

    walls = [each["at"] for each in held if each["kind"] == "fixed"]
    joints = chance.choice((0, 0, 1, 2)) if hinges is None else hinges
    joints = chance.sample([each for each in grid[1:-1] if each not in walls], min(joints, len(held) - 1))
    spreads = []
    for _ in range(chance.randint(0, 2)):
        start, end = sorted(chance.sample(grid, 2))
        first, last = chance.choice(
            ((size(), None), (size(), None), (size(), "0"), ("0", size()), (size(), size()))
        )
        spreads.append({"start": start, "end": end, "from": first} | ({} if last is None else {"to": last}))
    free = [each for each in grid if each not in joints]
    return {
        "length": length,
        "supports": held,
        "hinges": joints,
        "forces": [{"at": chance.choice(grid), "value": size()} for _ in range(chance.randint(1, 3))],
        "couples": [{"at": chance.choice(free), "value": size()} for _ in range(chance.randint(0, 2))],
        "distributed": spreads,
        "stiffness": STIFFNESS,
        "points": [{"name": name, "at": chance.choice(free)} for name in "KL"],
    }


def stations(model):
    places = {0, model["length"], *model["hinges"]}
    places.update(each["at"] for key in ("supports", "forces", "couples") for each in model[key])
    return sorted(places | {each[key] for each in model["distributed"] for key in ("start", "end")})


def intensity(spread, z):
    first, last = float(spread["from"]), float(spread.get("to", spread["from"]))
    return first + (last - first) * (z - spread["start"]) / (spread["end"] - spread["start"])


def by_finite_elements(model):
    """Every answer, by its step's id."""
    frame, cuts = FEModel3D(), stations(model)
    nodes = sorted({*cuts, *(each["at"] for each in model["points"])})
    frame.add_material("m", STIFFNESS, STIFFNESS, 0.3, 0)
    frame.add_section("s", 1, 1, 1, 1)
    kinds = {each["at"]: each["kind"] for each in model["supports"]}
    name = {z: f"n{index}" for index, z in enumerate(nodes)}
    for z in nodes:
        frame.add_node(name[z], z, 0, 0)
        frame.def_support(name[z], True, z in kinds, True, True, True, kinds.get(z) == "fixed")
    for start, end in pairwise(nodes):
        frame.add_member(name[start], name[start], name[end], "m", "s")
        if start in model["hinges"]:
            frame.def_releases(name[start], Rzi=True)
        for spread in model["distributed"]:
            if spread["start"] <= start and end <= spread["end"]:
                frame.add_member_dist_load(
                    name[start], "FY", intensity(spread, start), intensity(spread, end)
                )
    for key, direction in (("forces", "FY"), ("couples", "MZ")):
        for each in model[key]:
            frame.add_node_load(name[each["at"]], direction, each["value"])
    frame.analyze_linear(check_stability=False, sparse=False)

    found, shears, moments = {}, [], []
    for each in model["supports"]:
        node = frame.nodes[name[each["at"]]]
        found[f"R_{each['name']}"] = node.RxnFY["Combo 1"]
        if each["kind"] == "fixed":
            found[f"M_{each['name']}"] = node.RxnMZ["Combo 1"]
    for each in model["points"]:
        node = frame.nodes[name[each["at"]]]
        found |= {f"v_{each['name']}": node.DY["Combo 1"], f"theta_{each['name']}": node.RZ["Combo 1"]}
    for start, end in pairwise(nodes):
        member, along = frame.members[name[start]], np.linspace(0, end - start, 201)
        shear, moment = (
            member.shear_array("Fy", 0, x_array=along)[1],
            -member.moment_array("Mz", 0, x_array=along)[1],
        )
        shears.append(max(abs(shear)))
        moments.append(max(abs(moment)))
        for place, side, index, number in ((start, "start", 0, 1), (end, "end", -1, 0)):
            if place in cuts:
                number += cuts.index(place)
                found |= {f"Q{number}_{side}": shear[index], f"M{number}_{side}": moment[index]}
    return found | {"Q_max": max(shears), "M_max": max(moments)}
