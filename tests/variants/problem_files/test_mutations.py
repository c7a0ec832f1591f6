"""A damaged problem file is refused or works. Set TWISTMARK_TEST_MUTATIONS for a longer run."""

import os
import random
import re
from contextlib import suppress

import pytest

from grader.messages import Refusal
from sheets.problem_check import check_problem
from sheets.translation import translate
from variants.adapting.asking import asked_of, with_asked, with_steps
from variants.adapting.schemes import in_schemes
from variants.adapting.sketched import Sketching, free_to_sketch
from variants.catalogue import built_in_problem, problem_ids
from variants.problem_files.loading import load_problem
from variants.problem_files.rewriting import contents_of, written_afresh
from variants.problem_files.schemes import STRUCTURES

ODD_VALUES = [
    0,
    -1,
    1e-300,
    1e90,
    0.5,
    10**30,
    True,
    "",
    " ",
    "0",
    "$",
    "{",
    "<b>&",
    "W" * 190,
    [],
    [[]],
    {},
    ["0"],
    [0],
]
ODD_FORMULAS = [
    "0 * ({})",
    "-({})",
    "1e9 * ({})",
    "1e-9 * ({})",
    "1e290 * ({})",
    "({}) / 0",
    "30 * ({})",
    "({}) > 0",
]


def places(node):
    for key in node if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


def mutated(id, chance):
    contents = contents_of(built_in_problem(id).source)
    # Most of a file is steps, so figures and structures get a share of their own.
    drawn = [contents[key] for key in ("figures", *STRUCTURES) if key in contents]
    found = list(places(chance.choice(drawn) if drawn and chance.random() < 0.35 else contents))
    node, key = chance.choice(found)
    value, way = node[key], chance.random()
    texts = [other[name] for other, name in found if isinstance(other[name], str)]
    if way < 0.12:
        del node[key]
    elif way < 0.35 or not isinstance(value, str):
        node[key] = chance.choice(ODD_VALUES)
    elif way < 0.5:
        node[key] = chance.choice(texts)
    elif way < 0.6:
        node[key] = re.sub(r"\w+", chance.choice([*contents["givens"], *contents["steps"]]), value, count=1)
    else:
        node[key] = chance.choice(ODD_FORMULAS).format(value)
    return written_afresh(contents)


@pytest.mark.parametrize("seed", range(int(os.environ.get("TWISTMARK_TEST_MUTATIONS", "20"))))
def test_a_mutated_file_is_refused_or_works(seed, monkeypatch):
    monkeypatch.setattr("variants.sampling.TRIES_PER_VARIANT", 150)
    monkeypatch.setattr("sheets.problem_check.CLASS_SIZE", 1)
    chance = random.Random(seed)
    try:
        problem = load_problem(mutated(chance.choice(problem_ids()), chance), "mutant")
        for number in free_to_sketch(in_schemes(problem))[:1]:
            with suppress(Refusal):
                Sketching(problem, number).stored()
        findings = check_problem(problem)
        findings.require_sound()
    except Refusal as refusal:
        told = [translate(message) for message in refusal.messages]
    else:
        assert with_steps(with_asked(problem, asked_of(problem))[0], (), ()).source == problem.source
        told = [translate(trial.name) for trial in findings.trials]
    assert told
