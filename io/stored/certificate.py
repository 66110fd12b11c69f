"""The certificate file: a claim about a graph, its witnesses, and hints for the checker.

Reading checks only the form. Whether any of it is true is the checker's to say.
"""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from os import fspath
from pathlib import Path
from typing import Any, Self

import numpy as np

from diameter_cli.io.keywords import (
    AMOUNT,
    LABEL,
    NAME,
    NULL,
    READING,
    SWITCH,
    TABLE,
    TEXT,
    Kind,
    check_keys,
    either,
    list_of,
    matching,
    whole,
)
from diameter_cli.io.stored.atomic import FileName, atomic_path
from diameter_cli.kernels.arrays import MAX_VERTICES
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.graph import Graph, Reading
from diameter_cli.kernels.labels import NumberLabels

FORMAT, VERSION = "diameter-certificate", 3

# A certificate is written as the least version that has all that it uses, so that the most releases
# read it. Version 2 also has vertices given by number, and version 3 the provenance.
_OPTIONS_SINCE = {"backward": 2, "invert_weights": 2, "project": 2, "sheet": 2, "missing": 3}
# A vertex is its label as text or, where that would name another vertex or none, its number.
VERTEX = either(LABEL, whole(0, MAX_VERTICES))

_CHUNK = 2**20
_VERTICES = list_of(whole(0, MAX_VERTICES), "a list of vertex numbers")
_BOUNDS = {"lower": AMOUNT, "upper": either(AMOUNT, NULL)}
_PROVENANCE = {
    "release": matching("a version number", r"[0-9][0-9A-Za-z.+-]{0,39}"),
    "edition": whole(1),
    "guesses": TABLE,
    "suspect": SWITCH,
}
# What a reader can guess, and so nothing that picks a part of the graph or changes its lengths.
# The format may be one that only a later release knows.
_GUESSES = {"format": NAME} | {
    key: READING[key]
    for key in ("directed", "delimiter", "header", "columns", "weight", "encoding", "sheet")
}


@dataclass(frozen=True)
class DiameterClaim:
    """`source` and `target` are `lower` apart, and no finite distance exceeds `upper`."""

    lower: int | float
    upper: int | float | None
    source: str | int
    target: str | int


@dataclass(frozen=True)
class RadiusClaim:
    """`center` is radial with eccentricity `upper`, and no radial vertex has one below `lower`."""

    lower: int | float
    upper: int | float | None
    center: str | int | None


@dataclass(frozen=True)
class Provenance:
    """How the file of a certificate was read. It is a hint for finding the graph, and no claim."""

    release: str
    edition: int  # of the rules of reading
    guesses: dict[str, Any]  # keywords of `load`, for what the options left to the file
    suspect: bool

    @classmethod
    def of(cls, reading: Reading, release: str) -> Self | None:
        """None for a graph that was not read from a file."""
        if reading.edition is None:
            return None
        guesses = {
            key: value
            for key, value in as_json(dict(reading.guesses)).items()
            if key in _GUESSES and _GUESSES[key].holds(value)
        }
        return cls(release, reading.edition, guesses, reading.suspect)


@dataclass(frozen=True)
class Certificate:
    fingerprint: str
    options: dict[str, Any]
    diameter: DiameterClaim | None
    radius: RadiusClaim | None
    sources: dict[str, list[int]]  # "forward" and "backward"
    provenance: Provenance | None = None

    @property
    def reading(self) -> dict[str, Any]:
        """The options that are keywords of `load`."""
        return reading_among(self.options)

    @property
    def version(self) -> int:
        """The least version of the format that can hold it."""
        diameter, radius, options = self.diameter, self.radius, self.options
        vertices = [*options.get("radial", ()), radius and radius.center]
        vertices += [diameter.source, diameter.target] if diameter else []
        numbered = any(isinstance(vertex, int) for vertex in vertices)
        least = 3 if self.provenance else 2 if numbered else 1
        return max([least, *(_OPTIONS_SINCE.get(key, 1) for key in options)])


def reading_among(options: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in options.items() if key not in ("radial", "backward")}


def as_json(options: Mapping[str, Any]) -> dict[str, Any]:
    """Keywords of `load` as JSON holds them, which has lists and no tuples."""
    return {**options, "columns": list(options["columns"])} if "columns" in options else {**options}


