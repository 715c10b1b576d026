"""Which category a log is in, and why."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from operator import attrgetter

from robot import calls
from robot.cabrillo.log import Log
from robot.rules.contest import Category, Contest
from robot.text import plain_words

_TRAIT_WORDS = {
    (
        "operator",
        "single",
    ): "SINGLE SIGLE SINGEL SINGLEOP SO SOAB SOLP SOHP INDYWIDUALNA INDYWIDUALNE",
    ("operator", "multi"): "MULTI MULTIOP MO MS KLUB KLUBY KLUBOWA KLUBOWE CLUB",
    ("mode", "CW"): "CW",
    ("mode", "PH"): "SSB PH PHONE FONIA",
    ("mode", "FM"): "FM",
    ("mode", "RY"): "RTTY",
    ("mode", "DG"): "DIGI",
    ("mode", "mixed"): "MIXED MIX",
    ("power", "high"): "HIGH HP SOHP",
    ("power", "low"): "LOW LP SOLP",
    ("power", "qrp"): "QRP",
    ("kind", "junior"): "JUNIOR YOUTH",
    ("kind", "listener"): "SWL NASLUCHOWCY NASLUCHOWIEC",
    ("kind", "checklog"): "CHECKLOG CHECK KONTROLI",
}
_FILLER = re.compile("^(?:CAT|KAT|CATEGORY|KATEGORIA|GRUPA)(?=.?$)")
_CATEGORY_TAGS = ("OPERATOR", "MODE", "POWER", "OVERLAY", "TRANSMITTER", "STATION")


@dataclass(frozen=True)
class Placement:
    category: Category
    reason: str  # named, header, qsos, tag, moved, barred, listener or committee
    operator: str | None = None
    tag: str = ""  # sent on most lines
    tag_barred: bool = False
    points_as: str = ""  # the tag whose points QSOs with this station get instead
    listens: bool = False


def place(log: Log, contest: Contest) -> Placement:
    declared = log.header.get("CATEGORY", "")
    named = _named(declared, contest) or _named_by_tags(log, contest)
    traits = _traits(" ".join(log.header.get(f"CATEGORY-{tag}", "") for tag in _CATEGORY_TAGS))
    if named and named.operator and not named.tag:
        traits["operator"] = named.operator
    elif named:  # a name that leaves the kind of station open cannot overrule CATEGORY-OPERATOR
        traits |= _traits(named.name)
    traits |= _traits(declared)
    operator = traits.get("operator")
    if calls.is_listener(log.callsign) and (listeners := _of_kind("listener", contest)):
        if named is contest.checklog:
            return Placement(named, "named", listens=True)
        return Placement(listeners, "listener", listens=True)
    reason = "named" if named else "header" if traits else "qsos"
    if "mode" not in traits:
        modes = {qso.mode for qso in log.qsos} & set(contest.modes)
        traits["mode"] = modes.pop() if len(modes) == 1 else "mixed"
    if not operator and len(calls.calls_in(log.header.get("OPERATORS", ""))) > 1:
        traits["operator"] = "multi"
    category = named or _special(traits, contest) or _plain(traits, contest)
    placement = Placement(category, reason, operator or category.operator)
    if category.kind == "listener":
        return replace(placement, listens=True)
    return _follow_tag(replace(placement, tag=_usual_tag(log)), operator, traits, contest)


def _follow_tag(
    placement: Placement, operator: str | None, traits: dict[str, str], contest: Contest
) -> Placement:
    """A tag decides the category, if this kind of station may send it."""
    category, tag = placement.category, placement.tag
    tied = [other for other in contest.categories if tag and other.tag == tag]
    if not tied:
        return placement
    if category.keeps_taggers:
        operator = operator or category.operator
    allowed = next((other for other in tied if _suits(other, operator)), None)
    if allowed:
        if category.keeps_taggers or category is allowed:
            return placement
        return replace(placement, category=allowed, reason="tag", operator=allowed.operator)
    if contest.exchange.tag_length:  # everybody sends the code of their place: none is barred
        return placement
    placement = replace(placement, tag_barred=True)
    if move := next((move for move in contest.moves if move.tag == tag), None):
        placement = replace(placement, points_as=move.points_as)
    if category.keeps_taggers:
        return placement
    if move:
        return replace(
            placement, category=contest.category(move.category) or category, reason="moved"
        )
    plain = category if not category.tag else _plain(traits, contest)
    return replace(placement, category=plain, reason="barred")


def _usual_tag(log: Log) -> str:
    counted = Counter(map(attrgetter("sent.tag"), log.qsos)).most_common(1)
    return counted[0][0] if counted and counted[0][1] > len(log.qsos) / 2 else ""


def _named(text: str, contest: Contest) -> Category | None:
    words = ["SINGLE" if word == "SIGLE" else word for word in plain_words(text)]
    words = [bare for word in words if (bare := _FILLER.sub("", word))]
    if not words:
        return None
    if exact := contest.category(" ".join(words)) or contest.category(words[0]):
        return exact
    # "SINGLE-OP - E" and the like have the name further on.
    if len(further := list(filter(None, map(contest.category, words)))) == 1:
        return further[0]
    # "SO MIXED WM" and the like name a category by its tag.
    operator = _traits(text).get("operator")
    return next((c for c in contest.categories if c.tag in words and _suits(c, operator)), None)


def _named_by_tags(log: Log, contest: Contest) -> Category | None:
    """Some loggers put the sheet's category into CATEGORY-OPERATOR."""
    if _traits(log.header.get("CATEGORY", "")):
        return None
    text = log.header.get("CATEGORY-OPERATOR", "")
    if plain_words(text) in (["SINGLE", "OP"], ["MULTI", "OP"]):
        return None
    return _named(text, contest)


def _traits(text: str) -> dict[str, str]:
    # MIXED-OP means either kind of station, not both modes.
    words = set(re.sub(r"\bMIXED OP\b", "", " ".join(plain_words(text))).split())
    found: dict[str, list[str]] = {}
    for (trait, value), spellings in _TRAIT_WORDS.items():
        if words.intersection(spellings.split()):
            found.setdefault(trait, []).append(value)
    if len(found.get("operator", ())) > 1:  # "MO/SO CW" says neither; "MULTI-SINGLE" is multi
        found["operator"] = ["multi"] if "MULTI" in words else []
    if len(found.get("mode", ())) > 1:
        found["mode"] = ["mixed"]
    return {trait: values[-1] for trait, values in found.items() if values}


def _suits(category: Category, operator: str | None) -> bool:
    return operator is None or category.operator in (None, operator)


def _of_kind(kind: str | None, contest: Contest) -> Category | None:
    return next((category for category in contest.categories if category.kind == kind), None)


def _special(traits: dict[str, str], contest: Contest) -> Category | None:
    category = _of_kind(traits.get("kind"), contest)
    return category if category and _suits(category, traits.get("operator")) else None


def _plain(traits: dict[str, str], contest: Contest) -> Category:
    """The untagged category that contradicts least, and then says most; first among equals."""
    operator, mode, power = traits.get("operator", "single"), traits["mode"], traits.get("power")

    def fit(category: Category) -> tuple[bool, ...]:
        power_fits = power in category.power if power else category.power != ["qrp"]
        return (
            category.mode in (None, mode),
            _suits(category, operator),
            power_fits or not category.power,
            power in category.power,
            category.mode == mode,
        )

    return max((c for c in contest.categories if c.kind == "regular" and not c.tag), key=fit)
