"""The choice of a traversal, and the cutting of its work into jobs."""

import os
from collections.abc import Sequence
from functools import reduce
from math import ceil, inf
from typing import NamedTuple

from diameter_cli.algorithms.directions import Direction
from diameter_cli.algorithms.multisource.executors import Executor, Halted, JobResult, SearchJob
from diameter_cli.algorithms.multisource.network import Network, Profile
from diameter_cli.algorithms.multisource.tallies import Tally
from diameter_cli.algorithms.multisource.traversals import TRAVERSALS, Batch, Traversal, Work
from diameter_cli.algorithms.tuning import Tuning
from diameter_cli.kernels.arrays import Vertices

_MEMORY = (
    os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") if hasattr(os, "sysconf") else 2**33
)


class Plan(NamedTuple):
    traversal: type[Traversal]
    batch: Batch
    threads: int
    cost: float  # for each source, on one thread
    job: int  # the sources in a job


class Planner:
    """`profile` is what the costs are judged from. `learn` renews it, and so may the caller."""

    def __init__(
        self, network: Network, profile: Profile, executor: Executor, tuning: Tuning
    ) -> None:
        self.network, self.profile, self._executor, self._tuning = (
            network,
            profile,
            executor,
            tuning,
        )
        self._corrections: dict[type[Traversal], float] = {}  # measured costs over the model's

    def plan(
        self,
        tally: Tally,
        sources: int,
        *,
        nearby: bool = False,
        threads: int | None = None,
        prefer: type[Traversal] | None = None,
    ) -> Plan:
        """The quickest way to search from so many sources, or the one to `prefer` if that can run.

        If `nearby`, each batch will be a ball: the sources that lie closest around one of them.
        """
        threads = threads or self._executor.threads
        plans = [self._with(each, tally, sources, nearby, threads) for each in TRAVERSALS]
        forced = self._tuning.traversal or (prefer and prefer.__name__)
        return min(
            filter(None, plans),
            key=lambda plan: (plan.traversal.__name__ != forced, plan.cost / plan.threads),
        )

    def _with(
        self, traversal: type[Traversal], tally: Tally, sources: int, nearby: bool, threads: int
    ) -> Plan | None:
        network, tuning, job_cost = self.network, self._tuning, self._executor.job_cost
        if rows := traversal.row_bytes(network) * network.vertices:
            threads = min(threads, int(_MEMORY * tuning.memory_share / rows))
        if not (threads and (width := traversal.width(network))):
            return None
        size = min(width, ceil(sources / threads))
        ball = max(size * network.vertices / sources, 2) if nearby else None
        batch = Batch(size, ball, self.profile, tally)
        cost = traversal.cost(network, batch, tuning) * self._corrections.get(traversal, 1)
        share = sources * cost / threads / tuning.jobs_each
        batches = min(max(share, tuning.least_job * job_cost), job_cost) / (size * cost)
        batches = max(min(int(batches), ceil(sources / threads / size)), 1)
        return Plan(traversal, batch, threads, cost, size * batches)

    def step(self, plan: Plan, jobs: float) -> int:
        """The sources that keep each thread busy for as long as so many full jobs would, or one."""
        return (
            plan.threads
            * plan.job
            * max(int(jobs * self._executor.job_cost / (plan.job * plan.cost)), 1)
        )

    def run(
        self,
        plan: Plan,
        sources: Vertices,
        directions: Sequence[Direction],
        halted: Halted,
        whole: bool = True,
    ) -> list[JobResult]:
        """Search from distinct `sources`. Results come job after job, in each direction in turn.

        Unless it must be `whole`, a job leaves out its last sources if it proves far too dear.
        """
        limit = inf if whole else 2 * self._executor.job_cost
        jobs = [
            SearchJob(
                plan.traversal,
                plan.batch.tally,
                way,
                sources[at : at + plan.job],
                at,
                limit,
                self._tuning,
            )
            for at in range(0, len(sources), plan.job)
            for way in directions
        ]
        return self._executor.run(self.network, jobs, plan.threads, halted)

    def learn(self, plan: Plan, work: Work) -> None:
        """Expect the next searches to be like these, and correct their traversal's cost."""
        self.profile = work.profile
        model = plan.traversal.cost(
            self.network, plan.batch._replace(profile=self.profile), self._tuning
        )
        self._corrections[plan.traversal] = max(work.cost / work.sources, 1) / model


def work_of(results: list[JobResult]) -> Work:
    return reduce(Work.plus, (result.work for result in results), Work())
