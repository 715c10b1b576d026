"""What a bounce says: which mails failed, and why."""

import re
from dataclasses import dataclass
from email import message_from_bytes

from flufl.bounce import all_failures

from robot.mail.envelope import MESSAGE_ID
from robot.text import one_line

_LOOKED_AT = 100_000


@dataclass(frozen=True)
class Bounce:
    message_ids: list[str]  # every one that it mentions
    recipients: list[str]
    cause: str


def read_bounce(raw: bytes) -> Bounce | None:
    """None for a report that is no failure: a delay, a delivery or a read receipt."""
    head = raw[:_LOOKED_AT]
    text = head.decode("utf-8", "replace")
    actions = {action.lower() for action in re.findall(r"^Action:[ \t]*(\w+)", text, re.I | re.M)}
    if (actions and "failed" not in actions) or "disposition-notification" in text.lower():
        return None
    try:
        delayed, failed = all_failures(message_from_bytes(head))
    except Exception:  # its two dozen detectors assume well-formed mail
        delayed, failed = frozenset(), frozenset()
    if delayed and not failed and not actions:
        return None
    cause = re.search(r"^Diagnostic-Code:(?:[ \t]*\w+;)?(.*(?:\n[ \t].*)*)", text, re.I | re.M)
    cause = cause or re.search(r"(\b5\d\d[ -][^\n]+)", text)
    recipients = sorted(address.decode("ascii", "replace") for address in failed)
    return Bounce(MESSAGE_ID.findall(text), recipients, one_line(cause[1], 300) if cause else "?")
