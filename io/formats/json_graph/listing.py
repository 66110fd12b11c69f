"""Nodes and edges as the JSON has them, whatever its form, and the helpers that all forms use."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import compress
from typing import Any, NamedTuple

from diameter_cli.io.tables.names import plain

NO_ATTRIBUTES: Mapping[str, Any] = {}
NESTS = ("data", "attributes", "properties", "metadata")  # where an element keeps its attributes


class Position(NamedTuple):
    """An end that is known by its place among the nodes."""

    node: int


@dataclass
class Listing:
    """`nodes` are ids or records. The next four lists have an item for each edge."""

    form: str
    nodes: list[Any] = field(default_factory=list)
    sources: list[Any] = field(default_factory=list)
    targets: list[Any] = field(default_factory=list)
    attributes: list[Mapping[str, Any]] = field(default_factory=list)
    origins: list[Any] = field(default_factory=list)  # the array or object that holds the edge
    directed: bool | None = None
    notes: list[str] = field(default_factory=list)
    ends: tuple[str, ...] = ()  # the keys of an edge's attributes that hold them
    uniform: bool = False  # whether no edge can have a direction of its own

    def add(self, source: Any, target: Any, attributes: Mapping[str, Any], origin: Any) -> None:
        self.sources.append(source)
        self.targets.append(target)
        self.attributes.append(attributes)
        self.origins.append(origin)

    def add_row(self, source: Any, targets: list[Any]) -> None:
        """Add an edge with no attributes to each of an array of ids."""
        self.sources += [source] * len(targets)
        self.targets += targets
        self.attributes += [NO_ATTRIBUTES] * len(targets)
        self.origins += [targets] * len(targets)

    def keep(self, chosen: Sequence[bool]) -> None:
        """Drop the other edges."""
        self.sources, self.targets, self.attributes, self.origins = (
            list[Any](compress(column, chosen))
            for column in (self.sources, self.targets, self.attributes, self.origins)
        )


class Misfit(Exception):
    """A fault within the array or object `origin`, which the document turns into a line."""

    def __init__(self, cause: str, origin: Any) -> None:
        self.cause, self.origin = cause, origin


def flat(record: dict[str, Any]) -> dict[str, Any]:
    """An element, with the attributes that it keeps in an object of their own."""
    for key in NESTS:
        if isinstance(inner := record.get(key), dict):
            record = inner | record
    return record


def details(rest: list[Any]) -> Mapping[str, Any]:
    """The attributes in what follows the ends of an edge: a weight, or an object."""
    if not rest or rest[0] is None or rest[0] is True:
        return NO_ATTRIBUTES
    if isinstance(rest[-1], dict):
        return rest[-1]
    return _weighing(rest[0]) if type(rest[0]) in (int, float) else {"weight": rest[0]}


@lru_cache(2**12, typed=True)
def _weighing(weight: float) -> Mapping[str, Any]:
    """Shared, as a dict takes 100 times the room of a matrix's cell in the text."""
    return {"weight": weight}


def is_id(value: Any) -> bool:
    return type(value) in (str, int) or (type(value) is float and value.is_integer())


def ids_of(nodes: Sequence[Any]) -> set[Any]:
    if all_are(dict, nodes):
        key = key_named(nodes[0], "id name")
        nodes = [node.get(key) for node in nodes]
    return set(filter(is_id, nodes))


def all_are(kind: type, items: Any) -> bool:
    """Whether this is an array of objects, say, and not an empty one."""
    return isinstance(items, list) and set(map(type, items)) == {kind}


def keys_named(keys: Iterable[str], names: str) -> list[str]:
    """The keys that have one of these names, in any case, and in the order of the names."""
    spelled = {plain(key): key for key in keys}
    return [spelled[name] for name in names.split() if name in spelled]


def key_named(keys: Iterable[str], names: str) -> Any:
    return next(iter(keys_named(keys, names)), None)
