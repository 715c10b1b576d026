"""A status and points for every line of a transmitting station."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from operator import attrgetter

from robot.cabrillo.log import Qso
from robot.rules.contest import Category, Contest
from robot.rules.edition import Edition
from robot.scoring.model import Entry, Line, miscopied, qso_identity


@dataclass
class Field:
    """What the whole field of entrants tells about any one line."""

    edition: Edition
    placed: Mapping[str, Entry] = field(default_factory=dict)  # every station that can confirm
    absent: Counter[str] = field(default_factory=Counter)  # lines with each call that sent no log
    owners: Mapping[str, set[str]] = field(default_factory=dict)


def own_fault(qso: Qso, edition: Edition, category: Category) -> str:
    """What is wrong with a line whatever the correspondent logged; empty if nothing."""
    if qso.minute not in edition.period:
        return "QRT"
    contest = edition.contest
    if qso.band not in edition.bands or qso.mode not in contest.modes:
        return "BAND"
    if contest.segments.enforced and edition.outside_segment(qso):
        return "BAND"
    return "CATEGORY" if category.mode and qso.mode != category.mode else ""


def dupe_key(contest: Contest, who: str = "call") -> Callable[[Qso], object]:
    return attrgetter(who, *contest.cross_check.once_per)


def worth(contest: Contest, tag: str, mode: str, sender: Entry | None = None) -> int:
    """The points for a good QSO with a station that sends this tag."""
    if sender and sender.placement.points_as and tag == sender.placement.tag:
        tag = sender.placement.points_as
    table: Mapping[str, int] = contest.points.by_tag.get(tag) or contest.points.default  # type: ignore[assignment]
    return table.get(mode, 0)


def judge_lines(entry: Entry, field: Field, rulings: Mapping[str, str]) -> None:
    edition, contest, category = field.edition, field.edition.contest, entry.category
    own_calls = field.owners.get(entry.callsign, {entry.callsign})
    key_of = dupe_key(contest)
    pending = dict(rulings)
    counted: dict[object, Line] = {}
    for line in entry.lines:
        qso, key = line.qso, key_of(line.qso)
        status = pending.pop(qso_identity(qso), "") if pending else ""
        status = status or own_fault(qso, edition, category)
        if not status:
            if qso.call in own_calls:
                status = "OWN"
            elif key in counted:
                status, line.clue = "DUPE", counted[key]
            else:
                status = _cross_status(line, field)
        line.status = status
        line.points = _points(line, field)
        if status == "OK" or line.points:
            counted.setdefault(key, line)


def _cross_status(line: Line, field: Field) -> str:
    ours, other = line.qso, line.other
    if other is None:
        return "NIL" if ours.call in field.placed else "NO-LOG"
    theirs, rules = other.qso, field.edition.contest.cross_check
    if abs(ours.minute - theirs.minute) > rules.tolerance_minutes:
        return "TIME"
    if ours.call != other.station:
        return "CALL"
    if ours.received != theirs.sent and miscopied(theirs.sent, ours.received, ours.mode):
        return "RPRT"
    if rules.errors_cost == "both" and (
        theirs.call != line.station
        or (theirs.received != ours.sent and miscopied(ours.sent, theirs.received, ours.mode))
    ):
        return "PARTNER"
    return "OK"


def _points(line: Line, field: Field) -> int:
    contest, qso, other = field.edition.contest, line.qso, line.other
    if line.status == "OK":
        # Only a QSO that the committee credited can lack a pair, or differ from it.
        tag, sender = (other.qso.sent.tag, other.station) if other else (qso.received.tag, qso.call)
        return worth(contest, tag, qso.mode, field.placed.get(sender) if contest.moves else None)
    if line.status == "RPRT":
        return contest.points.miscopied
    if line.status == "NO-LOG" and field.absent[qso.call] >= contest.points.no_log_min_lines:
        return contest.points.no_log
    return 0
