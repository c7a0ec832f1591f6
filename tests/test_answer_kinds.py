"""A kind of answer lives in its three files, and no other code knows it by name."""

import re
from pathlib import Path

import pytest

from grader.answers import kinds
from grader.reading.answers import read_answer
from grader.solving import solve
from sheets.answers import printer_of
from variants.catalogue import by_topic
from variants.sampling import sample_variant

ROOT = Path(__file__).parents[1]
PACKAGES = ("grader", "variants", "sheets", "gradebook", "worker", "web", "twistmark", "benchmarks", "tools")
FOLDERS = {"grader/answers": ".py", "sheets/answers": ".py", "web/templates/answers": ".html"}
NAMES = "|".join(kinds())
CLASSES = "|".join(kind.__name__.removesuffix("Kind") for kind in kinds().values())
NAMING = re.compile(
    "|".join(
        (
            rf"\banswers[./]({NAMES})\b",  # an import or an include
            rf"\b({CLASSES})(Kind|Printer)\b",
            r"\b(isinstance|issubclass|type)\([\w.\[\]]*\.kind\b",
            r"\.kind\.name\s*(==|!=|in\b|not in\b|\]|:$)",
            r"(==|!=)\s*[\w.\[\]]*\.kind\.name\b",
            r"\bstep\.kind\s*(==|!=|is\b|in\b|not in\b|:$)",
            rf"""(kind["'][\])]|kinds\(\)\[)\s*(==|!=)?\s*["']({NAMES})["']""",
        )
    )
)


def test_no_other_code_names_a_kind():
    own = {ROOT / folder / (name + suffix) for folder, suffix in FOLDERS.items() for name in kinds()}
    sources = [
        path
        for package in PACKAGES
        for path in (ROOT / package).rglob("*")
        if path.suffix in (".py", ".html", ".js") and path not in own
    ]
    assert ROOT / "grader/solving.py" in sources
    naming = [
        f"{path.relative_to(ROOT)}:{number}: {line.strip()}"
        for path in sources
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1)
        if NAMING.search(line)
    ]
    assert naming == []


@pytest.mark.parametrize(
    "line",
    [
        "from grader.answers.size import SizeKind",
        "printer = YesNoPrinter(step)",
        "if isinstance(layout.steps[id].kind, wanted):",
        '{% if field.step.kind.name == "choice" %}',
        'if "size" != step.kind.name:',
        "match step.kind.name:",
        "width = WIDTHS[step.kind.name]",
        'if step.kind == "number":',
        'if table.get("kind") == "equation":',
        'kinds()["note"]',
        '{% include "answers/number.html" %}',
    ],
)
def test_each_way_to_name_a_kind_is_noticed(line):
    assert NAMING.search(line)


@pytest.mark.parametrize(("folder", "suffix"), FOLDERS.items())
def test_each_kind_has_its_file(folder, suffix):
    """A step that is never asked has no field, and so no template."""
    wanted = {name for name, kind in kinds().items() if kind.is_askable or suffix == ".py"}
    assert {path.stem for path in (ROOT / folder).glob("*" + suffix)} - {"__init__"} == wanted


@pytest.mark.parametrize("problem", [x for listed in by_topic().values() for x in listed], ids=lambda x: x.id)
def test_a_kind_reads_what_it_types_and_what_its_form_offers(problem):
    key = solve(sample_variant(problem))
    for step in key.variant.layout.asked:
        value, printer = key.values[step.id], printer_of(step)
        answer = read_answer(step, step.kind.typed(step, value), "en")
        assert answer == pytest.approx(value, rel=1e-9)
        assert step.kind.fits(step, answer, key)
        for sent, words in printer.options().items():
            assert printer.amount(read_answer(step, sent, "en")) == words
