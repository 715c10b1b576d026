"""What one log would score if every QSO were confirmed. No other log is looked at."""

from robot.cabrillo.log import Log
from robot.rules.category import place
from robot.rules.edition import Edition
from robot.scoring.model import Entry, lines_in_time_order
from robot.scoring.statuses import dupe_key, own_faults, worth
from robot.scoring.totals import add_up


def claim(log: Log, edition: Edition) -> Entry:
    contest = edition.contest
    entry = Entry(log, place(log, contest), lines_in_time_order(log.callsign, log.qsos))
    listens = entry.placement.listens
    own_fault = own_faults(edition, entry.category)
    key_of, seen, heard = dupe_key(contest), set(), dict[str, int]()
    for line in entry.lines:
        qso = line.qso
        key = key_of(qso), listens and qso.own
        worn_out = max(heard.get(qso.own, 0), heard.get(qso.call, 0))
        if fault := own_fault(qso):
            line.status = fault
        elif qso.call == log.callsign:
            line.status = "OWN"
        elif key in seen or (listens and worn_out >= contest.cross_check.listener_lines_per_call):
            line.status = "DUPE"
        else:
            line.status = "OK"
            line.points = worth(contest, (qso.sent if listens else qso.received).tag, qso.mode)
            seen.add(key)
            heard.update({call: heard.get(call, 0) + 1 for call in (qso.own, qso.call)})
    add_up(entry, contest)
    return entry
