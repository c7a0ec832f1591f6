"""`[frame]` against published answers and finite elements."""

from collections import Counter

import pytest

from grader.messages import Refusal
from grader.solving import solve
from sheets.figures.drawing import solution_drawings, statement_drawings, strictly
from tests.support.structures import require_dimensions
from tests.validation.random_frames import (
    is_mechanism,
    posed_frame,
    random_frame,
    require_agreement,
    solve_frame,
)
from variants.vetting.agreement import disagreements

PUBLISHED = {
    # nholtz/sanal-book at ecad8189a959, the solution of problem 7-10-5: its primary structure
    "a portal with unequal legs": (
        {
            "nodes": {"A": [0, 0], "E": [0, 1.5], "B": [0, 3], "C": [5, 3], "D": [5, 1.5]},
            "members": [["A", "E"], ["E", "B"], ["B", "C"], ["C", "D"]],
            "supports": [{"node": "A", "kind": "pin"}, {"node": "D", "kind": "roller"}],
            "forces": [{"node": "E", "x": 40e3, "y": 0}],
            "distributed": [{"member": ["B", "C"], "x": 0, "y": -30e3}],
        },
        {"H_A": -40e3, "R_A": 63e3, "R_D": 87e3, "M_max": 126.2e3},
    ),
    # The same book, vw-beams-and-frames-1.pdf, sheet 3
    "a post with an arm": (
        {
            "nodes": {"A": [0, 0], "B": [0, 5], "C": [4, 5]},
            "members": [["A", "B"], ["B", "C"]],
            "supports": [{"node": "A", "kind": "fixed"}],
            "distributed": [{"member": ["B", "C"], "y": -20e3}],
        },
        {"M_A": 160e3, "M_max": 160e3},
    ),
    # FOSSEE's companion to Pytel and Kiusalaas at d34b2ae, chapter 12, example 12.3, part 2
    "a portal on two pins": (
        {
            "nodes": {"A": [0, 0], "B": [0, 4], "C": [2, 4], "D": [2, 1]},
            "members": [["A", "B"], ["B", "C"], ["C", "D"]],
            "supports": [{"node": "A", "kind": "pin"}, {"node": "D", "kind": "pin"}],
            "distributed": [{"member": ["B", "C"], "y": -800}],
        },
        {"H_A": 33.9},
    ),
}
BOX = {
    "nodes": {"A": [0, 0], "B": [0, 3], "C": [4, 3], "D": [4, 0]},
    "members": [["A", "B"], ["B", "C"], ["C", "D"], ["D", "A"]],
    "supports": [{"node": "A", "kind": "pin"}, {"node": "D", "kind": "roller"}],
    "forces": [{"node": "B", "x": 7e3}],
    "couples": [],
    "distributed": [{"member": ["B", "C"], "y": -10e3}],
}
PORTAL = BOX | {"members": BOX["members"][:3]}
PINS, WALLS = ([{"node": node, "kind": kind} for node in "AD"] for kind in ("pin", "fixed"))


@pytest.mark.parametrize("name", PUBLISHED)
def test_published_frames(name):
    model, expected = PUBLISHED[name]
    values = solve(posed_frame(model)).values
    assert {id: values[id] for id in expected} == pytest.approx(expected, rel=0.015)


@pytest.mark.parametrize("batch", range(5))
def test_random_frames_agree_with_finite_elements_and_mechanisms_are_refused(batch):
    outcomes = Counter()
    for seed in range(50 * batch, 50 * batch + 50):
        model = random_frame(seed)
        try:
            key = solve(posed_frame(model))
        except Refusal as refusal:
            if "unknown forces" not in str(refusal):
                assert ("mechanism" if is_mechanism(model) else "bend no member") in str(refusal), seed
            continue
        assert not is_mechanism(model), seed
        require_agreement(key, solve_frame(model))
        require_dimensions(key.variant.layout)
        assert not list(map(str, disagreements(key))), seed
        with strictly():
            assert all(
                x.scene.description for x in (*statement_drawings(key.variant), *solution_drawings(key))
            )
        outcomes["frame_delta1_1" in key.values] += 1
    assert min(outcomes[True], outcomes[False]) >= 2


@pytest.mark.parametrize(
    "model",
    [
        BOX,
        BOX | {"hinges": [["A", "D"], ["D", "A"]]},
        BOX | {"hinges": ["B", "C"]},
        PORTAL | {"supports": WALLS},
        PORTAL | {"supports": PINS, "hinges": ["C"], "nodes": BOX["nodes"] | {"C": [2, 5], "D": [5, 1]}},
    ],
    ids=["closed", "tied", "closed with hinges", "two walls", "three hinges at three heights"],
)
def test_the_textbooks_harder_frames(model):
    key = solve(posed_frame(model))
    require_agreement(key, solve_frame(model))
    assert not list(map(str, disagreements(key)))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"hinges": ["B"]}, "mechanism"),
        (
            {"supports": PINS, "hinges": ["B"], "nodes": BOX["nodes"] | {"B": [1, 1], "D": [4, 4]}},
            "mechanism",
        ),
        ({"members": BOX["members"], "supports": PINS}, "bend no member"),
        ({"members": [["A", "B"], ["C", "D"]], "distributed": []}, "No members join the node “C”"),
        ({"members": [["A", "B"], ["B", "C"], ["C", "X"]]}, "members, entry 3: There is no node “X”"),
        ({"members": [["A", "B"], ["B", "C"], ["C", "B"]]}, "“C–B” is defined twice"),
        ({"members": [["A", "A"]]}, "Two different nodes"),
        ({"members": ["AB"]}, "Two different nodes"),
        ({"supports": [*PINS, PINS[0]]}, "supports, entry 3: The name “A” is defined twice"),
        ({"distributed": [{"member": ["A", "C"], "y": 1}]}, "No member joins A and C"),
        ({"distributed": [{"member": ["A", "B"], "y": 1, "projected": True}]}, "runs along the member AB"),
        ({"nodes": BOX["nodes"] | {"C": [0, 3]}}, "The nodes B and C stand in the same place"),
        ({"nodes": {name: [1, 1] for name in "ABCD"}}, "stand in the same place"),
        ({"nodes": BOX["nodes"] | {"D": [1, 3]}}, "The members BC and CD lie on one another"),
        ({"nodes": BOX["nodes"] | {"a": [9, 9]}}, "“a” is defined twice"),
        ({"nodes": BOX["nodes"] | {"C": [4]}}, "nodes.C: Its x and y are needed"),
        ({"supports": PINS, "hinges": ["B"], "couples": [{"node": "B", "value": 1}]}, "stands on a hinge"),
        ({"stiffness": [{"member": ["A", "B"], "factor": 0}]}, "must be greater than 0"),
        ({"ask": ["coefficients"]}, "only of a frame with one redundant"),
        ({"supports": WALLS, "ask": ["coefficients"]}, "only of a frame with one redundant"),
    ],
)
def test_an_impossible_frame_is_refused_with_its_cause(changes, cause):
    with pytest.raises(Refusal, match=cause):
        solve(posed_frame(PORTAL | changes))


def test_a_load_that_a_table_makes_zero_is_neither_drawn_nor_asked_about():
    variant = posed_frame(PORTAL | {"distributed": [{"member": ["B", "C"], "y": 0}]})
    assert not variant.layout.member.settings["distributed"]
    assert "Q2_end" not in [step.id for step in variant.layout.asked]
