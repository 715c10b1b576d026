"""Publishes an edition's results: by itself once they are due, or when the committee says so."""

import logging
from dataclasses import dataclass

from robot.errors import UserError
from robot.publish.build import printed
from robot.publish.results import EntryResult, Remark, Results, Standing
from robot.service.case import Case, open_case
from robot.service.obstacles import final_time, holds, obstacles, unread_mail
from robot.service.polling import last_good_poll
from robot.service.result_mails import queue_results, results_letter, withdrawal_letter
from robot.service.robot import Robot
from robot.service.stored_logs import score_case
from robot.service.summaries import summarise_closing, summarise_waiting

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Published:
    results: Results
    concerned: list[str]  # everybody, or those whom a revision changes
    mailed: int


def close_if_due(robot: Robot, case: Case) -> None:
    """To be called only after a successful poll."""
    now, polled = robot.now(), last_good_poll(robot)
    phase = case.phase(now)
    if phase in ("open", "final") or not case.counting:
        return
    if polled is None or polled <= case.edition.deadline:
        return
    reviewing = phase == "provisional" and case.publication
    is_final = final_time(robot, case, reviewing.published_at if reviewing else now) <= now
    if reviewing and not is_final:
        return
    if found := obstacles(robot, case):
        summarise_waiting(robot, case, found)
    else:
        publish(robot, case, "final" if is_final else "provisional")


def reasons_to_wait(robot: Robot, case: Case) -> list[Remark]:
    """What the committee should know before it finalises."""
    if case.phase(robot.now()) == "final":
        return []
    found, polled, deadline = holds(case), last_good_poll(robot), case.edition.deadline
    if robot.now() <= deadline:
        found.append(Remark("obstacle.early"))
    elif not case.edition.contest.logs.upload_url and (polled is None or polled <= deadline):
        found.append(Remark("obstacle.unpolled"))
    return [*found, *unread_mail(robot, case)]


def publish(robot: Robot, case: Case, standing: Standing) -> Published | None:
    """Stores the results and queues their mails, all or nothing. None if nothing changes."""
    last = case.publication
    earlier = robot.publications.results(last) if last and last.standing == "final" else None
    results = score_case(robot, case, standing, earlier)
    before = {entry.callsign: entry for entry in earlier.entries} if earlier else {}
    after = {entry.callsign: entry for entry in results.entries}
    concerned = [c for c in after | before if _outcome(before.get(c)) != _outcome(after.get(c))]
    if last and earlier and not concerned:
        robot.publications.rebase(last, case.basis)
        return None
    # Diplomas take a while, so they are made before the store is locked.
    review_ends = final_time(robot, case, results.published_at)
    final_at = review_ends if review_ends > results.published_at else None
    letters = {}
    for call in concerned:
        if call in after and (address := case.address(call)):
            letter = results_letter(robot, results, after[call], before.get(call), final_at)
            letters[call] = letter, address
        elif call not in after and (address := _last_known_address(case, call)):
            letters[call] = withdrawal_letter(robot, case, results, before[call]), address
    with robot.database.transaction():
        now = open_case(robot, case.edition)
        if now.basis != case.basis or now.decisions != case.decisions or now.publication != last:
            raise UserError("A log or decision came in just now. Nothing is published; try again.")
        number = robot.publications.add(results, case.basis)
        for call, (letter, address) in letters.items():
            queue_results(robot, case, f"publication-{number}", call, letter, address)
        summarise_closing(robot, open_case(robot, case.edition), results, concerned, len(letters))
    log.info("%s: %s results, %d logs", case.edition.title, standing, len(results.entries))
    return Published(results, concerned, len(letters))


def _outcome(entry: EntryResult | None) -> object:
    if entry is None:
        return None
    scoring = [(qso.text, qso.points) for qso in entry.qsos if qso.points and not entry.checklog]
    return printed(entry), scoring, entry.disqualified, entry.plaque


def _last_known_address(case: Case, call: str) -> str:
    """Where the results went, for a station whose log no longer counts."""
    sent = [s for s in case.submissions if s.callsign == call and s.address]
    return max(sent, key=lambda s: (not s.hold, not s.faults, s.arrived)).address if sent else ""
