"""What the content of a table says about its columns.

Two ends share labels. An id never repeats, and a relation has few values, none of them a vertex.
Small numbers prove little, as ratings and counts are in common with any ids by chance.
"""

import re
from collections.abc import Callable, Sequence
from itertools import combinations

from diameter_cli.io.streams.fields import shown
from diameter_cli.io.tables import names
from diameter_cli.io.tables.names import is_measure, is_thing, plain
from diameter_cli.io.tables.sample import is_value
from diameter_cli.kernels.lazy import lazy

WHOLE, WORDS, MEASURES = range(3)  # the kinds of column
TOP_RATING = 10

WEIGHT_NAMES = "weight weights value length distance dist cost w combined_score".split()  # noqa: SIM905

# Years, days written as 20240131, and Unix times from 1985 to 2040 in seconds and finer units.
_STAMPS = [(1800, 2050, "years"), (19000101, 20501231, "dates")]
_STAMPS += [(4.8e8 * 1000**unit, 2.2e9 * 1000**unit, "timestamps") for unit in range(4)]
_MOST_CANDIDATES = 16
_WHOLE = r"-?[0-9]{1,40}(\.0*)?|[0-9](\.[0-9]{1,30})?[eE]\+[0-9]{2}"

_Rows = Sequence[Sequence[str]]


class SampleColumn:
    def __init__(self, name: str, cells: Sequence[str]) -> None:
        self.name, self.written = name, cells

    @lazy
    def kind(self) -> int:
        odd = [cell for cell in set(self.written) if cell and not _is_whole(cell)]
        return WHOLE if not odd else MEASURES if all(map(is_value, odd)) else WORDS

    @lazy
    def cells(self) -> Sequence[str]:
        """With one spelling for each whole number."""
        if self.kind != WHOLE:
            return self.written
        return [c if c.isdigit() or not c else str(int(float(c))) for c in self.written]

    @lazy
    def values(self) -> set[str]:
        return set(self.cells) - {""}

    @property
    def unique(self) -> bool:
        return len(self.values) == len(self.cells)

    @property
    def counts(self) -> bool:
        """Whether it numbers the rows from 0 or 1, though a few may have been removed."""
        if self.kind != WHOLE or len(self.cells) < 2 or not self.unique:
            return False
        numbers = [*map(int, self.cells)]
        dense = 0 <= numbers[0] <= 1 and numbers[-1] <= 1.1 * len(numbers)
        return dense and numbers == sorted(numbers)

    @lazy
    def stamps(self) -> str | None:
        """What its numbers are, if they date or name the rows and so are no lengths."""
        if words := self.name and names.words(self.name):
            if names.is_identifier(self.name) or words[-1] in ("gid", "uid", "pmid", "msgid"):
                return "ids"
            # But trips_year and cost_per_day are amounts.
            if names.is_stamp(self.name) and not re.search(r"(s|\bper) ", " ".join(words)):
                return "dates"
        if len(self.written) < 3 or (words and names.is_amount(self.name)):
            return None
        numbers = [float(c) for c in self.written[:100] if c.replace(".", "", 1).isdecimal()]
        if all(float(f"{number:.3g}") == number for number in numbers):  # round, as no moment is
            return None
        for low, high, what in _STAMPS if self.kind == WHOLE else _STAMPS[2:]:
            if sum(low <= number <= high for number in numbers) >= 0.9 * len(numbers):
                return what
        return None

    def shared(self, other: "SampleColumn") -> set[str]:
        """The labels in common, but for those that only stand side by side."""
        pairs = [pair for pair in zip(self.cells, other.cells, strict=True) if pair[0] != pair[1]]
        return {u for u, _ in pairs} & {v for _, v in pairs} - {""}

    def meets(self, other: "SampleColumn") -> bool:
        return 20 * len(self.shared(other)) > min(len(self.values), len(other.values))

    def climbs(self, other: "SampleColumn") -> bool:
        """Whether the two run one way, as the children and parents of a numbered tree do."""
        if not (self.kind == other.kind == WHOLE and self.meets(other)):
            return False
        steps = [int(u) - int(v) for u, v in zip(self.cells, other.cells, strict=True) if u and v]
        rising, falling = sum(step > 0 for step in steps), sum(step < 0 for step in steps)
        return max(rising, falling) >= len(steps) - 1

    def hangs_from(self, other: "SampleColumn") -> bool:
        """Whether each label has its group in `other`, and they all lead up to roots."""
        parents = {u: v for u, v in zip(self.cells, other.cells, strict=True) if u != v}
        for _ in range(len(parents).bit_length()):  # each round doubles the steps taken
            parents = {u: parents.get(v, v) for u, v in parents.items()}
        return names.is_grouping(other.name) and parents.keys().isdisjoint(parents.values())


def _is_whole(cell: str) -> bool:
    if cell.isascii() and cell.isdigit():
        return len(cell) <= 40
    return bool(re.fullmatch(_WHOLE, cell)) and float(cell).is_integer()


