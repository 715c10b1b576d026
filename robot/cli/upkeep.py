"""logrobot outbox, replay, backup and restore"""

from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import click

from robot.cli.options import ANY_PATH, config_option
from robot.cli.output import print_table
from robot.cli.stored import opened
from robot.config import load_config
from robot.errors import UserError
from robot.service.daemon import sole_daemon
from robot.store import database


@click.command()
@click.option("--retry", type=int, multiple=True, help="Send this undelivered mail again.")
@click.option("--retry-all", is_flag=True, help="Send every undelivered mail again.")
@config_option
def outbox(retry: tuple[int, ...], retry_all: bool, config_path: Path) -> None:
    """List mail that waits or was not delivered."""
    with opened(config_path) as robot:
        undelivered = {mail.id for mail in robot.outbox.undelivered()}
        if unknown := set(retry) - undelivered:
            raise UserError(f"Mail {min(unknown)} is not among the undelivered ones.")
        for number in undelivered if retry_all else retry:
            robot.outbox.retry(number)
        mails = robot.outbox.undelivered() + robot.outbox.pending()
    if not mails:
        click.echo("Nothing waits, and nothing has failed.")
        return
    rows = [(m.id, m.state, m.recipient, m.subject, m.error) for m in mails]
    print_table("", ("No.", "State", "To", "Subject", "The server said"), rows)


@click.command()
@click.argument("numbers", nargs=-1, type=int, metavar="[MAIL]...")
@config_option
def replay(numbers: tuple[int, ...], config_path: Path) -> None:
    """Have mails that were set aside judged again: these, or all."""
    with opened(config_path) as robot:
        aside = [mail.id for mail in robot.mails.in_state("aside")]
        if unknown := set(numbers) - set(aside):
            raise UserError(f"Mail {min(unknown)} is not set aside. See `logrobot status`.")
        for number in numbers or aside:
            robot.mails.settle(number, "new")
    click.echo(f"Mails to be judged in the robot's next round: {len(numbers or aside)}.")


@click.command()
@click.argument("target", required=False, type=ANY_PATH)
@config_option
def backup(target: Path | None, config_path: Path) -> None:
    """Write a copy of the store, even while the robot runs.

    TARGET is a new file, or a folder. By default it is the folder `backups` in data_dir.
    """
    folder = load_config(config_path).data_dir
    if not (folder / database.FILE_NAME).exists():
        raise UserError(f"There is no store in {folder} yet, so there is nothing to copy.")
    target = target or folder / "backups"
    if target.is_dir() or not target.suffix:
        target /= f"logrobot-{datetime.now(UTC):%Y-%m-%d-%H%M%S}.sqlite3"
    if target.exists():
        raise UserError(f"{target} exists already. Give another name, or a folder.")
    target.parent.mkdir(parents=True, exist_ok=True)
    with closing(database.open_database(folder)) as store:
        store.copy_to(target)
    click.echo(target)


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@config_option
def restore(file: Path, config_path: Path) -> None:
    """Put a backup in the store's place. Stop the robot first."""
    folder = load_config(config_path).data_dir
    with sole_daemon(folder):
        aside = database.restore(file, folder)
        with closing(database.open_database(folder)) as store:
            store.set_fact("site", None)  # what is on disk may be newer
    click.echo(f"Restored from {file}." + (f" The old store is kept as {aside}." if aside else ""))
    click.echo(
        "Decisions and imports made after the backup are gone, and what was sent after it, "
        "results too, will be sent again. "
        "See what would be sent first: logrobot run --dry-run"
    )
