"""A judged file to a stored submission."""

from dataclasses import replace
from datetime import datetime

from robot.checks.verdict import Verdict
from robot.findings import errors
from robot.publish.receipt import Receipt
from robot.service.robot import Robot
from robot.store.submissions import Submission


def submission_of(
    verdict: Verdict, mail_id: int | None, file_name: str, address: str, arrived: datetime
) -> Submission:
    contest, year = verdict.edition.key if verdict.edition else ("", 0)
    log, category = verdict.log, verdict.entry.category.name if verdict.entry else ""
    return Submission(
        mail_id, contest, year, log.callsign, file_name, address, arrived, category, len(log.qsos)
    )


def record(robot: Robot, receipt: Receipt, submission: Submission, data: bytes) -> Receipt:
    submission = replace(submission, faults=errors(receipt.findings))
    receipt.submission = robot.submissions.add(submission, data)
    return receipt
