"""A file that is typed as students type loads as the same problem as one in the file's own syntax."""

import random
import re

import pytest

from grader.conventions import EXACT
from grader.formulas.evaluation import Formula
from grader.formulas.parsing import parse_formula
from grader.formulas.tree import names_in
from grader.messages import Refusal
from grader.reading.numbers import Ambiguous
from grader.reading.spellings import GREEK
from grader.units import parse_unit
from variants.catalogue import built_in_paths
from variants.problem_files.loading import load_problem
from variants.problem_files.rewriting import contents_of
from variants.problem_files.saved_files import load_typed, read_problem_file
from variants.problem_files.spelling.whole_file import respelled
from variants.problem_files.typed import as_formula, as_unit

BEAM = """format = 1
statement = "Балка: {«a|а»}, {«sigma_allow|σ_allow».value}."  # σ = M/W stays
letters = []

[givens]
a = { unit = "«m|м»", choices = [1, 2] }
q = { unit = "«kN/m|кН/м»", choices = [10, 20] }
«M_1|М_1» = { unit = "«kN*m|kNm»", default = 5 }
«sigma_allow|σ_allow» = { unit = "«N/mm^2|N/mm2»", default = 160 }

[let]
spare = "«2 * R_A|2R_А»"

[beam]
length = "«2 * l|2l»"
supports = [{ name = "«A|А»", at = "0", kind = "pin" }, { name = "«B|В»", at = "l", kind = "roller" }]
forces = [{ at = "«2 * l|2·l»", value = "«-q * a|-qa»" }, { at = "«'0.5 m'|0,5 м»", value = "«'10 kN'|10кН»" }]
couples = [{ at = "l", value = "«M_1 + q * a^2 / 2|M₁+qa²/2»" }]

[steps.«W_x|W_х»]
label = "Момент сопротивления"
unit = "«cm^3|см³»"
formula = "«abs(M_max) / sigma_allow|abs(Mmax)/[σ]»"
routes = ["«abs(M_max) / sigma_allow + 0 * spare * a^3 / R_B|abs(M_max)/σ_allow + 0·spare·a³/R_В»"]

[checks.short]
holds = "«l <= '12.5 m'|l ≤ 12,5 m»"
message = "Длинно."

[schemes.1]
let = { l = "«1.5 * a|1,5a»" }

[schemes.2]
let = { l = "«a + '50 cm'|а + 50 см»" }
"""
PLAIN, TYPED = (re.sub(r"«(.*?)\|(.*?)»", side, BEAM) for side in (r"\1", r"\2"))
FRAME = """format = 1
givens = { l = { unit = "m", default = 3 }, F = { unit = "kN", choices = [5, 6] } }
[frame]
nodes = { A = ["0", "0"], C = ["0", "2 * l"], B = ["l", "2 * l"] }
members = [["A", "C"], ["C", "B"]]
supports = [{ node = "A", kind = "pin" }, { node = "B", kind = "roller" }]
forces = [{ node = "C", x = "F" }]
"""


def test_a_typed_file_becomes_the_plain_one_with_its_layout_and_comments():
    assert read_problem_file(TYPED.encode(), "beam.toml").source == PLAIN


def test_a_frame_s_nodes_may_be_cyrillic():
    typed = FRAME.translate(str.maketrans("ABC", "АВС")).replace("2 * l", "2l")
    assert contents_of(load_typed(typed, "frame").source) == contents_of(FRAME)


def test_a_file_that_loads_is_left_as_it_is():
    source = PLAIN.replace("2 * l", "2·l")
    assert load_typed(source, "beam").source == source


