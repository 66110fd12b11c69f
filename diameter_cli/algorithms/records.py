"""What all records share. A record is a result as plain data, which `--json` prints.

docs/json.md lists the keys. `--help` imports this module, so it must not import NumPy.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from diameter_cli.kernels.graph import Graph, Outline

Record: TypeAlias = dict[str, Any]

SCHEMA = 1
CONFIDENCE = 0.95  # of every interval
MEASURES = ("diameter", "radius")


def graph_record(graph: Graph | Outline | None, *, connected: bool | None = None) -> Record:
    """What every record starts with. A result that 0.1.0 pickled does not know its graph."""
    facts = ("vertices", "edges", "directed", "weighted")
    first_edge = graph.reading.first_edge if graph else ()
    return {
        "schema": SCHEMA,
        "file": graph and graph.reading.file,
        "format": graph and graph.reading.format,
        "first_edge": dict(zip(("source", "target", "weight"), first_edge, strict=False)) or None,
        "suspect": bool(graph and graph.reading.suspect),
        "graph": {fact: graph and getattr(graph, fact) for fact in facts}
        | {"connected": connected},
        "notes": list(graph.reading.notes) if graph else [],
    }


def timings(**seconds: float) -> dict[str, float]:
    return {phase: round(max(spent, 0.0), 6) for phase, spent in seconds.items()}


def plain_lengths(lengths: Any) -> list[int | float | None]:
    """An array as Python numbers. A whole one is an int; infinity, which JSON lacks, is None."""
    if lengths.dtype.kind != "f":
        return list(lengths.tolist())
    plain = lengths.astype(object)
    whole = (lengths == lengths.round()) & (lengths < 2**53)
    plain[whole] = lengths[whole].astype("int64")
    plain[lengths == math.inf] = None
    return list(plain.tolist())


def plain_reals(values: Any) -> list[int | float | None]:
    """An array as Python numbers of its own kind, with None for NaN and infinity."""
    plain = values.astype(object)
    plain[~(values < math.inf)] = None
    return list(plain.tolist())
