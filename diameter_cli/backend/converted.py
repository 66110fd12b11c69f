"""A NetworkX graph as a `Graph`, on which lengths add up just as they do in NetworkX.

The API reads a float as a decimal, so that 0.1 + 0.2 is 0.3. NetworkX adds floats, from the source
outward, and breaks ties by the last bit. Rounding is monotone, so Dijkstra's algorithm finds the
least such sum whatever order it scans in: a search on float weights gives NetworkX's very bits.
"""

from collections.abc import Hashable, Sequence
from math import inf
from typing import Any

import networkx as nx
import numpy as np

from diameter_cli.algorithms.directions import FORWARD
from diameter_cli.algorithms.engine.bulk import Bulk
from diameter_cli.algorithms.engine.context import Context
from diameter_cli.algorithms.engine.ledger import Question
from diameter_cli.algorithms.engine.searcher import Searcher
from diameter_cli.algorithms.engine.structure import Structure
from diameter_cli.algorithms.results import Length
from diameter_cli.algorithms.tuning import TUNING, Tuning
from diameter_cli.api.runs import start_run
from diameter_cli.backend.policy import unfit
from diameter_cli.kernels.adjacency import Adjacency
from diameter_cli.kernels.assembly.blocks import Block, assemble
from diameter_cli.kernels.assembly.networkx_rows import NetworkxRows
from diameter_cli.kernels.graph import Graph
from diameter_cli.kernels.labels import NumberLabels
from diameter_cli.kernels.lazy import lazy
from diameter_cli.kernels.runtime.threads import Pool


def _same_ends(one: Adjacency, other: Adjacency) -> bool:
    return all(map(np.array_equal, (one.offsets, one.targets), (other.offsets, other.targets)))


class Converted:
    """The labels of `graph` are the places in `nodes`."""

    def __init__(self, original: Any, weight: Hashable | None) -> None:
        self.original, self.weight = original, weight
        rows = NetworkxRows(original)
        self.nodes = rows.nodes
        self.floats = self.mixed = False  # whether some weights are floats; whether only some are
        if weight is None and not nx.is_frozen(original):
            block = Block(rows.edges(), None, original.is_directed())
        else:
            weights = None if weight is None else self._weights(rows)
            block = Block(rows.arcs(), weights, one_way=True)
        with Pool() as pool:
            arcs = assemble([block], len(self.nodes), pool)
        self.graph = Graph(*arcs, NumberLabels(range(len(self.nodes)), spelled=False))
        # An undirected view's weights may differ by end. If its edges do, it is no graph.
        if self.graph.directed and not (original.is_directed() or _same_ends(*arcs)):
            raise NotImplementedError("the view shows an edge from only one of its ends")

    def _weights(self, rows: NetworkxRows) -> np.ndarray:
        if callable(self.weight):
            raise NotImplementedError("the weight is a function")
        weights = [each.get(self.weight, 1) for each in rows.attributes()]
        if reason := unfit(weights):
            raise NotImplementedError(reason)
        floats = [issubclass(kind, float) for kind in set(map(type, weights))]
        self.floats, self.mixed = any(floats), any(floats) and not all(floats)
        array = np.array(weights, np.float64 if self.floats else np.int64)
        if self.floats and (array.sum() >= 2**53 or (array != array.round()).any()):
            return array + 0.0  # which rids -0.0 of its sign
        return array.astype(np.int64)

    @lazy
    def numbers(self) -> dict[Hashable, int]:
        return {node: vertex for vertex, node in enumerate(self.nodes)}

    def is_connected(self) -> bool:
        """Strongly."""
        with Pool() as pool:
            return Structure(Searcher(self.graph, pool)).connected

    def search(self, sources: Sequence[int]) -> list[Length] | None:
        """The eccentricity of each source; None if one of them does not reach every vertex."""
        waiting = np.zeros(len(self.nodes), np.bool_)
        waiting[list(sources)] = True
        found = np.zeros_like(waiting, self.graph.forward.unreached.dtype)
        # A hierarchy would add floats in another order.
        tuning = Tuning(least_contracted=inf) if self.graph.tolerance else TUNING
        with Context(tuning=tuning) as context:
            run = start_run(context, self.graph, Question(diameter=False, exhaustive=True))
            if (waiting & ~run.structure.spanning).any():
                return None
            for searched, eccentricities in Bulk(run).search_all(FORWARD, waiting):
                found[searched] = eccentricities
        return found[list(sources)].tolist()

    def typed(self, eccentricity: Length, vertex: int | None = None) -> Length:
        """An int or a float, as in NetworkX. With mixed weights, the vertex must be given."""
        if not (self.floats and eccentricity):  # the greatest of zeros is the first, the source's 0
            return int(eccentricity)
        if self.mixed and eccentricity % 1 == 0:  # it depends on which path NetworkX finds first
            assert vertex is not None
            source = self.nodes[vertex]
            lengths = nx.single_source_dijkstra_path_length(
                self.original, source, None, self.weight
            )
            return max(lengths.values())
        return float(eccentricity)
