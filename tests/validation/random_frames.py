"""Random plane frames in SI, and their solution by PyNiteFEA."""

import math
import random
from dataclasses import dataclass

import numpy as np
import pytest
from Pynite import FEModel3D

from grader.conventions import EXACT
from grader.formulas.evaluation import Formula
from tests.support.structures import UNITS, posed

HELD = {"pin": (1, 1, 0), "roller": (0, 1, 0), "side-roller": (1, 0, 0), "fixed": (1, 1, 1)}
EI = 1e7
# The force method neglects stretching. Stiffer than this, the solver would lose its digits.
_AREA_OVER_I = 1e8


def posed_frame(model, more="", **variant):
    """Its numbers become givens."""

    units = UNITS | dict.fromkeys(model["nodes"], "m") | {"factor": ""}
    units |= {
        f"{key}.{axis}": unit for key, unit in (("forces", "N"), ("distributed", "N/m")) for axis in "xy"
    }
    return posed("frame", model, more, units, **variant)


def random_frame(seed):
    """Many are mechanisms. Nodes stand on an uneven grid, so that members may be upright, level or inclined."""
    chance = random.Random(seed)
    xs, ys = ([0.0, *(round(3 * n + chance.uniform(-1, 1), 1) for n in (1, 2, 3))] for _ in "xy")
    cells, members = {"A": (chance.randrange(4), chance.randrange(3))}, []
    while len(cells) < 3 + seed % 4:
        name = chance.choice([*cells, *[list(cells)[-1]] * 3])
        step = chance.choice([(0, 1), (0, -1), (1, 0), (-1, 0)] * 3 + [(1, 1), (1, -1), (-1, 1)])
        cell = (cells[name][0] + step[0], cells[name][1] + step[1])
        if not all(0 <= each < 4 for each in cell):
            continue
        other = next((each for each in cells if cells[each] == cell), "ABCDEF"[len(cells)])
        if not any({name, other} == set(each) for each in members):
            cells[other] = cell
            members.append(chance.sample([name, other], 2))
    names = list(cells)
    supports = [
        {"node": node, "kind": chance.choice(["pin", "pin", "fixed", "roller", "side-roller"])}
        for node in chance.sample(names, chance.choice([1, 2, 2, 3]))
    ]
    inner = [node for node in names if sum(node in each for each in members) > 1]
    hinged = [
        node for node in inner if chance.random() < 0.2 and {"node": node, "kind": "fixed"} not in supports
    ]
    hinges = [
        node
        if chance.random() < 0.6
        else [node, next(x for each in members if node in each for x in each if x != node)]
        for node in hinged
    ]

    def size():
        return chance.choice((-1, 1)) * chance.randrange(5, 40) * 1000.0

    def spread(member):
        (x0, y0), (x1, y1) = (cells[each] for each in member)
        keys = chance.choice(["x", "y", "xy"])
        return {"member": member, "projected": x0 != x1 and y0 != y1 and chance.random() < 0.5} | {
            x: size() for x in keys
        }

    return {
        "nodes": {name: [xs[column] - 2, ys[row]] for name, (column, row) in cells.items()},
        "members": members,
        "supports": supports,
        "hinges": hinges,
        "forces": [{"node": node, "x": size(), "y": size()} for node in chance.sample(names, 2)],
        "couples": [
            {"node": node, "value": size()} for node in chance.sample(names, 1) if node not in hinged
        ],
        "distributed": [spread(each) for each in chance.sample(members, 2)],
        "stiffness": [{"member": members[-1], "factor": chance.choice([1.0, 2.0, 0.5])}],
    }


@dataclass
class SolvedFrame:
    values: dict  # by the ids of the steps that a frame writes
    moments: dict  # for each member's number, M as a function of z
    nodes: dict  # the solver's own


def _released(model, node, member):
    """At a hinge one member keeps the node from spinning."""
    at_node = [each for each in model["members"] if node in each]
    if node in model.get("hinges", ()):
        return member != at_node[0]
    return any(
        hinge[0] == node and set(hinge) == set(member) for hinge in model.get("hinges", ()) if hinge[1:]
    )


def built(model):
    """A support's kind may also be the three things that it holds, as in HELD."""
    frame = FEModel3D()
    frame.add_material("steel", 2e11, 8e10, 0.3, 0)
    for name, (x, y) in model["nodes"].items():
        frame.add_node(name, x, y, 0)
        kind = next((each["kind"] for each in model["supports"] if each["node"] == name), None)
        along, up, turning = map(bool, HELD.get(kind, kind or (0, 0, 0)))
        frame.def_support(name, along, up, True, True, True, turning)
    numbers = {frozenset(each): str(number) for number, each in enumerate(model["members"], 1)}
    for member in model["members"]:
        number = numbers[frozenset(member)]
        factor = next((x["factor"] for x in model.get("stiffness", ()) if set(x["member"]) == set(member)), 1)
        inertia = EI / 2e11 * factor
        frame.add_section(number, inertia * _AREA_OVER_I, inertia, inertia, inertia)
        frame.add_member(number, *member, "steel", number)
        first, last = (_released(model, node, member) for node in member)
        frame.def_releases(number, Rzi=first, Rzj=last)
    for row in model["forces"]:
        for axis in "xy":
            frame.add_node_load(row["node"], f"F{axis.upper()}", row.get(axis, 0))
    for row in model["couples"]:
        frame.add_node_load(row["node"], "MZ", row["value"])
    for row in model["distributed"]:
        start, end = (model["nodes"][each] for each in row["member"])
        for axis, other in (("x", 1), ("y", 0)):
            share = abs(end[other] - start[other]) / math.dist(start, end) if row.get("projected") else 1
            load = row.get(axis, 0) * share
            frame.add_member_dist_load(numbers[frozenset(row["member"])], f"F{axis.upper()}", load, load)
    return frame


