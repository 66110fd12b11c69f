"""The live rows of a batch, on a terminal: the latest to end, then those that run."""

import time
from collections.abc import Iterator

from rich.console import Console, Group, RenderableType
from rich.live import Live
from rich.table import Table
from rich.text import Text

from diameter_cli.algorithms.records import MEASURES, Record
from diameter_cli.batch.board import Board
from diameter_cli.report.lists import table
from diameter_cli.report.terminal.safety import printable

_WIDEST = 100
_LATEST = 8


def live_rows(board: Board, *, compare: bool) -> Live:
    """A context in which a thread of Rich's redraws the board. It leaves no trace."""
    console, started = Console(stderr=True), time.monotonic()
    return Live(
        console=console,
        get_renderable=lambda: _view(board, compare, console, time.monotonic() - started),
        refresh_per_second=8,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )


def _view(board: Board, compare: bool, console: Console, elapsed: float) -> RenderableType:
    grid = Table.grid(padding=(0, 1), expand=True)
    grid.width = min(console.width, _WIDEST) - 1
    lines = list(_lines(board))[-max(console.height - 2, 1) :]
    grid.add_column(
        width=max([9, *(len(word) for _, word in lines)]), no_wrap=True, overflow="crop"
    )
    for share in (20, 19, 16, 11):
        grid.add_column(ratio=share, no_wrap=True, overflow="crop")
    for row, word in lines:
        grid.add_row(
            Text(word, table.colour(word) or "cyan"),
            Text(printable(table.title(row, compare=compare)), "bold"),
            *(
                Text(f"{name} {table.value(row, name)}" if row.get(name) else "")
                for name in MEASURES
            ),
            Text(f"{row['bfs']:,} BFS" if row.get("bfs") else "", "dim"),
        )
    ended = board.finished()
    facts = f"{len(ended):,} of {len(board.jobs):,} done", table.tally(ended), f"{elapsed:.0f} s"
    return Group(grid, Text("; ".join(filter(None, facts)), "dim", no_wrap=True, overflow="crop"))


def _lines(board: Board) -> Iterator[tuple[Record, str]]:
    for row in board.finished()[-_LATEST:]:
        yield row, table.marked(row["status"], row)
    for job, state in board.running():
        name, algorithm = job.identity
        yield state | {"name": name, "algorithm": algorithm}, table.marked(state["phase"], state)
