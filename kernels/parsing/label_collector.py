"""The labels of a file, gathered in one pass.

Whether `7` and `7.0` are one vertex depends on every other label, so each spelling keeps a code of
its own until the end, when the distinct ones alone are looked at again.
"""

import os
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from diameter_cli.kernels.arrays import MAX_VERTICES, Bytes, Integers, Spans, Vertices, Words
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.labels import NumberLabels, TextLabels, whole_number
from diameter_cli.kernels.parsing.interning import hash_labels, intern_labels, move_slots
from diameter_cli.kernels.parsing.label_codes import DIRECT, mark_codes, rank_codes
from diameter_cli.kernels.parsing.number_fields import (
    DECIMAL_COMMA,
    DECORATED,
    FRACTION,
    HUGE,
    NOT_WHOLE,
    whole_numbers,
)
from diameter_cli.kernels.parsing.octets import PADDING

# Random, so that no file can be made to collide; the result never shows it.
_SEED = int.from_bytes(os.urandom(8)) >> 2
_AS_RANKED = np.empty(0, np.uint32)


class Mentions(NamedTuple):
    """Labels in the order of a file. Those that need the table also have their text."""

    codes: Vertices
    pending: tuple[Bytes, Spans, Vertices] | None = None  # text, spans and hashes

    @classmethod
    def of(cls, text: Bytes, spans: Spans) -> "Mentions":
        """The part of the work that any thread may do."""
        codes, hashes = np.empty((2, len(spans)), np.uint32)
        hash_labels(text, spans, _SEED, codes, hashes)
        return cls(codes, (text, spans, hashes) if codes.max(initial=0) >= DIRECT else None)

    def some(self, chosen: Any) -> "Mentions":
        """A copy of the labels that a slice or a mask chooses."""
        codes = self.codes[chosen].copy()
        if self.pending is None:
            return Mentions(codes)
        text, spans, hashes = self.pending
        return Mentions(codes, (text, spans[chosen].copy(), hashes[chosen].copy()))


class VertexMap(NamedTuple):
    """The vertices that the codes turned out to stand for."""

    labels: NumberLabels | TextLabels
    bits: Words
    before: Vertices
    final: Vertices
    words: Vertices  # the vertices whose labels are not whole numbers

    def renumber(self, codes: Vertices) -> None:
        """Turn codes into vertices, in place."""
        numbers = self.labels.numbers if isinstance(self.labels, NumberLabels) else None
        if not isinstance(numbers, range):
            rank_codes(codes, self.bits, self.before, self.final)
        elif numbers.start:
            codes -= np.uint32(numbers.start)


