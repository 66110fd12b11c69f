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
    """Show how FILE is read, and the size, degrees and components of its graph.

    With --verbose, also show the rule that decided each guess, and its reason.
    """
    run = Invocation(output)
    describe = run.imported(lambda: api.describe)
    graph = run.load(file, reading, threads)
    summary = run.work("Finding components", lambda: describe(graph), timed_as="solve")
    rules = [dict(zip(("guess", "rule", "reason"), r, strict=True)) for r in graph.reading.rules]
    record = summary.to_dict() | ({"rules": rules} if output.verbose else {})
    run.report(record, text.summary_rows, text.size_answer)
