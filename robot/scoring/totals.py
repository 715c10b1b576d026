"""From judged lines to an entry's score."""

from collections import Counter

from robot import calls
from robot.rules.contest import Bonus, Contest, Multipliers
from robot.scoring.model import Entry, Line


def add_up(entry: Entry, contest: Contest) -> None:
    entry.points = entry.score = sum(line.points for line in entry.lines)
    if contest.multipliers:
        entry.multipliers = _multipliers(entry, contest, contest.multipliers)
        entry.score *= entry.multipliers
    if contest.bonus:
        entry.bonus = _bonus(entry, contest.bonus)
        entry.score += entry.bonus
    skipped = contest.results.not_counted
    entry.qso_count = sum(line.status not in skipped for line in entry.lines)
    entry.qso_count += 0 if "FORMAT" in skipped else len(entry.log.unread)


def _worked(entry: Entry, line: Line) -> tuple[str, str]:
    """The call and tag that earn the line its points."""
    qso = line.qso
    if entry.placement.listens:
        return qso.own, qso.sent.tag
    if line.other is None:
        return qso.call, qso.received.tag
    sent = line.other.qso.sent.tag
    return line.other.station, sent if line.status == "OK" or sent == qso.received.tag else ""


def _multipliers(entry: Entry, contest: Contest, rules: Multipliers) -> int:
    found = set()
    for line in entry.lines:
        if not line.points:
            continue
        call, tag = _worked(entry, line)
        if rules.of == "tag":
            value = tag if contest.expected.knows(tag) else ""
        else:
            value = call if rules.of == "call" else calls.prefix(call)
        if value:
            found.add((value, *(getattr(line.qso, scope) for scope in rules.per)))
    return len(found)


def _bonus(entry: Entry, bonus: Bonus) -> int:
    stations = {calls.base(_worked(entry, line)[0]) for line in entry.lines if line.status == "OK"}
    last_letters = Counter(station[-1:] for station in stations)
    return bonus.points if Counter(bonus.word) <= last_letters else 0
