"""How the eccentricities are distributed: the bins, and their histogram in text."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from diameter_cli.algorithms.results import Eccentricities
from diameter_cli.report.terminal.page import Page, Row
from diameter_cli.report.words import count, rounded

_ROWS = 20
LONGEST_BAR = 44
_EIGHTHS = " ▏▎▍▌▋▊▉"


class Bars(NamedTuple):
    """Bin i holds the values from `starts[i]` up to, but not including, `starts[i] + width`."""

    starts: list[Any]
    width: Any
    counts: list[int]


def bins(values: NDArray[Any], most: int) -> Bars:
    """At most `most` bins. Whole numbers get whole bins, or some would hold more values."""
    least, span = values.min().item(), (values.max() - values.min()).item()
    if values.dtype.kind == "f":
        width = span / most or 1.0
        index = np.minimum((values - least) / width, most - 1).astype(np.int64)
    else:
        width = span // most + 1
        index = (values - least) // width
    counts = np.bincount(index).tolist()
    return Bars([least + place * width for place in range(len(counts))], width, counts)


def distribution_rows(found: Eccentricities, page: Page) -> Iterator[Row]:
    if not found.exact:
        settled = int(np.count_nonzero(found.lower == found.upper))
        yield Row("Settled", f"{settled:,} of {count(len(found.lower), 'vertex')}")
        return
    table = bins(found.lower, _ROWS)
    names = list(_names(table, found.lower.max().item()))
    name_width = max(map(len, [*names, "eccentricity"]))
    count_width = max(len(f"{max(table.counts):,}"), len("vertices"))
    room = min((page.width or 80) - page.margin - name_width - count_width - 3, LONGEST_BAR)
    yield Row("Histogram", f"{'eccentricity':>{name_width}} {'vertices':>{count_width}}")
    for name, vertices in zip(names, table.counts, strict=True):
        drawn = bar(max(room, 0) * vertices / max(table.counts), page)
        yield Row("", f"{name:>{name_width}} {vertices:>{count_width},} {drawn}".rstrip())
    yield Row("Mean", rounded(found.lower.mean()))


def _names(table: Bars, greatest: float) -> Iterator[str]:
    for start in table.starts:
        if isinstance(start, float):
            end = min(start + table.width, greatest)
            yield rounded(start) if end == start else f"{rounded(start)}..{rounded(end)}"
        else:
            end = min(start + table.width - 1, greatest)
            yield f"{start}" if end == start else f"{start}..{end}"


def bar(cells: float, page: Page) -> str:
    """Rounded up, so that a bin that holds anything shows."""
    if not page.unicode:
        return "#" * math.ceil(cells)
    whole, eighths = divmod(math.ceil(cells * 8), 8)
    return "█" * whole + _EIGHTHS[eighths]
