"""An LMS that registers itself by a link, which LTI calls dynamic registration."""

import json
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from sqlalchemy import delete, select

from gradebook.access import NotFound
from gradebook.database import Database
from gradebook.lti.calls import JSON, NOT_UNDERSTOOD, call, tried_once
from gradebook.lti.claims import TOOL_CONFIGURATION, Scope, found_in, id_in, texts_in
from gradebook.lti.hosts import MAX_URL
from gradebook.lti.platforms import Registration, invited_platform, register
from gradebook.outbox import Undelivered, cause_of, new_errand
from gradebook.tables import Errand, LmsCall, Platform
from grader.messages import Message


@dataclass(frozen=True)
class RegistrationState:
    platform: Platform
    is_under_way: bool
    fault: Message | None


def registration_state(database: Database, token: str) -> RegistrationState:
    with database.reading() as session:
        if (platform := invited_platform(session, token)) is None:
            raise NotFound
        errand = session.scalar(select(Errand).filter_by(kind=LmsCall.REGISTRATION, platform_id=platform.id))
        return RegistrationState(
            platform, bool(errand and errand.due_at), cause_of(errand) if errand else None
        )


def begin_registration(
    database: Database, token: str, configuration_url: str, lms_token: str, own_address: str
) -> None:
    with database.writing() as session:
        database.lock_installation(session)
        if (platform := invited_platform(session, token)) is None:
            raise NotFound
        is_its = (Errand.kind == LmsCall.REGISTRATION) & (Errand.platform_id == platform.id)
        if platform.issuer or session.scalar(select(Errand.id).where(is_its, Errand.due_at.is_not(None))):
            return
        session.execute(delete(Errand).where(is_its))
        details = {"url": configuration_url, "token": lms_token, "own_address": own_address}
        session.add(new_errand(LmsCall.REGISTRATION, platform_id=platform.id, details=details))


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
    """Only the placements that it offers, as it spells them."""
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
    headers = {"Accept": JSON, **({"Authorization": f"Bearer {token}"} if token else {})}
    with tried_once():
        offered = call(platform, "GET", errand.details["url"], headers).content
        names = ("issuer", "authorization_endpoint", "token_endpoint", "jwks_uri", "registration_endpoint")
        issuer, login_url, token_url, keys_url, endpoint = urls = [
            id_in(offered, each, limit=MAX_URL) for each in names
        ]
        if not all(urls):
            raise Undelivered(NOT_UNDERSTOOD)
        tool = json.dumps(_for_this_lms(_tool(errand.details["own_address"]), offered)).encode()
        given = call(platform, "POST", endpoint, headers | {"Content-Type": JSON}, tool).content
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
