"""The distribution of distances: its mean, its effective diameter and its efficiency."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace
from threading import Event

from diameter_cli.algorithms.distances.facts import Facts
from diameter_cli.algorithms.distances.measures import CONFIDENCE, Estimate, Measures
from diameter_cli.algorithms.distances.request import check_request
from diameter_cli.algorithms.distances.schedule import Schedule, Stage
from diameter_cli.algorithms.engine.context import Context, Listener
from diameter_cli.algorithms.records import Record
from diameter_cli.algorithms.results import Progress, Result, Stop, short_repr
from diameter_cli.api.budgeted import BudgetedDiameter
from diameter_cli.api.eccentricities import eccentricities
from diameter_cli.api.inputs import GraphLike, as_graph
from diameter_cli.api.paths import shortest_path
from diameter_cli.kernels.arguments import checked
from diameter_cli.kernels.graph import Graph

# The last two were released under this module's name.
__all__ = ["Counting", "Distribution", "distances", "eccentricities", "shortest_path"]

_MEASURES = ("pairs", "mean", "effective_diameter", "efficiency", "harmonic_diameter")

ESTIMATE_NOTE = "The distances are estimated, with 95% intervals. --exact counts every pair."


@dataclass(frozen=True, repr=False)
class Distribution(Measures):
    """The outcome of `distances`. `result` has the diameter, the searches and why they stopped."""

    result: Result

    def to_dict(self) -> Record:
        """The record that `diameter distances --json` prints."""
        record: Record = {"exact": self.exact, "confidence": CONFIDENCE, "quantile": self.quantile}
        record |= {"sample": self.sample, "sum": self.sum, "resolution": self.resolution}
        record |= {name: _estimate_record(getattr(self, name)) for name in _MEASURES}
        histogram = list(map(list, self.histogram))
        return self.result.to_dict() | {"distances": record | {"histogram": histogram}}

    def __repr__(self) -> str:
        found = {name: getattr(self, name) for name in _MEASURES[:3]}
        values = {name: estimate and estimate.value for name, estimate in found.items()}
        diameter, stopped = self.result.diameter, self.result.stopped
        return short_repr(self, exact=self.exact, **values, diameter=diameter, stopped=stopped)


def _estimate_record(found: Estimate | None) -> Record | None:
    if found is None:
        return None
    return {end: at if at < math.inf else None for end, at in vars(found).items()}


@dataclass(frozen=True)
class Counting(Progress):
    """The state of `distances` after a step of its own. `open_vertices` is the searches to go."""

    so_far: Distribution  # what an interrupt would leave
    share: float  # of the searches that it expects to need
    seconds_left: float | None  # None until a step has been timed


@checked
def distances(
    graph: GraphLike,
    exact: bool = False,
    error: float | None = None,
    *,
    weighted: bool = False,
    weight: Hashable | None = None,
    quantile: float | None = 0.9,
    diameter: bool = True,
    time_limit: float | None = None,
    max_bfs: int | None = None,
    threads: int | None = None,
    seed: int = 0,
    progress: Listener | None = None,
    stop: Event | None = None,
    scheduler: str | None = None,
) -> Distribution:
    """Count the pairs at each distance, or estimate them until the mean is within `error`.

    With neither `exact` nor `error`, the count is exact if that is a few seconds' work, and
    `error` is 0.001 otherwise. `quantile=None` leaves out the effective diameter, and
    `diameter=False` the diameter. A run that is stopped gives an estimate.

    >>> from diameter_cli import Graph
    >>> found = distances(Graph.from_edges([(1, 2), (2, 3), (3, 4)], directed=False))
    >>> found.exact, found.histogram, found.sum, found.effective_diameter.value
    (True, ((1, 6), (2, 4), (3, 2)), 20, 2.4)
    """
    check_request(exact, error, quantile)  # before a file is read
    graph = as_graph(graph, weighted, weight)
    with Context(threads, time_limit, max_bfs, stop, progress, scheduler) as context:
        return distances_in(context, graph, exact, error, quantile, diameter, seed)


def distances_in(
    context: Context,
    graph: Graph,
    exact: bool = False,
    error: float | None = None,
    quantile: float | None = 0.9,
    diameter: bool = True,
    seed: int = 0,
) -> Distribution:
    """`distances`, as one part of a run."""
    check_request(exact, error, quantile)
    error, quantile = error and float(error), quantile and float(quantile)
    budget, progress = context.budget, context.progress
    searches = context.tuning.head_start if diameter or graph.weighted or not exact else 1
    solver = BudgetedDiameter(context, graph, searches)

    def report(schedule: Schedule, stage: Stage) -> None:
        assert progress
        so_far = _distribution(schedule.estimate(), solver.result(diameter), "interrupt")
        found = so_far.result.diameter
        progress(
            Counting(
                step=stage.step,
                bfs=budget.bfs,
                diameter=(found.lower, found.upper) if found else None,
                radius=None,
                open_vertices=stage.needed - stage.searched,
                seconds=budget.seconds,
                so_far=so_far,
                share=stage.searched / stage.needed,
                seconds_left=stage.seconds_left and min(stage.seconds_left, budget.seconds_left),
            )
        )

    facts = Facts(solver.run.structure, solver.distances)
    schedule = Schedule(facts, quantile, seed, context, report if progress else None)
    measures = schedule.run(exact, error)
    if diameter:
        solver.finish(schedule.longest)
    return _distribution(measures, solver.result(diameter), schedule.stopped)


def _distribution(measures: Measures, result: Result, stopped: Stop | None) -> Distribution:
    notes = result.notes + (ESTIMATE_NOTE,) * (not measures.exact)
    result = replace(result, stopped=stopped or result.stopped, notes=notes)
    return Distribution(**vars(measures), result=result)
