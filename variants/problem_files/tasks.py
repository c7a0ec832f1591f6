"""Reads what a file asks of its structure in words: the tasks that were added, and the parts that are not asked."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from grader.messages import located, wording
from grader.problem import Asking, Passage
from variants.problem_files.fields import Fields
from variants.problem_files.steps import kind_in
from variants.problem_files.structures import Described
from variants.structures.algebra import words_in

TASKS, UNASKED, REACTIONS = "tasks", "unasked", "reactions"


@dataclass(frozen=True)
class Task:
    steps: str  # the pattern of their names
    request: str = ""  # none where the words depend on the scheme, or on how a diagram is asked
    conditions: str = ""


def _ordinates(letter: str) -> str:
    return rf"{letter}\d+(_start|_end|_ext2?)?|{letter}_max"


_SMALLEST = wording("The section is the smallest that is strong enough; no overstress is allowed.")
_SECTION = Task(
    "W_min|[bd]_min|width|diameter|sigma_max",
    wording(
        "Choose the smallest section that is strong enough in bending; no overstress is allowed. "
        "Find its largest normal stress."
    ),
    _SMALLEST,
)
_CHECK = wording("Find the largest stress, and check the strength.")
# What a structure writes, and `unasked` may name.
PARTS = {
    REACTIONS: Task(r"[RHM]_(?!max$)\w+", wording("Find the reactions.")),
    **{letter: Task(_ordinates(letter)) for letter in ("N", "Q", "T", "sigma", "tau")},
    "M": Task(rf"{_ordinates('M')}|z\d+_ext2?"),
    "u": Task(f"{_ordinates('u')}|elongation"),
    "phi": Task(_ordinates("phi")),
    "initial": Task(
        "EI_theta0|EI_v0", wording("Find the initial parameters, with the origin at the left end.")
    ),
    "deflections": Task(r"(theta|v)_\w+|EI"),
    "coefficients": Task(
        "redundant|delta_11|Delta_1F",
        wording(
            "Take any redundant $X_1$ that leaves no mechanism, positive as that reaction or moment is. "
            "Find the coefficients of the canonical equation for it."
        ),
        wording("The redundant $X_1$ is positive as that reaction or moment is."),
    ),
    "angle": Task("alpha_0", wording("Find the angle of the principal axes.")),
    "radii": Task("i_max|i_min", wording("Find the principal radii of gyration.")),
    "moduli": Task("W_x|W_y", wording("Find the section moduli.")),
}
# In the order of a statement.
WORDS = {
    "i-beam": Task(
        "W_min|profile|sigma_max",
        wording(
            "Choose from the table the I-beam with the smallest section modulus that is enough; "
            "no overstress is allowed. Its web is upright. Find its largest normal stress."
        ),
        wording("The beam is the I-beam with the smallest section modulus that is enough."),
    ),
    "round": _SECTION,
    "rectangle": _SECTION,
    "diameter": Task(
        "d_tau",
        wording("Choose the smallest diameter that is strong enough; no overstress is allowed."),
        _SMALLEST,
    ),
    "stiff-diameter": Task(
        "d_tau|d_theta",
        wording("Choose the smallest diameter that is both strong and stiff enough."),
        wording("The diameter is the smallest that is both strong and stiff enough."),
    ),
    "area": Task(
        "A_min",
        wording("Choose the smallest area that is strong enough; no overstress is allowed."),
        _SMALLEST,
    ),
    "bending-check": Task(
        "sigma_max|strong_enough",
        wording("Find the largest normal stress from bending, and check the strength."),
    ),
    "torsion-check": Task("tau_max|strong_enough", _CHECK),
    "axial-check": Task("sigma_max|strong_enough", _CHECK),
    "shear": Task(
        "tau_max|strong_in_shear", wording("Find the largest shear stress, and check the strength in shear.")
    ),
    **PARTS,
}
_SIZES = ("diameter", "stiff-diameter", "area")  # their last step bears the name that the structure reads


def named_by(word: str, ids: Iterable[str]) -> list[str]:
    return [id for id in ids if re.fullmatch(WORDS[word].steps, id)]


def with_unasked(document: Fields, described: Sequence[Described]) -> Fields:
    """As if each of those steps were unticked, in whatever scheme has it. Points that the file gives it stay."""
    written = [id for each in described for id, question in each.questions.items() if question.points]
    steps = dict(document.table("steps"))
    if "EI" in steps and "steps.EI" in Fields(document.table(TASKS)).table("added"):
        written.append("EI")
    # A largest value that the file goes on from is still asked.
    read = {name for table in steps.values() for name in words_in(str(table.get("formula", "")))}
    for word in _words(document, UNASKED, PARTS):
        for id in named_by(word, written):
            if not (id.endswith("_max") and id in read):
                steps[id] = {"points": 0.0, **steps.get(id, {})}
    return Fields({**document.raw, "steps": steps})


def with_passages(asking: Asking, document: Fields, described: Sequence[Described]) -> Asking:
    written, own = [id for each in described for id in each.questions], document.table("steps")
    with located(TASKS):
        record = Fields(document.value(TASKS, {}), ("asked", "added", "replaced"))
        words = _words(record, "asked", WORDS)
        added, replaced = Fields(record.table("added")), Fields(record.table("replaced"))
        for path in added.raw:
            added.text(path)
        for id in replaced.raw:
            Fields(replaced.table(id)).number("position", 0, at_least=0)
    sizes = [id for id, table in own.items() if f"steps.{id}" in added.raw and kind_in(table).steers_key]

    def passage(word: str, ids: Iterable[str]) -> Passage:
        steps = frozenset([*named_by(word, ids), *(sizes if word in _SIZES else ())])
        if word == "deflections":
            points = ", ".join(id.removeprefix("v_") for id in written if id.startswith("v_"))
            return Passage(wording("Find the slope and the deflection at {0}.", points), steps)
        return Passage(WORDS[word].request, steps, WORDS[word].conditions)

    tasks = {word: passage(word, [*written, *own]) for word in WORDS if word in words}
    return replace(asking, opening=passage(REACTIONS, written), tasks=tasks) if described else asking


def _words(fields: Fields, key: str, known: Mapping[str, Task]) -> list[str]:
    return [Fields({key: word}).word(key, known) for word in fields.texts(key)]
