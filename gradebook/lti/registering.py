"""An LMS that registers itself by a link, which LTI calls dynamic registration."""

from dataclasses import dataclass

from sqlalchemy import delete, select

from gradebook.access import NotFound
from gradebook.database import Database
from gradebook.lti.platforms import invited_platform
from gradebook.outbox import cause_of, new_errand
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
