"""The key, and students who come to a section by routes of their own."""

from dataclasses import replace

import numpy as np
import pytest

from grader.marking import Verdict, key_for
from grader.marking.copying import VariantMatcher, mark_in_class
from grader.messages import Refusal
from grader.reading.answers import read_sheet
from grader.rules import Rules
from grader.solving import Variant, solve
from sheets.feedback import answer_rows
from sheets.statement import statement_of
from tests.support.catalogue import drawn
from tests.support.structures import lost_steps
from tests.validation.columns import (
    FLAGPOLE,
    PROPPED,
    TWO_FIXED,
    TWO_PINS,
    circle,
    critical_stress,
    length_factor,
    rectangle,
    rows_of,
)
from tests.validation.round_shafts import answers, assert_key_is
from variants.catalogue import built_in_problem
from variants.simulated_students import typed_sheet
from variants.vetting.self_test import marked

ID = "column-design"
# In hundredths, for λ = 0, 10, … 200.
STEEL = [100, 99, 96, 94, 92, 89, 86, 81, 75, 69, 60, 52, 45, 40, 36, 32, 29, 26, 23, 21, 19]
TIMBER = [100, 99, 97, 93, 87, 80, 71, 60, 48, 38, 31, 25, 22, 18, 16, 14, 12, 11, 10, 9, 8]
SUPPORTS = {
    **dict.fromkeys((1, 6, 10, 11, 15, 17), TWO_PINS),
    **dict.fromkeys((2, 7, 8, 13), PROPPED),
    **dict.fromkeys((3, 12), TWO_FIXED),
    **dict.fromkeys((4, 5, 9, 14, 16), FLAGPOLE),
}


class Column:
    """A variant as its figure shows it. A size is in metres, or the position of a profile."""

    def __init__(self, variant, mu=None, **misread):
        self.variant, self.scheme, self.given = variant, variant.scheme, {**variant.values, **misread}
        self.is_timber = self.scheme in (8, 9, 10, 17)
        self.allowed = self.given["sigma_allow"]
        self.length = (mu or length_factor(SUPPORTS[self.scheme])) * self.given["l"]
        self.choice, self.sizes = "d", np.arange(10, 500) / 1000
        if 11 <= self.scheme <= 16:
            table = variant.problem.tables["beams" if self.scheme in (11, 12, 14) else "channels"]
            self.rows = list(rows_of(table).values())
            self.choice, self.sizes = "profile", np.arange(1.0, len(self.rows) + 1)

    def section(self, d):
        """The area and the least radius."""
        if self.choice == "profile":
            row = self.rows[int(d) - 1]
            return (2 * row["A"], row["i_x"]) if self.scheme >= 14 else (row["A"], row["i_y"])
        k, c, w = self.given.get("k", 1), self.given.get("c", 0), self.given.get("w", 0.5)
        outer = circle(d) if self.scheme in (1, 5, 8) else rectangle(d, k * d)
        area, *moments = outer - circle(c * d) - rectangle(d - 2 * w * d, d - 2 * w * d)
        return area, np.sqrt(min(moments) / area)

    def worked(self, size):
        (area, radius), force = self.section(size), self.given["F"]
        slenderness = self.length / radius
        phi = np.interp(slenderness, range(0, 201, 10), TIMBER if self.is_timber else STEEL) / 100
        modulus = self.given["E_timber" if self.is_timber else "E"]
        critical = critical_stress(slenderness, modulus, self.is_timber) * area
        return {
            **{"l_0": self.length, self.choice: size, "A": area, "i_min": radius, "lambda_max": slenderness},
            **{"phi": phi, "sigma": force / area, "sigma_stable": phi * self.allowed},
            **{"F_allow": phi * self.allowed * area, "F_cr": critical, "n": critical / force},
            "is_stable": bool(force / area <= phi * self.allowed),
        }

    def use(self, size):
        found = self.worked(size)
        return self.given["F"] / found["F_allow"] if found["lambda_max"] <= 200 else np.inf

    def smallest(self):
        return next(size for size in self.sizes if self.use(size) <= 1)

    def by_trials(self, phi, weight, grid):
        """Each guess moves that share of the way to the φ found. It stops at the first section that will do."""
        for _ in range(12):
            area = self.given["F"] / (phi * self.allowed)
            if self.choice == "profile":
                size = min(self.sizes, key=lambda each: abs(self.section(each)[0] - area))
            else:
                size = round(np.sqrt(area / self.section(1)[0]) / grid) * grid
            if 0.9 <= self.use(size) <= 1.05:
                return size
            phi += weight * (self.worked(size)["phi"] - phi)
        return self.smallest()

    def sheet(self, size):
        rounded = {id: x if isinstance(x, bool) else float(f"{x:.4g}") for id, x in self.worked(size).items()}
        return typed_sheet(self.variant.layout, rounded)


def columns():
    """Two of each scheme that has a section to choose, where following on earns nothing."""
    return [Column(replace(x, rules=Rules(follow_through=0))) for x in drawn(ID)[:34] if x.scheme != 17]


def test_the_key_of_every_scheme_is_the_smallest_section_that_is_not_overstressed():
    for variant in drawn(ID)[:51]:
        column = Column(variant)
        assert_key_is(solve(variant), column.worked(variant.values.get("a") or column.smallest()))


