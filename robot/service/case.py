"""Where an edition stands: which of its logs count, given the deadline and the decisions."""

import hashlib
from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import Literal

from robot.rules.edition import Edition, edition_in
from robot.service.robot import Robot
from robot.store.decisions import Decision, DecisionKind
from robot.store.publications import Publication
from robot.store.submissions import Submission

Phase = Literal["open", "closed", "provisional", "final"]
_NOT_IN_RESULTS = ("hold", "extend", "address", "dismiss")


@dataclass(frozen=True)
class Case:
    edition: Edition  # with the deadline as extended
    submissions: list[Submission]  # in the order of arrival
    decisions: list[Decision]  # those in force, oldest first
    publication: Publication | None

    def decided(self, *kinds: DecisionKind) -> list[Decision]:
        return [decision for decision in self.decisions if decision.kind in kinds]

    @cached_property
    def _last_word(self) -> dict[int, Decision]:
        return {d.details["receipt"]: d for d in self.decided("accept", "reject")}

    def bar(self, submission: Submission) -> str:
        """What keeps it from counting: rejected, refused, late, or the reason for its hold."""
        if decision := self._last_word.get(submission.id):
            return "rejected" if decision.kind == "reject" else ""
        if submission.faults:
            return "refused"
        if not submission.imported and submission.arrived > self.edition.deadline:
            return "late"
        return submission.hold

    @cached_property
    def versions(self) -> dict[str, list[Submission]]:
        """Each station's logs that nothing bars."""
        versions = defaultdict(list)
        for submission in self.submissions:
            if not self.bar(submission):
                versions[submission.callsign].append(submission)
        return dict(sorted(versions.items()))

    @cached_property
    def counting(self) -> dict[str, Submission]:
        return {call: self._since_accepting(logs)[-1] for call, logs in self.versions.items()}

    def _since_accepting(self, versions: list[Submission]) -> list[Submission]:
        """The log that the committee accepted last, and those that came after it did."""
        picks = [(self._last_word[s.id], s) for s in versions if s.id in self._last_word]
        if not picks:
            return versions
        decision, picked = max(picks, key=lambda pick: pick[0].id)
        return [picked, *(s for s in versions if s.id > decision.details["after"])]

    def fate(self, submission: Submission) -> str:
        counts = self.counting.get(submission.callsign) == submission
        return self.bar(submission) or ("counts" if counts else "replaced")

    def addresses(self, call: str) -> list[str]:
        """Those known to be the station's, the one for its results first."""
        ruled = [d.details["address"] for d in self.decided("address") if d.callsign == call]
        # If the committee had to accept a log, whoever sent those before it may be a stranger.
        logs = self._since_accepting(self.versions.get(call, []))
        return [address for address in [*(s.address for s in logs), *ruled][::-1] if address]

    def address(self, call: str) -> str:
        return next(iter(self.addresses(call)), "")

    @cached_property
    def basis(self) -> str:
        """Changes whenever the results might."""
        logs = [submission.id for submission in self.counting.values()]
        decisions = [d.id for d in self.decisions if d.kind not in _NOT_IN_RESULTS]
        return hashlib.sha256(repr((logs, decisions)).encode()).hexdigest()

    @property
    def mailing_held(self) -> bool:
        """A hold also stops the mails of results that were published before it."""
        after = {decision.details["publication"] for decision in self.decided("hold")}
        return self.publication is not None and self.publication.id in after

    def phase(self, now: datetime) -> Phase:
        published, deadline = self.publication, self.edition.deadline
        if published and published.standing == "final":
            return "final"
        # Extending the deadline takes provisional results back.
        if published and not any(
            published.published_at <= min(d.made_at, deadline) for d in self.decided("extend")
        ):
            return "provisional"
        return "closed" if now > deadline else "open"


def _extended(edition: Edition, decisions: list[Decision]) -> Edition:
    later = [datetime.fromisoformat(d.details["deadline"]) for d in decisions if d.kind == "extend"]
    return replace(edition, deadline=max([edition.deadline, *later]))


def open_case(robot: Robot, edition: Edition, callsign: str | None = None) -> Case:
    """With a callsign, as far as that one station goes."""
    decisions = robot.decisions.in_force(*edition.key)
    edition = _extended(edition, decisions)
    submissions = robot.submissions.of_edition(*edition.key, callsign)
    return Case(edition, submissions, decisions, robot.publications.latest().get(edition.key))


def edition_of(robot: Robot, contest_id: str, year: int) -> Edition | None:
    """None for a contest that the settings no longer name."""
    contest = robot.library.contests.get(contest_id)
    return edition_in(contest, year) if contest else None


def all_cases(robot: Robot) -> list[Case]:
    """Every edition that has submissions or decisions, or is taking logs now; oldest first."""
    now = robot.now()
    keys = {*robot.submissions.editions(), *robot.decisions.editions()}
    keys |= {edition.key for edition in robot.editions_near(now) if edition.takes_logs_at(now)}
    editions = [edition for key in keys if (edition := edition_of(robot, *key))]
    return [open_case(robot, e) for e in sorted(editions, key=lambda e: (e.start, e.key))]


def editions_due(robot: Robot, moment: datetime) -> list[Edition]:
    """Those that take logs at that moment, the first to close first."""
    editions = [_extended(e, robot.decisions.in_force(*e.key)) for e in robot.editions_near(moment)]
    due = [edition for edition in editions if edition.takes_logs_at(moment)]
    return sorted(due, key=lambda edition: edition.deadline)
