"""The force method's coefficients for whichever redundant a student takes, in a frame that has one.

Any other redundant is X = p + s·X₁, where p is its value under the loads and s under X₁ = 1. So its equation is the
solution's, with X₁ put in terms of X and divided by s. It will not do if s is zero.
"""

from collections.abc import Collection, Iterator, Sequence
from itertools import islice

from grader.answers import MAX_OPTIONS
from grader.messages import wording
from variants.structures.algebra import ONE, Expression, named
from variants.structures.frame.arrangement import Arrangement
from variants.structures.frame.reactions import reaction_label, write_unknown
from variants.structures.frame.redundants import HEADING, Compatibility
from variants.structures.frame.topology import End, Topology, Unknown
from variants.structures.writing import Question, Writing

CHOICE, FLEXIBILITY, FREE_TERM = "redundant", "delta_11", "Delta_1F"
Option = Unknown | End


def options_of(topology: Topology, turned: Collection[str]) -> list[Option]:
    """Each reaction, and the moment at each rigid joint. `turned` are the nodes with a couple."""
    options: list[Option] = [each for each in topology.unknowns if not each.member]
    for node in topology.nodes:
        ends = [each for each in topology.ends_at(node) if each not in topology.hinged]
        is_loaded = node in turned or topology.supports.get(node) == "fixed"
        options += ends[: 1 if len(ends) == 2 and not is_loaded else None] if ends[1:] else ()
    return list(islice(options, MAX_OPTIONS))


def is_moment(option: Option) -> bool:
    return not isinstance(option, Unknown) or option.is_moment


def coefficient_questions(topology: Topology, options: Sequence[Option]) -> Iterator[Question]:
    def entry(option: Option) -> tuple[str, str]:
        if isinstance(option, Unknown):
            return f"{option.letter}-{option.node}".lower(), reaction_label(option)
        node, title = topology.node_at(option), topology.title(option[0])
        return f"m{option[0]}-{node}".lower(), wording("Bending moment at {0} in {1}", node, title)

    label = wording("The redundant that you take")
    yield Question(
        CHOICE, HEADING, label, "X_1", "", keys={"kind": "choice", "options": dict(map(entry, options))}
    )
    label = wording("For your redundant, as a number: in m³ for a force, in m for a moment")
    yield Question(FLEXIBILITY, HEADING, label, "EI\u2009δ_{11}", "")
    label = wording("Likewise: in kN·m³ for a force, in kN·m² for a moment")
    yield Question(FREE_TERM, HEADING, label, "EI\u2009Δ_{1F}", "")


def write_coefficients(
    writing: Writing, found: Compatibility, options: Sequence[Option], valid: Collection[int]
) -> Expression:
    """Returns the solution's redundant, as it follows from them. `valid` are positions among the options."""
    (own,), (unit,), (equation,) = found.redundants, found.units, found.equations
    delta, free = equation.coefficient(own.id), equation.without(own.id)
    for id in (*delta.names, *free.names):
        writing.steps[id]["symbol"] += f"({own.symbol})"  # those that are asked may be another redundant's
    taken = options.index(own) if own in options else min(valid)
    cases = {}
    for at in valid:
        option = options[at]
        p, s = found.loaded.values[option], unit.values[option]
        is_force = not is_moment(option)
        metres, size = ("m^3", "kN") if is_force else ("m", "kN*m")
        cases[at] = (
            delta / s**2 / named(f"'1 {metres}'"),
            (free - delta * p / s) / s / named(f"'1 kN*m^{3 if is_force else 2}'"),
            (-named(FREE_TERM) / named(FLEXIBILITY) * named(f"'1 {size}'") - p) / s,
            named(FLEXIBILITY) * named("Q_max" if is_force else "M_max") / named(f"'1 {size}'"),
        )

    def by_choice(part: int) -> Expression:
        """One that will not do is marked as if it were the solution's."""
        formula = cases[taken][part]
        for at in (each for each in cases if each != taken):
            formula = named(f"({cases[at][part]} if {_is_option(at)} else {formula})")
        return formula

    writing.explain(
        wording(
            "Any redundant will do that leaves no mechanism. "
            "The coefficients for another follow from its two values above: under the loads, and under the unit load."
        )
    )
    writing.answer(CHOICE, ONE * (taken + 1), accepts=" or ".join(map(_is_option, valid)))
    writing.answer(FLEXIBILITY, by_choice(0))
    # Its terms may nearly cancel. So it is judged by what it does to the redundant.
    writing.answer(FREE_TERM, by_choice(1), scale=by_choice(3))
    return by_choice(2)


def _is_option(at: int) -> str:
    return f"{at + 0.5} < {CHOICE} < {at + 1.5}"


def write_own_redundant(
    writing: Writing, frame: Arrangement, found: Compatibility, formula: Expression
) -> dict[str, Expression]:
    """Returns a route to each reaction straight from the coefficients."""
    (own,) = found.redundants
    writing.explain(wording("The canonical equation is $δ_{11}$$X_1$ + $Δ_{1F}$ = 0."))
    write_unknown(writing, frame, own, formula, scale="M_max" if own.is_moment else "Q_max")
    return {x.id: found.added(x, [formula]) for x in frame.topology.unknowns}
