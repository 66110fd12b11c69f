"""Write the proof of a result, and check one without trusting the solver or the file."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from fractions import Fraction
from os import PathLike
from typing import Any

import numpy as np

from diameter_cli.algorithms.checker.proof import Checker, TooCentral, TooFar
from diameter_cli.algorithms.names import COMPONENTS, RADIAL_SETS
from diameter_cli.algorithms.records import MEASURES, Record, graph_record
from diameter_cli.algorithms.results import Eccentricities, Length, Result, short_repr
from diameter_cli.api.inputs import GraphLike, as_graph, load
from diameter_cli.api.vertices import listed_vertices, look_up, vertices_of
from diameter_cli.io.keywords import LABEL, READING, SWITCH, check_keys, either, list_of, one_of
from diameter_cli.io.stored import certificate as stored
from diameter_cli.io.stored.atomic import FileName
from diameter_cli.io.stored.certificate import (
    VERTEX,
    Certificate,
    DiameterClaim,
    RadiusClaim,
    fingerprint,
    reading_among,
)
from diameter_cli.kernels.arguments import checked
from diameter_cli.kernels.arrays import Distance, Integers, Vertices
from diameter_cli.kernels.errors import UsageError
from diameter_cli.kernels.graph import Graph, Outline

_OPTIONS = READING | {
    "reverse": SWITCH,
    "component": one_of(COMPONENTS),
    "radial": either(one_of(RADIAL_SETS), list_of(VERTEX, "a list of labels")),
    "backward": SWITCH,
}


@dataclass(frozen=True, repr=False)
class Verdict:
    """The outcome of `verify`."""

    certificate: Certificate
    failure: str | None  # what is false in it
    bfs: int  # the checker's searches
    graph: Outline | None = field(default=None, compare=False)

    @property
    def valid(self) -> bool:
        return self.failure is None

    def to_dict(self) -> Record:
        """The record that `diameter verify --json` prints, but for its `seconds`."""
        claims = {name: getattr(self.certificate, name) for name in MEASURES}
        return graph_record(self.graph) | {
            "valid": self.valid,
            "failure": self.failure,
            "claims": {name: asdict(claim) for name, claim in claims.items() if claim},
            "options": dict(self.certificate.options),
            "relative_error": self.graph and self.graph.tolerance,
            "bfs": self.bfs,
        }

    def __repr__(self) -> str:
        return short_repr(self, self.graph, valid=self.valid, failure=self.failure, bfs=self.bfs)


class _Refuted(Exception):
    """The message says what is false."""


def write_certificate(
    path: FileName, graph: GraphLike, result: Result, options: Mapping[str, Any] | None = None
) -> None:
    """Store what `verify` needs to prove `result`. Bounds that have not met are claimed as bounds.

    The result knows its radial vertices, its direction, and how its graph was read. `options` are
    for one that does not: keywords of `load`, `radial` and `backward`.
    """
    if isinstance(result, Eccentricities):
        result = result.result
    if not isinstance(result, Result):
        raise UsageError(f"A certificate is of a Result, not of {type(result).__name__}.")
    kept = _kept(result, options or {})
    graph = _read(graph, reading_among(kept))
    if result.graph and _shape(result.graph) != _shape(graph):
        raise UsageError(f"The result is about another graph than this {graph}.")
    if isinstance(radial := result.radial, np.ndarray):
        kept["radial"] = _names(graph, radial)
    elif radial is not None and radial != kept.get("radial", "giant"):
        kept["radial"] = radial
    elif not isinstance(given := kept.get("radial", ""), str):
        kept["radial"] = _names(graph, listed_vertices(graph, given, "radial"))
    check_keys(kept, _OPTIONS)
    diameter = radius = None
    if found := result.diameter:
        upper = found.lower if found.exact else _finite(found.upper)
        source, target = _names(graph, vertices_of(graph, [found.source, found.target]))
        diameter = DiameterClaim(found.lower, upper, source, target)
    if (least := result.radius) and least.center is None:
        radius = RadiusClaim(least.lower, None, None)
    elif least:
        lower = least.upper if least.exact else least.lower
        [center] = _names(graph, vertices_of(graph, [least.center]))
        radius = RadiusClaim(lower, least.upper, center)
    sources = {name: vertices.tolist() for name, vertices in vars(result.sources).items()}
    stored.save(Certificate(fingerprint(graph), kept, diameter, radius, sources), path)


def _kept(result: Result, given: Mapping[str, Any]) -> dict[str, Any]:
    """The options to store, which are those that say something."""
    options = dict(result.graph.reading.options if result.graph else ())
    options |= {key: value for key, value in given.items() if value is not None}
    if result.backward:
        options["backward"] = True
    kept = {key: value for key, value in options.items() if value is not None and key != "threads"}
    if "columns" in kept:
        kept["columns"] = list(kept["columns"])
    for key in ("backward", "invert_weights"):  # which would call for version 2
        if kept.get(key) is False:
            del kept[key]
    return kept


def _shape(graph: Graph | Outline) -> tuple[int, ...]:
    return graph.vertices, graph.edges, graph.directed, graph.weighted


def _names(graph: Graph, vertices: Vertices) -> list[str | int]:
    """Each vertex as text that `_vertices` will take for it, or else by number."""
    texts = list(map(str, graph.labels.of(vertices)))
    rows = zip(texts, look_up(graph, texts), vertices.tolist(), strict=True)
    return [text if found == v and LABEL.holds(text) else v for text, found, v in rows]


def _read(graph: GraphLike, reading: Mapping[str, Any]) -> Graph:
    if isinstance(graph, Graph):
        return graph
    if isinstance(graph, str | PathLike):
        return load(graph, **reading)
    return as_graph(graph, reading.get("weighted", False), reading.get("weight"))


def read_certificate(path: FileName) -> Certificate:
    """Read a certificate without checking its claims."""
    return stored.read(path, _OPTIONS)


@checked
def verify(
    graph: GraphLike,
    certificate: Certificate | FileName,
    *,
    progress: Callable[[int], None] | None = None,
    threads: int | None = None,
) -> Verdict:
    """Check every claim of a certificate. What is no `Graph` is read with its options.

    `progress` is given the count of searches from time to time.
    """
    if not isinstance(certificate, Certificate):
        certificate = read_certificate(certificate)
    graph = _read(graph, certificate.reading | {"threads": threads})
    checker = None
    try:
        if fingerprint(graph) != certificate.fingerprint:
            raise _Refuted(
                "the fingerprint differs: this is not the graph that the certificate is about"
            )
        radial = certificate.options.get("radial", "giant")
        if not isinstance(radial, str):
            radial = _vertices(graph, radial)
        backward = certificate.options.get("backward", False)
        checker = Checker(graph.reversed() if backward else graph, radial, progress, threads)
        _check(graph, certificate, checker, turned=backward and graph.directed)
    except _Refuted as refuted:
        return Verdict(certificate, str(refuted), checker.searches if checker else 0, graph.outline)
    return Verdict(certificate, None, checker.searches, graph.outline)


def _check(graph: Graph, certificate: Certificate, checker: Checker, turned: bool) -> None:
    """If `turned`, the checker has the reversed graph, but the claims are of the graph itself."""
    way = -1 if turned else 1
    floor, ceiling = 0, checker.unreached
    if diameter := certificate.diameter:
        _check_far_pair(graph, diameter, checker, way)
        if diameter.upper is not None:
            ceiling = _distances(graph, diameter.upper)[1]
    if radius := certificate.radius:
        _check_center(graph, radius, checker)
        floor = _distances(graph, radius.lower)[0]
    forward, backward = (
        _hints(graph, certificate, name) for name in ("forward", "backward")[::way]
    )
    try:
        checker.prove((forward, backward), floor, ceiling)
    except TooFar as pair:
        source, target = (pair.source, pair.target)[::way]
        raise _Refuted(
            f"the diameter is greater than claimed: the distance from {_label(graph, source)} "
            f"to {_label(graph, target)} is {graph.length(pair.distance)}"
        ) from None
    except TooCentral as central:
        raise _Refuted(
            f"the radius is less than claimed: {_label(graph, central.vertex)} is radial and has "
            f"eccentricity {graph.length(central.eccentricity)}"
        ) from None


def _check_far_pair(graph: Graph, claim: DiameterClaim, checker: Checker, way: int) -> None:
    start, end = _vertices(graph, [claim.source, claim.target]).tolist()[::way]
    distance = checker.distances(start)[end]
    pair = f"from {claim.source!r} to {claim.target!r}"
    if distance == checker.unreached:
        raise _Refuted(f"the diameter's witnesses fail: there is no path {pair}")
    if not _is(graph, distance, claim.lower):
        raise _Refuted(
            f"the diameter's witnesses fail: the distance {pair} is {graph.length(distance)}, "
            f"not {claim.lower}"
        )


def _check_center(graph: Graph, claim: RadiusClaim, checker: Checker) -> None:
    if not checker.radial.any():
        raise _Refuted("there is no radius, as no vertex is radial")
    if claim.center is None and claim.upper is None:
        return
    if claim.center is None or claim.upper is None:
        raise _Refuted("the radius's upper bound and its center must be given together")
    center = _vertex(graph, claim.center)
    if not checker.radial[center]:
        raise _Refuted(f"the radius's witness fails: {claim.center!r} is not a radial vertex")
    eccentricity = checker.eccentricity(center)
    if not _is(graph, eccentricity, claim.upper):
        raise _Refuted(
            f"the radius's witness fails: the eccentricity of {claim.center!r} is "
            f"{graph.length(eccentricity)}, not {claim.upper}"
        )


def _distances(graph: Graph, length: Length) -> tuple[Distance, Distance]:
    """The least and the greatest distance, in the checker's units, that a length stands for."""
    if graph.tolerance:
        return length * (1 - graph.tolerance), length / (1 - graph.tolerance)
    # The float 2.4 is not 24 tenths, but it is the float nearest to them.
    rounding = Fraction(math.ulp(length)) / 2 if graph.decimals and type(length) is float else 0
    least, greatest = (
        min((Fraction(length) + error) * 10**graph.decimals, 2**61)
        for error in (-rounding, rounding)
    )
    return math.ceil(least), math.floor(greatest)


def _is(graph: Graph, distance: Distance, length: Length) -> bool:
    least, greatest = _distances(graph, length)
    return bool(least <= distance <= greatest)


def _hints(graph: Graph, certificate: Certificate, direction: str) -> Integers:
    vertices = np.array(certificate.sources[direction], np.int64)
    if (vertices >= graph.vertices).any():
        raise _Refuted(f"the source {vertices.max()} is not a vertex of the graph")
    return vertices


def _vertex(graph: Graph, name: str | int) -> int:
    return int(_vertices(graph, [name])[0])


def _vertices(graph: Graph, names: Sequence[str | int]) -> Integers:
    labelled = iter(look_up(graph, [name for name in names if isinstance(name, str)]))
    vertices = []
    for name in names:
        vertex = next(labelled) if isinstance(name, str) else name
        if vertex is None or vertex >= graph.vertices:
            raise _Refuted(f"the graph has no vertex {name!r}")
        vertices.append(vertex)
    return np.array(vertices, np.int64)


def _label(graph: Graph, vertex: int) -> str:
    return repr(str(graph.labels.of(np.array([vertex], np.uint32))[0]))


def _finite(length: Length) -> Length | None:
    return None if length == math.inf else length
