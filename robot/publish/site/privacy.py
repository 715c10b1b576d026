"""What the public may see. Pages, downloads and organisers' own templates get nothing else."""

import re
from dataclasses import replace

from robot.calls import is_station
from robot.publish.results import EntryResult, QsoResult, Results
from robot.text import one_line

# The sentences for these statuses quote the correspondent's line.
_QUOTING = ("NIL", "TIME", "CALL", "RPRT", "PARTNER")

_PARTS = re.compile(r"(?=[,;|(<]| [-–/] )")
_CONTACT = re.compile(
    r"[^\s,;]+(?: ?@| ?[(\[] ?(?:at|ma[lł]pa) ?[)\]]| (?:at|ma[lł]pa) \S+(?:\.| dot | kropka )\w)"
    r"|\b(?:al|os|pl|kom|skr)\."
    r"|\b(?:ul|tel|ulica|aleja|osiedle|adres|address|e-?mail|telefon|phone|p\.? ?o\.? box)\b"
    r"|\+?\d(?:[ ()./-]{0,2}\d){4,}",
    re.IGNORECASE,
)
# "Klub przy Szkole nr 5" is no address.
_SCHOOL_NUMBER = re.compile(r"((?:klub|szk[oó]|liceum|technikum).*?)\bnr\.? ?\d{1,3}\b", re.I)


def public_results(results: Results) -> Results:
    return replace(results, entries=list(map(_public_entry, results.entries)), worth_a_look=[])


def public_name(name: str) -> str:
    """NAME up to the first thing that may be an address or a phone number.

    When in doubt it cuts: a shortened club name does less harm than a published address.
    """
    name = one_line(name)
    contact = _CONTACT.search(name)
    kept = ""
    for part in _PARTS.split(name[: contact.start()] if contact else name):
        words = _SCHOOL_NUMBER.sub(r"\1", part).split()
        if (number := next(filter(_may_be_house_number, words), None)) is not None:
            # With no comma before it, the street's name is the word before the number.
            kept = kept or " ".join(words[: max(0, words.index(number) - 1)][:2])
            break
        kept += part
    return name if kept == name else kept.strip(" ,;:|(<-–/")


def _may_be_house_number(word: str) -> bool:
    bare = word.strip(',;.()<>"„”').upper()
    return bool(re.search(r"\d", bare)) and not is_station(bare)


def _public_entry(entry: EntryResult) -> EntryResult:
    entry = replace(entry, name=public_name(entry.name), rulings=[])
    if entry.checklog:
        entry = replace(entry, score=0, claimed_score=0, points=0, multipliers=None, bonus=0)
        return replace(entry, qsos=[], miscopies=[], remarks=[])
    miscopies = [miscopy for miscopy in entry.miscopies if not miscopy.seen.private]
    return replace(entry, qsos=list(map(_public_qso, entry.qsos)), miscopies=miscopies)


def _public_qso(qso: QsoResult) -> QsoResult:
    if qso.status == "FORMAT":
        return replace(qso, text="")
    if qso.other is None or not qso.other.private:
        return qso
    if qso.status in _QUOTING:
        return replace(qso, other=None, reason="checklog", values={})
    return replace(qso, other=None)
