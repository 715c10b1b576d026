"""A mail with logs in it, or one that was plainly meant to have a log."""

import logging
from dataclasses import replace

from robot import calls
from robot.cabrillo.log import Log
from robot.checks.attempt import find_attempt
from robot.checks.envelope import check_file_name, check_subject
from robot.checks.resent import check_displacement, describe_changes
from robot.checks.verdict import Verdict, judge_for, judge_log
from robot.findings import Finding, Severity, error, errors, note
from robot.mail.addresses import same_address
from robot.mail.parts import Part
from robot.mail.writer import Kind
from robot.publish.receipt import Receipt
from robot.service.case import Case, editions_due, open_case
from robot.service.confirmations import TOKEN, ask_to_confirm, new_token
from robot.service.incoming import Incoming
from robot.service.recording import record, submission_of
from robot.service.robot import Robot
from robot.service.stored_logs import ANY_SIZE, address_in_log
from robot.store.mails import State
from robot.store.submissions import Submission

_GRAVEST_FIRST: tuple[Kind, ...] = ("refused", "held", "accepted")
log = logging.getLogger(__name__)


def take_logs(robot: Robot, incoming: Incoming) -> State | None:
    judged = _judge_parts(robot, incoming)
    if not judged:
        return None
    company = [verdict.log.callsign for _, verdict in judged if verdict.log.callsign]
    receipts = [_submit(robot, incoming, part, verdict, company) for part, verdict in judged]
    parts = incoming.contents.parts
    if others := [p.name for p in parts if p.name and p.kind not in ("cabrillo", "picture")]:
        receipts[-1].findings.append(note("other-files", names=", ".join(others[:5])))
    _answer(robot, incoming, receipts)
    return "judged"


def _judge_parts(robot: Robot, incoming: Incoming) -> list[tuple[Part, Verdict]]:
    """Each log once. One pasted into the body as well as attached is the attached one."""
    contests, limits = robot.library.contests.values(), robot.config.limits
    judged: dict[object, tuple[Part, Verdict]] = {}
    parts = [part for part in incoming.contents.parts if part.kind == "cabrillo"]
    for part in sorted(parts, key=lambda part: part.in_body):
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
    return list(judged.values())


def _check_name(part: Part, verdict: Verdict, severity: Severity = "error") -> list[Finding]:
    extensions = verdict.edition.contest.logs.extensions if verdict.edition else []
    return list(check_file_name(part.name, verdict.log.callsign, extensions, severity))


def _submit(
    robot: Robot, incoming: Incoming, part: Part, verdict: Verdict, company: list[str]
) -> Receipt:
    call, edition, entry = verdict.log.callsign, verdict.edition, verdict.entry
    findings = list(verdict.findings)
    if (past := incoming.contents.past_limit) and past not in findings:
        findings.append(past)
    if edition and (url := edition.contest.logs.upload_url):
        findings.append(error("wrong-door", url=url))
    elif call:
        severity: Severity = "error" if robot.config.mismatch == "refuse" else "warning"
        subject = TOKEN.sub("", incoming.envelope.subject)
        findings[:0] = [
            *check_subject(subject, call, company, severity),
            *_check_name(part, verdict, severity),
        ]
    submission = _submission(verdict, part.name, incoming)
    if not edition:
        return record(robot, Receipt(verdict, findings), submission, part.data)

    case = open_case(robot, edition, call)
    hold, confirmer = _hold(robot, incoming, case, call)
    if hold == "automatic":
        submission = replace(submission, address=address_in_log(robot, verdict.log))
    late = incoming.mail.arrived > case.edition.deadline
    receipt = Receipt(replace(verdict, edition=case.edition), findings)
    receipt.deadline_past = robot.now() > case.edition.deadline
    old = case.counting.get(call)
    # Whoever is not known to own the call learns nothing of its log.
    if old and entry and not hold:
        before = judge_for(edition, robot.submissions.data(old.id), ANY_SIZE).entry
        findings += check_displacement(entry, before, edition) if before else ()
        if errors(findings) or late:
            receipt.earlier = old.id
        elif old.arrived > submission.arrived:
            findings.append(note("newer-counts", receipt=old.id))
        elif before:
            findings[:0] = describe_changes(entry, before, old.id)
    can_confirm = confirmer and not late and not errors(findings)
    token = new_token() if can_confirm else None
    submission = replace(submission, hold=hold, confirmer=confirmer, token=token)
    record(robot, receipt, submission, part.data)
    if late:
        findings.insert(0, error("late", deadline=case.edition.deadline.isoformat()))
    return receipt


def _submission(verdict: Verdict, file_name: str, incoming: Incoming) -> Submission:
    mail, sender = incoming.mail, incoming.envelope.sender
    return submission_of(verdict, mail.id, file_name, sender, mail.arrived)


def _hold(robot: Robot, incoming: Incoming, case: Case, call: str) -> tuple[str, str]:
    """Why the log may not be its sender's to send, and the address that can say that it is."""
    envelope, known = incoming.envelope, case.addresses(call)
    if not incoming.answerable:
        return "automatic", ""
    if (known or call in case.counting) and not any(
        same_address(envelope.sender, address) for address in known
    ):
        return "other-address", case.address(call)
    if envelope.fails_dmarc(robot.config.imap.authserv_id):
        return "dmarc", envelope.sender
    return "", ""


def take_attempt(robot: Robot, incoming: Incoming) -> State | None:
    """Refuses a mail without a log, where it is clear that one was meant."""
    contents, due = incoming.contents, editions_due(robot, incoming.mail.arrived)
    chat = bool(incoming.envelope.answers) and incoming.answers_kind != "refused"
    attempt = find_attempt(incoming.envelope.subject, contents, bool(due), chat)
    if not attempt or not incoming.answerable:
        return None
    call, part = attempt.callsign, attempt.part
    edition = due[0] if due else None
    receipt = Receipt(Verdict(Log(call), edition))
    if edition and (url := edition.contest.logs.upload_url):
        receipt.findings.append(error("wrong-door", url=url))
    elif contents.past_limit:
        receipt.findings.append(contents.past_limit)
    elif part is None:
        receipt.findings.append(error("no-attachment", name=receipt.file_name))
    elif part.kind == "cabrillo":
        receipt.findings.append(error("no-qsos"))
    else:
        receipt.findings.append(error("not-a-log", kind=part.kind))
    submission = _submission(receipt.verdict, part.name if part else "", incoming)
    _answer(robot, incoming, [record(robot, receipt, submission, part.data if part else b"")])
    return "judged"


def _answer(robot: Robot, incoming: Incoming, receipts: list[Receipt]) -> None:
    kind = next(kind for kind in _GRAVEST_FIRST if any(r.kind == kind for r in receipts))
    call, sender = receipts[0].callsign, incoming.envelope.sender
    code, subject = calls.language_of(call), incoming.reply_subject(call or "log")
    for receipt in receipts:
        submission, edition = receipt.submission, receipt.verdict.edition
        assert submission
        log.info("Log %d, %s from %s: %s", submission.id, receipt.callsign, sender, receipt.kind)
        if submission.token and submission.hold == "dmarc":
            subject = f"[{submission.token}] {subject}"
        elif submission.token and edition:
            ask_to_confirm(robot, submission, edition)
    if incoming.answerable:
        letter = robot.letter(kind, subject, "receipt", code, kind=kind, receipts=receipts)
        incoming.answer(robot, letter, code)
