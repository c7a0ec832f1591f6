"""What an LMS says of a launch and of its people, read from LTI's JSON."""

import re
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from gradebook.entries import MAX_LENGTH, one_line
from gradebook.lti.hosts import MAX_URL, origin_of
from grader.messages import Message

_SPEC = "https://purl.imsglobal.org/spec"
CLAIM, DEEP_LINKING = f"{_SPEC}/lti/claim/", f"{_SPEC}/lti-dl/claim/"
TOOL_CONFIGURATION = f"{_SPEC}/lti-tool-configuration"
_GRADES, _ROSTER = f"{_SPEC}/lti-ags/claim/endpoint", f"{_SPEC}/lti-nrps/claim/namesroleservice"
VERSION = "1.3.0"
ASSIGNMENT = "assignment"  # the custom parameter that has an assignment's `link_key`
MAX_ID = 255
# A role in the course. One in the institution or the system gives nothing. Moodle's rosters have bare names.
_ROLE = re.compile(r"(?:http://purl\.imsglobal\.org/vocab/lis/v2/membership(?:/(\w+))?#)?(\w+)")
_TEST_USER = "http://purl.imsglobal.org/vocab/lti/system/person#TestUser"


class Scope(StrEnum):
    SCORES = f"{_SPEC}/lti-ags/scope/score"
    COLUMNS = f"{_SPEC}/lti-ags/scope/lineitem"
    READING_COLUMNS = f"{_SPEC}/lti-ags/scope/lineitem.readonly"
    ROSTER = f"{_SPEC}/lti-nrps/scope/contextmembership.readonly"


class LmsRole(StrEnum):
    INSTRUCTOR = "instructor"
    TA = "ta"
    STUDENT = "student"
    TEST_STUDENT = "test_student"  # a teacher who looks at the course as a student


class LaunchRefused(Exception):
    def __init__(self, status: int, cause: Message) -> None:
        super().__init__(str(cause))
        self.status, self.cause = status, cause


def found_in(parsed: Any, *path: str) -> Any:
    for name in path:
        parsed = parsed.get(name) if isinstance(parsed, dict) else None
    return parsed


def text_in(parsed: Any, *path: str, limit: int | None = MAX_LENGTH) -> str:
    """Empty where there is none. Moodle sends some ids as numbers."""
    found = found_in(parsed, *path)
    if not isinstance(found, str | int) or isinstance(found, bool):
        return ""
    return one_line(str(found).encode(errors="replace").decode())[:limit]


def id_in(parsed: Any, *path: str, limit: int = MAX_ID) -> str:
    """Empty unless it can be kept exactly: two ids must never become one."""
    text = text_in(parsed, *path, limit=limit)
    return text if text == str(found_in(parsed, *path)) else ""


def texts_in(parsed: Any, *path: str) -> list[str]:
    found = found_in(parsed, *path)
    return [each for each in found if isinstance(each, str)] if isinstance(found, list) else []


def role_of(roles: list[str]) -> LmsRole | None:
    named = [found for each in roles if (found := _ROLE.fullmatch(each))]
    principal = {(each[1] or each[2]).lower() for each in named}
    # Canvas calls its TAs instructors too.
    if any(each[2] == "TeachingAssistant" for each in named):
        return LmsRole.TA
    if "instructor" in {each[2].lower() for each in named if not each[1]}:
        return LmsRole.INSTRUCTOR
    if "instructor" in principal:  # such as a grader
        return LmsRole.TA
    if "learner" in principal:
        return LmsRole.TEST_STUDENT if _TEST_USER in roles else LmsRole.STUDENT
    return None


@dataclass(frozen=True)
class Person:
    subject: str  # the LMS's own id for them
    name: str
    code: str = ""  # the university's
    email: str = ""


def person_in(parsed: Any, subject: str, code: str) -> Person:
    parts = " ".join(filter(None, (text_in(parsed, each) for each in ("given_name", "family_name"))))
    email = text_in(parsed, "email")
    name = text_in(parsed, "name") or parts[:MAX_LENGTH] or email or code or subject[:MAX_LENGTH]
    return Person(subject, name, code, email if "@" in email else "")


@dataclass(frozen=True)
class Launch:
    person: Person
    role: str
    deployment_id: str
    context_id: str
    title: str  # of the LMS's course
    link_key: str
    members_url: str
    line_items_url: str
    line_item_url: str
    may_add_columns: bool
    # Only where a teacher is to pick assignments:
    return_url: str = ""
    takes_several: bool = False
    return_data: Any = None

    @property
    def is_staff(self) -> bool:
        return self.role in (LmsRole.INSTRUCTOR, LmsRole.TA)


def lacking(name: str) -> LaunchRefused:
    return LaunchRefused(400, Message("The LMS's message has no usable “{name}”.", name=name))


def launch_in(claims: dict[str, Any]) -> Launch:
    """For claims whose signature is checked."""

    def needed(name: str, *path: str) -> str:
        if found := id_in(claims, *(path or [CLAIM + name])):
            return found
        raise lacking(name)

    if needed("version") != VERSION:
        raise lacking("version")
    subject, kind, picking = needed("sub", "sub"), needed("message_type"), {}
    if kind == "LtiDeepLinkingRequest":
        picking = _picking(claims.get(DEEP_LINKING + "deep_linking_settings"))
    elif kind == "LtiResourceLinkRequest":
        needed("resource_link", CLAIM + "resource_link", "id")
    else:
        raise lacking("message_type")
    role = role_of(texts_in(claims, CLAIM + "roles"))
    if role is None:
        raise LaunchRefused(
            403, Message("The LMS does not list you as a teacher or a student of this course.")
        )
    if picking and role is not LmsRole.INSTRUCTOR:
        raise LaunchRefused(403, Message("Ask the course's instructor to do this."))
    return Launch(
        person_in(claims, subject, text_in(claims, CLAIM + "lis", "person_sourcedid")),
        role.value,
        needed("deployment_id"),
        needed("context", CLAIM + "context", "id"),
        text_in(claims, CLAIM + "context", "title") or text_in(claims, CLAIM + "context", "label"),
        text_in(claims, CLAIM + "custom", ASSIGNMENT),
        id_in(claims, _ROSTER, "context_memberships_url", limit=MAX_URL),
        id_in(claims, _GRADES, "lineitems", limit=MAX_URL),
        id_in(claims, _GRADES, "lineitem", limit=MAX_URL),
        Scope.COLUMNS in texts_in(claims, _GRADES, "scope"),
        **picking,
    )


def _picking(settings: Any) -> dict[str, Any]:
    if not origin_of(url := id_in(settings, "deep_link_return_url", limit=MAX_URL)):
        raise lacking("deep_link_return_url")
    if "ltiResourceLink" not in texts_in(settings, "accept_types"):
        raise lacking("accept_types")
    several = settings.get("accept_multiple") in (True, "true")
    return {"return_url": url, "takes_several": several, "return_data": settings.get("data")}
