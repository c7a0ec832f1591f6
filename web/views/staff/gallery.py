"""The problems on offer, each with a sample."""

from dataclasses import replace

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from gradebook.access import NotFound
from gradebook.authoring.offer import offer_named, problems_on_offer
from grader.solving import solve
from sheets.figures.drawing import statement_drawings
from sheets.solution import worked_solution
from sheets.statement import statement_of
from variants.sampling import sample_variant
from web.service import database
from web.sessions import member_of

blueprint = Blueprint("gallery", __name__, url_prefix="/courses/<id:course_id>/problems")


@blueprint.get("")
def index(course_id: int) -> ResponseReturnValue:
    member = member_of(course_id)
    topics = {
        topic: [(offer, statement_drawings(sample_variant(offer.problem))[:1]) for offer in offers]
        for topic, offers in problems_on_offer(database(), member.account_id, course_id).items()
    }
    return render_template("gallery/index.html", member=member, topics=topics)


@blueprint.get("/<problem_id>")
def problem(course_id: int, problem_id: str) -> ResponseReturnValue:
    member = member_of(course_id)
    offer = offer_named(database(), member.account_id, course_id, problem_id)
    if offer is None:
        raise NotFound
    shown = offer.problem
    scheme = request.args.get("scheme", type=int)
    variant = replace(
        sample_variant(shown, scheme if scheme in shown.schemes else None), signs=member.course.signs
    )
    return render_template(
        "gallery/problem.html",
        member=member,
        offer=offer,
        problem=shown,
        variant=variant,
        statement=statement_of(variant),
        solution=worked_solution(solve(variant)),
    )
