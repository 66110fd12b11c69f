"""`ifub` and `difub`: the diameter of an undirected graph, or of a strongly connected digraph.

Search from a central root u, and then from the other vertices, farthest from u first. Invariant: a
pair of which neither end has been searched is at most 2i apart, where i is the distance of the next
vertex. So a level lowers the bound only once it is finished. With weights, each distance is a
level.

Cost: from a few searches, when the root is central and its fringe small, to n.
Crescenzi, Grossi, Habib, Lanzi and Marino (2013); Crescenzi, Grossi, Lanzi and Marino (2012).
"""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from heapq import merge
from operator import itemgetter

from diameter_cli.algorithms.directions import BACKWARD, FORWARD, Direction, EachWay
from diameter_cli.algorithms.engine.run import Run
from diameter_cli.algorithms.engine.searcher import Search
from diameter_cli.algorithms.published.sweeps import double_sweep, four_sweep, middle
from diameter_cli.kernels.arrays import Distance


def _top(run: Run, direction: Direction) -> int:
    return int(run.searcher.degrees[direction].argmax())


def _after_two_sweeps(run: Run, start: int) -> int:
    return middle(run, double_sweep(run, start))


UNDIRECTED_STARTS: dict[str, Callable[[Run], int]] = {
    "4-sweep": lambda run: middle(run, four_sweep(run, _top(run, FORWARD))),
    "degree": lambda run: _top(run, FORWARD),
}
DIRECTED_STARTS: dict[str, Callable[[Run], int]] = {
    "2-sweep-in": lambda run: _after_two_sweeps(run, _top(run, BACKWARD)),
    "2-sweep-out": lambda run: _after_two_sweeps(run, _top(run, FORWARD)),
    "in-degree": lambda run: _top(run, BACKWARD),
    "out-degree": lambda run: _top(run, FORWARD),
}


def iterative_fringe(run: Run, start: str) -> None:
    trees = run.search_both((UNDIRECTED_STARTS | DIRECTED_STARTS)[start](run))
    fringes = merge(*map(_inwards, trees), key=itemgetter(0), reverse=True)
    for done, (level, direction, vertex) in enumerate(fringes):
        step = f"fringe at distance {run.graph.length(level)}"
        run.report(step, max(_open(run, trees) - done, 0), 2 * level)
        if 2 * level <= run.ledger.ceiling:
            return
        run.search(direction, vertex)
    run.report("every vertex searched", 0, 0)


def _inwards(tree: Search) -> Iterator[tuple[Distance, Direction, int]]:
    """The vertices but the root, farthest first, each to be searched against the tree's arcs."""
    for vertex in tree.order[:0:-1]:
        yield tree.distances[vertex].item(), tree.direction.opposite, int(vertex)


def _open(run: Run, trees: EachWay[Search]) -> int:
    """How many vertices lie more than half the lower bound from the root."""
    half = run.ledger.ceiling / 2
    return sum(
        len(tree.order) - bisect_right(tree.order, half, key=tree.distances.__getitem__)
        for tree in trees
    )
