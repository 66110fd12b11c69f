"""Quick bounds on the diameter, from a fixed number of searches.

A heuristic only chooses sources. Every search goes into one `VertexBounds`, whose greatest upper
bound is the diameter's; so both bounds are proven, whatever the graph and the sources. The first
round starts at the hub, and later ones at random vertices of its strong component.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from diameter_cli.algorithms.directions import FORWARD, Direction, EachWay
from diameter_cli.algorithms.engine.condensation import Condensation
from diameter_cli.algorithms.engine.run import Run
from diameter_cli.algorithms.engine.searcher import Search
from diameter_cli.algorithms.engine.vertex_bounds import VertexBounds
from diameter_cli.algorithms.published.sweeps import double_sweep, four_sweep
from diameter_cli.kernels.pruning.trees import tree_diameter
from diameter_cli.kernels.search.lex_bfs import lex_bfs


class Survey:
    def __init__(self, run: Run, name: str, seed: int) -> None:
        self.run, self.name = run, name
        self.bounds = VertexBounds(run)
        self.random = np.random.default_rng(seed)
        self._condensation: Condensation | None = None

    def observe(self, searches: Sequence[Search]) -> None:
        """Take in the searches from one source."""
        structure, bounds = self.run.structure, self.bounds
        if both := len(searches) == 2:
            bounds.learn_both(EachWay(searches))
        else:
            bounds.learn(*searches)
        if not structure.connected:
            self._condensation = self._condensation or bounds.condense(structure.traffic())
            if both:
                bounds.bound_past(EachWay(searches), self._condensation)
        bounds.report(self.name)

    def starts(self, rounds: int) -> Iterator[int]:
        yield self.run.structure.hub
        core = np.flatnonzero(self.run.structure.hub_component)
        for _ in range(rounds - 1):
            yield int(self.random.choice(core))


def _two_sweep(survey: Survey, rounds: int) -> None:
    for start in survey.starts(rounds):
        double_sweep(survey.run, start, survey.observe)


def _four_sweep(survey: Survey, rounds: int) -> None:
    for start in survey.starts(rounds):
        four_sweep(survey.run, start, survey.observe)


def _sum_sweep(survey: Survey, rounds: int) -> None:
    """Algorithm 1 of Borassi et al. A round is a search, and the last is from a central vertex."""
    run, bounds = survey.run, survey.bounds
    survey.observe(run.search_hub())
    for turn in range(1, rounds - 1):
        direction = Direction(turn % 2)
        if (source := bounds.greatest_total(direction)) >= 0:
            survey.observe([run.search(direction, source)])
    candidates = run.structure.hub_component & bounds.undecided(FORWARD)
    if rounds > 1 and (source := bounds.most_central(FORWARD, candidates)) >= 0:
        survey.observe(run.search_both(source))


def _sample(survey: Survey, rounds: int) -> None:
    n = survey.run.graph.vertices
    for source in survey.random.choice(n, min(rounds, n), replace=False):
        survey.observe(survey.run.search_both(int(source)))


def _lex_sweep(survey: Survey, rounds: int) -> None:
    """Two LexBFS: within 1 of the diameter of a chordal graph (Corneil, Dragan, Habib and Paul)."""
    run = survey.run
    for start in survey.starts(rounds):
        for _ in range(2):
            run.ledger.allowance()
            search = Search(FORWARD, *lex_bfs(run.graph.forward, start))
            if run.graph.weighted:  # LexBFS knows only hops, so Dijkstra has to measure
                survey.observe([run.search(FORWARD, start)])
                run.count_pass()
            else:
                survey.observe([run.enter(search)])
            start = search.farthest


def _tree(survey: Survey, rounds: int) -> None:
    """Magnien, Latapy and Habib (2009): no distance is longer than the longest path of a tree."""
    run, high = survey.run, survey.bounds.high[FORWARD]

    def observe(searches: Sequence[Search]) -> None:
        (search,) = searches
        distances, order = search.distances, search.order
        longest = tree_diameter(distances, order, run.searcher.parents(search), distances.copy())
        high[order] = np.minimum(high[order], min(longest, run.ledger.longest))
        survey.observe(searches)

    for start in survey.starts(rounds):
        double_sweep(run, start, observe)


@dataclass(frozen=True)
class Heuristic:
    choose: Callable[[Survey, int], None]
    rounds: int  # by default
    directed: bool = True  # whether it takes digraphs


HEURISTICS = {
    "sum-sweep": Heuristic(_sum_sweep, 6),
    "2-sweep": Heuristic(_two_sweep, 1),
    "4-sweep": Heuristic(_four_sweep, 1),
    "sample": Heuristic(_sample, 4),
    "lex-sweep": Heuristic(_lex_sweep, 1, directed=False),
    "tree": Heuristic(_tree, 5, directed=False),
}


def survey(run: Run, method: str = "sum-sweep", rounds: int | None = None, seed: int = 0) -> None:
    heuristic = HEURISTICS[method]
    heuristic.choose(Survey(run, method, seed), rounds or heuristic.rounds)
    run.ledger.finish("rounds")
