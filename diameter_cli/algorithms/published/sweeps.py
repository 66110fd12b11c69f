"""Sweeps: each search starts where the last one ended. They find long paths, and prove nothing."""

from collections.abc import Callable, Sequence

from diameter_cli.algorithms.engine.run import Run
from diameter_cli.algorithms.engine.searcher import Search

# Told of the searches from each source: one, or one each way.
Observer = Callable[[Sequence[Search]], None]


def double_sweep(run: Run, start: int, observe: Observer | None = None) -> list[Search]:
    """2-sweep, or 2-dSweep on a digraph. Returns the searches from the far ends, longest first."""
    observe = observe or (lambda _: run.report("sweep", run.graph.vertices))
    openings = run.search_both(start)
    observe(openings)
    returns = []
    for opening in openings:
        returns.append(run.search(opening.direction.opposite, opening.farthest))
        observe(returns[-1:])
    return sorted(returns, key=lambda search: -search.eccentricity)


def middle(run: Run, searches: list[Search]) -> int:
    """The vertex nearest the middle of the first search's longest path."""
    search, *_ = searches
    path = run.searcher.path(search, search.farthest)
    return int(path[abs(search.distances[path] - search.eccentricity / 2).argmin()])


def four_sweep(run: Run, start: int, observe: Observer | None = None) -> list[Search]:
    return double_sweep(run, middle(run, double_sweep(run, start, observe)), observe)
