"""Whether the log suits its category."""

from collections.abc import Iterator

from robot.bands import mode_name
from robot.calls import is_listener
from robot.findings import Finding, error, warning
from robot.rules.edition import Edition
from robot.scoring.model import Entry


def check_category(entry: Entry, edition: Edition) -> Iterator[Finding]:
    placement, category = entry.placement, entry.category
    if is_listener(entry.callsign) and not placement.listens:
        yield error("no-listeners")
    declared = entry.log.header.get("CATEGORY", "")
    if placement.tag_barred:
        yield warning("tag-barred", tag=placement.tag, category=category.name)
    elif declared and placement.reason == "qsos":
        names = ", ".join(other.name for other in edition.contest.categories)
        yield warning("category-unknown", text=declared, category=category.name, names=names)
    elif placement.reason == "tag" and edition.contest.category(declared):
        yield warning("category-by-tag", text=declared, category=category.name, tag=placement.tag)
    if lines := [line.qso.line for line in entry.lines if line.status == "CATEGORY"]:
        mode = mode_name(category.mode or "")
        yield warning("mode-outside-category", lines, category=category.name, mode=mode)
