"""logrobot rules and logrobot diploma: contest files, tried out without a mailbox."""

from datetime import UTC, datetime
from pathlib import Path

import click

from robot.cli.options import FOLDER, config_option, own_contests
from robot.cli.output import print_table
from robot.config import load_config
from robot.errors import UserError
from robot.publish.diplomas import DiplomaPress
from robot.rules.edition import next_edition
from robot.rules.extras import Cup
from robot.rules.library import Library, load, load_library
from robot.scoring.example import example_faults
from robot.shipped import shipped


@click.command()
@click.argument("names", nargs=-1, metavar="[CONTEST]...")
@click.option("--copy", is_flag=True, help="Copy a shipped contest to your own folder, to edit it.")
@config_option
def rules(names: tuple[str, ...], copy: bool, config_path: Path) -> None:
    """List the contests, or test a contest file.

    Each file is loaded and its worked example is run. Exits with 1 if an example fails.
    """
    own = own_contests(config_path)
    if copy:
        _copy(names, own)
        return
    library = load_library(names or None, own)
    faults = {name: example_faults(contest) for name, contest in library.contests.items()}
    print_next_editions(library, datetime.now(UTC))
    for name, other in (library.cups | library.awards).items():
        click.echo(f"{name}: {other.title} ({other.kind})")
    for name, found in faults.items():
        example = "its worked example holds" if library.contests[name].example else "has no example"
        for line in found or ([f"the file is valid, and {example}."] if names else []):
            click.echo(f"{name}: {line}")
    raise SystemExit(1 if any(faults.values()) else 0)


def _copy(names: tuple[str, ...], own: Path | None) -> None:
    if own is None or len(names) != 1:
        raise UserError("--copy takes one contest's id, and works in the robot's folder.")
    source, target = shipped("contests") / f"{names[0]}.toml", own / f"{names[0]}.toml"
    if not source.is_file():
        raise UserError(f"No contest {names[0]} comes with logrobot. See `logrobot rules`.")
    if target.exists():
        raise UserError(f"{target} exists already. Edit that file.")
    own.mkdir(exist_ok=True)
    target.write_bytes(source.read_bytes())
    click.echo(f"Edit {target}, test it with `logrobot rules {names[0]}`, and restart the robot.")


def print_next_editions(library: Library, now: datetime) -> None:
    rows = [
        (name, contest.title, f"{e.start:%Y-%m-%d %H:%M}", f"{e.deadline:%Y-%m-%d %H:%M}")
        if (e := next_edition(contest, now))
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
    found = load(contest, own_contests(config_path))
    if isinstance(found, Cup):
        raise UserError(f"{contest} is a cup, which has no diplomas.")
    press = DiplomaPress(config.diplomas_dir if config else None)
    out.mkdir(parents=True, exist_ok=True)
    for name, data in press.preview(found, datetime.now(UTC).year, png).items():
        (out / name).write_bytes(data)
        click.echo(out / name)
