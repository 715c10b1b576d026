"""Empties the outbox, the most urgent mail first."""

import logging
from collections.abc import Callable
from datetime import datetime, timedelta

from robot.errors import ServerError
from robot.mail.smtp import Refusal, Sender
from robot.service.case import all_cases, editions_due
from robot.service.result_mails import results_topic
from robot.service.robot import Robot
from robot.store.outbox import Queued

_FIRST_PAUSE = timedelta(seconds=5)
_HOUR = timedelta(hours=1)
_GIVE_UP_AFTER = timedelta(days=5)
log = logging.getLogger(__name__)


def free_to_leave(robot: Robot, due_by: datetime | None = None) -> list[Queued]:
    """Pending mail, without the results that the committee holds."""
    mails = robot.outbox.pending(due_by)
    if not any(mail.kind == "results" for mail in mails):
        return mails
    paused = tuple(results_topic(case) for case in all_cases(robot) if case.mailing_held)
    return [mail for mail in mails if not mail.topic.startswith(paused)]


class Courier:
    def __init__(self, robot: Robot) -> None:
        self.robot = robot
        self.in_flight = False
        # Handed over, but the store could not record it, as on a full disk.
        self._unrecorded: set[int] = set()

    def send_due(self, patient: bool, interrupted: Callable[[], bool]) -> bool:
        """`patient` keeps to the back-off. Gives whether the server was used."""
        robot = self.robot
        self._record_sent()
        mails = free_to_leave(robot, robot.now() if patient else None)
        if not mails:
            return False
        used, reserve = False, self._reserve()
        with Sender(robot.config.smtp, robot.config.address) as sender:
            for mail in mails:
                if self._room() <= (reserve if mail.kind == "results" else 0):
                    break
                self._send(sender, mail)
                used = True
                if interrupted():
                    break
        return used

    def _room(self) -> float:
        robot, most = self.robot, self.robot.config.smtp.max_per_hour
        return most - robot.outbox.count_sent(robot.now() - _HOUR) if most else float("inf")

    def _reserve(self) -> int:
        """One contest's diplomas must not use up the hour while another's logs are coming."""
        most = self.robot.config.smtp.max_per_hour
        return most // 10 if most and editions_due(self.robot, self.robot.now()) else 0

    def _send(self, sender: Sender, mail: Queued) -> None:
        robot, outbox = self.robot, self.robot.outbox
        sender.connect()
        pause = min(_FIRST_PAUSE * 2 ** min(mail.attempts, 10), _HOUR)
        # Written first: a store that cannot be written to must stop the sending.
        if not outbox.begin_attempt(mail.id, robot.now() + pause):
            return
        self.in_flight = True
        try:
            refusal = self._hand_over(sender, mail)
            if refusal is None:
                self._unrecorded.add(mail.id)
                self._record_sent()
                log.info("Sent to %s: %s", mail.recipient, mail.subject)
            else:
                self._record_refusal(mail, refusal)
        finally:
            self.in_flight = False

    def _hand_over(self, sender: Sender, mail: Queued) -> Refusal | None:
        message = self.robot.outbox.message(mail.id)
        try:
            return sender.send(mail.recipient, message)
        except ServerError as problem:
            if problem.cause != "unreachable":
                raise
            # Servers hang up after so many mails. If it is down, connecting again will say so.
            sender.connect()
            return Refusal(str(problem), permanent=False)

    def _record_sent(self) -> None:
        for number in sorted(self._unrecorded):
            self.robot.outbox.mark_sent(number, self.robot.now())
            self._unrecorded.remove(number)

    def _record_refusal(self, mail: Queued, refusal: Refusal) -> None:
        now = self.robot.now()
        first = datetime.fromisoformat(mail.first_refused) if mail.first_refused else now
        log.warning("Not sent to %s: %s", mail.recipient, refusal.text)
        if refusal.permanent or now - first >= _GIVE_UP_AFTER:
            self.robot.outbox.mark_undelivered(mail.id, "failed", refusal.text)
            if mail.kind == "summary":
                self.robot.outbox.report_again_unless_any_left(mail.topic)
        else:
            self.robot.outbox.mark_deferred(mail.id, refusal.text, now)
