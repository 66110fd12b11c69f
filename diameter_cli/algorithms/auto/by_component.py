"""Run a method that expects a weakly connected graph on any graph."""

from collections.abc import Callable

import numpy as np

from diameter_cli.algorithms.auto.diameter import diameter_goal
from diameter_cli.algorithms.auto.outskirts import Outskirts
from diameter_cli.algorithms.auto.radius import radius_goal
from diameter_cli.algorithms.directions import FORWARD
from diameter_cli.algorithms.engine.run import Outside, Run
from diameter_cli.algorithms.engine.vertex_bounds import VertexBounds
from diameter_cli.kernels.arrays import vertices_in

Method = Callable[[Run], None]


def by_component(method: Method, run: Run) -> None:
    """The largest component gets `method`, and the others are outskirts.

    A method returns only once no vertex of its component can change a measure that is wanted.
    """
    if run.structure.connected or len(run.structure.weak) == 1:
        return method(run)
    ledger, weak, weights = run.ledger, run.structure.weak, run.graph.forward.weights
    others = weak.index != weak.sizes.argmax()
    longest_arc = 1 if weights is None else weights.max(initial=0).item()
    span = min((int(np.partition(weak.sizes, -2)[-2]) - 1) * longest_arc, ledger.longest)
    radial = None if run.radial is None else run.radial[~others]
    radial_outside = run.radial is not None and bool(run.radial[others].any())
    if ledger.diameter.wanted or (radial is not None and radial.any()):
        outside = Outside(span, 0 if radial_outside else np.inf)
        method(run.within(vertices_in(~others), outside, radial))
    ceiling, bounds = ledger.ceiling, VertexBounds(run)
    outskirts = Outskirts(bounds, FORWARD, others)
    if ledger.diameter.wanted:
        outskirts.close(diameter_goal(bounds), ceiling)
    if ledger.radius.wanted:
        outskirts.close(radius_goal(bounds))
    return run.report("every component closed", 0, radius_low=ledger.floor)
