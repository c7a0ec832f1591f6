"""Feeds our parsers mangled input. Each must answer or refuse, within a cap on memory and on processor time.

python -m tests.support.fuzzing tables --cases 20000 --seed 7
"""

import argparse
import io
import os
import random
import re
import resource
import signal
import tempfile
import traceback
import warnings
import zipfile
from collections import Counter
from functools import cache, partial
from itertools import pairwise
from pathlib import Path

from grader.reading.answers import read_answer
from grader.solving import solve
from sheets.feedback import answer_rows
from sheets.figures.svg import as_svg
from sheets.solution import own_diagrams, worked_solution
from variants.vetting.self_test import marked
from web.forms.answers import answer_form

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # each thread's buffers would count against the cap

import openpyxl
import xlwt

from grader.formulas.checking import sort_of
from grader.formulas.evaluation import Formula
from grader.formulas.functions import FUNCTIONS
from grader.formulas.parsing import parse_formula
from grader.formulas.sorts import RATIO, sort_in
from grader.messages import Refusal
from grader.topics import TopicSettings
from grader.units import parse_unit
from tests.support.asking import BEAM, OVERHANG, asking
from tests.support.courses import ROSTER, TABLE
from variants.catalogue import FOLDER, built_in_problem
from variants.importing.rosters.reading import read_roster
from variants.importing.variant_table import read_variant_table
from variants.problem_files.loading import load_problem

MEMORY = 1 << 30
SECONDS = 10
SIGNS = TopicSettings()
NUMBERS = [
    "0",
    "-1",
    "2",
    "0.5",
    "1e308",
    "1e-320",
    "1e999",
    "nan",
    "inf",
    "9" * 400,
    "4294967296",
    "9**9**9",
]
PIECES = [
    *NUMBERS,
    *"\0\n\r\t\"',;()[]{}<>=^%-−²é中\ufeff\u202e",
    "",
    "(" * 300,
    "," * 3000,
    "a" * 3000,
    "true",
]


def mangled(content, chance):
    for _ in range(chance.choice((1, 1, 2, 5))):
        words = [found.span() for found in re.finditer(rb"[\w.]+", content)] or [(0, 0)]
        place = chance.randrange(len(content) + 1)
        start, end = chance.choice((chance.choice(words), (place, place + chance.choice((0, 1, 4, 40)))))
        replacement = chance.choice(
            (
                chance.choice(PIECES).encode(),
                content[slice(*chance.choice(words))],
                chance.randbytes(end - start),
                content[start:end] * chance.choice((2, 50)),
            )
        )
        content = content[:start] + replacement + content[end:]
    return content


@cache
def saved_as(kind, table):
    rows = [line.split(",") for line in table.decode().splitlines()]
    rows = [[float(cell) if re.fullmatch(r"[\d.]+", cell) else cell for cell in row] for row in rows]
    file = io.BytesIO()
    if kind == "xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
    else:
        book = xlwt.Workbook()
        sheet = book.add_sheet("Sheet")
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(number, column, cell)
    book.save(file)
    return file.getvalue()


