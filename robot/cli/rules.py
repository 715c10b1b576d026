"""logrobot rules and logrobot diploma: contest files, tried out without a mailbox."""

from datetime import UTC, datetime
from pathlib import Path

import click

from robot.cli.options import FOLDER, config_option
from robot.cli.output import print_table
from robot.config import load_config
from robot.errors import UserError
from robot.publish.diplomas import DiplomaPress
from robot.rules.contest import Contest
from robot.rules.edition import Edition, editions_around
from robot.rules.extras import Cup
from robot.rules.library import Library, load, load_library
from robot.scoring.example import example_faults


@click.command()
@click.argument("names", nargs=-1, metavar="[CONTEST]...")
def rules(names: tuple[str, ...]) -> None:
    """List the contests, or test a contest file.

    Each file is loaded and its worked example is run. Exits with 1 if an example fails.
    """
    library = load_library(names or None)
    faults = {name: example_faults(contest) for name, contest in library.contests.items()}
    print_next_editions(library, datetime.now(UTC))
    for name, other in (library.cups | library.awards).items():
        click.echo(f"{name}: {other.title} ({other.kind})")
    for name, found in faults.items():
        example = "it holds" if library.contests[name].example else "there is none"
        for line in found or ([f"the worked example: {example}."] if names else []):
            click.echo(f"{name}: {line}")
    raise SystemExit(1 if any(faults.values()) else 0)


def print_next_editions(library: Library, now: datetime) -> None:
    def next_of(contest: Contest) -> Edition | None:
        return next((e for e in editions_around(contest, now.year) if e.deadline > now), None)

    rows = [
        (name, contest.title, f"{e.start:%Y-%m-%d %H:%M}", f"{e.deadline:%Y-%m-%d %H:%M}")
        if (e := next_of(contest))
        else (name, contest.title, "none", "none")
        for name, contest in library.contests.items()
    ]
    heads = ("Contest", "Title", "Next start (UTC)", "Deadline (UTC)")
    print_table("", heads, sorted(rows, key=lambda row: row[3]))


@click.command()
@click.argument("contest")
@click.option("--out", type=FOLDER, default=".", help="The folder to write them into.")
@click.option("--png", is_flag=True, help="Write pictures instead of PDFs.")
@config_option
def diploma(contest: str, out: Path, png: bool, config_path: Path) -> None:
    """Write sample diplomas, to see how they look.

    Your own logo, background, signature or template is used if there is a settings file.
    """
    config = load_config(config_path) if config_path.exists() else None
    found = load(contest, config.contests_dir if config else None)
    if isinstance(found, Cup):
        raise UserError(f"{contest} is a cup, which has no diplomas.")
    press = DiplomaPress(config.diplomas_dir if config else None)
    out.mkdir(parents=True, exist_ok=True)
    for name, data in press.preview(found, datetime.now(UTC).year, png).items():
        (out / name).write_bytes(data)
        click.echo(out / name)