def solve_frame(model):
    frame = built(model)
    frame.analyze_linear(check_stability=False, sparse=False)
    values, moments = {}, {}
    for support in model["supports"]:
        node = frame.nodes[support["node"]]
        for letter, is_held, found in zip(
            "HRM",
            HELD.get(support["kind"], support["kind"]),
            (node.RxnFX, node.RxnFY, node.RxnMZ),
            strict=True,
        ):
            values |= {f"{letter}_{node.name}": found["Combo 1"]} if is_held else {}
    for number, names in enumerate(model["members"], 1):
        member, ((x0, y0), (x1, y1)) = frame.members[str(number)], (model["nodes"][each] for each in names)
        # The solver's own y may point to the dashed side.
        _, (yx, yy, _), _ = member.T()[:3, :3]
        side = math.copysign(1, (x1 - x0) * yy - (y1 - y0) * yx)
        moments[number] = lambda z, member=member, side=side: -side * member.moment("Mz", z)
        for end, z in (("start", 0), ("end", member.L())):
            values[f"N{number}_{end}"] = -member.axial(z)
            values[f"Q{number}_{end}"] = side * member.shear("Fy", z)
            values[f"M{number}_{end}"] = moments[number](z)
    values["M_max"] = max(
        max(abs(x.max_moment("Mz")), abs(x.min_moment("Mz"))) for x in frame.members.values()
    )
    return SolvedFrame(values, moments, frame.nodes)


def is_mechanism(model):
    """Whether rigid members can move, by the rank of the conditions on their nodes' motions and their own turns."""
    names, members = list(model["nodes"]), model["members"]

    def row(*terms):
        found = np.zeros(3 * len(names) + len(members))
        for at, factor in terms:
            found[at] += factor
        return found

    rows = []
    for turn, member in enumerate(members, 3 * len(names)):
        (start, end), ((x0, y0), (x1, y1)) = (
            (3 * names.index(x) for x in member),
            map(model["nodes"].get, member),
        )
        rows += [
            row((end, 1), (start, -1), (turn, y1 - y0)),
            row((end + 1, 1), (start + 1, -1), (turn, x0 - x1)),
        ]
        rigid = (node for node in member if not _released(model, node, member))
        rows += (row((3 * names.index(node) + 2, 1), (turn, -1)) for node in rigid)
    for support in model["supports"]:
        first, held = 3 * names.index(support["node"]), HELD.get(support["kind"], support["kind"])
        rows += (row((first + at, 1)) for at, is_held in enumerate(held) if is_held)
    return np.linalg.matrix_rank(np.array(rows), tol=1e-8) < len(rows[0])


def model_in_figure(variant):
    def plain(key, setting):
        if isinstance(setting, Formula):
            return setting.number(variant.values, EXACT)
        return setting.split() if key in ("member", "names") else setting

    drawn = {
        key: [{name: plain(name, each) for name, each in row.items()} for row in rows]
        for key, rows in variant.layout.member.settings.items()
    }
    return drawn | {
        "nodes": {row["name"]: [row["x"], row["y"]] for row in drawn["nodes"]},
        "members": [row["member"] for row in drawn["segments"]],
        "hinges": [row["names"] if row["names"][1:] else row["names"][0] for row in drawn["hinges"]],
        "stiffness": [{"member": x["member"], "factor": x.get("stiffness", 1)} for x in drawn["segments"]],
    }


def require_agreement(key, solved):
    """On the reactions, the ends of every member, and M at each extremum."""
    near = {"abs": 1e-4 * max(map(abs, solved.values.values()))}
    assert {id: key.values[id] for id in solved.values} == pytest.approx(solved.values, **near)
    for number, moment in solved.moments.items():
        first, last = (solved.values[f"Q{number}_{end}"] for end in ("start", "end"))
        if min(abs(first), abs(last)) > near["abs"]:
            assert (f"M{number}_ext" in key.values) == (first * last < 0)
        if z := key.values.get(f"z{number}_ext"):
            assert key.values[f"M{number}_ext"] == pytest.approx(moment(z), **near)
            assert moment(z * 0.999) == pytest.approx(moment(z * 1.001), **near)
