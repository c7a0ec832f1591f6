"""Email addresses, and the mail server's settings."""

import re
from dataclasses import dataclass, field
from enum import StrEnum

from grader.messages import Refusal, excerpt

PER_MINUTE = 30
_ATOM = r"[\w!#$%&'*+/^`{|}~=?-]+"
_ADDRESS = re.compile(rf"({_ATOM}(?:\.{_ATOM})*)@((?:[\w-]+\.)*[\w-]+)")


class Encryption(StrEnum):
    STARTTLS = "smtp"
    TLS = "smtps"
    NONE = "smtp+plain"


@dataclass(frozen=True)
class MailSettings:
    host: str
    port: int
    encryption: Encryption
    sender_name: str
    sender: str
    base_url: str  # of the links; a request's own host could be forged
    user: str = ""
    password: str = field(default="", repr=False)
    per_minute: int = PER_MINUTE


def checked_address(text: str) -> str:
    """One address, with its domain as mail servers take it."""
    found = _ADDRESS.fullmatch(text.strip()) if len(text) <= 254 and "=?" not in text else None
    try:
        if found:
            return f"{found[1]}@{found[2].encode('idna').decode()}"
    except UnicodeError:
        pass
    raise Refusal("“{text}” is not an email address.", text=excerpt(text))
