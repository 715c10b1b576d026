"""Times and dates: local time, a wrong day, QSOs outside the period."""

from collections import Counter
from collections.abc import Iterator
from datetime import timedelta

from robot.findings import Finding, warning
from robot.rules.edition import Edition
from robot.scoring.model import Entry
from robot.times import MINUTES_A_DAY, POLISH_TIME, from_minute

_OVERRUN = 10  # minutes; a QSO or two just after the end is no sign of a wrong clock


def check_clock(entry: Entry, edition: Edition) -> Iterator[Finding]:
    period = edition.period
    times = {line.qso.line: line.qso.minute for line in entry.lines}
    outside = [line for line, minute in times.items() if minute not in period]
    if not outside:
        return
    hours = _hours_ahead(list(times.values()), edition)
    if not hours and (days := _days_ahead(list(times.values()), edition)):
        written = (edition.start + timedelta(days=days)).date().isoformat()
        dated = [n for n in outside if abs(times[n] - period.start) > MINUTES_A_DAY / 2] or outside
        right = edition.start.date().isoformat()
        yield warning("wrong-date", dated, written=written, right=right, days=days)
        times |= {line: times[line] - days * MINUTES_A_DAY for line in dated}
        hours = _hours_ahead(list(times.values()), edition)
    if hours:
        code = "clock-ahead" if hours > 0 else "clock-behind"
        code = "local-time" if hours == _polish_hours(edition) else code
        yield warning(code, times, hours=abs(hours), **_period_of(edition))
    elif outside := [line for line, minute in times.items() if minute not in period]:
        yield warning("outside-period", outside, **_period_of(edition))


def _period_of(edition: Edition) -> dict[str, str]:
    last = from_minute(edition.period[-1])
    return {
        "day": f"{edition.start:%Y-%m-%d}",
        "start": f"{edition.start:%H:%M}",
        "last": f"{last:%H:%M}",
    }


def _polish_hours(edition: Edition) -> int:
    return (edition.start.astimezone(POLISH_TIME).utcoffset() or timedelta()) // timedelta(hours=1)


def _hours_ahead(minutes: list[int], edition: Edition) -> int:
    """The whole hours that bring the log into the period, if it plainly is not there."""
    period = edition.period
    near = range(period.start - _OVERRUN, period.stop + _OVERRUN)
    if sum(minute not in near for minute in minutes) < len(minutes) * 0.15:
        return 0
    fitting = {h: sum(minute - 60 * h in period for minute in minutes) for h in range(-12, 15)}
    best = max(fitting, key=lambda h: (fitting[h], h == _polish_hours(edition), -abs(h)))
    return best if fitting[best] >= len(minutes) * 0.85 else 0


def _days_ahead(minutes: list[int], edition: Edition) -> int:
    first, last = edition.period[0] // MINUTES_A_DAY, edition.period[-1] // MINUTES_A_DAY
    day, count = Counter(minute // MINUTES_A_DAY for minute in minutes).most_common(1)[0]
    return day - first if count > len(minutes) / 2 and not first <= day <= last else 0
