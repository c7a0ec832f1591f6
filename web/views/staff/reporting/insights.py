"""What to teach again."""

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue

from gradebook.records import results
from gradebook.records.insights import distribution, part_insights
from gradebook.records.selection import Selection
from web.class_view import arguments_of, asked_selection, band_name, group_choices
from web.sessions import as_staff

blueprint = Blueprint("insights", __name__)


@blueprint.get("/assignments/<id:assignment_id>/insights")
def index(assignment_id: int) -> ResponseReturnValue:
    shown = results.class_results(*as_staff(assignment_id))
    selection = Selection(group=asked_selection().group)
    standings = [each for each in shown.standings if selection.group in (None, each.student.group_name)]
    return render_template(
        "reports/insights.html",
        member=shown.member,
        assignment=shown.assignment,
        groups=group_choices(each.student.group_name for each in shown.standings),
        arguments=arguments_of(selection),
        bands=[(band_name(band), count) for band, count in enumerate(distribution(standings))],
        parts=[part_insights(part, standings) for part in shown.parts],
    )
