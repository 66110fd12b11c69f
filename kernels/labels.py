"""The names of the vertices, kept in arrays and turned into Python objects only on request."""

import re
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from numbers import Real
from typing import Any, Protocol, Self

import numpy as np

from diameter_cli.kernels.arrays import Bytes, Integers, Vertices
from diameter_cli.kernels.lazy import lazy

_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]*)?([eE][-+]?[0-9]{1,2})?")
_CANDIDATES = 2000  # the labels that difflib may compare, at 20 microseconds each


class Labels(Protocol):
    """Labels read from a file are strings. Those given in Python stay what they were."""

    def __len__(self) -> int: ...

    def of(self, vertices: Vertices) -> list[Hashable]:
        """The labels of these vertices."""

    def select(self, vertices: Vertices) -> "Labels":
        """The labels of the subgraph on these vertices, which ascend."""

    def find(self, label: Hashable) -> int | None:
        """The vertex that has this label, or whose label is written this way."""

    def least(self, vertices: Vertices) -> int:
        """Which of these vertices has the least label."""

    def order(self, vertices: Vertices) -> Integers:
        """The places of these vertices, from that with the least label on."""

    def near(self, label: Hashable, count: int = 3) -> list[str]:
        """Up to `count` labels that this unknown one may have meant, best first."""

    def as_text(self) -> "TextLabels":
        """Every label as it is written."""


def whole_number(label: object) -> int | None:
    """The whole number that a label is or spells, if any."""
    if isinstance(label, str) and label.isascii() and label.isdigit() and label[0] != "0":
        return int(label) if len(label) < 1000 else None
    from decimal import Decimal

    if isinstance(label, str):
        label = Decimal(label) if len(label) < 1000 and _NUMBER.fullmatch(label) else None
    if isinstance(label, Real | Decimal):
        with suppress(ValueError, OverflowError):  # NaN and infinity
            return int(label) if int(label) == label else None  # type: ignore[arg-type]
    return None


@dataclass(frozen=True, eq=False)
class NumberLabels:
    """Whole numbers, which ascend with the vertices."""

    numbers: Integers | range
    spelled: bool = True  # whether they are handed out as strings

    def __len__(self) -> int:
        return len(self.numbers)

    def values(self, vertices: Vertices | None = None) -> Integers:
        if isinstance(self.numbers, range):
            places = np.arange(len(self)) if vertices is None else np.asarray(vertices, np.int64)
            return places + self.numbers.start
        return self.numbers if vertices is None else self.numbers[vertices]

    def of(self, vertices: Vertices) -> list[Hashable]:
        numbers: list[Hashable] = self.values(vertices).tolist()
        # Unlike map, a comprehension lets other threads, and so Ctrl-C, in.
        return [f"{number}" for number in numbers] if self.spelled else numbers

    def select(self, vertices: Vertices) -> Labels:
        return NumberLabels(self.values(vertices), self.spelled)

    def _place(self, number: int) -> int:
        """The first vertex whose number is no less, or else the last."""
        number = min(max(number, int(self.numbers[0])), int(self.numbers[-1]))
        if isinstance(self.numbers, range):
            return number - self.numbers.start
        return int(np.searchsorted(self.numbers, number))

    def find(self, label: Hashable) -> int | None:
        if (number := whole_number(label)) is None:
            return None
        vertex = self._place(number)
        return vertex if int(self.numbers[vertex]) == number else None

    def least(self, vertices: Vertices) -> int:
        return int(vertices.min())

    def order(self, vertices: Vertices) -> Integers:
        return np.argsort(vertices)

    def near(self, label: Hashable, count: int = 3) -> list[str]:
        if not (digits := re.search(r"-?[0-9]{1,30}", str(label))):
            return []
        place = self._place(number := int(digits[0]))
        around = map(int, self.numbers[max(place - count, 0) : place + count])
        return [str(n) for n in sorted(around, key=lambda n: abs(n - number))[:count]]

    def as_text(self) -> "TextLabels":
        width = max(len(str(self.numbers[end])) for end in (0, -1)) if len(self) else 1
        cells = self.values().astype(f"S{width}")
        data = cells.view(np.uint8)
        return TextLabels(data[data != 0], _offsets(np.char.str_len(cells)), numeric=True)