class Table:
    """The first rows, by column. `names` is empty if there is no header."""

    def __init__(self, names: Sequence[str], rows: _Rows, more: Callable[[], _Rows] = list) -> None:
        self.names, self.rows, self._deeper = names, rows, more
        self._columns: dict[int, SampleColumn] = {}

    def __getitem__(self, place: int) -> SampleColumn:
        if place not in self._columns:
            cells = [row[place] if place < len(row) else "" for row in self.rows]
            self._columns[place] = SampleColumn(self.name(place), cells)
        return self._columns[place]

    def name(self, place: int) -> str:
        return self.names[place] if place < len(self.names) else ""

    def title(self, place: int) -> str:
        return f"column {shown(self.names[place]) if place < len(self.names) else place + 1}"

    def deepen(self) -> None:
        """Take in more rows, once, where a few leave doubt."""
        if len(rows := self._deeper()) > len(self.rows):
            self.rows, self._columns = rows, {}
        self._deeper = list

    def is_id(self, place: int, partner: int) -> bool:
        """Whether a column tells the rows apart, rather than being an end beside `partner`."""
        column, other = self[place], self[partner]
        numbering = column.counts or plain(column.name) == "id"
        by_chance = numbering and not (other.unique or column.climbs(other))
        return column.unique and (by_chance or not column.meets(other))

    def in_doubt(self, first: int, second: int) -> bool:
        """Whether nothing in these two columns shows them to be the ends."""
        return not self[first].meets(self[second]) or self.is_id(first, second)

    def lists_neighbours(self, places: Sequence[int]) -> bool:
        """Whether each row seems to be a new vertex and as many neighbours as every other has."""
        first, *others = (self[place] for place in places[:_MOST_CANDIDATES])
        alike = (other.kind == first.kind and first.meets(other) for other in others)
        if len(others) < 2 or len(self.rows) < 5 or not (first.unique and all(alike)):
            return False
        rows = zip(*(column.cells for column in (first, *others)), strict=True)
        arcs = {(row[0], v) for row in rows for v in row[1:] if v in first.values}
        mutual = all(u != v and (v, u) in arcs for u, v in arcs)
        return mutual or (len(others) > 2 and all(_overlap(others[0], c) for c in others[1:]))


def better_ends(table: Table, places: Sequence[int]) -> tuple[int, int] | None:
    """Two of `places` that are the ends on strong evidence, if the first two are not."""
    usual = places[0], places[1]
    if len(places) < 3 or not table.in_doubt(*usual):
        return None
    kinds = [table[place].kind for place in places[:_MOST_CANDIDATES]]
    if WORDS not in kinds and kinds[0] == WHOLE and not table[usual[0]].unique:
        return None
    table.deepen()
    if not table.in_doubt(*usual) or table.lists_neighbours(places):
        return None
    candidates = [place for place in places[:_MOST_CANDIDATES] if not is_measure(table.name(place))]
    for ends in combinations(candidates, 2):
        spare = [place for place in usual if place not in ends]
        if spare and _are_ends(table, ends, spare) and _can_spare(table, ends, spare):
            return ends
    return None


def _overlap(source: SampleColumn, target: SampleColumn) -> bool:
    """Whether most of either's labels are also the other's."""
    return 5 * len(source.shared(target)) >= 3 * max(len(source.values), len(target.values), 1)


def _are_ends(table: Table, ends: tuple[int, int], spare: Sequence[int]) -> bool:
    source, target = table[ends[0]], table[ends[1]]
    shared, labels = source.shared(target), source.values | target.values
    if source.kind != target.kind or source.kind == MEASURES or len(labels) < 3 or not shared:
        return False
    other, least = table[spare[0]], min(len(source.values), len(target.values))
    constant = other.kind == WORDS and len(other.values) == 1
    # Numbers far greater than their count are no more in common by chance than words are.
    if source.kind == WORDS or sorted(map(int, shared))[len(shared) // 2] > 20 * len(labels) + 999:
        between = ends[0] < spare[0] < ends[1]
        few = between and other.kind == WORDS and len(other.values) <= min(least, len(labels) // 4)
        return constant or few or (len(shared) > 1 and 4 * len(shared) >= least)
    rating = max(map(int, target.values)) <= TOP_RATING
    return _overlap(source, target) and (constant or plain(other.name) == "id" or not rating)


def _can_spare(table: Table, ends: tuple[int, int], spare: Sequence[int]) -> bool:
    """Whether each column that would be given up is an id, a relation or a measure."""
    source, target = table[ends[0]], table[ends[1]]
    labels = source.values | target.values

    def is_relation(column: SampleColumn) -> bool:
        apart = 20 * len(column.values & labels) <= len(column.values) and not is_thing(column.name)
        if source.kind == WHOLE:
            return apart and column.kind == WORDS and 2 * len(column.values) < len(labels)
        return apart and (len(column.values) < len(labels) or _overlap(source, target))

    columns = [table[place] for place in spare]
    if len(columns) == 2 and columns[0].kind == columns[1].kind != MEASURES:
        # These may as well be ends, and the others something about each.
        few = all(2 * len(column.values) < len(labels) for column in columns)
        return few and not any(is_thing(column.name) for column in columns)
    ids = [table[p] for p in spare if table[p].unique and (p < ends[0] or source.kind == WORDS)]
    return all(each in ids or each.kind == MEASURES or is_relation(each) for each in columns)
