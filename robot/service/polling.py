"""Copies new mail from the mailbox into the store, before anything judges it."""

import hashlib
from datetime import UTC, date, datetime, time, timedelta

from robot.errors import ServerError
from robot.mail.envelope import identity
from robot.mail.inbox import Inbox, Listed, connect
from robot.service.robot import DAY, Robot

# How far back a first start looks, at dates alone, to warn of logs that it would skip.
_LOOK_BACK = timedelta(days=30)


def first_day(robot: Robot) -> date:
    """Mail from before this day is ignored."""
    return robot.config.imap.since or date.fromisoformat(
        robot.database.fact("first-start") or robot.now().date().isoformat()
    )


def last_good_poll(robot: Robot) -> datetime | None:
    began = robot.database.fact("last-poll")
    return datetime.fromisoformat(began) if began else None


def poll(robot: Robot) -> None:
    """Raises unless every folder was read to its end. One bad folder does not stop the others."""
    began = robot.now()
    if not robot.database.fact("first-start"):
        robot.database.set_fact("first-start", began.date().isoformat())
    failures = []
    with connect(robot.config.imap) as inbox:
        for folder in robot.config.imap.folders:
            try:
                _poll_folder(robot, inbox, folder)
            except ServerError as failure:
                failures.append(failure)
    if failures:
        raise failures[0]
    robot.database.set_fact("last-poll", began.isoformat())


def _poll_folder(robot: Robot, inbox: Inbox, folder: str) -> None:
    imap, since = robot.config.imap, first_day(robot)
    validity, highest = inbox.open(folder)
    name = f"{imap.username} {folder}"
    place, key = f"{name} {validity}", f"position:{name}"
    position = robot.database.fact(key)
    resumes = position and position["validity"] == validity and position["since"] <= str(since)
    after = position["uid"] if resumes else 0
    if highest is not None and highest == after:
        return

    def reach(uid: int) -> None:
        robot.database.set_fact(key, {"validity": validity, "uid": uid, "since": str(since)})

    start = datetime.combine(since, time(), UTC)
    failure = None
    # Servers search by their own local date, so the day before is asked for too.
    for mail in inbox.listing(after, since - (DAY if imap.since else _LOOK_BACK)):
        if mail.arrived < start:
            skipped = robot.database.fact("newest-skipped") or ""
            if mail.arrived.isoformat() > skipped:
                robot.database.set_fact("newest-skipped", mail.arrived.isoformat())
        else:
            try:
                _download(robot, inbox, mail, place)
            except ServerError as problem:
                failure = failure or problem
        if failure is None:
            after = mail.uid
    reach(after if failure else max(after, highest or 0))
    if failure:
        raise failure


def _download(robot: Robot, inbox: Inbox, mail: Listed, place: str) -> None:
    # Without a Message-ID, only the content can tell a copy from another mail.
    marks = mail.arrived.isoformat(), mail.size, mail.message_id or place
    fingerprint = hashlib.sha256(repr(marks).encode()).hexdigest()[:32]
    if robot.mails.was_seen(fingerprint, place, mail.uid):
        return
    whole = mail.size <= robot.config.limits.mail_bytes
    raw = inbox.download(mail.uid, headers_only=not whole)
    if raw is not None:
        with robot.database.transaction():
            robot.mails.add(identity(raw, mail.arrived), raw, mail.arrived, mail.size, whole)
            robot.mails.note_sighting(fingerprint, place, mail.uid)
