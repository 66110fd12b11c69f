"""Jobs, and who runs them: this machine's threads or, in `cluster`, the workers of Dask."""

from collections.abc import Callable
from itertools import count, takewhile
from typing import Any, NamedTuple, Protocol

from diameter_cli.algorithms.directions import Direction
from diameter_cli.algorithms.multisource.network import Network
from diameter_cli.algorithms.multisource.tallies import Tally
from diameter_cli.algorithms.multisource.traversals import StartAgain, Task, Traversal, Work
from diameter_cli.algorithms.tuning import Tuning
from diameter_cli.kernels.arrays import Vertices
from diameter_cli.kernels.runtime.threads import Pool

Halted = Callable[[], Any]  # gives the reason, once the searches under way should be given up
Workspaces = dict[type[Traversal], Traversal]


def never() -> None:
    """The `Halted` of work that is too short to give up."""


class JobResult(NamedTuple):
    sources: Vertices  # those that were searched
    found: Any  # what the tally made of them
    work: Work


class SearchJob(NamedTuple):
    traversal: type[Traversal]
    tally: Tally
    direction: Direction
    sources: Vertices
    first: int  # the place of the first among the sources of the step
    limit: float  # the cost after which no further batch is begun
    tuning: Tuning

    def run(self, network: Network, workspaces: Workspaces, halted: Halted) -> JobResult | None:
        """None if it was given up."""
        if self.traversal not in workspaces:
            workspaces[self.traversal] = self.traversal(network, self.tuning)
        kept, work = self.tally.open(network, self.sources, self.first), Work()
        task = Task(network, self.direction, self.sources, self.tally, kept, self.tuning)
        while work.sources < len(self.sources):
            if halted():
                return None
            try:
                stride = workspaces[self.traversal].advance(task, work.sources)
            except StartAgain:
                return self.run(network, workspaces, halted)
            work = work.plus(stride)
            if stride.sources and work.cost > self.limit:
                break
        return JobResult(self.sources[: work.sources], self.tally.close(kept, work.longest), work)


class Executor(Protocol):
    threads: int
    job_cost: float

    def run(
        self, network: Network, jobs: list[SearchJob], threads: int, halted: Halted
    ) -> list[JobResult]:
        """The results in order: of the first few jobs only, once `halted` says so.

        No more than `threads` workspaces fit in this machine's memory.
        """


class ThreadExecutor:
    def __init__(self, pool: Pool, tuning: Tuning) -> None:
        self._pool, self.threads, self.job_cost = pool, pool.size, tuning.job_cost
        self._shape: object = None  # of the last network, which the workspaces fit
        self.workspaces: list[Workspaces] = []  # by thread

    def run(
        self, network: Network, jobs: list[SearchJob], threads: int, halted: Halted
    ) -> list[JobResult]:
        if self._shape != (shape := (network.vertices, network.forward.unreached)):
            self._shape, self.workspaces[:] = shape, [{} for _ in range(self.threads)]
        turns, done = count(), dict[int, JobResult]()

        def work(workspaces: Workspaces) -> None:
            while (index := next(turns)) < len(jobs):
                if not (result := jobs[index].run(network, workspaces, halted)):
                    return
                done[index] = result

        self._pool.map(work, self.workspaces[: min(threads, len(jobs))])
        return [done[index] for index in takewhile(done.__contains__, count())]
