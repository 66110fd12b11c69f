"""Who runs the jobs: this machine's threads or, in `cluster`, the workers of Dask."""

from collections.abc import Callable
from itertools import count, takewhile
from typing import Any, NamedTuple, Protocol

from diameter_cli.algorithms.multisource.network import Network
from diameter_cli.algorithms.multisource.traversals import SearchJob, StartAgain, Traversal, Work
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


def run_job(
    network: Network, job: SearchJob, workspaces: Workspaces, halted: Halted
) -> JobResult | None:
    """None if it was given up."""
    if job.traversal not in workspaces:
        workspaces[job.traversal] = job.traversal(network)
    kept, work = job.tally.open(network, job.sources, job.first), Work()
    while work.sources < len(job.sources):
        if halted():
            return None
        try:
            stride = workspaces[job.traversal].advance(network, job, kept, work.sources)
        except StartAgain:
            return run_job(network, job, workspaces, halted)
        work = work.plus(stride)
        if stride.sources and work.cost > job.limit:
            break
    return JobResult(job.sources[: work.sources], job.tally.close(kept, work.longest), work)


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
        self._workspaces: list[Workspaces] = []  # by thread

    def run(
        self, network: Network, jobs: list[SearchJob], threads: int, halted: Halted
    ) -> list[JobResult]:
        shape = network.vertices, network.forward.unreached, network.contracted
        if self._shape != shape:
            self._shape, self._workspaces = shape, [{} for _ in range(self.threads)]
        turns, done = count(), dict[int, JobResult]()

        def work(workspaces: Workspaces) -> None:
            while (index := next(turns)) < len(jobs):
                if not (result := run_job(network, jobs[index], workspaces, halted)):
                    return
                done[index] = result

        self._pool.map(work, self._workspaces[: min(threads, len(jobs))])
        return [done[index] for index in takewhile(done.__contains__, count())]

    def close(self) -> None:
        """Free the workspaces, which might otherwise wait for the garbage collector."""
        self._shape, self._workspaces = None, []