class LabelCollector:
    """Hands out the codes that `label_codes` describes."""

    def __init__(self) -> None:
        self._bits = np.zeros(0, np.uint64)
        self._slots = np.zeros(0, np.uint64)
        self._store = np.zeros(0, np.uint8)
        self._offsets = np.zeros(1, np.int64)
        self._count = 0

    @property
    def nbytes(self) -> int:
        return sum(array.nbytes for array in (self._bits, self._slots, self._store, self._offsets))

    def codes(self, mentions: Mentions) -> Vertices:
        """Record these labels. Calls come one at a time; their order numbers the text labels."""
        codes = mentions.codes
        highest = int(codes.max(initial=0, where=codes < DIRECT if mentions.pending else True))
        self._bits = _with_room(self._bits, highest // 64 + 1)
        mark_codes(codes, self._bits)
        if mentions.pending:
            text, spans, hashes = mentions.pending
            self._make_room(len(spans), int(spans[:, 1].sum() - spans[:, 0].sum()))
            table = self._slots, self._store, self._offsets
            self._count = intern_labels(text, spans, codes, hashes, *table, self._count)
        return codes

    def _make_room(self, labels: int, size: int) -> None:
        if self._count > MAX_VERTICES:
            raise InputError(f"there are more than {MAX_VERTICES:,} vertices, the most that fit")
        used = int(self._offsets[self._count])
        self._store = _with_room(self._store, used + size + len(PADDING))
        self._offsets = _with_room(self._offsets, self._count + labels + 1)
        needed = min(max(2 * self._count, self._count + labels), 2**32 - 1)
        if needed >= len(self._slots):
            old, self._slots = self._slots, np.zeros(1 << needed.bit_length(), np.uint64)
            move_slots(old, self._slots)

    def finish(self) -> VertexMap:
        if not self._count and (run := _one_run(self._bits)):
            return VertexMap(NumberLabels(run), self._bits, _AS_RANKED, _AS_RANKED, _AS_RANKED)
        numbers, before = _set_bits(self._bits)
        final, words = _AS_RANKED, np.empty(0, np.uint32)
        labels: NumberLabels | TextLabels = NumberLabels(numbers)
        if self._count:
            offsets = self._offsets[: self._count + 1].copy()
            values = self._values(offsets, DECORATED | DECIMAL_COMMA)
            words = np.flatnonzero(values <= NOT_WHOLE).astype(np.uint32) + np.uint32(len(numbers))
            if len(words) or (values == HUGE).any():
                labels = labels.as_text() + TextLabels(self._store[: offsets[-1]], offsets)
                if not len(words):
                    labels, final = self._huge_numbers(labels, offsets)
            else:
                numbers, places = np.unique(np.concatenate([numbers, values]), return_inverse=True)
                labels, final = NumberLabels(numbers), places.astype(np.uint32)
        return VertexMap(labels, self._bits, before, final, words)

    def _values(self, offsets: Integers, refused: int) -> Integers:
        values = np.empty(self._count, np.int64)
        whole_numbers(self._store, np.column_stack([offsets[:-1], offsets[1:]]), refused, values)
        return values

    def _huge_numbers(self, labels: TextLabels, offsets: Integers) -> tuple[TextLabels, Vertices]:
        """Whole numbers past 64 bits stay as text, once each has a single spelling."""
        plain = self._values(offsets, DECORATED | FRACTION)
        if ((plain > NOT_WHOLE) & (plain != 0)).all():
            return TextLabels(labels.data, labels.offsets, numeric=True), _AS_RANKED
        texts = labels.of(np.arange(len(labels), dtype=np.uint32))
        numbers = [whole_number(text) for text in texts]
        if None in numbers:  # such as 2310009E413
            return labels, _AS_RANKED
        vertices: dict[int | None, int] = {}
        final = np.array([vertices.setdefault(n, len(vertices)) for n in numbers], np.uint32)
        return TextLabels.pack(map(str, vertices), numeric=True), final


def _with_room(array: NDArray[Any], size: int) -> NDArray[Any]:
    """The array, or a copy that zeros make at least `size` long."""
    if size <= len(array):
        return array
    grown = np.zeros(max(size, len(array) * 3 // 2), array.dtype)
    grown[: len(array)] = array
    return grown


def _one_run(bits: Words) -> range | None:
    """The places of the set bits, if there is no gap among them."""
    used = np.flatnonzero(bits)
    if not len(used) or not (bits[used[0] + 1 : used[-1]] == np.uint64(2**64 - 1)).all():
        return None
    first, last = int(used[0]), int(used[-1])
    low, high = int(bits[first]), int(bits[last])
    run = range(64 * first + (low & -low).bit_length() - 1, 64 * last + high.bit_length())
    count = low.bit_count() + (high.bit_count() + 64 * (last - first - 1)) * (last > first)
    return run if count == len(run) else None


def _set_bits(bits: Words) -> tuple[Integers, Vertices]:
    """The places of the set bits, and how many come before each word that has any."""
    used = np.flatnonzero(bits)
    places = np.flatnonzero(np.unpackbits(bits[used].view(np.uint8), bitorder="little").view(bool))
    before = np.zeros(len(bits) + 1, np.uint32)
    before[used], before[-1] = places.searchsorted(64 * np.arange(len(used))), len(places)
    if len(used) and used[-1] >= len(used):
        places += 64 * (used - np.arange(len(used)))[places >> 6]
    return places, before
