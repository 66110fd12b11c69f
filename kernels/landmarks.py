"""The table of distances between landmarks and open vertices.

Row j of `table` belongs to landmark j and column i to the open vertex `vertices[i]`; only the first
`len(reach)` rows and `len(vertices)` columns are in use. `reach[j]` is the greatest entry of row j.
"""

import numpy as np
from numba import int64, uint64

from diameter_cli.kernels.arrays import Distance, Distances, Flags, Vertices
from diameter_cli.kernels.jit import kernel


@kernel
def fill_row(distances: Distances, vertices: Vertices, row: Distances) -> Distance:
    """Copy the open vertices' distances to `row`. Returns the greatest."""
    for column in range(len(vertices)):
        row[column] = distances[vertices[column]]
    greatest = row[0]
    for column in range(len(vertices)):
        greatest = max(greatest, row[column])
    return greatest


@kernel
def tighten(table: Distances, reach: Distances, applied: Distances, high: Distances) -> None:
    """No open partner is farther than the way to a landmark plus the partners' `reach` from it.

    `applied[j]` is the reach last used for row j; a row whose reach has not fallen is skipped.
    """
    for landmark in range(len(reach)):
        onward = reach[landmark]
        if onward < applied[landmark]:
            applied[landmark] = onward
            row = table[landmark]
            for column in range(len(high)):
                high[column] = min(high[column], row[column] + onward)


@kernel
def close_columns(
    table: Distances,
    reach: Distances,
    vertices: Vertices,
    high: Distances,
    ceiling: Distance,
    kept: Vertices,
) -> tuple[int, Distance]:
    """Drop, in place, the columns whose `high` is at most `ceiling`, and renew `reach`.

    `kept` is scratch. Returns the number of columns left, and the greatest `high` dropped.
    """
    count, dropped = uint64(0), ceiling - ceiling
    for column in range(len(high)):
        kept[count] = column
        stays = high[column] > ceiling
        count += uint64(stays)
        dropped = max(dropped, 0 if stays else high[column])
    if 0 < count < len(high):
        for column in range(count):
            vertices[column], high[column] = vertices[kept[column]], high[kept[column]]
        for landmark in range(len(reach)):
            row = table[landmark]
            greatest = row[kept[0]]
            for column in range(count):
                row[column] = distance = row[kept[column]]
                greatest = max(greatest, distance)
            reach[landmark] = greatest
    return int64(count), dropped


@kernel
def select_far(vertices: Vertices, high: Distances, totals: Distances) -> int:
    """The open vertex of greatest bound, and of those the greatest total."""
    best, lead = vertices[0], high[0]
    for column in range(len(vertices)):
        if high[column] >= lead and (
            high[column] > lead or totals[vertices[column]] > totals[best]
        ):
            best, lead = vertices[column], high[column]
    return int64(best)


@kernel
def select_central(
    candidates: Flags,
    from_source: Distances,
    to_target: Distances,
    forward_low: Distances,
    backward_low: Distances,
    forward_totals: Distances,
    backward_totals: Distances,
    ceiling: Distance,
) -> int:
    """The candidate of least lower bounds, preferring those that might close a far source or target.

    Returns -1 if there is no candidate.
    """
    best, lead, tie = -1, np.inf, np.float32(0)
    for vertex in range(len(candidates)):
        out, back = forward_low[vertex], backward_low[vertex]
        hopeless = min(from_source[vertex] + out, to_target[vertex] + back) > ceiling
        key = float(out + back + 4 * ceiling * hopeless)
        if candidates[vertex] & (key <= lead):
            total = forward_totals[vertex] + backward_totals[vertex]
            if key < lead or total < tie:
                best, lead, tie = vertex, key, total
    return best
