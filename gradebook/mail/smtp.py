"""Hands a letter to the mail server."""

import smtplib
import ssl
from contextlib import closing, suppress
from email.headerregistry import Address
from email.message import EmailMessage
from email.utils import format_datetime
from urllib.parse import urlsplit

from gradebook import outbox
from gradebook.database import Database
from gradebook.entries import one_line
from gradebook.mail.addresses import Encryption, MailSettings, checked_address
from gradebook.mail.letters import Letter, letter_for
from gradebook.outbox import Undelivered
from gradebook.tables import Errand, now
from grader.messages import Message, Refusal, excerpt

SECONDS = 20  # for each of the server's replies


def send_mail(settings: MailSettings, database: Database, errand: Errand) -> bool:
    """Returns whether there was anything to send."""
    letter = letter_for(database, errand, settings.base_url)
    if letter:
        try:
            recipient = checked_address(letter.email)
        except Refusal as refusal:
            raise Undelivered(refusal.messages[0], is_final=True) from None
        _deliver(settings, recipient, _message(settings, letter, recipient, errand))
    with database.writing() as session:
        outbox.note_done(session, errand, was_sent=letter is not None)
    return letter is not None


def _header_text(text: str) -> str:
    """The library would decode what looks like an encoded word, line breaks and all."""
    return one_line(text).replace("=?", "= ?")


def _mailbox(name: str, address: str) -> Address:
    return Address(_header_text(name), *address.rsplit("@", 1))


def _message(settings: MailSettings, letter: Letter, recipient: str, errand: Errand) -> EmailMessage:
    message = EmailMessage()
    message["From"] = _mailbox(settings.sender_name, settings.sender)
    message["To"] = _mailbox("", recipient)
    message["Subject"] = _header_text(letter.subject)
    message["Date"] = format_datetime(now())
    # The same for a second try, so that a mailbox which has got the first can tell.
    message["Message-ID"] = (
        f"<{errand.id}.{errand.created_at.timestamp()}@{settings.sender.rpartition('@')[2]}>"
    )
    message["Auto-Submitted"] = "auto-generated"
    message.set_content(letter.body, cte="quoted-printable")
    message["Content-Language"] = letter.language
    return message


def _deliver(settings: MailSettings, recipient: str, message: EmailMessage) -> None:
    try:
        with closing(_connected(settings)) as server:
            if settings.encryption is Encryption.STARTTLS:
                server.starttls(context=ssl.create_default_context())
            if settings.user:
                server.login(settings.user, settings.password)
            _hand_over(server, settings.sender, recipient, message)
            with suppress(OSError):  # it has the letter already
                server.quit()
    except smtplib.SMTPResponseException as error:
        raise Undelivered(_answer(error.smtp_code, error.smtp_error), is_outage=True) from None
    except (OSError, UnicodeError) as error:
        cause = Message(
            "{host} cannot be reached: {error}", host=settings.host, error=excerpt(str(error), 200)
        )
        raise Undelivered(cause, is_outage=True) from None


def _connected(settings: MailSettings) -> smtplib.SMTP:
    # Left to itself, the library asks the name server what this computer is called.
    place = (
        settings.host,
        settings.port,
        (urlsplit(settings.base_url).hostname or "").encode("idna").decode(),
    )
    if settings.encryption is Encryption.TLS:
        return smtplib.SMTP_SSL(*place, timeout=SECONDS, context=ssl.create_default_context())
    return smtplib.SMTP(*place, timeout=SECONDS)


def _hand_over(server: smtplib.SMTP, sender: str, recipient: str, message: EmailMessage) -> None:
    """These faults are this letter's own, so the others go on."""
    try:
        server.send_message(message, sender, [recipient])
    except smtplib.SMTPRecipientsRefused as error:
        code, said = error.recipients[recipient]
        raise Undelivered(_answer(code, said), is_final=code >= 500) from None
    except smtplib.SMTPDataError as error:
        raise Undelivered(
            _answer(error.smtp_code, error.smtp_error), is_final=error.smtp_code >= 500
        ) from None
    except smtplib.SMTPNotSupportedError:
        raise Undelivered(
            Message("The mail server takes only addresses in Latin letters."), is_final=True
        ) from None


def _answer(code: int, said: bytes | str) -> Message:
    text = said.decode(errors="replace") if isinstance(said, bytes) else said
    return Message("The mail server answered: {answer}", answer=excerpt(f"{code} {one_line(text)}", 200))
