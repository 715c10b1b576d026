"""A status and points for every line of a transmitting station."""

from collections import Counter
from collections.abc import Callable, Mapping
from functools import cache, partial
from operator import attrgetter

from robot.cabrillo.log import Qso
from robot.rules.contest import Category, Contest
from robot.rules.edition import Edition
from robot.scoring.model import Entry, Line, miscopied, qso_identity


class Field:
    """What the whole field of entrants tells about any one line."""

    def __init__(self, edition: Edition, placed: Mapping[str, Entry]) -> None:
        self.edition = edition
        self.placed = placed  # every station that can confirm
        self.absent: Counter[str] = Counter()  # lines with each call that sent no log
        self.owners: Mapping[str, set[str]] = {}
        # Settings are slow to look up, and these are needed for every line.
        self.tolerance = edition.contest.cross_check.tolerance_minutes
        self.errors_cost_both = edition.contest.cross_check.errors_cost == "both"
        self._worth = cache(partial(worth, edition.contest))
        self._moved = {
            (call, entry.placement.tag): entry.placement.points_as
            for call, entry in placed.items()
            if entry.placement.points_as
        }

    def worth(self, sender: str, tag: str, mode: str) -> int:
        """As the rules have it, unless this station may not send this tag."""
        return self._worth(self._moved.get((sender, tag), tag) if self._moved else tag, mode)


def own_faults(edition: Edition, category: Category) -> Callable[[Qso], str]:
    """Tells what is wrong with a line whatever the correspondent logged; empty if nothing."""
    start, stop, bands = edition.period.start, edition.period.stop, edition.bands
    modes, enforced, only = edition.contest.modes, edition.contest.segments.enforced, category.mode

    def fault(qso: Qso) -> str:
        if not start <= qso.minute < stop:
            return "QRT"
        if qso.band not in bands or qso.mode not in modes:
            return "BAND"
        if enforced and edition.outside_segment(qso):
            return "BAND"
        return "CATEGORY" if only and qso.mode != only else ""

    return fault


def dupe_key(contest: Contest, who: str = "call") -> Callable[[Qso], object]:
    return attrgetter(who, *contest.cross_check.once_per)


def worth(contest: Contest, tag: str, mode: str) -> int:
    """The points for a good QSO with a station that sends this tag."""
    table = contest.points.by_tag.get(tag, contest.points.default)
    return next((points for known, points in table.items() if known == mode), 0)


def judge_lines(entry: Entry, field: Field, rulings: Mapping[str, str]) -> None:
    own_calls = field.owners.get(entry.callsign, {entry.callsign})
    key_of, own_fault = dupe_key(field.edition.contest), own_faults(field.edition, entry.category)
    pending = dict(rulings)
    counted: dict[object, Line] = {}
    for line in entry.lines:
        qso = line.qso
        key = key_of(qso)
        status = (pending and pending.pop(qso_identity(qso), "")) or own_fault(qso)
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
    theirs = other.qso
    if abs(ours.minute - theirs.minute) > field.tolerance:
        return "TIME"
    if ours.call != other.station:
        return "CALL"
    if ours.received != theirs.sent and miscopied(theirs.sent, ours.received, ours.mode):
        return "RPRT"
    if field.errors_cost_both and (
        theirs.call != line.station
        or (theirs.received != ours.sent and miscopied(ours.sent, theirs.received, ours.mode))
    ):
        return "PARTNER"
    return "OK"


def _points(line: Line, field: Field) -> int:
    qso, other = line.qso, line.other
    if line.status == "OK":
        # Only a QSO that the committee credited can lack a pair, or differ from it.
        if other is None:
            return field.worth(qso.call, qso.received.tag, qso.mode)
        return field.worth(other.station, other.qso.sent.tag, qso.mode)
    rules = field.edition.contest.points
    if line.status == "RPRT":
        return rules.miscopied
    if line.status == "NO-LOG" and field.absent[qso.call] >= rules.no_log_min_lines:
        return rules.no_log
    return 0
