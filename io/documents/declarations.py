"""Nodes and edges that arrive one at a time, with named attributes, as in GML, XML and DOT."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from diameter_cli.io.draft import Draft
from diameter_cli.io.streams.fields import Fault, Fields, shown
from diameter_cli.io.tables.evidence import WEIGHT_NAMES
from diameter_cli.kernels.arrays import Vertices, Weights
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.labels import TextLabels

MAX_NESTING = 256
VERTEX_COST = 200  # bytes of Python objects
_BATCH = 2**15  # edges
_UNSAID = 2  # a direction, beside False and True
_is_plain_number = re.compile(r"0|-?[1-9][0-9]{0,99}").fullmatch


class Numbering(dict[Any, int]):
    """Gives each key, when it is first looked up, the next number from 0."""

    def __missing__(self, key: Any) -> int:
        self[key] = number = len(self)
        return number


class Declarations:
    """An edge that lacks the attribute `weight` gets `default_weight`, if that is not empty.

    Where there is a default, `weight` is the format's own name, which `other_names` lets the first
    edge overrule with one such as `cost`.
    """

    def __init__(self, draft: Draft, default_weight: str = "", other_names: bool = True) -> None:
        self._weight = requested_weight(draft) or (None if other_names else "weight")
        self._draft = draft
        self._default = default_weight
        self._vertices = Numbering()
        self.weighed = 0  # the edges that have a weight of their own
        self.unweighed: Mapping[str, str] | None = None  # the attributes of one that has none
        self._names: dict[int, str | None] = {}  # of the vertices that are declared
        self._has_graph = False
        self._ends: list[int] = []
        self._one_way: list[int] = []
        self._weights: list[str] = []
        self._lines: list[int] = []
        self._waiting: list[tuple[Vertices, Weights | None]] = []  # for the graph's direction

    def graph(self, line: int) -> None:
        """Take note of a graph that starts on this line, before its nodes can seem repeated."""
        if self._has_graph:
            raise InputError("a second graph starts here. Save each to its own file", line=line)
        self._has_graph = True

    def vertex(self, key: str) -> int:
        vertex = self._vertices[key]
        if vertex % _BATCH == _BATCH - 1:
            self._draft.reserve(vertex, 0, extra=vertex * VERTEX_COST, growing=True)
        return vertex

    def node(self, key: str | None, name: str | None, line: int) -> None:
        if key is None:
            raise InputError("the id of a node is missing", line=line)
        vertex = self.vertex(key)
        if vertex in self._names:
            raise InputError(f"two nodes have the id {shown(key)}", line=line)
        self._names[vertex] = name

    def edge(
        self,
        source: str | None,
        target: str | None,
        one_way: bool | None,
        attributes: Mapping[str, str],
        line: int,
    ) -> None:
        """If `one_way` is None, `finish` will say."""
        if source is None or target is None:
            end = "source" if source is None else "target"
            raise InputError(f"the {end} of an edge is missing", line=line)
        self._ends += self.vertex(source), self.vertex(target)
        self._describe(one_way, attributes, line)

    def join(
        self,
        sources: Collection[int],
        targets: Collection[int],
        one_way: bool,
        attributes: Mapping[str, str],
        line: int,
    ) -> None:
        """Add an edge from each of these vertices to each of those."""
        for source in sources if targets else ():
            for target in targets:
                self._ends += source, target
            if len(self._ends) >= 2 * _BATCH:
                self._describe(one_way, attributes, line)
        self._describe(one_way, attributes, line)

    def _describe(self, one_way: bool | None, attributes: Mapping[str, str], line: int) -> None:
        """Say this of the edges whose ends have just been added."""
        if not (count := len(self._ends) // 2 - len(self._one_way)):
            return
        self._one_way += [_UNSAID if one_way is None else one_way] * count
        if self._draft.options.weighted:
            self._weights += [self._weight_of(attributes, line)] * count
            self._lines += [line] * count
        elif len(self._one_way) < 100 + count and (name := weight_name(attributes)):
            self._draft.unused_weights(f"attribute {name!r}")
        if len(self._one_way) >= _BATCH:
            self._flush()

    def _weight_of(self, attributes: Mapping[str, str], line: int) -> str:
        self._weight = name = self._weight or guess_weight(self._draft, attributes)
        if name not in attributes:
            name = next((key for key in attributes if key.casefold() == name.casefold()), name)
        if name in attributes:
            self.weighed += 1
            return attributes[name]
        if not (self._default and name == "weight"):
            raise InputError(lacks_weight(name, attributes), line=line)
        self.unweighed = self.unweighed or dict(attributes)
        return self._default

    def _flush(self) -> None:
        ends, ways = np.array(self._ends, np.uint32), np.array(self._one_way, np.uint8)
        weights = None
        if self._weights:
            weights = parse_weights(self._draft, self._weights, self._lines.__getitem__)
        for way in (False, True, _UNSAID):
            if (chosen := ways == way).any():
                edges = ends[chosen.repeat(2)], None if weights is None else weights[chosen]
                if way == _UNSAID:
                    self._waiting.append(edges)
                    self._draft.reserve(0, len(self._waiting) * _BATCH, growing=True)
                else:
                    self._draft.add(*edges, bool(way))
        for batch in (self._ends, self._one_way, self._weights, self._lines):
            batch.clear()

    def finish(self, one_way: bool = False) -> None:
        """Label the vertices by their names if each has one of its own, and else by their ids."""
        self._flush()
        while self._waiting:
            self._draft.add(*self._waiting.pop(), one_way)
        if self.unweighed and not self.weighed:
            self._draft.note(
                f"No edge has a weight, so each counts as {self._default}. "
                f"Use --weight to measure by an attribute: {shown(', '.join(self.unweighed))}."
            )
        labels = list(self._vertices)
        if self._names and len(self._names) < len(labels):
            stranger = next(key for key, v in self._vertices.items() if v not in self._names)
            note_undeclared(self._draft, stranger)
        names = [name for vertex in range(len(labels)) if (name := self._names.get(vertex))]
        if len(set(names)) == len(labels):
            labels = names
        elif names:
            self._draft.note("The vertices go by their ids, as their labels repeat or are missing.")
        self._draft.labels = labels_from(labels)


def labels_from(names: Collection[str]) -> TextLabels:
    return TextLabels.pack(names, numeric=all(map(_is_plain_number, names)))


def note_undeclared(draft: Draft, example: str) -> None:
    draft.note(
        f"Edges name nodes that the file does not declare, such as {shown(example)}. "
        "They were counted as vertices."
    )


def requested_weight(draft: Draft) -> str | None:
    if isinstance(draft.options.weight, int):
        raise InputError("the edges have named attributes. Give --weight one of the names")
    return draft.options.weight


def weight_name(attributes: Iterable[str]) -> str | None:
    keys = {key.casefold(): key for key in attributes}
    return next((keys[name] for name in WEIGHT_NAMES if name in keys), None)


def guess_weight(draft: Draft, attributes: Iterable[str]) -> str:
    name = weight_name(attributes) or "weight"
    if name != "weight":
        draft.note(f"The weights are the attribute {name!r}. Use --weight for another.")
    return name


def lacks_weight(name: str, attributes: Collection[str]) -> str:
    others = f"one of {shown(', '.join(attributes))}" if attributes else "another attribute"
    return f"the edge has no {name!r}. Give --weight {others}, or leave out --weighted"


def parse_weights(
    draft: Draft, written: Sequence[str], line_of: Callable[[int], int | None]
) -> Weights:
    fields = Fields.of(TextLabels.pack(map(str.strip, written)))
    try:
        return fields.weights(draft.marks)
    except Fault as fault:
        index = int(fields.spans[:, 0].searchsorted(fault.at))
        raise InputError(fault.cause, line=line_of(index)) from None
