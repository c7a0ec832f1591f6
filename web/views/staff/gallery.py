"""The problems on offer, a chapter at a time, each with a sample."""

from dataclasses import replace

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from gradebook.access import NotFound
from gradebook.authoring.offer import OWN_CHAPTER, offer_named, problems_on_offer
from grader.messages import Refusal
from grader.problem import Problem
from grader.solving import Variant, solve
from grader.topics import TopicSettings
from sheets.figures.drawing import Drawing, statement_drawings
from sheets.solution import worked_solution
from sheets.statement import statement_of
from variants.catalogue import chapter_of
from variants.problem_files.schemes import scheme_titles
from variants.sampling import sample_variant
from web.service import database
from web.sessions import member_of

blueprint = Blueprint("gallery", __name__, url_prefix="/courses/<id:course_id>/problems")


@blueprint.get("")
def index(course_id: int) -> ResponseReturnValue:
    member = member_of(course_id)
    chapters = problems_on_offer(database(), member.account_id, course_id)
    chosen = request.args.get("chapter", "")
    chosen = chosen if chosen in chapters else next(iter(chapters))
    topics = {
        topic: [(offer, _first_figure(offer.problem, member.course.signs)) for offer in offers]
        for topic, offers in chapters[chosen].topics.items()
    }
    return render_template(
        "gallery/index.html", member=member, chapters=chapters, chosen=chosen, topics=topics
    )


def _first_figure(problem: Problem, signs: TopicSettings) -> list[Drawing]:
    sample = _sample(problem, None, signs)
    return statement_drawings(sample)[:1] if sample else []


def _sample(problem: Problem, scheme: int | None, signs: TopicSettings) -> Variant | None:
    """A problem that takes its numbers from tables has none."""
    try:
        return replace(sample_variant(problem, scheme), signs=signs)
    except Refusal:
        return None


@blueprint.get("/<problem_id>")
def problem(course_id: int, problem_id: str) -> ResponseReturnValue:
    member = member_of(course_id)
    offer = offer_named(database(), member.account_id, course_id, problem_id)
    if offer is None:
        raise NotFound
    shown = offer.problem
    scheme = request.args.get("scheme", type=int)
    scheme = scheme if scheme in shown.schemes else next(iter(shown.schemes), None)
    variant = _sample(shown, scheme, member.course.signs)
    return render_template(
        "gallery/problem.html",
        member=member,
        offer=offer,
        problem=shown,
        chapter=chapter_of(offer.value) or OWN_CHAPTER,
        scheme=scheme,
        scheme_titles=scheme_titles(shown),
        outline=shown.layout(scheme, member.course.signs),
        statement=variant and statement_of(variant),
        solution=variant and worked_solution(solve(variant)),
    )
