"""Reads the mailbox as a guest: folders are opened read-only, and bodies only peeked at."""

import imaplib
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, date, datetime
from email.utils import parsedate_to_datetime

from imap_tools import (
    AND,
    BaseMailBox,
    ImapToolsError,
    MailBox,
    MailboxFolderSelectError,
    MailboxLoginError,
    MailBoxStartTls,
    MailBoxUnencrypted,
)

from robot.config import Imap
from robot.errors import ServerError
from robot.mail.security import server_error, tls_context

_FAILURES = (OSError, EOFError, UnicodeError, imaplib.IMAP4.error, ImapToolsError)
_LISTED_AT_ONCE = 200
_SPAM = re.compile("spam|junk|śmieci", re.I)


@dataclass(frozen=True)
class Listed:
    uid: int
    arrived: datetime
    size: int
    message_id: bytes


class Inbox:
    def __init__(self, box: BaseMailBox) -> None:
        self.box = box

    def folder_names(self) -> list[str]:
        return [folder.name for folder in self.box.folder.list()]

    def spam_folders(self) -> list[str]:
        folders = self.box.folder.list()
        return [f.name for f in folders if "\\Junk" in f.flags or _SPAM.search(f.name)]

    @property
    def can_idle(self) -> bool:
        return b"IDLE" in b" ".join(self.box.client.capability()[1]).upper().split()

    def open(self, folder: str) -> tuple[int, int | None]:
        """The folder's UIDVALIDITY and, if the server tells it, the highest UID given out."""
        try:
            self.box.folder.set(folder, readonly=True)
        except MailboxFolderSelectError:
            known = ", ".join(self.folder_names())
            raise ServerError("folder", f"no folder {folder}; there are: {known}") from None
        validity, following = (
            self.box.client.response(n)[1][-1] for n in ("UIDVALIDITY", "UIDNEXT")
        )
        return int(validity or 0), int(following) - 1 if following else None

    def listing(self, after: int, since: date) -> Iterator[Listed]:
        """In the order of their UIDs."""
        found = self._ask("SEARCH", f"UID {after + 1}:* {AND(date_gte=since)}")
        # `n:*` gives the last mail even when its UID is below n.
        uids = sorted(u for line in found for u in map(int, (line or b"").split()) if u > after)
        for start in range(0, len(uids), _LISTED_AT_ONCE):
            batch = uids[start : start + _LISTED_AT_ONCE]
            wanted = "(UID INTERNALDATE RFC822.SIZE BODY.PEEK[HEADER.FIELDS (MESSAGE-ID)])"
            fetched = _by_uid(self._ask("FETCH", ",".join(map(str, batch)), wanted))
            for uid in batch:
                if mail := _listed(uid, *fetched.get(uid, (b"", b""))):
                    yield mail
                else:
                    self._expect_gone(uid)

    def download(self, uid: int, headers_only: bool = False) -> bytes | None:
        """None if somebody has just moved or deleted it."""
        section = "HEADER" if headers_only else ""
        answer = self._ask("FETCH", str(uid), f"(UID BODY.PEEK[{section}])")
        facts, content = _by_uid(answer).get(uid, (b"", b""))
        if b"BODY[" in facts and b"] NIL" not in facts:
            return content
        self._expect_gone(uid)
        return None

    def _expect_gone(self, uid: int) -> None:
        """A mail that is there but cannot be read must fail the poll, not be passed over."""
        if str(uid).encode() in (self._ask("SEARCH", f"UID {uid}")[0] or b"").split():
            raise ServerError("refused", f"the server lists mail {uid} but does not give it")

    def _ask(self, command: str, *arguments: str) -> list[bytes | None]:
        status, answer = self.box.client.uid(command, *arguments)
        if status != "OK":
            raise ServerError("refused", f"{command}: {status} {answer!r:.200}")
        return answer


def _by_uid(answer: Sequence[object]) -> dict[int, tuple[bytes, bytes]]:
    """Each mail's attributes, in capitals, and its content.

    Attributes may stand on either side of the content, and come in several responses.
    """
    responses: list[tuple[bytes, bytes]] = []
    for piece in answer:
        facts, content = piece if isinstance(piece, tuple) else (piece, b"")
        if not isinstance(facts, bytes):
            continue
        if re.match(rb"\d+ \(", facts) or not responses:
            responses.append((b"", b""))
        responses[-1] = responses[-1][0] + facts.upper(), responses[-1][1] or content
    mails: dict[int, tuple[bytes, bytes]] = {}
    for facts, content in responses:
        if uid := re.search(rb"UID (\d+)", facts):
            more_facts, other_content = mails.get(int(uid[1]), (b"", b""))
            mails[int(uid[1])] = facts + more_facts, content or other_content
    return mails


def _listed(uid: int, facts: bytes, message_id: bytes) -> Listed | None:
    arrived = re.search(rb'INTERNALDATE "([^"]+)"', facts)
    size = re.search(rb"RFC822\.SIZE (\d+)", facts)
    if not (arrived and size):
        return None
    moment = parsedate_to_datetime(arrived[1].decode().strip().replace("-", " ", 2))
    moment = moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    return Listed(uid, moment, int(size[1]), message_id.strip())


@contextmanager
def connect(imap: Imap) -> Iterator[Inbox]:
    """Whatever goes wrong with the server, here or in the block, comes out as a ServerError."""
    password, place = imap.password(), (imap.host, imap.port_number, imap.timeout_seconds)
    box: BaseMailBox | None = None
    try:
        if imap.security == "none":
            box = MailBoxUnencrypted(*place)
        else:
            kind = MailBox if imap.security == "tls" else MailBoxStartTls
            box = kind(*place, ssl_context=tls_context(imap))
        login = box.login if (imap.username + password).isascii() else box.login_utf8
        login(imap.username, password, initial_folder=None)
        yield Inbox(box)
        with suppress(*_FAILURES):
            box.logout()
    except _FAILURES as problem:
        raise server_error(imap, problem, _cause(problem, box)) from None
    finally:
        if box:
            with suppress(*_FAILURES):
                box.client.shutdown()


def _cause(problem: Exception, box: BaseMailBox | None) -> str:
    refused = isinstance(problem, MailboxLoginError) or type(problem) is imaplib.IMAP4.error
    if box and box.client.state == "NONAUTH" and refused:
        return "login"
    return "tls" if "TLS not supported" in str(problem) else ""
