"""The fields that open a QSO line: frequency, mode, date and time, in their usual spellings."""

import re
from datetime import date
from functools import lru_cache

from robot.bands import BANDS, band_of
from robot.times import EPOCH, MINUTES_A_DAY

_MODE_SPELLINGS = {
    "CW": "CW CW-R CWR CW-L CW-U CWL CWU A1A A1",
    "PH": "PH SSB LSB USB AM PHONE FONE FONIA J3E",
    "FM": "FM",
    "RY": "RY RTTY",
    "DG": "DG DIGI DATA FT8 FT4 PSK PSK31 PSK63",
}
MODES = {word: mode for mode, words in _MODE_SPELLINGS.items() for word in words.split()}

_FREQUENCY = re.compile(r"([0-9]{1,9}(?:[.,][0-9]{1,6}){0,2})(MHZ|KHZ|M|CM)?")
_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_DATES = tuple(
    re.compile(pattern, re.ASCII)
    for pattern in (
        r"(?P<y>\d{4})[-/.](?P<m>\d\d?|[A-Z]{3})[-/.](?P<d>\d\d?)",
        r"(?P<y>(?:19|20)\d\d)(?P<m>[01]\d)(?P<d>\d\d)",
        r"(?P<d>\d\d?)[-/.](?P<m>\d\d?|[A-Z]{3})[-/.](?P<y>\d{4})",
        r"(?P<d>\d\d?)\.(?P<m>\d\d?)\.(?P<y>\d\d)",
    )
)
_TIME = re.compile(r"(\d\d?)[:.]?([0-5]\d)(?:Z|UTC)?|(\d\d?)[:.]?([0-5]\d)[:.]?[0-5]\dZ?", re.ASCII)


@lru_cache(maxsize=4096)
def read_frequency(word: str) -> tuple[float | None, str] | None:
    """kHz and band. No kHz where only the band is named; no band where it is not one of ours."""
    match = _FREQUENCY.fullmatch(word)
    if not match:
        return None
    digits, unit = match[1].replace(",", "."), match[2] or ""
    if digits.count(".") == 2:  # 3.535.20, as a radio's display shows it
        digits = digits.replace(".", "", 1)
    if unit in ("M", "CM") and (digits + unit).lower() in BANDS:
        return None, (digits + unit).lower()
    if digits + "m" in BANDS and digits != "10":
        return None, digits + "m"
    value = float(digits)
    for khz in (value, value * 1000, value / 1000):
        if band := band_of(khz):
            return (None if khz == BANDS[band][0] else round(khz, 3)), band
    return value, ""


@lru_cache(maxsize=4096)
def read_date(word: str) -> int | None:
    """The minute at which that day starts."""
    match = next(filter(None, (pattern.fullmatch(word) for pattern in _DATES)), None)
    if not match:
        return None
    year = int(match["y"]) + (2000 if len(match["y"]) == 2 else 0)
    try:
        month = int(match["m"]) if match["m"].isdigit() else _MONTHS.index(match["m"]) + 1
        day = date(year, month, int(match["d"]))
    except ValueError:
        return None
    return (day - EPOCH.date()).days * MINUTES_A_DAY if 1900 <= year < 2100 else None


@lru_cache(maxsize=4096)
def read_time(word: str) -> int | None:
    """Minutes since midnight."""
    match = _TIME.fullmatch(word)
    if not match:
        return None
    hours, minutes = (int(part) for part in match.groups() if part)
    return hours * 60 + minutes if hours < 24 else None
