"""QSOs back to regular Cabrillo, with nothing in it but what was read."""

from collections.abc import Iterable, Mapping

from robot.bands import BANDS
from robot.cabrillo.log import Qso
from robot.times import from_minute


def qso_fields(qso: Qso) -> str:
    khz = BANDS[qso.band][0] if qso.khz is None else int(qso.khz)
    when = f"{from_minute(qso.minute):%Y-%m-%d %H%M}"
    parts = (khz, qso.mode, when, qso.own, qso.sent, qso.call, qso.received)
    return " ".join(filter(None, map(str, parts)))


def write_log(header: Mapping[str, str], qsos: Iterable[str]) -> str:
    tags = [f"{tag}: {value}" for tag, value in header.items()]
    lines = ["START-OF-LOG: 3.0", *tags, *(f"QSO: {fields}" for fields in qsos), "END-OF-LOG:"]
    return "\n".join(lines) + "\n"
