"""The service's settings, from TWISTMARK_* variables."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from grader.messages import Message, Refusal

MIN_SECRET_KEY = 32


@dataclass(frozen=True)
class Settings:
    data_dir: Path
    database_url: str | None
    broker_url: str | None
    base_url: str | None
    secret_key: str | None
    proxies: int = 0

    @property
    def sqlite_file(self) -> Path:
        return self.data_dir.resolve() / "twistmark.db"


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
    return Settings(
        data_dir=(data_dir or Path("~/twistmark-data")).expanduser(),
        database_url=setting(
            "DATABASE_URL",
            r"sqlite:///(?!:memory:).+|postgres(ql(\+\w+)?)?://.*",
            like("postgresql://user:password@host/name"),
        ),
        broker_url=setting("BROKER_URL", r"(rediss?|redis\+socket)://.+", like("redis://host:6379/0")),
        base_url=base_url and base_url.rstrip("/"),
        secret_key=setting(
            "SECRET_KEY",
            rf".{{{MIN_SECRET_KEY},}}",
            Message("It needs at least {limit} characters.", limit=MIN_SECRET_KEY),
        ),
        proxies=int(setting("PROXIES", "[0-9]", like("1")) or 0),
    )
