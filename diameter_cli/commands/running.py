"""Running the jobs of a board and reporting them, for `batch` and for `solve` on several files."""

from __future__ import annotations

import signal
import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from typing import TYPE_CHECKING

from diameter_cli.batch.board import Board
from diameter_cli.batch.processes import run_here
from diameter_cli.commands.exits import INTERNAL, Exit
from diameter_cli.commands.options import Output
from diameter_cli.report.lists import table
from diameter_cli.report.terminal.page import Page, Row, print_notes, print_rows
from diameter_cli.report.terminal.safety import printable
from diameter_cli.report.terminal.streams import is_terminal, print_aside, print_result

if TYPE_CHECKING:
    from diameter_cli.algorithms.multisource.connection import Scheduler


def run_jobs(
    board: Board,
    output: Output,
    *,
    cluster: Scheduler | None = None,
    at_once: int | None = None,
    compare: bool = False,
) -> None:
    if cluster:
        from diameter_cli.batch.remote import run_on

        outcomes = run_on(cluster, board.jobs, at_once, board.on_state)
    else:
        outcomes = run_here(board.jobs, at_once or 1, board.on_state)
    with _kill_as_interrupt(), closing(outcomes), ExitStack() as stack:
        if is_terminal(sys.stderr) and not (output.quiet or output.verbose):
            from diameter_cli.report.lists.live import live_rows

            stack.enter_context(live_rows(board, compare=compare))
        for job, row in outcomes:
            board.end(job, row)
            if output.verbose:
                facts = [
                    table.marked(row["status"], row),
                    *table.findings(row),
                    *["from an earlier run"] * (job.identity in board.kept),
                ]
                print_aside(printable(f"{table.title(row, compare=compare)}: {', '.join(facts)}"))


@contextmanager
def reached(address: str | None) -> Iterator[Scheduler | None]:
    if address is None:
        yield None
        return
    from diameter_cli.algorithms.multisource.connection import reach

    with reach(address) as scheduler:
        yield scheduler


@contextmanager
def _kill_as_interrupt() -> Iterator[None]:
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous)


def print_table(board: Board, *, compare: bool = False) -> None:
    if rows := board.rows():
        summary = table.tally(board.finished(), board.resumed)
        print_result(table.table(table.columns(rows, compare=compare), Page.of(sys.stdout)))
        lines = [Row(*line) for line in table.reasons(rows, compare=compare)]
        print_rows([Row(), *lines, *[Row("Total", summary, answer=True)] * bool(summary)])
        print_notes(table.notes(rows))


def exit_code(board: Board) -> Exit:
    counts = board.counts()
    if counts["skipped"] == counts.total():
        print_aside("Every dataset was skipped, so nothing was checked. See --data-dir.")
        return Exit.CHECK_FAILED
    if failed := [row["reason"] for row in board.rows() if row["status"] == "failed"]:
        ours = all(reason.startswith(INTERNAL) for reason in failed)
        return Exit.INTERNAL_ERROR if ours else Exit.CHECK_FAILED
    return Exit.STOPPED if counts["stopped"] else Exit.ANSWERED
