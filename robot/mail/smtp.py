"""Hands mails to the SMTP server, over one connection for as long as it lasts."""

import asyncio
import re
from collections.abc import Coroutine
from contextlib import suppress
from dataclasses import dataclass
from types import TracebackType
from typing import Any, Self

import aiosmtplib

from robot.config import Smtp
from robot.mail.security import server_error, tls_context, without_password
from robot.text import one_line

_FAILURES = (aiosmtplib.SMTPException, OSError, UnicodeError)
_REFUSALS = (
    aiosmtplib.SMTPDataError,
    aiosmtplib.SMTPSenderRefused,
    aiosmtplib.SMTPRecipientRefused,
)
# Some servers give a 5xx for the sender's own trouble, which would otherwise fail a whole mailing.
_ABOUT_US = re.compile(r"sender address|(?:sending|rate|daily|hourly) (?:limit|quota)", re.I)
_CLOSING, _LOGIN_NEEDED, _TOO_LARGE = 421, 530, 552


@dataclass(frozen=True)
class Refusal:
    """Of one mail. Trouble that would stop any mail is a ServerError instead."""

    text: str
    permanent: bool


class Sender:
    def __init__(self, smtp: Smtp, address: str) -> None:
        self.smtp = smtp
        self.address = address
        self._runner = asyncio.Runner()
        self._client: aiosmtplib.SMTP | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: object, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if self._client:
            if error is None:
                with suppress(*_FAILURES):
                    self._runner.run(self._client.quit(timeout=5))
            self._client.close()
        self._runner.close()

    def connect(self) -> aiosmtplib.SMTP:
        if self._client is None or not self._client.is_connected:
            self._client = self._runner.run(self._connect())
        return self._client

    async def _connect(self) -> aiosmtplib.SMTP:
        smtp = self.smtp
        client = aiosmtplib.SMTP(
            hostname=smtp.host,
            port=smtp.port_number,
            timeout=smtp.timeout_seconds,
            use_tls=smtp.security == "tls",
            # Forced: left to itself, the library goes on in clear if STARTTLS is not offered.
            start_tls=smtp.security == "starttls",
            tls_context=None if smtp.security == "none" else tls_context(smtp),
            local_hostname=self.address.partition("@")[2],
        )
        try:
            await client.connect()
            if smtp.username:
                await client.login(smtp.username, smtp.password())
        except _FAILURES as problem:
            client.close()
            text = str(problem)
            login = isinstance(problem, aiosmtplib.SMTPAuthenticationError) or "AUTH" in text
            cause = "login" if login else "tls" if "STARTTLS" in text else ""
            raise server_error(smtp, problem, cause) from None
        return client

    def send(self, recipient: str, message: bytes) -> Refusal | None:
        client = self.connect()
        return self._try(client, client.sendmail(self.address, [recipient], message))

    def would_send(self, recipient: str) -> Refusal | None:
        """Goes as far as naming the recipient, and sends nothing."""
        client = self.connect()

        async def offer() -> None:
            await client.mail(self.address)
            await client.rcpt(recipient)
            await client.rset()

        return self._try(client, offer())

    def _try(self, client: aiosmtplib.SMTP, talk: Coroutine[Any, Any, object]) -> Refusal | None:
        try:
            self._runner.run(talk)
        except aiosmtplib.SMTPRecipientsRefused as refused:
            return self._refusal(refused.recipients[0])
        except _REFUSALS as refused:
            return self._refusal(refused)
        except _FAILURES as problem:
            client.close()
            raise server_error(self.smtp, problem) from None
        return None

    def _refusal(self, refused: aiosmtplib.SMTPResponseException) -> Refusal:
        code = refused.code
        if code == _LOGIN_NEEDED:
            raise server_error(self.smtp, refused, "login")
        if isinstance(refused, aiosmtplib.SMTPSenderRefused) and code >= 500 and code != _TOO_LARGE:
            raise server_error(self.smtp, refused, "sender")
        if code == _CLOSING and self._client:
            self._client.close()
        text = one_line(without_password(f"{code} {refused.message}", self.smtp), 300)
        return Refusal(text, permanent=code >= 500 and not _ABOUT_US.search(text))
