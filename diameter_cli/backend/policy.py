"""Which calls we can answer as NetworkX would, and which of those are worth it.

NetworkX asks this at every call, on the smallest graphs too, so NumPy is not imported.
"""

from collections.abc import Collection, Hashable, Mapping, Sized
from numbers import Integral
from typing import Any

METHODS = (None, "unweighted", "dijkstra", "bellman-ford", "floyd-warshall", "floyd-warshall-numpy")

# The nodes and arcs that NetworkX visits in some 10 ms. Below it, there is too little to gain.
LEAST_WORK = 200_000
# Converting a graph costs about as much as one of NetworkX's searches.
LEAST_SEARCHES = 4
# With `usebounds`, NetworkX seldom needs fewer.
BOUNDED_SEARCHES = 10


def is_given(call: Mapping[str, Any]) -> bool:
    """Whether there is nothing to search for, so that NetworkX's own code is all that it takes."""
    supplied = call.get("e") is not None or call.get("sp") is not None
    unknown = call.get("u") is not None and call["u"] not in call["G"]
    return supplied or unknown or len(call["G"]) < 2 or call.get("method") not in METHODS


def weight_of(call: Mapping[str, Any]) -> Hashable | None:
    return None if call.get("method") == "unweighted" else call.get("weight", call.get("distance"))


def obstacle(call: Mapping[str, Any]) -> str | None:
    """Why we cannot answer a call with these arguments, if so."""
    if is_given(call):
        return None
    if str(call.get("method")).startswith("floyd") and getattr(call["G"], "frozen", False):
        return "Floyd-Warshall reads the edges of a view from one end, and a search from both"
    if (weight := weight_of(call)) is None:
        return None
    if callable(weight):
        return "the weight is a function"
    return unfit([each.get(weight, 1) for *_, each in call["G"].edges(data=True)])


def unfit(weights: Collection[Any]) -> str | None:
    """Why our sums of these weights might differ from Python's, if so."""
    kinds = set(map(type, weights))
    if not all(issubclass(kind, float) or _is_integer(kind) for kind in kinds):
        return "a weight is neither an int nor a float"
    floats = [issubclass(kind, float) for kind in kinds]
    # Whole lengths are added in 64 bits or, beside floats, as floats.
    limit = 1e300 if all(floats) else 2**52 if any(floats) else 2**58
    if not all(0 <= each < limit for each in weights) or sum(map(float, weights)) >= limit:
        return "a weight is negative, not finite, or too large to add"
    if any(floats) and min(filter(None, weights), default=1) < 1e-280:
        return "a weight is so small that its inverses could add up to infinity"
    return None


def _is_integer(kind: type) -> bool:
    return issubclass(kind, Integral) and hasattr(kind, "__index__")  # NumPy's timedelta is not


def futility(call: Mapping[str, Any]) -> str | None:
    """Why NetworkX would be as quick, if so."""
    if is_given(call):
        return "there is nothing to search for"
    graph, searches = call["G"], len(call["G"])
    if chosen := [
        call[key] for key in ("u", "v", "nbunch", "sources") if call.get(key) is not None
    ]:
        searches = min(
            len(each) if isinstance(each, Sized) and each not in graph else 1 for each in chosen
        )
    elif call.get("usebounds") is True and not graph.is_directed():
        searches = BOUNDED_SEARCHES
    if searches < LEAST_SEARCHES:
        return "it takes only a few searches"
    size = len(graph) + sum(len(row) for _, row in graph.adjacency())
    return "the graph is too small to gain" if searches * size < LEAST_WORK else None
