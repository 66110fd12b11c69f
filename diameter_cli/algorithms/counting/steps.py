"""The steps of a long count: their limits, their books, and the reports between them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from diameter_cli.algorithms.engine.context import Context
from diameter_cli.algorithms.engine.structure import Structure
from diameter_cli.algorithms.multisource.contractor import STEP
from diameter_cli.algorithms.multisource.executors import Halted
from diameter_cli.algorithms.multisource.network import Profile
from diameter_cli.algorithms.multisource.planner import Planner
from diameter_cli.algorithms.multisource.task import Task
from diameter_cli.algorithms.results import Headway, Stop


@dataclass
class Stage:
    """How far one part of the work has come."""

    step: str  # what is being done, in a few words
    needed: int = 0  # searches, as far as can be told
    searched: int = 0
    seconds: float = 0.0  # spent on those

    @property
    def seconds_left(self) -> float | None:
        return self.seconds * (self.needed / self.searched - 1) if self.searched else None


class Stopped(Exception):
    def __init__(self, reason: Stop) -> None:
        self.reason = reason


class Searching(Protocol):
    @property
    def searched(self) -> int: ...


class Steps:
    """The context's listener hears of each step, unless another is given in its place."""

    def __init__(
        self,
        structure: Structure,
        context: Context,
        listener: Callable[[Headway], None] | None = None,
    ) -> None:
        self.structure, self.graph, self.context = structure, structure.graph, context
        self.budget, self.tuning, self._listener = (
            context.budget,
            context.tuning,
            listener or context.progress,
        )
        self.stage = Stage("")

    def planner(self) -> Planner:
        """One that expects each search to be like the hub's, and so needs no pilot."""
        hub, network = self.structure.hub_searches.forward, self.structure.network
        profile = Profile.reaching(network, len(hub.order), hub.eccentricity or 1)
        return Planner(network, profile, self.context.executor)

    def take(
        self, work: Searching, step: Callable[[], None], halted: Halted, aside: bool = False
    ) -> None:
        """Take a step of some `work`. It counts for the stage, unless it is `aside` from that."""
        if reason := halted():
            raise Stopped(reason)
        budget, before, started = self.budget, work.searched, self.budget.seconds
        step()
        budget.bfs += work.searched - before
        if not aside:
            self.stage.searched += work.searched - before
            self.stage.seconds += budget.seconds - started
        self.report()

    def contract(self, task: Task) -> None:
        """If that pays."""
        stage, self.stage = self.stage, Stage(STEP, int(task.sources))
        self.structure.contractor(self.budget).contract(task, self.report)
        self.stage = stage

    def report(self) -> None:
        stage, budget = self.stage, self.budget
        if self._listener and stage.needed and self.graph.edges:
            left = stage.seconds_left and min(stage.seconds_left, budget.seconds_left)
            to_go, share = stage.needed - stage.searched, stage.searched / stage.needed
            self._listener(
                Headway(stage.step, budget.bfs, None, None, to_go, budget.seconds, share, left)
            )
