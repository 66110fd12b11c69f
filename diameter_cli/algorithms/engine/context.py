"""What all the parts of one run share. An internal function takes it in place of those options."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from threading import Event
from typing import NamedTuple

from diameter_cli.algorithms.engine.budget import Budget
from diameter_cli.algorithms.multisource.executors import Executor, ThreadExecutor
from diameter_cli.algorithms.results import Progress
from diameter_cli.algorithms.tuning import TUNING, Tuning
from diameter_cli.kernels.runtime.threads import Pool

Listener = Callable[[Progress], None]


class Context(NamedTuple):
    pool: Pool  # for single searches
    executor: Executor  # for many
    budget: Budget
    progress: Listener | None
    tuning: Tuning


@contextmanager
def open_context(
    threads: int | None = None,
    time_limit: float | None = None,
    max_bfs: int | None = None,
    stop: Event | None = None,
    progress: Listener | None = None,
    scheduler: str | None = None,
    tuning: Tuning = TUNING,
) -> Iterator[Context]:
    with ExitStack() as stack:
        pool = stack.enter_context(Pool(threads))
        if scheduler is None:
            executor: Executor = (local := ThreadExecutor(pool, tuning))
            stack.callback(local.workspaces.clear)  # or they would wait for the garbage collector
        else:
            from diameter_cli.algorithms.multisource.cluster import DaskExecutor
            from diameter_cli.algorithms.multisource.connection import reach

            executor = DaskExecutor(stack.enter_context(reach(scheduler)), tuning)
        yield Context(pool, executor, Budget(time_limit, max_bfs, stop), progress, tuning)
