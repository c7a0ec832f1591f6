"""The tables of a frame's figure, and of the force method's diagrams."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from variants.structures.algebra import ONE, ZERO, Expression, named
from variants.structures.force_method import Diagram
from variants.structures.frame.arrangement import Arrangement
from variants.structures.frame.topology import Topology
from variants.structures.structure import Structure
from variants.structures.writing import Entry

_UNITS = {"forces": "kN", "couples": "kN*m", "distributed": "kN/m"}


def _outline(frame: Arrangement) -> Entry:
    return {
        "nodes": {name: [x.at, y.at] for name, (x, y) in frame.points.items()},
        "hinges": list(_hinges(frame.topology)),
    }


def _hinges(topology: Topology) -> Iterator[list[str]]:
    """As a file names them."""
    for node in topology.nodes:
        if topology.is_hinge(node):
            yield [node]
        else:
            hinged = (end for end in topology.ends_at(node) if end in topology.hinged)
            yield from ([node, topology.node_at((number, 1 - side))] for number, side in hinged)


def frame_figure(structure: Structure, frame: Arrangement) -> Entry:
    rows: dict[str, list[Entry]] = {key: [] for key in _UNITS}
    for load in frame.loads.values():
        place = {"member": load.row["member"].split()} if "member" in load.row else {"node": load.row["node"]}
        flags = {"projected": True} if load.row.get("projected") else {}
        rows[load.key].append(
            structure.drawn_load(load.row, _UNITS[load.key], load.component) | place | flags
        )
    has_stiffness = set(frame.stiffness.values()) != {ONE}
    chains = (sorted({x[axis] for x in frame.points.values()}, key=lambda x: x.rank) for axis in (0, 1))
    widths, heights = ([{"length": b.at - a.at} for a, b in pairwise(chain)] for chain in chains)
    return {
        "kind": "frame",
        **_outline(frame),
        "segments": [
            {
                "member": frame.topology.members[number],
                "length": member.length_in_givens,
                "stiffness": frame.stiffness[number] if has_stiffness else None,
            }
            for number, member in frame.members.items()
        ],
        "supports": [{"node": node, "kind": kind} for node, kind in frame.topology.supports.items()],
        "widths": widths,
        "heights": heights,
        **rows,
    }


def diagram_figure(
    frame: Arrangement, diagram: Diagram, loads: Mapping[int, Expression], title: str, unit: str
) -> Entry:
    """Of a bending moment. `loads` are the intensities across the members."""
    one = named(f"'1 {unit}'") if unit else ONE
    return {
        "kind": "frame-diagram",
        "solution_only": True,
        **_outline(frame),
        "title": title,
        "upward": "moment_side_sign",
        "members": [
            {
                "member": frame.topology.members[number],
                "from": start / one,
                "to": end / one,
                "sag": -loads.get(number, ZERO) * member.length**2 / 8 / one,
            }
            for (number, member), (start, end) in zip(frame.members.items(), diagram, strict=True)
        ],
    }
