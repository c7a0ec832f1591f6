import random

import pytest

from grader.conventions import EXACT
from grader.formulas.evaluation import Formula
from grader.formulas.parsing import parse_formula
from variants.structures.algebra import expression_of, words_in


def read(text):
    return expression_of(parse_formula(text))


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("(a + b) - a", "b"),
        ("q * b * (b / 2)", "q * b^2 / 2"),
        ("-F * (a + b - (a + b + c))", "F * c"),
        ("q * (z - a) * ((z - a) / 2)", "q * (z - a)^2 / 2"),
        ("'10 m' - '2.5 m'", "'7.5 m'"),
        ("0.1 * l + 0.2 * l", "0.3 * l"),
        ("-a + b", "b - a"),
        ("a - a", "0"),
    ],
)
def test_it_writes_as_a_person_would(text, written):
    assert str(read(text)) == written


def random_formula(chance, depth):
    if not depth:
        return chance.choice(("a", "b", "c", "2", "0.3", "3", "'2 m'", "'35 cm'", "pi"))
    a, b = (random_formula(chance, chance.randrange(depth)) for _ in "ab")
    forms = (
        "({} + {})",
        "({} - {})",
        "({} * {})",
        "({} / ({}^2 + 1))",
        "(-{} - {})",
        "({}^2 * {})",
        "max({}, {})",
    )
    return chance.choice((*forms, "({0} if {1} < b else c)")).format(a, b)


def test_rewriting_keeps_the_value_and_the_names():
    chance = random.Random(1)
    for _ in range(1500):
        text, values = random_formula(chance, 4), {name: chance.uniform(0.5, 3) for name in "abc"}
        before, after = (
            Formula(parse_formula(text, is_limited=False)),
            str(expression_of(parse_formula(text, False))),
        )
        rewritten = Formula(parse_formula(after, is_limited=False))
        assert rewritten.value(values, EXACT) == pytest.approx(
            before.value(values, EXACT), rel=1e-9, abs=1e-9
        ), text
        assert set(words_in(after)) == set(rewritten.names)
