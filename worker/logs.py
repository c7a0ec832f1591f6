"""The log of every process. Whoever reads it must not learn how to sign in."""

import logging
import os
import re

_SECRETS = re.compile(
    r"""
      (?:(?<=/s/)|(?<=/invitations/)|(?<=/demo/)|(?<=/lti/register/)|(?<=/lti/launches/)
        |(?<=[?&]code=)|(?<=password=)) [^\s"'<]+
    | \b [a-z0-9]{4} (?:-[a-z0-9]{4}){5} \b    # a personal link's token
    | (?<=://) [^\s/@:]* : [^\s]* (?=@)        # the password in a database's or broker's URL
    | \b scrypt: \S+
    | (?<=DETAIL:\ \ ) .+                      # where PostgreSQL quotes a row
    """,
    re.VERBOSE | re.IGNORECASE,
)


def without_secrets(text: str) -> str:
    return _SECRETS.sub("[hidden]", text)


class _Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return without_secrets(super().format(record))  # with its traceback


def start_logging() -> None:
    """To standard error. The level comes from the environment, which child processes inherit."""
    handler = logging.StreamHandler()
    handler.setFormatter(_Formatter("%(asctime)s %(levelname)s %(name)s[%(process)d]: %(message)s"))
    logging.basicConfig(level=logging.WARNING, handlers=[handler])
    if os.environ.get("TWISTMARK_LOG_LEVEL", "").strip() == "info":
        logging.getLogger("web").setLevel(logging.INFO)
