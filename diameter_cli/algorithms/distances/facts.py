"""What is known for certain of a graph's distances, before any pair is sampled.

The sum of 1 / d can rest on a handful of very near pairs, which a sample would either miss or scale
up. So in a sample, each distance counts as at least `near`, and the `excess` is found exactly.
"""

import math
from dataclasses import replace

import numpy as np

from diameter_cli.algorithms.directions import FORWARD
from diameter_cli.algorithms.engine.structure import Structure
from diameter_cli.algorithms.multisource.bins import Bins
from diameter_cli.algorithms.multisource.executors import never, run_job
from diameter_cli.algorithms.multisource.histogram import Binning
from diameter_cli.algorithms.multisource.network import Network
from diameter_cli.algorithms.multisource.traversals import Repeated, SearchJob
from diameter_cli.kernels.adjacency import Adjacency
from diameter_cli.kernels.arrays import Distance, vertices_in
from diameter_cli.kernels.lazy import lazy
from diameter_cli.kernels.multisource.histograms import ALL
from diameter_cli.kernels.pruning.near_pairs import NearPairs


class Facts:
    """What is known for certain, in the graph's units."""

    def __init__(self, structure: Structure, diameter: tuple[Distance, Distance]) -> None:
        self.structure = structure
        self.graph = graph = structure.graph
        self.reached, self.longest = diameter  # bounds
        self.most_pairs = graph.vertices * (graph.vertices - 1)
        weights = graph.forward.weights
        self.shortest = 1 if weights is None else weights.min(initial=self.longest).item()

    @lazy
    def pairs(self) -> int | None:
        if self.structure.connected:
            return self.most_pairs
        if self.graph.directed:
            return None
        sizes = self.structure.weak.sizes.astype(np.int64)
        return int(sizes @ (sizes - 1))

    @lazy
    def _near_pairs(self) -> NearPairs:
        arcs = self.graph.forward
        assert arcs.weights is not None
        least = arcs.weights.min(initial=self.longest or 1, where=arcs.weights > 0)
        searcher = self.structure.searcher
        return NearPairs(arcs, least, arcs.vertices, searcher.tuning.near_searches * searcher.size)

    @property
    def near(self) -> Distance:
        return self._near_pairs.near if self.graph.weighted else 1

    @lazy
    def excess(self) -> float:
        """The sum of 1 / d - 1 / `near` over the pairs that are closer, but not at zero.

        Their paths use only lighter arcs. To search all those takes as long as a few full searches.
        """
        offsets, targets, weights = self.graph.forward.arrays
        if weights is None or not weights[kept := np.flatnonzero(weights < self.near)].any():
            return 0.0
        arcs = Adjacency(
            np.searchsorted(kept, offsets).astype(offsets.dtype), targets[kept], weights[kept]
        )
        graph = replace(self.graph, forward=arcs, backward=arcs)  # it is searched forward only
        network = Network(graph, self.structure.searcher.tuning)
        sources = vertices_in(arcs.degrees() > 0)
        bins = replace(Bins.up_to(self.longest, graph), count=2)  # only the sums are wanted

        def inverses(near: float) -> float:
            job = SearchJob(Repeated, Binning(bins, near=near), FORWARD, sources, 0, math.inf)
            result = run_job(network, job, {}, never)
            assert result
            return float(result.found.sums[ALL, 1])

        return inverses(0.0) - inverses(self.near)

    @lazy
    def least_inverses(self) -> float:
        """What the arcs alone add to a sample's sum, unless a path of length zero may undo it."""
        arcs = self.graph.forward
        if arcs.weights is None:
            return arcs.arcs
        return float((1 / np.maximum(arcs.weights, self.near)).sum()) if self.shortest else 0.0

    def most_inverses(self, pairs: float) -> float:
        """The most that so many pairs can add to it."""
        return self._near_pairs.most(pairs) if self.graph.weighted else pairs
