"""QSO times are whole minutes since 1970, UTC: cheap to compare, millions at a time."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
MINUTES_A_DAY = 24 * 60
POLISH_TIME = ZoneInfo("Europe/Warsaw")


def to_minute(moment: datetime) -> int:
    return (moment - EPOCH) // timedelta(minutes=1)


def from_minute(minute: int) -> datetime:
    return EPOCH + timedelta(minutes=minute)


def iso_minute(minute: int) -> str:
    return f"{from_minute(minute):%Y-%m-%dT%H:%MZ}"
