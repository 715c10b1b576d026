"""A mailed application for an award: its e-diploma goes back, or word of what is missing."""

from datetime import timedelta

from robot import calls
from robot.checks.application import Application, is_application, read_application
from robot.mail.writer import Letter
from robot.rules.extras import Award
from robot.service.incoming import Incoming
from robot.service.robot import Robot
from robot.store.mails import State
from robot.times import from_minute


def take_application(robot: Robot, incoming: Incoming) -> State | None:
    # Thanks for a diploma are no application; a reply to a refusal is.
    if not incoming.answerable or incoming.answers_kind not in ("", "refused"):
        return None
    envelope, text = incoming.envelope, incoming.contents.text
    for award in robot.library.awards.values():
        application = read_application(award, envelope.subject, text, envelope.sender_name)
        if not is_application(award, envelope.subject, text, application):
            continue
        qsos = robot.awards.qsos(award.id)
        code = calls.language_of(application.callsign)
        subject = incoming.reply_subject(award.title)
        if not qsos and not application.missing:
            say = robot.language(code).say
            first = say("award.waiting", title=award.title)
            letter = robot.notice("held", subject, code, first, say("award.waiting-why"))
            incoming.answer(robot, letter, code, "waiting")
            return "waiting"
        incoming.answer(robot, _verdict(robot, award, application, qsos, subject, code), code)
        return "judged"
    return None


def _verdict(
    robot: Robot,
    award: Award,
    application: Application,
    qsos: list[tuple[str, int]],
    subject: str,
    code: str,
) -> Letter:
    say, worked = robot.language(code).say, application.worked
    minutes = [minute for call, minute in qsos if calls.base(call) == calls.base(worked)]
    tolerance = timedelta(minutes=award.tolerance_minutes)
    matches = [
        moment
        for moment in map(from_minute, minutes)
        if any(abs(moment - given) <= tolerance for given in application.moments)
    ]
    if application.missing or not matches:
        why = "missing" if application.missing else "other-time" if minutes else "not-in-log"
        values = {"award": award, "why": why, "call": worked, "missing": application.missing}
        return robot.letter("refused", subject, "application", code, **values)

    call = application.callsign
    number, issued = robot.awards.issue(award.id, calls.base(call), robot.now())
    letter = robot.notice(
        "results",
        subject,
        code,
        say("award.granted", title=award.title, call=call),
        say("award.granted-why", station=award.station, when=matches[0]),
    )
    name, pdf = robot.press.for_award(
        award, call, application.name, matches[0], f"{number:03}", issued, calls.is_listener(call)
    )
    letter.attachments[name] = pdf
    return letter
