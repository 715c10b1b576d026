"""A log beside the one that it replaces."""

from collections import Counter
from collections.abc import Iterator

from robot.cabrillo.log import Log
from robot.cabrillo.writer import qso_fields
from robot.findings import Finding, error, note, warning
from robot.rules.edition import Edition
from robot.rules.identify import qsos_on_its_days
from robot.scoring.model import Entry


def check_displacement(new: Entry, old: Entry, edition: Edition) -> Iterator[Finding]:
    """Another contest's log, sent here by mistake, must not push out the right one."""
    if qsos_on_its_days(old.log, edition) and not qsos_on_its_days(new.log, edition):
        yield error("other-day")


def describe_changes(new: Entry, old: Entry, receipt: int) -> Iterator[Finding]:
    now, before = (Counter(map(qso_fields, entry.log.qsos)) for entry in (new, old))
    if now.total() < before.total():
        yield warning("shorter", count=now.total(), before=before.total())
    if now == before:
        yield note("replaces-same", receipt=receipt)
    else:
        added, removed = (now - before).total(), (before - now).total()
        yield note(
            "replaces",
            receipt=receipt,
            added=added,
            removed=removed,
            before=old.score,
            score=new.score,
        )
    if new.category.name != old.category.name:
        yield note("category-changed", before=old.category.name, category=new.category.name)


def is_same_operation(old: Log, new: Log) -> bool:
    """Whether two logs are mostly the same QSOs, whatever own call they give."""
    before, now = ({(q.call, q.received) for q in log.qsos} for log in (old, new))
    return len(before & now) > max(len(before), len(now)) / 2
