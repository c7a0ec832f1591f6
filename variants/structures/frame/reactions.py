"""The steps that find a frame's reactions from equilibrium, once the redundant ones are known."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import permutations

from grader.messages import wording
from variants.structures.algebra import Expression
from variants.structures.force_method import routes_to
from variants.structures.frame.arrangement import Arrangement, actions_on
from variants.structures.frame.equilibrium import Equation, Plan, equations_of, solved
from variants.structures.frame.topology import Topology, Unknown
from variants.structures.statics import SIGN_GROUP, PlaneSum
from variants.structures.writing import Question, Writing

HEADING = wording("Support reactions")


def reaction_questions(topology: Topology, loads: Sequence[Expression]) -> Iterator[Question]:
    for each in (each for each in topology.unknowns if not each.member):
        yield Question(each.id, HEADING, reaction_label(each), each.symbol, each.unit, reads=loads)


def reaction_label(reaction: Unknown) -> str:
    return {
        "H": wording("Horizontal reaction at {0}", reaction.node),
        "R": wording("Vertical reaction at {0}", reaction.node),
        "M": wording("Moment of the wall at {0}", reaction.node),
    }[reaction.letter]


def write_slopes(writing: Writing, frame: Arrangement) -> None:
    """Of the inclined members. Other steps read them."""
    for number, member in frame.members.items():
        if member.is_inclined:
            name, (run, rise) = frame.topology.subscript((number, 0)), member.projections
            label = wording("Length of the member {0}", frame.topology.title(number))
            length = writing.working(
                f"frame_l{number}", f"l_{{{name}}}", "m", member.length_in_givens, label=label
            )
            for function, side, other in (("cos", run, rise), ("sin", rise, run)):
                writing.working(
                    f"frame_{function}{number}",
                    f"{function}\u2009α_{{{name}}}",
                    "",
                    side / length,
                    mistakes={"sine-for-cosine": [other / length]},
                )


def write_unknown(
    writing: Writing, frame: Arrangement, unknown: Unknown, formula: Expression, **keys: object
) -> None:
    if not unknown.member:
        writing.answer(unknown.id, formula, sign_group=SIGN_GROUP, **keys)
        return
    label = wording(
        "What the node {0} passes to the member {1}", unknown.node, frame.topology.title(unknown.member)
    )
    writing.shown(unknown.id, unknown.symbol, unknown.unit, formula, label=label, **keys)


def write_reactions(
    writing: Writing, frame: Arrangement, plan: Plan, routes: Mapping[str, Expression]
) -> None:
    """`routes` are further ways to some of them."""
    topology, all_equations = frame.topology, equations_of(frame.topology)
    sums = [each.sum(frame, frame.held).value for each in all_equations]
    whole, free = actions_on(None, frame.held), [x for x in topology.nodes if x not in topology.supports]
    about_joints = {node: PlaneSum.of_moments(whole, *frame.points[node]).value for node in free}
    for at, equations, formula in solved(frame, frame.held, plan, str):
        unknown, summed = topology.unknowns[at], equations[0].sum(frame, frame.held)
        later = {each.id for each in topology.unknowns} - {unknown.id} - writing.steps.keys()
        others = [*filter(None, [routes.get(unknown.id)]), *routes_to(unknown.id, sums, later)]
        others += _through_a_later(unknown.id, sums, later)
        others += routes_to(unknown.id, about_joints.values(), later)
        if equations[1:]:
            _write_system(writing, frame, unknown, equations)
            write_unknown(writing, frame, unknown, formula, routes=others)
            continue
        writing.explain(equations[0].explanation)
        mistaken = {**summed.mistaken(), "load-reversed": list(summed.with_reversed_loads())}
        mistakes = {id: [x.solved_for(unknown.id) for x in listed] for id, listed in mistaken.items()}
        write_unknown(
            writing, frame, unknown, formula, routes=others, balance=summed.value, mistakes=mistakes
        )
    for node in free[:1]:
        label = wording("Check: the moments about {0} on the whole frame add up to zero", node)
        writing.shown("frame_check", f"ΣM_{{{node}}}", "kN*m", about_joints[node], label=label)


def _through_a_later(id: str, sums: Sequence[Expression], later: Collection[str]) -> Iterator[Expression]:
    """For a student who finds one of the later unknowns first, and puts it into an equation for this one."""
    for other in sorted(later):
        having = [
            each for each in sums if each.coefficient(other) and each.names.intersection(later) == {other}
        ]
        for first, then in permutations(having, 2):
            if id not in first.names and then.coefficient(id):
                yield (then.without(other) + then.coefficient(other) * first.solved_for(other)).solved_for(id)


def _write_system(
    writing: Writing, frame: Arrangement, unknown: Unknown, equations: Sequence[Equation]
) -> None:
    for number, each in enumerate(equations, 1):
        writing.explain(each.explanation)
        symbol, unit = ("ΣF", "kN") if each.direction else (f"ΣM_{{{each.pivot}}}", "kN*m")
        summed = each.sum(frame, frame.held).value
        writing.shown(f"frame_{unknown.id}_sum{number}", symbol, unit, summed, kind="equation")
    writing.explain(wording("Each of these sums is zero. Solve the equations together."))
