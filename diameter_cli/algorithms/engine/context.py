"""What all the parts of one run share. An internal function takes it in place of those options."""

from collections.abc import Callable
from contextlib import ExitStack, closing
from threading import Event
from typing import TYPE_CHECKING

from diameter_cli.algorithms.engine.budget import Budget
from diameter_cli.algorithms.results import Progress
from diameter_cli.algorithms.tuning import TUNING, Tuning
from diameter_cli.kernels.lazy import lazy
from diameter_cli.kernels.runtime.threads import Pool

if TYPE_CHECKING:  # most runs never search in bulk, and are spared those imports
    from diameter_cli.algorithms.multisource.executors import Executor

Listener = Callable[[Progress], None]


class Context(ExitStack):
    """Use it in a `with`, whose end releases the threads, their workspaces and any cluster."""

    def __init__(
        self,
        threads: int | None = None,
        time_limit: float | None = None,
        max_bfs: int | None = None,
        stop: Event | None = None,
        progress: Listener | None = None,
        scheduler: str | None = None,
        tuning: Tuning = TUNING,
    ) -> None:
        super().__init__()
        self.pool, self.progress, self.tuning = self.enter_context(Pool(threads)), progress, tuning
        self._cluster = None
        if scheduler is not None:
            from diameter_cli.algorithms.multisource.connection import reach

            self._cluster = self.enter_context(reach(scheduler))
        self.budget = Budget(time_limit, max_bfs, stop)

    @lazy
    def executor(self) -> "Executor":
        if self._cluster:
            from diameter_cli.algorithms.multisource.cluster import DaskExecutor

            return DaskExecutor(self._cluster, self.tuning)
        from diameter_cli.algorithms.multisource.executors import ThreadExecutor

        return self.enter_context(closing(ThreadExecutor(self.pool, self.tuning)))
