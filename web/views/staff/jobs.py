"""A long job's progress and its file, for the person who asked."""

from flask import Blueprint, flash, redirect, render_template
from flask.typing import ResponseReturnValue

from gradebook import jobs
from gradebook.people import courses
from gradebook.tables import JobState
from gradebook.teaching import assignments
from sheets.translation import _
from web.downloads import file_download
from web.service import database
from web.sessions import as_staff

blueprint = Blueprint("jobs", __name__, url_prefix="/jobs/<id:job_id>")


@blueprint.get("")
def show(job_id: int) -> ResponseReturnValue:
    job = jobs.open_job(*as_staff(job_id))
    is_issuing = job.kind == assignments.ISSUING_JOB
    if job.state == JobState.DONE and job.next_page:
        if is_issuing:
            flash(_("Issued. Students can open each assignment from its opening time."), "receipt")
        return redirect(job.next_page)
    return render_template(
        "jobs/show.html",
        member=courses.open_course(database(), job.account_id, job.course_id),
        assignment=None if is_issuing else assignments.open_assignment(*as_staff(job.assignment_id)),
        job=job,
        kept_hours=jobs.KEPT_HOURS,
    )


@blueprint.get("/progress")
def progress(job_id: int) -> ResponseReturnValue:
    job = jobs.open_job(*as_staff(job_id))
    return {"state": job.state, "progress": job.progress}


@blueprint.get("/file")
def file(job_id: int) -> ResponseReturnValue:
    return file_download(jobs.job_file(*as_staff(job_id)))