def with_a_mangled_part(content, chance):
    """Bytes changed in the archive itself would only ever fail its checksum."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(file, "w") as new:
        chosen = chance.choice(
            [name for name in old.namelist() if name.startswith("xl/") and "theme" not in name]
        )
        for name in old.namelist():
            new.writestr(name, mangled(old.read(name), chance) if name == chosen else old.read(name))
    return file.getvalue()


def table(chance):
    content, kind = chance.choice((TABLE, ROSTER)), chance.choice(("csv", "csv", "utf-16", "xlsx", "xls"))
    if kind == "xlsx":
        return with_a_mangled_part(saved_as(kind, content), chance)
    if kind == "utf-16":
        content = content.decode().replace(",", "\t").encode(kind)
    return mangled(saved_as(kind, content) if kind == "xls" else content, chance)


def read_table(content):
    try:
        read_roster(content, "file")
    except Refusal:
        read_variant_table(content, "file", built_in_problem("shaft-design"), SIGNS)


def formula(chance):
    def grown(depth):
        if depth == 0 or chance.random() < 0.2:
            return chance.choice(["x", "x", "L", "pi", "'2 mm'", *NUMBERS[:6]])
        a, b, c = (grown(depth - 1) for _ in range(3))
        operator, name = (
            chance.choice(["+", "-", "*", "/", "^", "<", " and "]),
            chance.choice(sorted(FUNCTIONS)),
        )
        forms = [f"({a}{operator}{b})"] * 4 + [
            f"-{a}",
            f"{name}({a})",
            f"{name}({a},{b})",
            f"({a} if {b}<{c} else x)",
        ]
        return chance.choice(forms)

    content = grown(chance.randint(1, 4)).encode()
    return mangled(content, chance) if chance.random() < 0.4 else content


def read_formula(content):
    tree = parse_formula(content.decode(errors="replace"))
    sort_of(tree, {"x": RATIO, "L": sort_in(parse_unit("m"))})
    Formula(tree).value({"x": -1.5, "L": 2.0}, frozenset())


def problem(chance):
    return mangled(chance.choice(sorted(FOLDER.glob("*/*.toml"))).read_bytes(), chance)


def read_problem(content):
    load_problem(content.decode(errors="replace"), "file")


ANSWER_PIECES = [
    *NUMBERS,
    *"+-*/^()[]<>|⟨⟩²₁_,.°√=≈ ",
    *(
        "z",
        "x",
        "q",
        "l",
        "F",
        "R_A",
        "Q1_z",
        "pi",
        "sin",
        "tan",
        "ln",
        "sqrt",
        "^0",
        "kN",
        "e",
        "1e100",
        "1e-100",
    ),
]


def expression(chance):
    def grown(depth):
        if depth == 0 or chance.random() < 0.2:
            return chance.choice(["z", "z", "q", "l", "F", "R_A", "0", "2", "0.5", "1e100", "1e-100", "π"])
        a, b = grown(depth - 1), grown(depth - 1)
        forms = [f"({a}){sign}({b})" for sign in ("+", "-", "*", "/", "^", "")]
        return chance.choice(
            [*forms, f"<{a}>^{chance.randrange(3)}", f"√({a})", f"ln({a})", f"tan({a})", f"|{a}|"]
        )

    if chance.random() < 0.3:
        return "".join(chance.choices(ANSWER_PIECES, k=chance.choice((2, 5, 12, 200)))).encode()
    content = grown(chance.randint(1, 5)).encode()
    return mangled(content, chance) if chance.random() < 0.3 else content


def drawing(chance):
    places = sorted(
        chance.choice((0, 4, 6, chance.uniform(-1, 7), 4 + 1e-9)) for _ in range(chance.randint(2, 7))
    )
    stretches = []
    for start, end in pairwise(places):
        first, last, peak = chance.choices([*NUMBERS[:4], "16", "-16", "1e100", "1e-99"], k=3)
        place = chance.choice((start, end, (start + end) / 2))
        shape = chance.choice(("", f"line {last}", f"cup {last}", f"cap {last} peak {peak} at {place}"))
        stretches.append(f"{start}..{end}: {first} {shape}")
    content = "; ".join(stretches).encode()
    return mangled(content, chance) if chance.random() < 0.3 else content


@cache
def beam_asked(letters):
    return asking(
        OVERHANG, BEAM, write=["Q", "M"], **({"letters": ["F", "l"]} if letters else {"draw": ["M"]})
    )


def answer_with(ids, content):
    """All that a submission sets off: it is read, shown, marked and printed. Nothing after reading may refuse it."""
    text = content.decode(errors="replace")
    variant = beam_asked(len(content) % 8 == 0 and "M_diagram" not in ids)
    typed = {"R_A": "16", "R_B": "32", "M_max": "7", **dict.fromkeys(ids, text)}
    answer_form(variant, typed)
    read_answer(variant.layout.steps[ids[0]], text, "en")
    try:
        marks = marked(variant, typed)
        assert 0 <= marks.score <= 1
        rows = answer_rows(variant, typed, "en", marks, solve(variant))
        if own := own_diagrams(variant, rows):
            as_svg(own.drawn().scene)
            worked_solution(solve(variant), rows)
    except Refusal as refusal:
        raise AssertionError(refusal) from refusal


PARSERS = {
    "expressions": (expression, partial(answer_with, ["Q1_z", "M2_z", "R_B"])),
    "drawings": (drawing, partial(answer_with, ["M_diagram"])),
    "tables": (table, read_table),
    "formulas": (formula, read_formula),
    "problems": (problem, read_problem),
}


class TooSlow(BaseException):
    """Not an Exception, which a reader would report as a damaged file."""


def fuzz(parser, cases, seed):
    def too_slow(*_):
        raise TooSlow

    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    signal.signal(signal.SIGPROF, too_slow)
    warnings.simplefilter("ignore", SyntaxWarning)
    make, read = PARSERS[parser]
    outcomes = Counter(read=0, refused=0, failed=0)
    for case in range(cases):
        content = make(random.Random(f"{seed} {case}"))
        signal.setitimer(signal.ITIMER_PROF, SECONDS)
        try:
            read(content)
            outcomes["read"] += 1
        except (Exception, TooSlow) as error:
            is_refusal = isinstance(error, Refusal) and not isinstance(error.__cause__, MemoryError)
            outcomes["refused" if is_refusal else "failed"] += 1
            if not is_refusal:
                kept = Path(tempfile.mkdtemp(prefix="fuzz-")) / f"{parser}-{seed}-{case}"
                kept.write_bytes(content)
                print(kept, traceback.format_exc(-2), flush=True)
        signal.setitimer(signal.ITIMER_PROF, 0)
    return outcomes


if __name__ == "__main__":
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("parser", choices=PARSERS)
    arguments.add_argument("--cases", type=int, default=1000)
    arguments.add_argument("--seed", default="1")
    outcomes = fuzz(**vars(arguments.parse_args()))
    print(", ".join(f"{count} {outcome}" for outcome, count in outcomes.items()))
    raise SystemExit(bool(outcomes["failed"]))
