import random
import re
from contextlib import suppress
from dataclasses import replace

import pytest

from grader.messages import Refusal
from grader.solving import Variant, solve
from sheets.translation import translate
from tests.validation.textbook_student import TextbookStudent
from variants.catalogue import built_in_problem
from variants.problem_files.loading import load_problem
from variants.sampling import draw_variants, sample_variant
from variants.vetting import vet_all
from variants.vetting.likeness import Crowd

SHAFT = built_in_problem("shaft-design")
SOUND = {"scheme": 4, "a": 2, "b": 1, "c": 3, "M1": 2, "M2": 2, "M3": 1, "M4": 4, "theta_allow": 0.03}


def givens_of(variants):
    return [variant.givens for variant in variants]


def warnings(**changes):
    return " ".join(map(str, vet_all([Variant(SHAFT, "1", SOUND | changes)])[0]))


def test_a_seed_fixes_the_variants_and_a_longer_list_begins_with_the_shorter():
    assert givens_of(draw_variants(SHAFT, 30, "a"))[:10] == givens_of(draw_variants(SHAFT, 10, "a"))
    assert givens_of(draw_variants(SHAFT, 10, "a")) != givens_of(draw_variants(SHAFT, 10, "b"))


def test_drawn_values_are_round_and_no_two_torque_diagrams_are_the_same():
    first = draw_variants(SHAFT, 400, "many")
    variants = [*first, *draw_variants(SHAFT, 100, "many", first)]
    assert [variant.label for variant in variants] == [str(number) for number in range(1, 501)]
    assert all(re.fullmatch(r"\d\.\d", repr(variant.givens["M2"])) for variant in variants)
    sheets = [TextbookStudent().sheet(variant.givens) for variant in variants]
    assert len({tuple(sheet[f"T{i}"] for i in (1, 2, 3, 4)) for sheet in sheets}) == 500
    assert not any("0" in sheet.values() for sheet in sheets)


def test_no_size_or_verdict_of_a_drawn_variant_depends_on_convention_or_rounding():
    for variant in draw_variants(SHAFT, 300, "stable"):
        students = [TextbookStudent(digits, w, j) for digits in (3, 6) for w in (0, 1) for j in (0, 1)]
        sheets = [student.sheet(variant.givens) for student in students]
        assert len({(sheet["d_strength"], sheet["stiff_enough"], sheet["d"]) for sheet in sheets}) == 1


def test_narrow_ranges_are_named():
    narrow = load_problem(SHAFT.source.replace("from = 0.3, to = 3,", "from = 1, to = 1,"), "narrow.toml")
    with pytest.raises(Refusal, match=r"only \d+ of the 500 variants. Widen or move the ranges of M\d"):
        draw_variants(narrow, 500, "seed")


def test_a_given_with_no_range_is_named():
    fixed = load_problem(SHAFT.source.replace(", range = { from = 1, to = 2, step = 0.1 }", "", 1), "a.toml")
    with pytest.raises(Refusal, match="no range to draw from: a"):
        draw_variants(fixed, 1, "seed")


def test_a_table_row_gets_the_same_checks():
    assert warnings() == ""
    assert "too small to tell from zero: T3, tau3" in warnings(scheme=2, M3=4)
    # 2 kN·m needs 50.3 mm exactly, and 50 mm with W = 0.2d³.
    assert "“d_strength” differs" in warnings(M1=1.7, M2=1.6, M3=0.6, M4=0.7)
    # θ is 0.026515 rad/m.
    assert "“stiff_enough” is so near its limit" in warnings(theta_allow=0.02655)
    with pytest.raises(Refusal, match=r"cannot be solved.*largest standard size is 100"):
        warnings(M4=40)


def test_a_borderline_step_is_named_to_people_by_its_label():
    warning = vet_all([Variant(SHAFT, "1", SOUND | {"theta_allow": 0.02655})])[0][0]
    assert translate(warning).startswith("“Is the shaft stiff enough at d_s?” is so near its limit")


def test_rows_that_are_too_alike_are_pointed_out():
    first = Variant(SHAFT, "1", SOUND)
    longer = replace(first, label="2", givens=SOUND | {"a": 1.1})
    thicker = replace(first, label="3", givens=SOUND | {"a": 1.4, "tau_allow": 40})
    assert [list(map(str, each)) for each in vet_all([first, longer, thicker])] == [
        [],
        ["The answers are nearly those of variant 1."],
        ["Variant 1 has the same T1, T2, T3, T4."],
    ]


def test_a_standard_size_can_be_what_variants_must_differ_in():
    problem = load_problem(re.sub(r"(?m)^distinct = .*", 'distinct = ["d"]', SHAFT.source), "sizes.toml")
    assert len({solve(variant).answers["d"] for variant in draw_variants(problem, 4, "sizes")}) == 4


@pytest.mark.parametrize("problem_id", ["shaft-design", "hollow-shaft-sizing", "punching", "tapered-shaft"])
def test_the_index_finds_the_same_likenesses_as_comparing_every_pair(problem_id):
    problem, chance = built_in_problem(problem_id), random.Random(problem_id)
    sample, keys = sample_variant(problem), []
    ranged = [given for given in sample.layout.givens.values() if given.pool]
    while len(keys) < 150:
        changed = {each.id: chance.choice(each.pool) for each in chance.sample(ranged, min(3, len(ranged)))}
        with suppress(Refusal):
            keys.append(solve(replace(sample, label=str(len(keys)), givens={**sample.givens, **changed})))
    layout = sample.layout
    steps = [s for s in layout.order if s.kind.is_continuous and (s.points or s.id in layout.distinct)]
    crowd, outcomes = Crowd(problem), set()
    for place, key in enumerate(keys):
        counts = [
            sum(step.kind.fits(step, other.values[step.id], key) for step in steps) for other in keys[:place]
        ]
        expected = [str(counts.index(max(counts)))] if max(counts, default=0) > len(steps) / 2 else []
        doubts = [each.message for each in crowd.doubts_about(key)]
        assert [each.values["label"] for each in doubts if "nearly" in each.key] == expected
        outcomes.add(bool(expected))
        crowd.add(key)
    assert outcomes == {True, False}
