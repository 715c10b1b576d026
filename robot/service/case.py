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
        return {call: self._choose(versions) for call, versions in self.versions.items()}

    def _choose(self, versions: list[Submission]) -> Submission:
        """The newest; or the one that the committee accepted, until another comes after that."""
        picks = [(self._last_word[s.id], s) for s in versions if s.id in self._last_word]
        if not picks:
            return versions[-1]
        decision, picked = max(picks, key=lambda pick: pick[0].id)
        newer = [s for s in versions if s.id > decision.details["after"]]
        return newer[-1] if newer else picked

    def fate(self, submission: Submission) -> str:
        counts = self.counting.get(submission.callsign) == submission
        return self.bar(submission) or ("counts" if counts else "replaced")

    def addresses(self, call: str) -> list[str]:
        """Those known to be the station's, the one for its results first."""
        ruled = [d.details["address"] for d in self.decided("address") if d.callsign == call]
        logs = [*self.versions[call], self.counting[call]] if call in self.versions else []
        return [address for address in [*(s.address for s in logs), *ruled][::-1] if address]

    def address(self, call: str) -> str:
        return next(iter(self.addresses(call)), "")

    @cached_property
    def basis(self) -> str:
        """Changes whenever the results might."""
        logs = [submission.id for submission in self.counting.values()]
        decisions = [d.id for d in self.decisions if d.kind not in _NOT_IN_RESULTS]
        return hashlib.sha256(repr((logs, decisions)).encode()).hexdigest()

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


def open_case(robot: Robot, edition: Edition, callsign: str | None = None) -> Case:
    """With a callsign, as far as that one station goes."""
    decisions = robot.decisions.in_force(*edition.key)
    for decision in decisions:
        if decision.kind == "extend":
            deadline = datetime.fromisoformat(decision.details["deadline"])
            edition = replace(edition, deadline=deadline)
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
    """Those that take logs at that moment, the latest to start first."""
    editions = [open_case(robot, e, "").edition for e in robot.editions_near(moment)]
    due = [edition for edition in editions if edition.takes_logs_at(moment)]
    return sorted(due, key=lambda edition: edition.start, reverse=True)
