"""`--trace` and `--plot`: the bounds after each step, for `solve` and `bounds`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import click

from diameter_cli.commands.files import check_plot
from diameter_cli.commands.options import FILE, Output, gathered
from diameter_cli.commands.run import Run
from diameter_cli.io.atomic import atomic_path
from diameter_cli.io.tables import write_csv
from diameter_cli.report.sheets import trace_sheet

if TYPE_CHECKING:
    from diameter_cli.algorithms.results import Progress
    from diameter_cli.kernels.graph import Graph


@dataclass(frozen=True)
class History:
    trace: str | None = None
    plot: str | None = None

    def start(self, output: Output) -> Run:
        """A run that keeps its steps if they will be needed."""
        run = Run(output, keep_steps=bool(self.trace or self.plot))
        check_plot(run, self.plot)
        return run

    def write(self, run: Run, graph: Graph, algorithm: str) -> None:
        if trace := self.trace:
            run.work(f"Writing {trace}", lambda: write_csv(trace, *trace_sheet(run.steps)))
        if plot := self.plot:
            run.work(f"Drawing {plot}", lambda: _draw(plot, graph, algorithm, run.steps))


def _draw(path: str, graph: Graph, algorithm: str, steps: list[Progress]) -> None:
    from diameter_cli.report.plots import plot_bounds

    with atomic_path(path) as draft:
        plot_bounds(draft, graph, algorithm, steps)


# Passes `history`: a History.
history_options = gathered(
    "history",
    History,
    trace=click.option(
        "--trace", type=FILE, metavar="OUT.csv", help="Save the bounds after each step."
    ),
    plot=click.option(
        "--plot", type=FILE, metavar="OUT.png", help="Draw the bounds closing (png, svg or pdf)."
    ),
)