@dataclass(frozen=True, eq=False)
class TextLabels:
    """Label v is the UTF-8 text `data[offsets[v]:offsets[v + 1]]`."""

    data: Bytes
    offsets: Integers
    numeric: bool = False  # all are whole numbers in plain digits, and compare as such

    @classmethod
    def pack(cls, labels: Iterable[str], numeric: bool = False) -> Self:
        encoded = [label.encode(errors="replace") for label in labels]
        lengths = np.fromiter(map(len, encoded), np.int64, len(encoded))
        return cls(np.frombuffer(b"".join(encoded), np.uint8), _offsets(lengths), numeric)

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __add__(self, other: "TextLabels") -> "TextLabels":
        offsets = np.concatenate([self.offsets, other.offsets[1:] + len(self.data)])
        return TextLabels(np.concatenate([self.data, other.data]), offsets)

    def prefixed(self, letter: bytes) -> "TextLabels":
        data = np.insert(self.data, self.offsets[:-1], ord(letter))
        return TextLabels(data, self.offsets + np.arange(len(self.offsets)))

    def of(self, vertices: Vertices) -> list[Hashable]:
        data = self.data.data
        spans = zip(
            self.offsets[vertices].tolist(), self.offsets[1:][vertices].tolist(), strict=True
        )
        return [str(data[start:stop], "utf-8", "replace") for start, stop in spans]

    def select(self, vertices: Vertices) -> Labels:
        chosen = np.zeros(len(self), np.bool_)
        chosen[vertices] = True
        lengths = np.diff(self.offsets)
        return TextLabels(
            self.data[chosen.repeat(lengths)], _offsets(lengths[chosen]), self.numeric
        )

    def find(self, label: Hashable) -> int | None:
        number = whole_number(label) if self.numeric else None
        try:
            wanted = str(label if number is None else number).encode(errors="surrogateescape")
        except UnicodeEncodeError:  # a lone surrogate, which no text holds
            return None
        found = np.flatnonzero(np.diff(self.offsets) == len(wanted))
        for place in reversed(range(len(wanted))):  # labels share beginnings more than ends
            found = found[self.data[self.offsets[found] + place] == wanted[place]]
        return int(found[0]) if len(found) else None

    def least(self, vertices: Vertices) -> int:
        if self.numeric:
            numbers = [whole_number(label) or 0 for label in self.of(vertices)]
            return int(vertices[numbers.index(min(numbers))])
        place = 0
        while len(vertices) > 1:
            at = self.offsets[vertices] + place
            if (ended := at == self.offsets[1:][vertices]).any():
                return int(vertices[ended][0])
            vertices = vertices[self.data[at] == self.data[at].min()]
            place += 1
        return int(vertices[0])

    def order(self, vertices: Vertices) -> Integers:
        labels = self.of(vertices)
        return _order(list(map(whole_number, labels)) if self.numeric else labels)

    def near(self, label: Hashable, count: int = 3) -> list[str]:
        from difflib import get_close_matches

        wanted = str(label).casefold()
        known = {str(text).casefold(): str(text) for text in self.of(self._alike(wanted))}
        close = get_close_matches(wanted, known, count)
        close += sorted((text for text in known if wanted in text and text not in close), key=len)
        return [known[text] for text in close[:count]]

    def _alike(self, wanted: str) -> Vertices:
        """The vertices whose labels share the largest part of their byte pairs with `wanted`."""
        if len(self) <= _CANDIDATES:
            return np.arange(len(self), dtype=np.uint32)
        pattern = np.frombuffer(wanted.encode(errors="replace"), np.uint8) | 0x20
        shared = np.zeros((256, 256), np.bool_)
        shared[pattern[:-1], pattern[1:]] = True
        folded = self.data | 0x20
        hits = np.flatnonzero(shared[folded[:-1], folded[1:]])
        score = np.diff(np.searchsorted(hits, self.offsets)) / (
            np.diff(self.offsets) + len(pattern)
        )
        return np.argpartition(-score, _CANDIDATES)[:_CANDIDATES].astype(np.uint32)

    def as_text(self) -> "TextLabels":
        return self


@dataclass(frozen=True, eq=False)
class ObjectLabels:
    """Any hashable objects."""

    objects: Sequence[Any]

    def __len__(self) -> int:
        return len(self.objects)

    def of(self, vertices: Vertices) -> list[Hashable]:
        return [self.objects[vertex] for vertex in vertices.tolist()]

    def select(self, vertices: Vertices) -> Labels:
        return ObjectLabels(self.of(vertices))

    @lazy
    def _vertices(self) -> dict[Hashable, int]:
        return {label: vertex for vertex, label in enumerate(self.objects)}

    def find(self, label: Hashable) -> int | None:
        vertex = self._vertices.get(label)
        return self.as_text().find(label) if vertex is None else vertex

    def least(self, vertices: Vertices) -> int:
        try:
            return int(min(vertices.tolist(), key=self.objects.__getitem__))
        except TypeError:  # labels of kinds that have no common order
            return self.as_text().least(vertices)

    def order(self, vertices: Vertices) -> Integers:
        try:
            return _order(self.of(vertices))
        except TypeError:
            return self.as_text().order(vertices)

    def near(self, label: Hashable, count: int = 3) -> list[str]:
        return self.as_text().near(label, count)

    def as_text(self) -> TextLabels:
        return TextLabels.pack(map(str, self.objects))


def _order(keys: list[Any]) -> Integers:
    return np.array(sorted(range(len(keys)), key=keys.__getitem__), np.int64)


def _offsets(lengths: Integers) -> Integers:
    offsets = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=offsets[1:])
    return offsets
