"""Watching a timed test, giving time in it, and printing it."""

from collections import Counter
from typing import Any

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.records.results import class_results, review_work
from gradebook.records.selection import Selection, class_summary
from gradebook.reports.bundles import keys_file
from gradebook.tables import now
from gradebook.timed import supervising
from sheets.translation import _
from web.class_view import arguments_of, asked_group, group_choices
from web.downloads import class_handouts, file_download
from web.forms.supervising import ExtraTimeForm, LeftOverButton
from web.jobs import start_job
from web.service import service
from web.sessions import as_staff
from worker.jobs import handouts

blueprint = Blueprint("supervising", __name__)
blueprint.add_app_template_global(LeftOverButton.of, "left_over_button")

MOST_WATCHED = 500  # of a larger class, one group is shown at a time


def _room(assignment_id: int) -> dict[str, Any]:
    summary, group = class_summary(*as_staff(assignment_id)), asked_group()
    sizes = summary.tally.groups
    if group is None and sum(sizes.values()) > MOST_WATCHED:
        group = next(iter(sizes))
    sitters = supervising.sitters(*as_staff(assignment_id), group) if summary.assignment.minutes else []
    return {
        "member": summary.member,
        "assignment": summary.assignment,
        "groups": group_choices(sizes),
        "group": arguments_of(Selection(group)).get("group"),
        "sitters": sitters,
        "counts": Counter(each.progress for each in sitters),
    }


@blueprint.route("/assignments/<id:assignment_id>/test", methods=["GET", "POST"])
def index(assignment_id: int) -> ResponseReturnValue:
    room = _room(assignment_id)
    form = ExtraTimeForm(room["sitters"])

    def save() -> ResponseReturnValue:
        supervising.give_time(*as_staff(form.student.value), form.minutes.value)
        work = review_work(*as_staff(form.student.value))
        told = {"name": work.student.name, "count": work.terms.minutes}
        flash(_("Minutes for {name}, in all: {count}.", **told))
        if work.terms.ends_at and work.terms.is_late(now()):
            flash(_("Even so, their time is up. The minutes count from their start."), "warning")
        return redirect(url_for(".index", assignment_id=assignment_id, group=room["group"]), 303)

    return form.submit(save) or form.page("supervising/index.html", **room)


@blueprint.get("/assignments/<id:assignment_id>/test/room")
def room(assignment_id: int) -> ResponseReturnValue:
    """The part of the page that is fetched again and again."""
    return render_template("supervising/room.html", **_room(assignment_id))


@blueprint.post("/review/<id:work_id>/left-over")
def accept(work_id: int) -> ResponseReturnValue:
    form = LeftOverButton(lambda: supervising.open_sitter(*as_staff(work_id)))

    def save() -> None:
        for submission_id in supervising.accept_left_over(*as_staff(work_id)):
            service().wake_worker(submission_id)
        flash(_("The answers are submitted, and will be marked."))

    assignment_id = form.subject.work.assignment.id
    return form.press(save, url_for(".index", assignment_id=assignment_id, group=request.args.get("group")))


@blueprint.get("/assignments/<id:assignment_id>/papers.pdf")
def papers(assignment_id: int) -> ResponseReturnValue:
    """Handouts without personal links, so TAs may print them."""
    return class_handouts(assignment_id, None, ".make_papers")


@blueprint.post("/assignments/<id:assignment_id>/papers")
def make_papers(assignment_id: int) -> ResponseReturnValue:
    return start_job(handouts, assignment_id, _("Handouts"), link_start=None, group=asked_group())


@blueprint.get("/assignments/<id:assignment_id>/keys.pdf")
def keys(assignment_id: int) -> ResponseReturnValue:
    return file_download(keys_file(class_results(*as_staff(assignment_id), group=asked_group())))
