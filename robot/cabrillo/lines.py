"""One QSO line to a Qso."""

import re
from functools import lru_cache

from robot.cabrillo.exchange import read_exchange, read_sides
from robot.cabrillo.fields import MODES, read_date, read_frequency, read_time
from robot.cabrillo.log import Exchange, Expected, Qso
from robot.calls import is_listener, normalise

LONGEST_LINE = 400

_CALL = r"(?:[A-Z]{1,2}|[1-9][A-Z])[0-9]{1,4}[A-Z]{1,6}(?:/[A-Z0-9]{1,3})?"
_EXCHANGE = r"[1-5][1-9][1-9]? +[0-9]{1,4}(?: *[A-Z]{2,3})?"
_REGULAR = re.compile(
    rf"QSO: +([0-9]{{4,5}}) +(CW|PH) +([0-9]{{4}}-[0-9]{{2}}-[0-9]{{2}} [0-9]{{4}}) +"
    rf"({_CALL}) +({_EXCHANGE}) +({_CALL}) +({_EXCHANGE})(?: +[01])? *"
)
_SEPARATORS = re.compile(r'[;|"]|(?<![0-9]),|,(?![0-9])|(?<=[-./][0-9]{2})T(?=[0-9]{2}:)')
_UNITS = ("KHZ", "MHZ", "M")


class Unreadable(Exception):
    """The argument names the field at fault: frequency, mode, date, time or exchange."""


class LineReader:
    """Reads the lines of one contest. Values repeat from log to log, so it remembers them."""

    def __init__(self, expected: Expected) -> None:
        self.expected = expected
        self._exchange = lru_cache(maxsize=1 << 16)(self._read_regular_exchange)
        self._minute = lru_cache(maxsize=1 << 13)(_read_regular_minute)
        self._shared = lru_cache(maxsize=1 << 16)(str)  # one copy of each call and mode

    def _read_regular_exchange(self, text: str) -> Exchange | None:
        return read_exchange(text.split(), "", self.expected)

    def read_regular(self, number: int, line: str) -> Qso | None:
        """The quick way, for a line written as the standard has it; None for any other."""
        match = _REGULAR.fullmatch(line)
        if match is None:
            return None
        frequency, mode, when, own, sent_text, call, received_text = match.groups()
        tuned, minute = read_frequency(frequency), self._minute(when)
        sent, received = self._exchange(sent_text), self._exchange(received_text)
        if tuned is None or minute is None or sent is None or received is None:
            return None
        shared = self._shared
        return Qso(number, *tuned, shared(mode), minute, shared(own), sent, shared(call), received)

    def read_leniently(self, number: int, fields: str) -> tuple[Qso, list[str]]:
        """What follows `QSO:`, and the names of the fields that were spelled unusually."""
        if len(fields) > LONGEST_LINE:
            raise Unreadable("exchange")
        if fields.count(",") >= 6:  # saved by a spreadsheet
            fields = fields.replace(",", " ")
        words = _SEPARATORS.sub(" ", normalise(fields)).split()
        if len(words) > 1 and words[1] in _UNITS:
            words[:2] = [words[0] + words[1]]
        if len(words) > 1 and words[0] in MODES:
            words[:2] = words[1], words[0]
        frequency, mode, day, time = (words + [""] * 4)[:4]
        if (tuned := read_frequency(frequency)) is None:
            raise Unreadable("frequency")
        if mode not in MODES:
            raise Unreadable("mode")
        if (midnight := read_date(day)) is None:
            raise Unreadable("date")
        if (minutes := read_time(time)) is None:
            raise Unreadable("time")
        rest = words[4:]
        if rest and is_listener(rest[0]):
            rest = rest[1:]
        if (sides := read_sides(rest, MODES[mode], self.expected)) is None:
            raise Unreadable("exchange")
        unusual = {
            "frequency": not re.fullmatch("[0-9]{4,6}", frequency),
            "mode": MODES[mode] != mode,
            "date": not re.fullmatch(r"\d{4}-\d\d-\d\d", day),
            "time": not re.fullmatch(r"\d{4}", time),
            "zero": "Ø" in fields.upper() or "Ř" in fields.upper(),
            "exchange": sides.call not in rest
            or any(s.rst and s.rst not in rest for s in (sides.sent, sides.received))
            or any(re.match("[OT]+[0-9]+$|[0-9]+O[0-9]*$", word) for word in rest),
        }
        qso = Qso(number, *tuned, MODES[mode], midnight + minutes, *sides)
        return qso, [field for field, odd in unusual.items() if odd]


def _read_regular_minute(when: str) -> int | None:
    midnight, minutes = read_date(when[:10]), read_time(when[11:])
    return None if midnight is None or minutes is None else midnight + minutes


@lru_cache(maxsize=16)
def line_reader(expected: Expected) -> LineReader:
    return LineReader(expected)
