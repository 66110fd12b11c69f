"""The options of the two commands that take a dataset list."""

from pathlib import Path

import click

data_dir_option = click.option(
    "--data-dir",
    type=click.Path(file_okay=False, readable=False, path_type=Path),
    metavar="FOLDER",
    help="Where a list's files are. Default: data/ beside the list.",
)

only_option = click.option(
    "--only",
    multiple=True,
    metavar="PATTERN",
    help="Take only the datasets whose name matches, as in 'wiki-*'. May be repeated.",
)
