"""The built-in problems, each with a sample."""

from dataclasses import replace

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from gradebook.access import NotFound
from gradebook.people import courses
from grader.solving import solve
from sheets.figures.drawing import statement_drawings
from sheets.solution import worked_solution
from sheets.statement import statement_of
from variants.catalogue import built_in_problem, by_topic, problem_ids
from variants.drawing import sample_variant
from web.service import database
from web.sessions import current_account

blueprint = Blueprint("gallery", __name__, url_prefix="/courses/<id:course_id>/problems")


@blueprint.get("")
def index(course_id: int) -> ResponseReturnValue:
    member = courses.open_course(database(), current_account().id, course_id)
    topics = {
        topic: [(problem, statement_drawings(sample_variant(problem))[0]) for problem in problems]
        for topic, problems in by_topic().items()
    }
    return render_template("gallery/index.html", member=member, topics=topics)


@blueprint.get("/<problem_id>")
def problem(course_id: int, problem_id: str) -> ResponseReturnValue:
    member = courses.open_course(database(), current_account().id, course_id)
    if problem_id not in problem_ids():
        raise NotFound
    shown = built_in_problem(problem_id)
    scheme = request.args.get("scheme", type=int)
    variant = replace(
        sample_variant(shown, scheme if scheme in shown.schemes else None), signs=member.course.signs
    )
    return render_template(
        "gallery/problem.html",
        member=member,
        problem=shown,
        variant=variant,
        statement=statement_of(variant),
        solution=worked_solution(solve(variant)),
    )
