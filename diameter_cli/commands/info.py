"""`diameter info`."""

from typing import Any

import click

import diameter_cli as api
from diameter_cli.commands import options
from diameter_cli.commands.invocation import Invocation
from diameter_cli.commands.options import Output
from diameter_cli.report import text


@click.command(short_help="How a file is read; its size, degrees and components.")
@options.file_argument
@options.graph_options
def info(file: str, reading: dict[str, Any], threads: int | None, output: Output) -> None:
    """Show how FILE is read, and the size, degrees and components of its graph."""
    run = Invocation(output)
    describe = run.imported(lambda: api.describe)
    graph = run.load(file, reading, threads)
    summary = run.work("Finding components", lambda: describe(graph), timed_as="solve")
    run.report(summary.to_dict(), text.summary_rows, text.size_answer)
