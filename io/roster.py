"""Names for the vertices of a format that lists them, and so fixes their order."""

import numpy as np

from diameter_cli.io.streams.fields import Fields
from diameter_cli.kernels.arrays import Flags, Integers, Vertices
from diameter_cli.kernels.labels import NumberLabels, TextLabels
from diameter_cli.kernels.parsing.interning import UNKNOWN
from diameter_cli.kernels.parsing.label_codes import DIRECT
from diameter_cli.kernels.parsing.label_collector import LabelCollector, Mentions
from diameter_cli.kernels.parsing.octets import HASH

_GOLDEN = np.uint32(0x9E3779B9)  # 2**32 over the golden ratio, which spreads a run of numbers


class Roster:
    """Distinct spellings, numbered from 0 in the order in which they first appear."""

    def __init__(self) -> None:
        self._collector = LabelCollector()
        self._parts: list[TextLabels] = []
        self._count = 0

    def __len__(self) -> int:
        return self._count

    @property
    def nbytes(self) -> int:
        return 2 * self._collector.nbytes

    def places(self, names: Fields) -> Vertices:
        """The number of each of these names. New ones are added."""
        places = spellings(names, self._collector)
        if len(new := np.flatnonzero(places >= self._count)):
            firsts = first_mentions(places[new])
            self._parts.append(packed(names[new[firsts]]))
            self._count += len(firsts)
        return places

    def labels(self) -> TextLabels:
        return joined(self._parts)


def spellings(names: Fields, collector: LabelCollector | None = None) -> Vertices:
    """A number for each name, from 0 in the order in which they first appear."""
    codes, pending = names.mentions()
    # A collector ranks plain numbers by their value, unless they come as any other text does.
    hashes = np.where(codes == UNKNOWN, pending[2] if pending else 0, codes * _GOLDEN)
    codes.fill(UNKNOWN)
    places = (collector or LabelCollector()).codes(
        Mentions(codes, (names.text, names.spans, hashes))
    )
    places -= np.uint32(DIRECT)
    return places


def first_mentions(places: Vertices) -> Integers:
    """Where each of these `spellings` first appears."""
    return np.flatnonzero(np.diff(np.maximum.accumulate(places), prepend=-1))


def packed(fields: Fields) -> TextLabels:
    """The text of these fields, apart from their chunk."""
    lengths = fields.lengths
    offsets = np.concatenate([[0], lengths.cumsum()])
    places = np.repeat(fields.spans[:, 0] - offsets[:-1], lengths)
    places += np.arange(len(places))
    return TextLabels(fields.text[places], offsets)


def joined(parts: list[TextLabels]) -> TextLabels:
    data = np.concatenate([np.empty(0, np.uint8), *(part.data for part in parts)])
    lengths = np.concatenate([[0], *(np.diff(part.offsets) for part in parts)])
    return TextLabels(data, lengths.cumsum())


def told_apart(names: Fields, kept: Flags) -> TextLabels:
    """The names. All but those `kept`, which must differ, get # and their place from 1."""
    numbered = np.flatnonzero(~kept | (names.counts(HASH) > 0))  # or a name could pass for one
    labels, endings = packed(names), NumberLabels(numbered + 1).as_text()
    added = np.zeros(len(names), np.int64)
    added[numbered] = 1 + np.diff(endings.offsets)
    offsets = labels.offsets + np.concatenate([[0], added.cumsum()])
    runs = np.column_stack([names.lengths, added]).ravel()
    ending = np.tile([False, True], len(names)).repeat(runs)
    data = np.full(len(ending), HASH, np.uint8)
    data[~ending] = labels.data
    ending[(offsets[1:] - added)[numbered]] = False
    data[ending] = endings.data
    return TextLabels(data, offsets)