def test_a_published_check_of_a_timber_post():
    """studopedia.com.ua/1_72508_perevirniy-rozrahunok-stisnutih-strizhniv.html"""
    key = answers(ID, scheme=17, a=150, l=3.5, F=100, sigma_allow=10)
    assert (key["sigma"], key["sigma_stable"]) == pytest.approx((4.44, 4.74), rel=0.01)
    assert key["is_stable"]


@pytest.mark.parametrize(
    ("guess", "weight", "grid"), [(0.5, 0.5, 1e-4), (0.6, 0.5, 1e-3), (0.2, 0.3, 1e-3), (1, 0.7, 2e-3)]
)
def test_any_route_to_a_valid_section_is_correct_throughout(guess, weight, grid):
    others = 0
    for column in columns():
        variant, size = column.variant, column.by_trials(guess, weight, grid)
        typed = column.sheet(size)
        marks = marked(variant, typed)
        assert {step.verdict for step in marks.steps.values()} == {Verdict.CORRECT}, (variant.givens, size)
        key = key_for(variant, read_sheet(variant.layout, typed, "en"), frozenset())
        assert_key_is(key, column.worked(size))
        shown = {row.step.id: row.key for row in answer_rows(variant, typed, "en", marks, key)}
        assert shown[column.choice].split()[0] == typed[column.choice]
        others += not np.isclose(size, column.smallest())
    assert others >= 10


def test_exactly_the_sections_of_the_statement_are_right_and_any_other_costs_one_step():
    seen = set()
    for column in columns():
        variant, smallest = replace(column.variant, rules=Rules()), column.smallest()
        at = list(column.sizes).index(smallest)
        for size in column.sizes[max(0, at - 3) : at + 6]:
            use = column.use(size)
            if use < np.inf and not (0.895 <= use < 0.9 or 1.05 < use <= 1.055):
                is_right = bool(0.9 <= use <= 1.05 or size == smallest)
                lost = lost_steps(marked(variant, column.sheet(size)))
                assert lost == ([] if is_right else [column.choice]), (variant.givens, size)
                seen.add((column.choice, is_right, bool(use > 1)))
    assert len(seen) == 8


@pytest.mark.parametrize("slip", ["mu", "F", "sigma_allow"])
def test_one_slip_costs_one_step_by_any_route(slip):
    for right in columns():
        variant = replace(right.variant, rules=Rules())
        wrong = right.length / right.given["l"] * 0.8 if slip == "mu" else right.given[slip] * 1.25
        column = Column(variant, **{slip: wrong})
        marks = marked(variant, column.sheet(column.by_trials(0.7, 0.5, 1e-4)))
        assert len(lost_steps(marks)) == 1, variant.givens


def test_a_copy_is_noticed_though_its_section_is_not_the_keys():
    matcher, noticed = VariantMatcher(lambda: drawn(ID)), []
    for column in columns():
        own = next(each for each in drawn(ID)[100:] if each.scheme == column.scheme)
        sheet = read_sheet(own.layout, column.sheet(column.by_trials(0.6, 0.5, 1e-3)), "en")
        noticed.append(bool(mark_in_class(own, sheet, matcher.resemblance)[1]))
    assert np.mean(noticed) >= 0.9


def test_a_course_may_forbid_overstress():
    givens = {"scheme": 1, "F": 400, "l": 2.5, "sigma_allow": 160}
    column = Column(Variant(built_in_problem(ID), "1", givens))
    size = column.smallest() - 0.001
    assert 1.01 < column.use(size) < 1.05
    strict = replace(column.variant, givens={**givens, "overstress": 0})
    assert [lost_steps(marked(each, column.sheet(size))) for each in (column.variant, strict)] == [[], ["d"]]


def test_the_statement_shows_the_table_of_its_own_material():
    for variant in drawn(ID)[:17]:
        table = statement_of(variant).tables[0]
        expected = TIMBER if Column(variant).is_timber else STEEL
        assert table.corner == "λ"
        assert table.rows == [[str(10 * at), f"{phi / 100:g}"] for at, phi in enumerate(expected)]


@pytest.mark.parametrize(
    "givens",
    [
        {"scheme": 3, "k": 0.5, "F": 300, "l": 3},  # it lies flat
        {"scheme": 5, "c": 0, "F": 300, "l": 1},
        {"scheme": 2, "F": 900, "l": 0.2},  # it is short
        {"scheme": 11, "F": 20, "l": 4},  # the lighter I-beams are beyond the table
        {"scheme": 12, "F": 1700, "l": 1.5},  # the first guess needs more than the largest
        {"scheme": 1, "F": 100, "l": 3},
    ],
)
def test_a_booklets_odd_rows_have_their_key(givens):
    column = Column(Variant(built_in_problem(ID), "1", {**givens, "sigma_allow": 160}))
    assert_key_is(solve(column.variant), column.worked(column.smallest()))


@pytest.mark.parametrize(
    ("givens", "message"),
    [
        ({"scheme": 1, "F": 5, "l": 6}, "outside the table of φ"),
        ({"scheme": 11, "F": 5000, "l": 3}, "No row of the table is large enough"),
        ({"scheme": 5, "c": 1, "F": 300, "l": 2}, "narrower than the section"),
        ({"scheme": 17, "a": 50, "F": 30, "l": 4}, "277.1 is outside the table"),
    ],
)
def test_a_column_beyond_the_tables_is_refused(givens, message):
    with pytest.raises(Refusal, match=message):
        answers(ID, sigma_allow=160, **givens)
