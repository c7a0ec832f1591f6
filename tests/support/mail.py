"""A real SMTP server on loopback."""

import re
from contextlib import contextmanager
from email import message_from_bytes, policy

from aiosmtpd.controller import Controller

from gradebook.mail.addresses import Encryption, MailSettings
from tests.support.processes import free_port

BASE_URL = "https://twistmark.example.edu"


class Mailbox:
    def __init__(self):
        self.letters, self.refusals = [], {}

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.refusals:
            return self.refusals[address]
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        letter = message_from_bytes(envelope.content, policy=policy.default)
        letter.recipients, letter.raw = envelope.rcpt_tos, envelope.content
        letter.text = letter.get_content().replace("\r\n", "\n")
        letter.links = re.findall(rf"^{BASE_URL}(/\S+)", letter.text, re.MULTILINE)
        self.letters.append(letter)
        return "250 OK"

    def take(self):
        taken, self.letters = self.letters, []
        return taken


@contextmanager
def running_smtp(port=None, **options):
    mailbox, port = Mailbox(), port or free_port()
    server = Controller(mailbox, "127.0.0.1", port, server_hostname="localhost", ready_timeout=30, **options)
    mailbox.settings = MailSettings(
        "127.0.0.1", port, Encryption.NONE, "Кафедра, Twistmark", "marks@example.edu", BASE_URL
    )
    server.start()
    try:
        yield mailbox
    finally:
        server.stop()
