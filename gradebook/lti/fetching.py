"""The errands that ask an LMS for something: a registration, its keys, a roster or a gradebook's column."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from datetime import timedelta
from typing import Any
from urllib.parse import urlsplit

from sqlalchemy import update

from gradebook import outbox
from gradebook.database import Database
from gradebook.entries import bare
from gradebook.lti.calls import NOT_UNDERSTOOD, ask_service, call, pages_of
from gradebook.lti.claims import (
    TOOL_CONFIGURATION,
    LmsRole,
    Scope,
    found_in,
    id_in,
    person_in,
    role_of,
    text_in,
    texts_in,
)
from gradebook.lti.columns import NO_COLUMN, Search, compare_columns, has_column, line_item_of
from gradebook.lti.hosts import MAX_URL, origin_of
from gradebook.lti.platforms import Registration, register
from gradebook.outbox import Undelivered
from gradebook.tables import Assignment, Errand, LmsCourse, Platform, PlatformKeys, Upload, now
from grader.messages import Message, Refusal

KEYS_ARE_KEPT_FOR = timedelta(hours=1)
MAX_MEMBERS = 20_000
_SECOND_ACTIVITY_WITHIN = timedelta(hours=2)
_JSON = "application/json"


@contextmanager
def _tried_once() -> Iterator[None]:
    """Someone is watching, and should be told at once."""
    try:
        yield
    except Undelivered as failure:
        raise Undelivered(failure.cause, is_final=True) from None
    except Refusal as refusal:
        raise Undelivered(refusal.messages[0], is_final=True) from None


def _tool(address: str) -> dict[str, Any]:
    launch = f"{address}/lti/launch"
    picking = {
        "type": "LtiDeepLinkingRequest",
        "target_link_uri": launch,
        "label": "Twistmark",
        "placements": ["ContentArea", "assignment_selection", "link_selection"],
    }
    return {
        "application_type": "web",
        "client_name": "Twistmark",
        "response_types": ["id_token"],
        "grant_types": ["implicit", "client_credentials"],
        "token_endpoint_auth_method": "private_key_jwt",
        "initiate_login_uri": f"{address}/lti/login",
        "redirect_uris": [launch],
        "jwks_uri": f"{address}/lti/jwks",
        "scope": " ".join(Scope),
        TOOL_CONFIGURATION: {
            "domain": urlsplit(address).netloc,
            "target_link_uri": launch,
            "claims": ["iss", "sub", "name", "given_name", "family_name", "email"],
            "messages": [picking],
            "https://canvas.instructure.com/lti/privacy_level": "public",
        },
    }


def _for_this_lms(tool: dict[str, Any], offered: Any) -> dict[str, Any]:
    """Canvas refuses a placement that it does not know."""
    messages = found_in(
        offered, "https://purl.imsglobal.org/spec/lti-platform-configuration", "messages_supported"
    )
    listed = messages if isinstance(messages, list) else []
    known = {name.rpartition("/")[2]: name for each in listed for name in texts_in(each, "placements")}
    (picking,) = tool[TOOL_CONFIGURATION]["messages"]
    picking["placements"] = [known[name] for name in picking["placements"] if name in known]
    return tool


def complete_registration(database: Database, errand: Errand) -> None:
    with database.reading() as session:
        platform = session.get_one(Platform, errand.platform_id)
    token = errand.details["token"]
    headers = {"Accept": _JSON, **({"Authorization": f"Bearer {token}"} if token else {})}
    with _tried_once():
        offered = call(platform, "GET", errand.details["url"], headers).content
        names = ("issuer", "authorization_endpoint", "token_endpoint", "jwks_uri", "registration_endpoint")
        issuer, login_url, token_url, keys_url, endpoint = urls = [
            id_in(offered, each, limit=MAX_URL) for each in names
        ]
        if not all(urls):
            raise Undelivered(NOT_UNDERSTOOD)
        tool = json.dumps(_for_this_lms(_tool(errand.details["own_address"]), offered)).encode()
        given = call(platform, "POST", endpoint, headers | {"Content-Type": _JSON}, tool).content
        deployments = [id_in(given, TOOL_CONFIGURATION, "deployment_id"), id_in(given, "deployment_id")]
        registration = Registration(
            platform.name,
            issuer,
            id_in(given, "client_id"),
            deployments,
            login_url,
            token_url,
            keys_url,
            platform.hosts,
            id_in(offered, "authorization_server"),
        )
        with database.writing() as session:
            database.lock_installation(session)
            register(session, session.get_one(Platform, platform.id), registration)


def fetch_keys(database: Database, errand: Errand) -> None:
    with database.reading() as session:
        platform = session.get_one(Platform, errand.platform_id)
    listed = found_in(call(platform, "GET", platform.keys_url, {"Accept": _JSON}).content, "keys")
    if not isinstance(listed, list):
        raise Undelivered(NOT_UNDERSTOOD)
    keys = {
        text_in(each, "kid"): {name: text_in(each, name, limit=MAX_URL) for name in ("kty", "n", "e")}
        for each in listed
        if text_in(each, "kty") == "RSA" and text_in(each, "use") in ("", "sig")
    }
    with database.writing() as session:
        if session.get_one(Platform, platform.id).keys_url == platform.keys_url:
            session.merge(PlatformKeys(platform_id=platform.id, keys=keys, fetched_at=now()))
        outbox.repeat(session, errand, KEYS_ARE_KEPT_FOR)


def fetch_roster(database: Database, errand: Errand) -> None:
    with database.reading() as session:
        link = session.get_one(LmsCourse, errand.lms_course_id)
    media_type = "application/vnd.ims.lti-nrps.v2.membershipcontainer+json"
    students: dict[str, Any] = {}
    with _tried_once():
        for page in pages_of(database, link.platform, Scope.ROSTER, link.members_url, media_type):
            members = found_in(page, "members")
            if not isinstance(members, list) or not all(id_in(each, "user_id") for each in members):
                raise Undelivered(NOT_UNDERSTOOD)
            students |= {id_in(each, "user_id"): each for each in members if _studies(each)}
            if len(students) > MAX_MEMBERS:
                raise Undelivered(Message("The LMS's answer is too long."))
    # As a group's list goes, since a rule may give variants by the place in it.
    ordered = sorted(
        students.items(), key=lambda each: [bare(text_in(each[1], name)) for name in ("family_name", "name")]
    )
    people = [asdict(person_in(each, id, text_in(each, "lis_person_sourcedid"))) for id, each in ordered]
    with database.writing() as session:
        session.execute(
            update(Upload).filter_by(id=errand.upload_id).values(content=json.dumps(people).encode())
        )
        outbox.drop(session, errand)


def _studies(member: Any) -> bool:
    is_active = text_in(member, "status").lower() in ("", "active")
    return is_active and role_of(texts_in(member, "roles")) is LmsRole.STUDENT


def find_column(database: Database, errand: Errand) -> None:
    """So that scores go back even if nobody opens the assignment from the LMS."""
    with database.reading() as session:
        link = session.get_one(LmsCourse, errand.lms_course_id)
        assignment = session.get_one(Assignment, errand.assignment_id)
        wanted = line_item_of(session, assignment)
    of_service = (database, link.platform, Scope.COLUMNS if link.may_add_columns else Scope.READING_COLUMNS)
    why, listed = Search(errand.details["why"]), dict[str, str]()
    for page in pages_of(
        *of_service, link.line_items_url, "application/vnd.ims.lis.v2.lineitemcontainer+json"
    ):
        if not isinstance(page, list):
            raise Undelivered(NOT_UNDERSTOOD)
        listed |= {_column_url(each): text_in(each, "resourceId") for each in page}

    def take_in() -> bool:
        """Returns whether the search is over."""
        with database.writing() as session:
            database.lock_installation(session)
            if session.get(Errand, errand.id) is None:  # staff have stopped it meanwhile
                return True
            present = session.get_one(LmsCourse, link.id)
            is_new = compare_columns(session, present, assignment, listed, is_picked=why is Search.PICKED)
            # A pick may add a second activity, or only select the first one's content again.
            may_come = why is Search.PICKED and now() < errand.created_at + _SECOND_ACTIVITY_WITHIN
            if is_over := is_new or (has_column(session, link, assignment.id) and not may_come):
                outbox.drop(session, errand)
            return is_over

    if take_in():
        return
    if why is not Search.ASKED or not link.may_add_columns:
        raise Undelivered(NO_COLUMN)
    made = ask_service(*of_service, link.line_items_url, "application/vnd.ims.lis.v2.lineitem+json", wanted)
    listed[_column_url(made.content)] = assignment.link_key
    take_in()


def _column_url(line_item: Any) -> str:
    if not origin_of(url := id_in(line_item, "id", limit=MAX_URL)):
        raise Undelivered(NOT_UNDERSTOOD)
    return url