def test_a_name_that_one_scheme_lacks_is_no_product_there():
    source = TYPED.replace("[let]", 'qa = { unit = "kN", default = 1, schemes = [1] }\n[let]')
    with pytest.raises(Refusal, match=r"scheme 2: .*“qa” is not defined"):
        load_typed(source.replace("qa²", "q·a²"), "beam")


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("qa²/2", "qa³/2a", "beam.couples.0.value: “M₁+qa³/2a” can be read in two ways"),
        ("1,5a", "1,500a", "Write either 1.500a or 1500a"),
        ("0,5 м", "0,5", "This number needs its unit"),
        ("N/mm2", "кг/см2", "Write either kgf/cm^2 or kg/cm^2"),
        ("Mmax", "M_mx", "“M_mx” is not defined here. Did you mean M_max?"),
        ("Mmax", "xyz", "“xyz” is not defined here.\n"),
        ("{σ_allow.", "{sigma_alow.", "Did you mean sigma_allow?"),
        ("[σ]", "[σ]/a", "a value in m² stands where a value in m³ is needed"),
        (
            "Mmax",
            "Mmax + qa",
            "In “M_max + q * a”: The dimensions do not match: a value in N stands where a value in N·m",
        ),
        ("12,5 m", "12,5", "a number without a unit stands where a value in m is needed"),
        ("l ≤ 12,5 m", "2l", "a value in m stands where a condition (yes or no) is needed"),
        ("\nq =", "\nнагрузка =", "line 7, column 1: “нагрузка” must be Latin letters"),
        ("\nq =", '\n"τ₁" = { default = 1 }\nq =', "“τ₁” has characters that are not Latin. Write tau1."),
        ("[let]", "[schemes.3]\nbeam = 5\nfigures = { x = 1 }\nlet = 2\n[let]", "is needed here"),
    ],
)
def test_what_is_not_read_is_explained(old, new, told):
    assert old in TYPED
    with pytest.raises(Refusal) as refusal:
        load_typed(TYPED.replace(old, new, 1), "beam")
    assert told in f"{refusal.value}\n"


def test_the_strict_loader_points_at_a_look_alike():
    with pytest.raises(Refusal, match=r"“R_В” is not defined here\. Did you mean R_B\?"):
        load_problem(PLAIN.replace("R_B", "R_В"), "beam")


def retyped(formula, rng):
    """With some of the habits of someone who writes by hand."""
    habits = [
        (r"(?<=\d)\.(?=\d)", ","),
        (r"\^2(?![\d.,])", "²"),
        (r"\^3(?![\d.,])", "³"),
        (r"(?<![\w.^/] )(?<![\w.,^])(\d+) \* (?=[A-Za-z(])", r"\1"),
        (r" \* ", rng.choice("·×")),
        (r" - ", " − "),
        (r"<=", "≤"),
        (r"\bpi\b", "π"),
        (r"\bsqrt\(", "√("),
        (r"_A\b", "_А"),
        (r"(?<=[A-Za-z])1\b", "₁"),
        (r"'([\d.,]+) mm'", r"\1 мм"),
        (rf"\b({'|'.join(GREEK)})(?![a-z])", lambda found: GREEK[found[1]]),
    ]
    for pattern, habit in habits:
        formula = re.sub(pattern, habit, formula) if rng.random() < 0.7 else formula
    return formula


def outcome(formula, values):
    try:
        return Formula(parse_formula(formula)).value(values, EXACT)
    except (Refusal, TypeError, AttributeError):  # random numbers stand for lists too
        return None


def test_the_built_in_problems_pass_unchanged_and_keep_their_values_when_retyped():
    rng, compared, asked = random.Random(21), 0, 0
    for id, path in built_in_paths().items():
        source = path.read_text(encoding="utf-8")
        assert respelled(source) == source, id
        contents = contents_of(source)
        entries = {**contents.get("givens", {}), **contents.get("steps", {})}
        formulas = [each["formula"] for each in entries.values() if "formula" in each]
        formulas += contents.get("let", {}).values()
        names = {*entries, *(name for each in formulas for name in names_in(parse_formula(each)))}
        values = {name: rng.uniform(1, 2) for name in sorted(names)}
        for unit in {each.get("unit", "") for each in entries.values()}:
            assert as_unit(unit) == unit
            assert parse_unit(as_unit(parse_unit(unit).printed)).factor == parse_unit(unit).factor
        for formula in formulas:
            assert as_formula(formula, names, "ru") == formula
            typed = retyped(formula, rng)
            try:
                written = as_formula(typed, names, "ru")
            except Ambiguous:
                asked += 1
                continue
            assert outcome(written, values) == pytest.approx(outcome(formula, values)), (id, typed)
            compared += typed != formula and outcome(formula, values) is not None
    assert compared > 300
    assert asked < compared / 10
