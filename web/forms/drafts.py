"""What the answer form carries and says about its draft. Its fields' names have a hyphen, as no step's can."""

import hmac
import re
from collections.abc import Mapping
from dataclasses import dataclass

from flask import current_app, request

from gradebook.answering.drafts import Edit, asked_of, keeps_drafts
from gradebook.records.student_problem import StudentProblem
from gradebook.tables import Draft
from sheets.translation import LANGUAGE_NAMES, _, current_language, format_time


@dataclass(frozen=True)
class DraftState:
    is_kept: bool
    seen: str
    next_attempt: int
    text: str
    is_saved: bool
    has_conflict: bool
    key: str  # for the copy that the browser holds until the server has it


def posted_edit() -> Edit:
    seen, stamp = request.form.get("draft-seen"), request.form.get("draft-stamp", "")
    return Edit(
        None if seen is None or "draft-replace" in request.form else seen.split(),
        stamp if re.fullmatch(r"[0-9a-f]{16}", stamp) else "",
        request.form.get("next-attempt", type=int),
    )


def posted_language() -> str:
    """Answers that were kept for later are read as they were then: 1,234 differs by language."""
    language = request.form.get("answers-language", "")
    return language if language in LANGUAGE_NAMES else current_language()


def draft_state(work: StudentProblem, draft: Draft | None, posted: Mapping[str, str] | None) -> DraftState:
    is_saved = posted is None or (draft is not None and draft.typed == asked_of(work, posted))
    has_conflict = not is_saved and draft is not None and posted_edit().has_missed(draft)
    seen = request.form["draft-seen"] if has_conflict else draft.stamp if draft else ""
    text = ""
    if draft and draft.is_unsent and is_saved:
        text = saved_text(draft, work.assignment.course.time_zone)
    # A form that comes back with its own answers has still not shown those of an attempt made elsewhere.
    next_attempt = (posted is not None and posted_edit().next_attempt) or work.next_number
    return DraftState(keeps_drafts(work), seen, next_attempt, text, is_saved, has_conflict, _key(work))


def saved_text(draft: Draft, time_zone: str) -> str:
    if draft.is_unsent and draft.collect_at:
        return _(
            "Saved {time}. It is submitted when the test ends.", time=format_time(draft.saved_at, time_zone)
        )
    if not draft.is_unsent:
        return _("There is nothing new to submit.")
    return _("Draft saved {time}. It is not submitted.", time=format_time(draft.saved_at, time_zone))


def _key(work: StudentProblem) -> str:
    """The same at every sign-in, and given to this student alone."""
    owner = f"draft|{work.student.id}|{work.student.code}|{work.id}"
    return hmac.new(current_app.config["SECRET_KEY"].encode(), owner.encode(), "sha256").hexdigest()
