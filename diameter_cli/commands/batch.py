"""`diameter batch`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from diameter_cli.algorithms.distances.request import check_request
from diameter_cli.algorithms.names import ALGORITHMS, STARTS
from diameter_cli.algorithms.records import SCHEMA
from diameter_cli.commands import options
from diameter_cli.commands.exits import leave
from diameter_cli.commands.files import check_outputs, radial_option, radial_set
from diameter_cli.commands.lists import data_dir_option, only_option
from diameter_cli.commands.options import FILE, Output, amount, flag, gathered
from diameter_cli.kernels.errors import UsageError
from diameter_cli.report.terminal.page import print_notes
from diameter_cli.report.terminal.streams import print_json, print_result

if TYPE_CHECKING:
    from diameter_cli.batch.board import Board


_solving_options = gathered(
    "solving",
    dict,
    radius=flag("--radius", help="Also find the radius."),
    no_diameter=flag("--no-diameter", help="Find only the radius."),
    radial=radial_option,
    start=click.option("--start", type=click.Choice(STARTS), metavar="NAME", help="As in solve."),
    time_limit=click.option(
        "--time-limit", type=amount, metavar="S", help="Give each dataset S seconds."
    ),
    max_bfs=click.option(
        "--max-bfs", type=click.IntRange(1), metavar="N", help="Give each dataset N searches."
    ),
    tolerance=click.option(
        "--tolerance", type=amount, metavar="K", help="Stop once the bounds are within K."
    ),
    max_diameter=click.option(
        "--max-diameter", type=amount, metavar="D", help="Fail a dataset whose diameter exceeds D."
    ),
    distances=flag("--distances", help="Also find the mean distance and the effective diameter."),
    exact=flag("--exact", help="Count those over every pair, however long it takes."),
    error=click.option("--error", type=amount, metavar="E", help="As in distances."),
    quantile=click.option("--quantile", type=amount, metavar="Q", help="As in distances."),
    seed=click.option("--seed", type=click.IntRange(0), metavar="N", help="As in solve."),
    threads=click.option(
        "--threads",
        type=options.THREADS,
        metavar="N",
        help="For each dataset. Default: an equal share of the cores.",
    ),
)

_file_options = gathered(
    "files",
    dict,
    results=click.option(
        "--output", "results", type=FILE, metavar="OUT.jsonl", help="Save each result at once."
    ),
    csv=click.option("--csv", type=FILE, metavar="OUT.csv", help="Export the results as CSV."),
    markdown=click.option("--markdown", type=FILE, metavar="OUT.md", help="Export the table."),
    junit=click.option("--junit", type=FILE, metavar="OUT.xml", help="Export JUnit XML, for CI."),
)


@click.command(short_help="Run many graphs, and compare with expected values.")
@click.argument("paths", nargs=-1, required=True, type=FILE, metavar="LIST.toml|FILE|FOLDER...")
@data_dir_option
@click.option("--skip-missing", is_flag=True, help="Pass over datasets whose file is missing.")
@only_option
@click.option(
    "--algorithm",
    "algorithms",
    type=click.Choice(ALGORITHMS),
    multiple=True,
    metavar="NAME",
    help=f"One of {', '.join(ALGORITHMS)}. Repeat it to compare methods.",
)
@click.option(
    "--jobs", type=click.IntRange(1, 1024), metavar="N", help="Datasets at once. Default: 1."
)
@click.option("--scheduler", metavar="ADDRESS", help="Run the datasets on a Dask cluster.")
@_file_options
@click.option("--resume", is_flag=True, help="Keep the results in --output that still hold.")
@_solving_options
@options.reading_options
@options.output_options
def batch(
    paths: tuple[str, ...],
    data_dir: Path | None,
    skip_missing: bool,
    only: tuple[str, ...],
    algorithms: tuple[str, ...],
    jobs: int | None,
    scheduler: str | None,
    files: dict[str, str],
    resume: bool,
    solving: dict[str, Any],
    reading: dict[str, Any],
    output: Output,
) -> None:
    """Solve the datasets of a list, or graph files and folders, each in a separate process.

    An option given here applies to every dataset, and overrides the list.

    \b
    Exit codes: 0 all is well, 1 a dataset failed or all were skipped,
                2 bad usage or a bad list, 3 stopped by a limit, 130 interrupted.
    """
    from diameter_cli.batch.board import Board
    from diameter_cli.batch.datasets import gather, select
    from diameter_cli.batch.jobs import plan
    from diameter_cli.batch.journal import Journal
    from diameter_cli.commands.running import exit_code, reached, run_jobs

    if resume and "results" not in files:
        raise UsageError("--resume needs --output, the file of results to go on from.")
    check_request(solving.get("exact", False), solving.get("error"), solving.get("quantile"))
    if solving.pop("no_diameter", False):
        solving["diameter"] = False
    radial_set(solving.get("radial"))
    datasets = gather(list(map(Path, paths)), data_dir)
    radials = [given.get("radial") for given in (solving, *(d.options for d in datasets))]
    check_outputs(list(files.values()), [*paths, *(str(d.file) for d in datasets), *radials])
    planned = plan(select(datasets, only), solving | reading, algorithms, skip_missing=skip_missing)
    compare = len(set(algorithms)) > 1

    with reached(scheduler) as cluster:
        journal = Journal(Path(files["results"]), resume=resume) if "results" in files else None
        board = Board(planned, journal)
        try:
            run_jobs(board, output, cluster=cluster, at_once=jobs, compare=compare)
        except KeyboardInterrupt:
            _report(board, output, compare)
            raise
        finally:
            if journal:
                journal.tidy()
    _report(board, output, compare)
    _export(board, files, compare)
    leave(exit_code(board))


def _report(board: Board, output: Output, compare: bool) -> None:
    from diameter_cli.commands.running import print_table
    from diameter_cli.report.lists.table import tally, warnings

    rows = board.rows()
    if output.json:
        suspect = sum(row.get("suspect", False) for row in rows)
        totals = {"counts": board.counts(), "suspect": suspect, "resumed": board.resumed}
        print_json({"schema": SCHEMA, **totals, "results": rows})
    elif output.quiet:
        print_result(tally(board.finished(), board.resumed))
    else:
        print_table(board, compare=compare)
    if output.quiet:
        print_notes(warnings(rows))


def _export(board: Board, files: dict[str, str], compare: bool) -> None:
    from diameter_cli.report.lists import exports

    if "csv" in files:
        exports.save_csv(files["csv"], board.rows())
    if "markdown" in files:
        exports.save_markdown(files["markdown"], board.rows(), compare=compare)
    if "junit" in files:
        exports.save_junit(files["junit"], board.rows(), compare=compare)
