"""Options that several commands share."""

from pathlib import Path

import click

config_option = click.option(
    "--config",
    "config_path",
    type=click.Path(dir_okay=False, path_type=Path),
    default="config.toml",
    envvar="LOGROBOT_CONFIG",
    show_default=True,
    show_envvar=True,
    help="The settings file.",
)
year_option = click.option(
    "--year", type=int, help="The edition's year. By default, the latest that has logs."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, for scripts.")
language_option = click.option(
    "--lang", type=click.Choice(["pl", "en"]), help="The language of the report."
)
FOLDER = click.Path(file_okay=False, path_type=Path)
ANY_PATH = click.Path(path_type=Path)
