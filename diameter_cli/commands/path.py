"""`diameter path`."""

from typing import Any

import click

import diameter_cli as api
from diameter_cli.commands import options
from diameter_cli.commands.invocation import Invocation
from diameter_cli.commands.options import Output
from diameter_cli.kernels.errors import UsageError
from diameter_cli.report import text


@click.command(short_help="A shortest path, or the path to a farthest vertex.")
@options.file_argument
@click.argument("source")
@click.argument("target", required=False)
@options.graph_options
def path(
    file: str,
    source: str,
    target: str | None,
    reading: dict[str, Any],
    threads: int | None,
    output: Output,
) -> None:
    """Find a shortest path from SOURCE to TARGET or, with no TARGET, to a farthest vertex.

    Vertices are given by label. Put -- before a label that starts with a dash.
    """
    run = Invocation(output)
    shortest_path = run.imported(lambda: api.shortest_path)
    graph = run.load(file, reading, threads)
    if (component := reading.get("component", "all")) != "all":
        for label in (source, target):
            if label is not None and graph.labels.find(label) is None:
                raise UsageError(
                    f"No vertex is labelled {label!r} in the part that --component {component} "
                    "keeps. Leave out --component to search the whole graph."
                )
    route = run.work(
        "Searching", lambda: shortest_path(graph, source, target, threads=threads), timed_as="solve"
    )
    run.report(route.to_dict(), text.route_rows, text.route_answer)
