"""A held log counts once the address that owns its call replies with a secret, single-use token."""

import re
import secrets

from robot import calls
from robot.mail.addresses import same_address
from robot.mail.writer import Kind
from robot.rules.edition import Edition
from robot.service.case import edition_of
from robot.service.incoming import Incoming
from robot.service.robot import Robot
from robot.store.mails import State
from robot.store.submissions import Submission
from robot.text import plain_words

TOKEN = re.compile(r"\[?(KOD-[0-9A-F]{20})\]?", re.I)
_YES = frozenset({"TAK", "YES", "POTWIERDZAM", "CONFIRM", "CONFIRMED"})
_NO = frozenset({"NIE", "NO", "NOT", "NEVER"})


def new_token() -> str:
    return f"KOD-{secrets.token_hex(10).upper()}"


def ask_to_confirm(robot: Robot, held: Submission, edition: Edition) -> None:
    call, code = held.callsign, calls.language_of(held.callsign)
    say = robot.language(code).say
    letter = robot.notice(
        "held",
        say("hold.subject", call=call, token=held.token),
        code,
        say("hold.ask", call=call),
        say(
            "hold.asked-why", title=edition.title, call=call, address=held.address, count=held.qsos
        ),
        say("hold.yes", token=held.token),
        say("hold.no"),
    )
    robot.reply(f"confirm:{held.id}", letter, held.confirmer, code, None)


def take_confirmation(robot: Robot, incoming: Incoming) -> State | None:
    if not incoming.answerable:  # an out-of-office reply quotes the token too
        return None
    envelope, text = incoming.envelope, incoming.contents.text
    tokens = dict.fromkeys(token.upper() for token in TOKEN.findall(f"{envelope.subject} {text}"))
    found = [
        held
        for held in map(robot.submissions.with_token, tokens)
        if held and same_address(envelope.sender, held.confirmer)
    ]
    denied = next((word in _NO for word in plain_words(text) if word in _YES | _NO), False)
    for held in found:
        robot.submissions.spend_token(held.id, "denied" if denied else "")
        _tell_outcome(robot, incoming, held, denied)
    return "judged" if found else None


def _tell_outcome(robot: Robot, incoming: Incoming, held: Submission, denied: bool) -> None:
    code, edition = calls.language_of(held.callsign), edition_of(robot, held.contest, held.year)
    say = robot.language(code).say
    kind: Kind = "refused" if denied else "accepted"
    title = edition.title if edition else held.contest
    first = say(f"receipt.{kind}", call=held.callsign)
    rest = say("hold.denied" if denied else "hold.confirmed", receipt=held.id, title=title)
    letter = robot.notice(kind, incoming.reply_subject(held.callsign), code, first, rest)
    robot.reply(f"confirmed:{held.id}", letter, held.confirmer, code, incoming.envelope)
    if not denied and not same_address(held.address, held.confirmer):
        letter = robot.notice(kind, f"Re: {held.callsign}", code, first, rest)
        robot.reply(f"released:{held.id}", letter, held.address, code, None)
