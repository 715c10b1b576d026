"""Which contest and edition a log is for."""

from collections import Counter
from collections.abc import Iterable
from datetime import datetime, timedelta

from robot.cabrillo.log import Log
from robot.rules.contest import Contest
from robot.rules.edition import Edition, edition_in, editions_around
from robot.text import plain_words
from robot.times import MINUTES_A_DAY, from_minute

_LONG_PAST = timedelta(days=180)
_SOON_AFTER = timedelta(days=90)


def usual_year(logs: Iterable[Log]) -> int | None:
    days = Counter(qso.minute // MINUTES_A_DAY for log in logs for qso in log.qsos or log.unclaimed)
    years: Counter[int] = Counter()
    for day, count in days.items():
        years[from_minute(day * MINUTES_A_DAY).year] += count
    return max(years, key=lambda year: (years[year], year), default=None)


def qsos_on_its_days(log: Log, edition: Edition) -> int:
    days = range(edition.period[0] // MINUTES_A_DAY, edition.period[-1] // MINUTES_A_DAY + 1)
    return sum(qso.minute // MINUTES_A_DAY in days for qso in log.qsos or log.unclaimed)


def identify(
    log: Log, contests: Iterable[Contest], arrived: datetime | None = None
) -> Edition | None:
    """By the QSO dates. Where they fit no contest, by what else points to one."""
    contests = list(contests)
    year = usual_year([log])
    of_its_year = [e for c in contests if year and (e := edition_in(c, year))]
    around = [e for c in contests if arrived for e in editions_around(c, arrived.year)]
    due = [edition for edition in around if arrived and edition.takes_logs_at(arrived)]
    if dated := [edition for edition in of_its_year if qsos_on_its_days(log, edition)]:
        best = max(dated, key=lambda e: (qsos_on_its_days(log, e), *_likeness(log, e)))
        if arrived and abs(arrived - best.start) > _LONG_PAST:
            # The right day in another year, soon after this year's contest: a wrong date.
            recent = (e for e in around if e.start <= arrived <= e.deadline + _SOON_AFTER)
            return next((edition for edition in recent if edition.contest is best.contest), best)
        return best
    likely = [e for e in due if is_named(log, e.contest) or _fits_hours(log, e) or not log.qsos]
    likely = likely or [e for e in of_its_year if is_named(log, e.contest)]
    likely = likely or [e for e in due or of_its_year if _is_a_slip_away(log, e)]
    return max(likely, key=lambda e: (is_named(log, e.contest), *_likeness(log, e)), default=None)


def _likeness(log: Log, edition: Edition) -> tuple[int, int, bool, int]:
    return (
        sum(edition.has_band_and_mode(qso) for qso in log.qsos),
        sum(qso.minute in edition.period for qso in log.qsos),
        is_named(log, edition.contest),
        sum(edition.contest.expected.knows(qso.received.tag) for qso in log.qsos),
    )


def is_named(log: Log, contest: Contest) -> bool:
    written = "".join(plain_words(log.header.get("CONTEST", "")))
    names = ("".join(plain_words(name)) for name in (contest.id, contest.title, *contest.names))
    return any(name and name in written for name in names)


def _fits_hours(log: Log, edition: Edition) -> bool:
    period = edition.period
    inside = sum((qso.minute - period[0]) % MINUTES_A_DAY < len(period) for qso in log.qsos)
    return inside > len(log.qsos) / 2


def _is_a_slip_away(log: Log, edition: Edition) -> bool:
    """A day out, or with day and month changed over."""
    if not log.qsos:
        return False
    day, start = from_minute(log.qsos[0].minute).date(), edition.start.date()
    return abs((day - start).days) == 1 or (day.day, day.month) == (start.month, start.day)
