"""What keeps an edition from closing by itself."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from robot.publish.results import Remark
from robot.service.case import Case
from robot.service.polling import first_day
from robot.service.robot import DAY, Robot
from robot.store.mails import Mail, State


def final_time(robot: Robot, case: Case, provisional_at: datetime) -> datetime:
    """When the review ends."""
    reviewed = provisional_at + timedelta(hours=robot.config.review_hours)
    return max(reviewed, case.edition.final_at or reviewed)


def obstacles(robot: Robot, case: Case) -> list[Remark]:
    """All need the committee."""
    phase, names = case.phase(robot.now()), command_values(case)
    since = case.publication.published_at if case.publication else None
    if phase == "final":
        stale = [Remark("obstacle.stale", names)] if is_stale(case) else []
        return (holds(case) if case.mailing_held else []) + stale
    found = holds(case)
    if case.edition.contest.logs.upload_url or any(s.imported for s in case.submissions):
        found.append(Remark("obstacle.import", names))
    elif phase == "provisional" and since and final_time(robot, case, since) == since:
        found.append(Remark("obstacle.review", names))
    return [*found, *unread_mail(robot, case)]


def holds(case: Case) -> list[Remark]:
    return [Remark("obstacle.hold", {"number": decision.id}) for decision in case.decided("hold")]


def command_values(case: Case) -> dict[str, object]:
    return {"contest": case.edition.contest.id, "year": case.edition.year}


def undismissed_mails(robot: Robot, *states: State) -> list[Mail]:
    dismissed = robot.decisions.dismissed_mails()
    return [mail for mail in robot.mails.in_state(*states) if mail.id not in dismissed]


def unread_mail(robot: Robot, case: Case) -> Iterator[Remark]:
    """Mail that came in time, and may be a log that the robot does not have."""
    edition = case.edition
    if edition.contest.logs.upload_url:
        return
    for mail in undismissed_mails(robot, "aside", "new"):
        if edition.start - DAY <= mail.arrived <= edition.deadline:
            yield Remark("obstacle.aside", {"number": mail.id})
    # A `since` that the organiser wrote is meant. The day of the first start may be an accident.
    skipped, since = robot.database.fact("newest-skipped"), first_day(robot)
    missed = skipped and datetime.fromisoformat(skipped) >= edition.start
    if missed and not robot.config.imap.since and since > edition.start.date():
        yield Remark("obstacle.since", {"since": str(since), "start": str(edition.start.date())})


def is_stale(case: Case) -> bool:
    """Whether final results no longer follow from the logs and decisions."""
    published = case.publication
    return bool(published and published.standing == "final" and published.basis != case.basis)
