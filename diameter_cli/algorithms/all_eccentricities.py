"""Every forward eccentricity, or just enough of them to name the center or the periphery.

Bounds close most vertices, by the rule of Dragan, Habib and Viennot (arXiv:1803.04660): search from
the open vertex of least lower bound, which lowers the upper bounds around it; if its bound was not
tight, search back from its antipode too. Leaves and twins follow from other vertices. When that
stalls, the rest are searched in bulk.

Invariant: that of `VertexBounds`. Cost: at worst a search for each vertex, 512 to a pass.
"""

from collections.abc import Callable

import numpy as np

from diameter_cli.algorithms.pace import Pace
from diameter_cli.algorithms.radius import antipode
from diameter_cli.algorithms.search import BACKWARD, FORWARD
from diameter_cli.algorithms.vertex_bounds import VertexBounds
from diameter_cli.kernels.arrays import Flags
from diameter_cli.kernels.twins import twin_leaders


def may_be_central(bounds: VertexBounds) -> Flags:
    ledger, radial = bounds.run.ledger, bounds.run.radial
    assert radial is not None
    return radial & (bounds.low[FORWARD] <= ledger.widened(ledger.radius.high, 0.5))


def may_be_peripheral(bounds: VertexBounds) -> Flags:
    ledger = bounds.run.ledger
    return bounds.high[FORWARD] >= ledger.widened(ledger.diameter.low, -0.5)  # type: ignore[no-any-return]


class Followers:
    """The vertices whose eccentricity is that of another, their leader, plus a known length."""

    def __init__(self, bounds: VertexBounds) -> None:
        self.bounds = bounds
        graph, (out_degrees, in_degrees) = bounds.run.graph, bounds.run.searcher.degrees
        arcs = graph.forward
        leaves = np.flatnonzero((out_degrees == 1) & (in_degrees == 1 - graph.directed))
        stems = arcs.targets[arcs.offsets[leaves]]
        lengths = np.zeros(graph.vertices, bounds.unreached.dtype)
        lengths[leaves] = 1 if arcs.weights is None else arcs.weights[arcs.offsets[leaves]]
        candidates = np.ones(graph.vertices, np.bool_)
        candidates[leaves] = candidates[stems] = False
        leaders = twin_leaders(arcs, graph.backward, np.flatnonzero(candidates).astype(np.uint32))
        if not graph.directed:
            # The rule fails for a leaf that is the only farthest vertex of its neighbour.
            beyond = bounds.low[FORWARD][stems] > lengths[leaves] * (1 + graph.tolerance)
            safe = (out_degrees[stems] > 1) & (beyond | (not graph.weighted))
            leaves, stems = leaves[safe], stems[safe]
        leaders[leaves] = stems
        self.leads = leaders == np.arange(graph.vertices)
        self._followers = np.flatnonzero(~self.leads)
        self._leaders, self._lengths = leaders[self._followers], lengths[self._followers]

    def follow(self) -> None:
        low, high, followers = self.bounds.low[FORWARD], self.bounds.high[FORWARD], self._followers
        low[followers] = np.maximum(low[followers], low[self._leaders] + self._lengths)
        room = high[followers] - self._lengths
        tighter = high[self._leaders] < room
        high[followers[tighter]] = (high[self._leaders] + self._lengths)[tighter]


def close_eccentricities(bounds: VertexBounds, only: str | None) -> None:
    run = bounds.run
    sweeps = run.search_hub()
    bounds.learn_both(sweeps)
    if not run.structure.connected:
        bounds.bound_past(sweeps, bounds.condense(run.structure.traffic()))
    if only == "center":
        _refine(bounds, may_be_central, _step_from_central)
    elif only == "periphery":
        _refine(bounds, may_be_peripheral, _step_from_peripheral)
    else:
        followers = Followers(bounds)
        try:
            _refine(bounds, lambda _: followers.leads, _step_from_central)
        finally:
            followers.follow()
    _confirm(bounds, only)


def _refine(
    bounds: VertexBounds,
    matters: Callable[[VertexBounds], Flags],
    step: Callable[[VertexBounds, Flags], None],
) -> None:
    """Decide the eccentricity of every vertex that `matters`."""
    run = bounds.run
    pace, name = Pace(run), "search from the hub"
    while True:
        waiting = matters(bounds) & bounds.undecided(FORWARD)
        count = int(np.count_nonzero(waiting))
        if run.ledger.progress:
            bounds.report(name, count)
        if not count:
            return
        if pace.stalled(count):
            found = run.search_many(FORWARD, np.flatnonzero(waiting).astype(np.uint32))
            bounds.learn_exact(FORWARD, *found)
            name = "searches in bulk"
        else:
            step(bounds, waiting)
            name = "searches to refine the bounds"


def _step_from_central(bounds: VertexBounds, waiting: Flags) -> None:
    source = bounds.most_central(FORWARD, waiting)
    hoped = bounds.low[FORWARD][source]
    sweeps = bounds.run.search_both(source)
    bounds.learn_both(sweeps)
    if sweeps[0].eccentricity > bounds.run.ledger.widened(hoped):
        bounds.step(BACKWARD, antipode(bounds, sweeps[0]))


def _step_from_peripheral(bounds: VertexBounds, waiting: Flags) -> None:
    """Search from the highest bound, and then from a central vertex that might have ruled it out."""
    far = bounds.step(FORWARD, bounds.most_peripheral(FORWARD, waiting))
    helps = far.distances < bounds.run.ledger.diameter.low - bounds.low[FORWARD]
    if (helpers := helps & bounds.undecided(FORWARD)).any():
        _step_from_central(bounds, helpers)


def _confirm(bounds: VertexBounds, only: str | None) -> None:
    """Search from the extreme vertices, if only bounds have decided them, for their witnesses."""
    run, ledger, low = bounds.run, bounds.run.ledger, bounds.low[FORWARD]
    if only != "center" and low.max() > ledger.widened(ledger.diameter.low):
        bounds.step(FORWARD, int(low.argmax()))
    if run.radial is not None:
        center = bounds.most_central(FORWARD, run.radial)
        if ledger.center is None or low[center] < ledger.floor:
            bounds.step(FORWARD, center)
    bounds.report("every vertex decided", 0)
