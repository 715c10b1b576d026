"""The one mail that an entrant gets with the results."""

from datetime import datetime

from robot import calls
from robot.mail.writer import Letter
from robot.publish.reports import check_report
from robot.publish.results import EntryResult, Results
from robot.service.case import Case
from robot.service.robot import Robot
from robot.service.stored_logs import as_ruling


def _subject(robot: Robot, results: Results, call: str) -> str:
    key = "revision" if results.revision else results.standing
    return robot.language(calls.language_of(call)).say(
        f"results.subject-{key}",
        title=f"{results.title} {results.year}",
        call=call,
        revision=results.revision,
    )


def results_letter(
    robot: Robot,
    results: Results,
    entry: EntryResult,
    before: EntryResult | None = None,
    final_at: datetime | None = None,
) -> Letter:
    """`before` is the entry as the last final results had it."""
    report_name, report = check_report(robot.writer, results, entry)
    diplomas = robot.press.for_entry(results, entry)
    void = set(before.diplomas.values()) - set(entry.diplomas.values()) if before else set()
    letter = robot.letter(
        "results",
        _subject(robot, results, entry.callsign),
        "results",
        calls.language_of(entry.callsign),
        results=results,
        entry=entry,
        before=before,
        void=sorted(void),
        final_at=final_at,
        report_name=report_name,
        diploma_names=list(diplomas),
    )
    letter.attachments = {report_name: report, **diplomas}
    return letter


def withdrawal_letter(robot: Robot, case: Case, results: Results, before: EntryResult) -> Letter:
    call, code = before.callsign, calls.language_of(before.callsign)
    say = robot.language(code).say
    paragraphs = [say("results.revision", title=case.edition.title, revision=results.revision)]
    for ruling in (as_ruling(d) for d in case.decided("reject") if d.callsign == call):
        what = say(ruling.what.key, **ruling.what.values)
        paragraphs.append(
            say("results.ruling", what=what, reason=ruling.reason, made_at=ruling.made_at)
        )
    if before.diplomas:
        paragraphs.append(say("results.void-diplomas", numbers=", ".join(before.diplomas.values())))
    first = say("results.withdrawn", call=call)
    return robot.notice("results", _subject(robot, results, call), code, first, *paragraphs)


def queue_results(
    robot: Robot, case: Case, publication: int, call: str, address: str, letter: Letter
) -> None:
    """An older mail to that entrant that has not left yet never will."""
    key = f"results:{publication}:{call}:{address}"
    topic = "results:{}:{}:{}".format(*case.edition.key, call)
    if not robot.outbox.has(key):
        robot.outbox.supersede(topic)
        robot.queue(key, letter, address, topic)
