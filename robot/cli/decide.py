"""logrobot decide"""

from collections.abc import Callable
from datetime import UTC, datetime
from functools import wraps
from pathlib import Path
from typing import Any

import click

from robot.cli.options import RECEIPT, Number, config_option, year_option
from robot.cli.output import print_table
from robot.cli.stored import find_case, opened
from robot.service.case import Case, edition_of, open_case
from robot.service.committee import Committee
from robot.service.obstacles import command_values, is_stale
from robot.service.robot import Robot
from robot.store.decisions import Decision

Ruling = Callable[..., Decision]
_NUMBER = Number("Give a number.")
_MOMENT = click.DateTime(["%Y-%m-%d %H:%M", "%d.%m.%Y %H:%M", "%Y-%m-%dT%H:%MZ"])


@click.group()
def decide() -> None:
    """Record a decision of the committee, or undo one.

    Each needs a --reason, which the entrant's report shows. After final results, a decision
    takes effect with the next `logrobot finalise`.
    """


def _decision(rule: Ruling) -> click.Command:
    """Makes a subcommand of a function that takes the Committee, and the Case if it names one."""

    @click.option("--reason", required=True, help="Why. It is recorded, and shown to the entrant.")
    @config_option
    @wraps(rule)
    def command(config_path: Path, reason: str, **arguments: Any) -> None:
        with opened(config_path) as robot:
            if "contest" in arguments:
                arguments["case"] = find_case(
                    robot, arguments.pop("contest"), arguments.pop("year")
                )
            decision = rule(Committee(robot, reason), **arguments)
            _confirm(robot, decision, undone=rule.__name__ == "undo")

    return decide.command()(command)


def _in_edition(rule: Ruling) -> click.Command:
    return _decision(click.argument("contest")(year_option(rule)))


def _describe(robot: Robot, decision: Decision) -> str:
    sentence = robot.language("en").say(f"ruling.{decision.kind}", **decision.details)
    subject = f"{decision.callsign}: " if decision.callsign else ""
    return f"{subject}{sentence} {decision.details.get('address', '')}".strip()


def _confirm(robot: Robot, decision: Decision, undone: bool) -> None:
    edition = edition_of(robot, decision.contest, decision.year)
    where = f" ({edition.title})" if edition else ""
    state = f"no longer applies{where}. It was:" if undone else f"is recorded{where}."
    click.echo(f"Decision {decision.id} {state} {_describe(robot, decision)}")
    if edition and is_stale(case := open_case(robot, edition)):
        click.echo(robot.language("en").say("obstacle.stale", **command_values(case)))


@_decision
@click.argument("receipt", type=RECEIPT)
def accept(committee: Committee, receipt: int) -> Decision:
    """Let a refused, late, held or earlier log count.

    RECEIPT is its number, as `logrobot logs` shows it. Its sender is told.
    """
    return committee.accept(receipt)


@_decision
@click.argument("receipt", type=RECEIPT)
def reject(committee: Committee, receipt: int) -> Decision:
    """Stop one log from counting. An earlier version then counts, if there is one."""
    return committee.reject(receipt)


@_in_edition
@click.argument("call")
@click.argument("name", nargs=-1, required=True, metavar="CATEGORY")
def category(committee: Committee, case: Case, call: str, name: tuple[str, ...]) -> Decision:
    """Move a station to another category."""
    return committee.change_category(case, call, " ".join(name))


@_in_edition
@click.argument("call")
def checklog(committee: Committee, case: Case, call: str) -> Decision:
    """Make a log a checklog."""
    return committee.change_category(case, call, case.edition.contest.checklog.name)


@_in_edition
@click.argument("call")
def disqualify(committee: Committee, case: Case, call: str) -> Decision:
    """Take a station's place and diplomas. Its log still confirms others."""
    return committee.disqualify(case, call)


@_in_edition
@click.argument("call")
@click.argument("line", type=_NUMBER)
def credit(committee: Committee, case: Case, call: str, line: int) -> Decision:
    """Count the QSO on one line of a station's log. The other side is decided by itself."""
    return committee.rule_on_qso(case, "credit", call, line)


@_in_edition
@click.argument("call")
@click.argument("line", type=_NUMBER)
def void(committee: Committee, case: Case, call: str, line: int) -> Decision:
    """Void the QSO on one line of a station's log. The other side is decided by itself."""
    return committee.rule_on_qso(case, "void", call, line)


@_in_edition
@click.argument("calls", nargs=-1, required=True)
def owner(committee: Committee, case: Case, calls: tuple[str, ...]) -> Decision:
    """Declare that these calls have one owner."""
    return committee.declare_owner(case, list(calls))


@_in_edition
@click.argument("call")
@click.argument("mail_address", metavar="ADDRESS")
def address(committee: Committee, case: Case, call: str, mail_address: str) -> Decision:
    """Set where a station's results go. Published ones are sent there at once."""
    return committee.set_address(case, call, mail_address)


@_in_edition
@click.argument("deadline", type=_MOMENT, metavar='"YYYY-MM-DD HH:MM"')
def extend(committee: Committee, case: Case, deadline: datetime) -> Decision:
    """Move the deadline for logs to a later time, in UTC."""
    return committee.extend(case, deadline.replace(tzinfo=UTC))


@_in_edition
def hold(committee: Committee, case: Case) -> Decision:
    """Keep results from being published or mailed, until this is undone."""
    return committee.hold(case)


@_decision
@click.argument("mail", type=_NUMBER)
def dismiss(committee: Committee, mail: int) -> Decision:
    """Let editions close without a mail that was set aside."""
    return committee.dismiss(mail)


@_decision
@click.argument("number", type=_NUMBER)
def undo(committee: Committee, number: int) -> Decision:
    """Take a decision back. It stays on record."""
    return committee.undo(number)


@decide.command("list")
@config_option
def list_decisions(config_path: Path) -> None:
    """List every decision, undone ones too."""
    with opened(config_path) as robot:
        rows = [
            (
                d.id,
                f"{d.made_at:%Y-%m-%d %H:%M}",
                f"{d.contest} {d.year}" if d.contest else "",
                _describe(robot, d),
                d.reason,
                f"{d.undone_at:%Y-%m-%d %H:%M}: {d.undo_reason}" if d.undone_at else "",
            )
            for d in robot.decisions.all()
        ]
    print_table("", ("No.", "Made (UTC)", "Edition", "Decision", "Reason", "Undone"), rows)
