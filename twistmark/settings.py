"""The service's settings, from TWISTMARK_* variables."""

import os
import re
from dataclasses import dataclass, replace
from pathlib import Path
from urllib.parse import parse_qsl, unquote, urlencode, urlsplit

from gradebook.mail.addresses import PER_MINUTE, Encryption, MailSettings, checked_address
from gradebook.upkeep import KEPT_DAYS, QUOTA_MEGABYTES
from grader.messages import Message, Refusal, located
from twistmark.console import naming_file

MIN_SECRET_KEY = 32
_SMTP_EXAMPLE = "smtp://user:password@mail.example.edu:587"
_SMTP_PORTS = {Encryption.STARTTLS: 587, Encryption.TLS: 465, Encryption.NONE: 25}


@dataclass(frozen=True)
class Settings:
    data_dir: Path
    database_url: str | None
    broker_url: str | None
    base_url: str | None
    secret_key: str | None
    proxies: int = 0
    certificate: tuple[Path, Path] | None = None  # its file, and its key's
    backup_days: int = KEPT_DAYS
    attachment_quota: int = QUOTA_MEGABYTES
    mail: MailSettings | None = None

    @property
    def sqlite_file(self) -> Path:
        return self.data_dir.resolve() / "twistmark.db"

    def is_in_the_clear(self, host: str) -> bool:
        """Whether other computers would send passwords to a server on this address without HTTPS."""
        if self.certificate or (self.base_url or "").startswith("https:"):
            return False
        hosts = (host, urlsplit(self.base_url).hostname if self.base_url else host)
        return not all(re.fullmatch(r"localhost|::1|127\.[0-9.]+", each or "") for each in hosts)


def read_settings(data_dir: Path | None) -> Settings:
    def setting(name: str, pattern: str, needed: Message) -> str | None:
        value = os.environ.get(f"TWISTMARK_{name}", "").strip()
        if value and not re.fullmatch(pattern, value):
            raise Refusal(needed.at(f"TWISTMARK_{name}"))
        return value or None

    def like(example: str) -> Message:
        return Message("It should look like {example}", example=example)

    setting("LOG_LEVEL", "warning|info", like("info"))  # each process reads it for itself
    base_url = setting("BASE_URL", r"https?://[^/\s?#]+/?", like("https://twistmark.example.edu"))
    broker_url = setting("BROKER_URL", r"(rediss?|redis\+socket)://.+", like("redis://host:6379/0"))
    smtp_url = setting("SMTP_URL", r"smtp(s|\+plain)?://[^/\s?#]+/?", like(_SMTP_EXAMPLE))
    per_minute = int(setting("MAIL_PER_MINUTE", "[1-9][0-9]{0,4}", like("30")) or PER_MINUTE)
    return Settings(
        mail=_mail_settings(smtp_url, base_url, per_minute) if smtp_url else None,
        data_dir=(data_dir or Path("~/twistmark-data")).expanduser(),
        database_url=setting(
            "DATABASE_URL",
            r"sqlite:///(?!:memory:).+|postgres(ql(\+\w+)?)?://.*",
            like("postgresql://user:password@host/name"),
        ),
        broker_url=broker_url and _verified(broker_url),
        base_url=base_url and base_url.rstrip("/"),
        secret_key=setting(
            "SECRET_KEY",
            rf".{{{MIN_SECRET_KEY},}}",
            Message("It needs at least {limit} characters.", limit=MIN_SECRET_KEY),
        ),
        proxies=int(setting("PROXIES", "[0-9]", like("1")) or 0),
        backup_days=int(setting("BACKUP_DAYS", "[0-9]{1,4}", like("7")) or KEPT_DAYS),
        attachment_quota=int(
            setting("ATTACHMENT_QUOTA_MB", "[1-9][0-9]{0,5}", like("200")) or QUOTA_MEGABYTES
        ),
    )


def _mail_settings(smtp_url: str, base_url: str | None, per_minute: int) -> MailSettings:
    sender = os.environ.get("TWISTMARK_MAIL_FROM", "").strip()
    if not (base_url and sender):
        raise Refusal("Mail needs TWISTMARK_MAIL_FROM and TWISTMARK_BASE_URL too.").at("TWISTMARK_SMTP_URL")
    name, _, address = sender.removesuffix(">").rpartition("<")
    with located("TWISTMARK_MAIL_FROM"):
        address = checked_address(address)
    try:
        parts = urlsplit(smtp_url)
        host, port, encryption = parts.hostname, parts.port, Encryption(parts.scheme)
    except ValueError:
        host = None
    if not host:
        raise Refusal("It should look like {example}", example=_SMTP_EXAMPLE).at("TWISTMARK_SMTP_URL")
    user, password = unquote(parts.username or ""), unquote(parts.password or "")
    if user and encryption is Encryption.NONE:
        raise Refusal("A password is sent only over smtp:// or smtps://.").at("TWISTMARK_SMTP_URL")
    place = (host, port or _SMTP_PORTS[encryption], encryption)
    return MailSettings(
        *place, name.strip(' "') or "Twistmark", address, base_url.rstrip("/"), user, password, per_minute
    )


def _verified(broker_url: str) -> str:
    """Left to itself, Celery takes any certificate."""
    parts = urlsplit(broker_url)
    if parts.scheme != "rediss":
        return broker_url
    options = {"ssl_cert_reqs": "required", "ssl_check_hostname": "true"} | dict(parse_qsl(parts.query))
    return parts._replace(query=urlencode(options)).geturl()


def with_certificate(settings: Settings, certificate: Path | None, key: Path | None) -> Settings:
    import ssl

    if not certificate and not key:
        return settings
    if not certificate or not key:
        raise Refusal("HTTPS needs both TWISTMARK_TLS_CERT and TWISTMARK_TLS_KEY.")
    if (settings.base_url or "").startswith("http:"):
        raise Refusal(
            "With a certificate, it must begin with https://. Links printed with http:// will not work."
        ).at("TWISTMARK_BASE_URL")
    for path in (certificate, key):
        with naming_file(path):
            path.open("rb").close()
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(certificate, key, password=lambda: "")
    except ssl.SSLError:
        raise Refusal(
            "{certificate} and {key} must be a certificate and its own key, in PEM form and with no password.",
            certificate=str(certificate),
            key=str(key),
        ) from None
    return replace(settings, certificate=(certificate, key))
