"""logrobot demo and logrobot practice"""

from importlib.util import find_spec
from pathlib import Path

import click

from robot.cli.options import FOLDER
from robot.cli.output import print_results
from robot.errors import UserError


def _require_servers() -> None:
    if not (find_spec("pymap") and find_spec("aiosmtpd")):
        raise UserError(
            "This needs the mail servers of the extra `demo`. Install them with: "
            "pipx inject logrobot pymap aiosmtpd"
        )


@click.command()
@click.option("--dir", "folder", type=FOLDER, default="demo-output", show_default=True)
def demo(folder: Path) -> None:
    """Watch a whole invented contest, from mails to diplomas.

    The mail servers run inside this command. Nothing leaves the computer.
    """
    _require_servers()
    from robot.demo.story import tell_story

    print_results(tell_story(folder, click.echo))
    click.echo(f"Every mail, as .eml and .html:  {folder / 'mails'}")
    click.echo(f"The diplomas and check reports: {folder / 'attachments'}")
    click.echo(f"The results site:               {folder / 'data' / 'site' / 'index.html'}")


@click.command()
@click.option("--dir", "folder", type=FOLDER, default="practice", show_default=True)
@click.option("--minutes", type=click.IntRange(1, 1440), default=10, help="Until the deadline.")
@click.option("--imap-port", type=click.IntRange(1, 65535), default=1143, show_default=True)
@click.option("--smtp-port", type=click.IntRange(1, 65535), default=1025, show_default=True)
def practice(folder: Path, minutes: int, imap_port: int, smtp_port: int) -> None:
    """Run a practice mailbox on this computer, to set a robot up against.

    An invented contest has just ended, and its first logs wait in the mailbox.
    """
    _require_servers()
    from robot.demo.practice import run_practice

    run_practice(folder, minutes, (imap_port, smtp_port), click.echo)
