"""Random bars on a grid of quarter-metres, so that loads often coincide, and what PyNiteFEA makes of them."""

import random
from functools import cache
from itertools import accumulate, pairwise

import numpy as np
from Pynite import FEModel3D

from sheets.figures.settings import FigureSettings
from tests.support.structures import UNITS, posed
from tests.validation.random_beams import intensity


def posed_bar(model, more="", **variant):
    return posed("bar", model, more, UNITS | {"unit_weight": "N/m^3"}, **variant)


def random_bar(chance):
    def size():
        return chance.choice((-1, 1, 1)) * chance.randint(200, 2000) * 100.0

    segments = []
    for _ in range(chance.randint(1, 3)):
        row = {
            "length": chance.randint(2, 6) / 4,
            "area": chance.randint(5, 30) * 1e-4,
            "E": chance.choice((7e10, 1.1e11, 2e11)),
        }
        if chance.random() < 0.3:
            row |= {"alpha": chance.randint(10, 23) * 1e-6, "heating": chance.choice((-25, 20, 45))}
        if chance.random() < 0.15:
            row["unit_weight"] = chance.randint(5, 20) * 1e6  # far heavier than any metal, so that it tells
        segments.append(row)
    grid = [each / 4 for each in range(round(4 * sum(row["length"] for row in segments)) + 1)]
    spreads = []
    for _ in range(chance.choice((0, 0, 1, 2))):
        start, end = chance.sample(grid, 2)
        first, last = chance.choice(
            ((size(), None), (size(), "0"), (size(), size()), (abs(size()), -abs(size())))
        )
        spreads.append({"start": start, "end": end, "from": first} | ({} if last is None else {"to": last}))
    held = chance.choice(("left", "right", "both", "gap", "gap"))
    return {
        **({"fixed": "both", "gap": chance.randint(1, 8) * 1e-4} if held == "gap" else {"fixed": held}),
        "segments": segments,
        "forces": [{"at": chance.choice(grid), "value": size()} for _ in range(chance.randint(1, 3))],
        "distributed": spreads,
        "gravity": chance.choice(("left", "right")),
    }


@cache
def random_bars():
    chance = random.Random(16)
    return [(model, posed_bar(model)) for model in (random_bar(chance) for _ in range(100))]


def stretches(model):
    """Between neighbouring joints and loads: the ends, the row of `segments`, and the load at each end."""
    joints = list(accumulate((row["length"] for row in model["segments"]), initial=0))
    spreads = model.get("distributed", [])
    places = [
        *joints,
        *(x["at"] for x in model["forces"]),
        *(x[key] for x in spreads for key in ("start", "end")),
    ]
    for start, end in pairwise(sorted({round(each, 9) for each in places})):
        middle = (start + end) / 2
        row = model["segments"][sum(each < middle for each in joints) - 1]
        weight = row.get("unit_weight", 0) * row["area"] * (-1 if model.get("gravity") == "left" else 1)
        acting = [x for x in spreads if (x["start"] - middle) * (x["end"] - middle) < 0]
        yield start, end, row, [weight + sum(intensity(x, z) for x in acting) for z in (start, end)]


def by_finite_elements(model):
    """Every answer, by its step's id. A gap that the free bar would overrun becomes a support that has moved."""
    if "gap" not in model:
        return _analysed(model, None if model["fixed"] == "left" else 0)
    free = _analysed(model, None)
    found = _analysed(model, model["gap"]) if free["elongation"] > model["gap"] else free | {"R_right": 0}
    return found | {"free_elongation": free["elongation"]}


def _analysed(model, right_end):
    frame, pieces = FEModel3D(), list(stretches(model))
    name = {z: f"n{index}" for index, z in enumerate([0, *(each[1] for each in pieces)])}
    for z, node in name.items():
        frame.add_node(node, z, 0, 0)
        is_held = (z == 0 and model["fixed"] != "right") or (z == max(name) and right_end is not None)
        frame.def_support(node, is_held, True, True, True, True, True)
    if right_end:
        frame.def_node_disp(name[max(name)], "DX", right_end)
    thrusts = []
    for start, end, row, loads in pieces:
        id = name[start]
        frame.add_material(id, row["E"], row["E"], 0.3, 0)
        frame.add_section(id, row["area"], 1, 1, 1)
        frame.add_member(id, id, name[end], id, id)
        if any(loads):
            frame.add_member_dist_load(id, "FX", *loads)
        # The program has no temperature: heating is the pair of forces that would stretch the member as much.
        thrusts.append(row["E"] * row["area"] * row.get("alpha", 0) * row.get("heating", 0))
        frame.add_node_load(id, "FX", -thrusts[-1])
        frame.add_node_load(name[end], "FX", thrusts[-1])
    for each in model["forces"]:
        frame.add_node_load(name[round(each["at"], 9)], "FX", each["value"])
    frame.analyze_linear(check_stability=False, sparse=False)

    nodes = [frame.nodes[each] for each in name.values()]
    found, forces, stresses = {"u1_start": nodes[0].DX["Combo 1"]}, [], []
    for n, ((start, end, row, _), thrust) in enumerate(zip(pieces, thrusts, strict=True), 1):
        along = np.linspace(0, end - start, 201)
        force = -frame.members[name[start]].axial_array(0, x_array=along)[1] - thrust
        for suffix, index in (("start", 0), ("end", -1)):
            found |= {f"N{n}_{suffix}": force[index], f"sigma{n}_{suffix}": force[index] / row["area"]}
        found[f"u{n}_end"] = nodes[n].DX["Combo 1"]
        forces.append(max(abs(force)))
        stresses.append(forces[-1] / row["area"])
    if model["fixed"] != "right":
        found["R_left"] = nodes[0].RxnFX["Combo 1"]
    if right_end is not None:
        found["R_right"] = nodes[-1].RxnFX["Combo 1"]
    if model["fixed"] != "both" or "gap" in model:
        found["elongation"] = nodes[-1].DX["Combo 1"] - nodes[0].DX["Combo 1"]
    return found | {"N_max": max(forces), "sigma_max": max(stresses)}


def require_agreement(values, model):
    for id, expected in by_finite_elements(model).items():
        floor = {"R": 0.01, "N": 0.01, "s": 10}.get(id[0], 1e-11)
        close = 1e-4 if id.endswith("_max") else 1e-6  # the program's diagrams are sampled
        assert abs(values[id] - expected) <= max(close * abs(expected), floor), (
            id,
            values[id],
            expected,
            model,
        )


def model_drawn(variant):
    """A catalogue bar, from its figure and its list of givens. An area that is to be found is its multiple."""
    givens, figure = variant.values, FigureSettings(variant.layout.member.settings, variant, variant.values)
    segments = []
    for row in figure.rows("parts"):
        metal = "c" if row.word("text") == "copper" else "s"
        size = next(row.number(key) for key in ("area", "factor") if row.has(key))
        segments.append(
            {
                "length": row.number("length"),
                "area": size,
                "E": givens.get("E") or givens[f"E_{metal}"],
                "alpha": givens.get(f"alpha_{metal}", 0),
                "heating": row.number("heating") if row.has("heating") else 0,
                "unit_weight": givens.get("gamma", 0),
            }
        )
    loads = {"forces": ("at", "value"), "distributed": ("start", "end", "from", "to")}
    return {
        **{key: figure.word(key) for key in ("fixed", "gravity")},
        **({"gap": figure.number("gap")} if figure.has("gap") else {}),
        **{
            name: [{x: row.number(x) for x in keys} for row in figure.rows(name)]
            for name, keys in loads.items()
        },
        "segments": segments,
    }