def fingerprint(graph: Graph) -> str:
    """A hash of the numbered arcs and their weights, whatever format they were read from."""
    offsets, targets, weights = graph.forward.arrays
    unit = "hops" if weights is None else "float" if graph.tolerance else f"1e-{graph.decimals}"
    digest = hashlib.sha256(f"{graph.vertices} {unit}\n".encode())
    parts = [(offsets, "<i8"), (targets, "<u4")]
    if weights is not None:
        parts.append((weights, "<f8" if graph.tolerance else "<i8"))
    for array, stored in parts:
        for start in range(0, len(array), _CHUNK):
            digest.update(np.ascontiguousarray(array[start : start + _CHUNK], stored).data)
    return f"sha256:{digest.hexdigest()}"


def labelled_fingerprint(graph: Graph) -> str:
    """A hash of the arcs, their weights and the labels: of all that a result can depend on."""
    digest = hashlib.sha256(fingerprint(graph).encode())
    if isinstance(graph.labels, NumberLabels):
        digest.update(np.ascontiguousarray(graph.labels.values(), "<i8").data)
    else:
        text = graph.labels.as_text()
        digest.update(np.ascontiguousarray(text.offsets, "<i8").data)
        digest.update(np.ascontiguousarray(text.data).data)
    return f"sha256:{digest.hexdigest()}"


def save(certificate: Certificate, path: FileName) -> None:
    """One line for each part, so that the claim can be read above a long list of sources."""
    parts = {"format": FORMAT, "version": certificate.version, **vars(certificate)}
    parts["sources"] = parts.pop("sources")
    lines = [
        f'  "{key}": {json.dumps(value, default=asdict, allow_nan=False)}'
        for key, value in parts.items()
        if value is not None
    ]
    with atomic_path(path) as draft:
        draft.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="ascii")


def read(path: FileName, options: Mapping[str, Kind]) -> Certificate:
    """`options` are the keys allowed in the part of that name."""
    try:
        return _certificate(_document(Path(path)), options)
    except InputError as error:
        remedy = "`diameter FILE --certificate OUT.json` writes a new certificate."
        raise InputError(f"{error.cause} {remedy}", fspath(path), error.line) from None


def _document(path: Path) -> dict[str, Any]:
    with path.open("rb") as stream:
        # A graph given in its place may be huge.
        start = stream.read(4096)
        text = start + stream.read() if b"{" in start else b"null"
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(f"this is not valid JSON ({error.msg}).", line=error.lineno) from None
    except (ValueError, RecursionError):
        document = None
    if not isinstance(document, dict) or document.pop("format", None) != FORMAT:
        raise InputError("this is not a certificate.")
    if not whole(1, VERSION).holds(version := document.pop("version", None)):
        raise InputError(f"its version is {version!r:.20}, and this program reads 1 to {VERSION}.")
    return document


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Of a claim made twice, a person might read one and the checker the other."""
    table = dict(pairs)
    if len(table) < len(pairs):
        raise InputError("a key appears twice.")
    return table


def _certificate(document: dict[str, Any], options: Mapping[str, Kind]) -> Certificate:
    tables = {
        "diameter": _BOUNDS | {"source": VERTEX, "target": VERTEX},
        "radius": _BOUNDS | {"center": either(VERTEX, NULL)},
        "provenance": _PROVENANCE,
        "sources": {"forward": _VERTICES, "backward": _VERTICES},
    }
    kinds = {"fingerprint": TEXT, "options": TABLE} | dict.fromkeys(tables, TABLE)
    check_keys(document, kinds, required=("fingerprint", "options", "sources"))
    check_keys(document["options"], options)
    for name in filter(document.__contains__, tables):
        check_keys(document[name], tables[name], required=tables[name])
    diameter = DiameterClaim(**document["diameter"]) if "diameter" in document else None
    radius = RadiusClaim(**document["radius"]) if "radius" in document else None
    if not (diameter or radius):
        raise InputError("it claims neither a diameter nor a radius.")
    provenance = Provenance(**document["provenance"]) if "provenance" in document else None
    if provenance:
        check_keys(provenance.guesses, _GUESSES)
    parts = document["options"], diameter, radius, document["sources"], provenance
    return Certificate(document["fingerprint"], *parts)
