"""A mail with logs in it."""

from dataclasses import replace

from robot.checks.envelope import check_file_name, check_subject
from robot.checks.verdict import Verdict, judge_log
from robot.findings import Finding, Severity, error, errors, note
from robot.mail.parts import Part
from robot.publish.receipt import Receipt
from robot.rules.edition import Edition
from robot.rules.identify import is_named
from robot.service.case import Case, editions_due, open_case
from robot.service.confirmations import TOKEN, new_token, reason_to_hold
from robot.service.incoming import Incoming
from robot.service.receipts import answer_with_receipts
from robot.service.recording import compare_with_counting, record, retire_misnamed
from robot.service.robot import Robot
from robot.service.stored_logs import address_in_log, read_stored
from robot.store.mails import State


def take_logs(robot: Robot, incoming: Incoming) -> State | None:
    judged = _judge_parts(robot, incoming)
    if not judged:
        return None
    company = [verdict.log.callsign for _, verdict in judged if verdict.log.callsign]
    receipts = [_submit(robot, incoming, part, verdict, company) for part, verdict in judged]
    files = incoming.contents.files
    if others := [p.name for p in files if p.name and p.kind not in ("cabrillo", "picture")]:
        receipts[-1].findings.append(note("other-files", names=", ".join(others[:5])))
    answer_with_receipts(robot, incoming, receipts)
    return "judged"


def _judge_parts(robot: Robot, incoming: Incoming) -> list[tuple[Part, Verdict]]:
    """Each log once. A forwarded one comes first, so that the sender's own replaces it."""
    contests, limits = robot.library.contests.values(), robot.config.limits
    judged: dict[object, tuple[Part, Verdict]] = {}
    parts = [part for part in incoming.contents.parts if part.kind == "cabrillo"]
    for part in sorted(parts, key=lambda part: (part.in_body, part.wrappers)):
        verdict = judge_log(part.data, contests, limits, incoming.mail.arrived)
        read = verdict.log
        if not (read.qsos or read.unclaimed or read.unread or (read.callsign and part.name)):
            continue
        if part.in_body and any(v.log.callsign == read.callsign for _, v in judged.values()):
            continue
        twin = judged.get(key := (read.callsign, *read.qsos))
        # Of two copies, the one with the right name.
        if twin is None or (_check_name(*twin) and not _check_name(part, verdict)):
            judged[key] = part, verdict
    return sorted(judged.values(), key=lambda pair: -pair[0].wrappers)


def _check_name(part: Part, verdict: Verdict, severity: Severity = "error") -> list[Finding]:
    extensions = verdict.edition.contest.logs.extensions if verdict.edition else []
    return list(check_file_name(part.name, verdict.log.callsign, extensions, severity))


def _check_mail(
    robot: Robot, incoming: Incoming, part: Part, verdict: Verdict, company: list[str]
) -> list[Finding]:
    call, edition, past = verdict.log.callsign, verdict.edition, incoming.contents.past_limit
    findings = [past] if past and past not in verdict.findings else []
    if edition and (url := edition.contest.logs.upload_url):
        findings.append(error("wrong-door", url=url))
    elif call:
        severity: Severity = "error" if robot.config.mismatch == "refuse" else "warning"
        findings += check_subject(TOKEN.sub("", incoming.envelope.subject), call, company, severity)
        findings += _check_name(part, verdict, severity)
    return findings


def _check_contest(robot: Robot, case: Case, verdict: Verdict, due: list[Edition]) -> list[Finding]:
    """With two contests open, a log may be dated for one and named for the other."""
    log, edition = verdict.log, case.edition
    named = [other for other in due if is_named(log, other.contest)]
    if not named or is_named(log, edition.contest):
        return []
    # A stale CONTEST line is harmless. One that was not in the station's first log is not stale.
    old = case.counting.get(log.callsign)
    displaces = old and not is_named(read_stored(robot, case, old), named[0].contest)
    values = {"named": named[0].title, "dated": edition.title}
    return [Finding("other-contest", "error" if displaces else "warning", values=values)]


def _submit(
    robot: Robot, incoming: Incoming, part: Part, verdict: Verdict, company: list[str]
) -> Receipt:
    call, arrived = verdict.log.callsign, incoming.mail.arrived
    findings = [*_check_mail(robot, incoming, part, verdict, company), *verdict.findings]
    submission = incoming.submission(verdict, part.name)
    if not verdict.edition:
        return record(robot, Receipt(verdict, findings), submission, part.data)

    case, now = open_case(robot, verdict.edition, call), robot.now()
    deadline = case.edition.deadline
    receipt = Receipt(verdict, findings, deadlines=[case.edition], deadline_past=now > deadline)
    receipt.after_final = case.phase(now) == "final"
    findings += _check_contest(robot, case, verdict, editions_due(robot, arrived))
    hold, confirmer = reason_to_hold(robot, incoming, case, call)
    if hold == "automatic":
        submission = replace(submission, address=address_in_log(robot, verdict.log))
    late = [error("late", deadline=deadline.isoformat())] if arrived > deadline else []
    # Whoever is not known to own the call learns nothing of its log.
    if not hold:
        compare_with_counting(robot, case, receipt, arrived, replaces=not late)
    sound = not late and not errors(findings)
    if sound and not hold:
        retire_misnamed(robot, case, receipt, submission)
    token = new_token() if sound and confirmer else None
    submission = replace(submission, hold=hold, confirmer=confirmer, token=token)
    record(robot, receipt, submission, part.data)
    findings[:0] = late  # not stored, as the deadline can move
    return receipt
