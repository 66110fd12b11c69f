"""Which columns of a table hold an edge's ends, its weight and its direction."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from diameter_cli.io.draft import Draft
from diameter_cli.io.options import THIRD, Edition
from diameter_cli.io.rules import Guess, since
from diameter_cli.io.streams.fields import shown
from diameter_cli.io.tables import names
from diameter_cli.io.tables.ends import Places, WhichEnds
from diameter_cli.io.tables.evidence import WEIGHT_NAMES, WHOLE, Table
from diameter_cli.io.tables.names import is_measure, plain
from diameter_cli.io.tables.sample import is_number
from diameter_cli.kernels.errors import InputError

TYPES = {"directed": True, "undirected": False, "mutual": False}
_SWITCHES = TYPES | dict.fromkeys(("1", "1.0", "true", "t", "yes", "y"), True)
_SWITCHES |= dict.fromkeys(("0", "0.0", "false", "f", "no", "n"), False)
_DIRECTIONS = dict.fromkeys(("type", "edgetype", "direction"), TYPES)
_DIRECTIONS |= dict.fromkeys(("directed", "isdirected"), _SWITCHES)
_ON_DIRECTION = "direction dir directed oneway twoway bidirectional undirected mutual"
_AS_DIRECTED = "Use --directed, --undirected, or a column `directed` of true and false"
_MOST_COLUMNS, _MOST_LISTED = 1000, 12


class DirectionColumn(NamedTuple):
    """A column that says of each row whether it is one-way: Gephi's Type, or `directed`."""

    place: int
    meanings: Mapping[str, bool]

    @property
    def complaint(self) -> str:
        choice = "Directed nor Undirected" if self.meanings is TYPES else "true nor false"
        return f"is neither {choice}. Mend it, or use --directed or --undirected"


class Columns(NamedTuple):
    """Places in a row, from 0."""

    ends: Places
    weight: int | None
    direction: DirectionColumn | None = None
    unproven: Sequence[int] = ()  # all that hold data, if only their position chose the ends
    one_way: bool = False  # whether every row is an arc


def find_column(column: str | int, header: Sequence[str]) -> int:
    if isinstance(column, int):
        return column - 1
    for simplify in (str, str.casefold, plain):
        if simplify(column) in (keys := list(map(simplify, header))):
            return keys.index(simplify(column))
    known = f"The columns are {shown(', '.join(header))}" if header else "There is no header"
    raise InputError(f"no column is named {column!r}. {known}; a number, from 1, also works")


def choose_columns(table: Table, order: Sequence[int], draft: Draft, declared: bool) -> Columns:
    """`order` is the places of the columns, as their writer saw them."""
    options, said = draft.options, _direction_column(table)
    places = (place for place in order[:_MOST_COLUMNS] if not (said and place == said.place))
    used = [place for place in places if table.name(place) or any(table[place].written)]
    data = [p for p in used if p >= len(table.names) or not _is_index(table, p)]
    data = data if len(data) >= 2 else used if len(used) >= 2 else [0, 1]
    if options.columns:
        source, target = (find_column(column, table.names) for column in options.columns)
        ends, proven = (source, target), True
        if source == target:
            raise InputError("--columns names one column twice. Give the source and the target")
    else:
        one_way = bool(declared or said) if options.directed is None else options.directed
        guess = WhichEnds(table, data, draft, declared, one_way)
        ends, proven = guess.decide(draft) or guess.usual, guess.proven
    # With no header, a weight follows the ends.
    others = [p for p in data if p not in ends and (table.names or not proven or p > min(ends))]
    weight = _weight(table, ends, others, draft)
    if weight is None and not (table.names or proven) and others[:1] != _numeric(table, others[:1]):
        draft.note(
            f"Columns {ends[0] + 1} and {ends[1] + 1} are the ends of an edge, and the others were "
            "left out. Use --columns, --delimiter or --format adjlist if that is wrong."
        )
    draft.guessed(columns=(ends[0] + 1, ends[1] + 1), weight=None if weight is None else weight + 1)
    if any(map(names.is_graph, table.names)):
        table.deepen()  # while that is possible, so that a second graph may show
    unsaid = table.names and options.directed is None
    arcs = bool(unsaid and HasArcs(table, ends, said, draft).decide(draft))
    return Columns(ends, weight, said, () if proven else data, arcs and not said)


def _is_index(table: Table, place: int) -> bool:
    """A name such as `link_id` may also be an end's, so there the next two must look like ends."""
    name, source, target = table.name(place), table[place + 1], table[place + 2]
    if not names.is_serial(name) or names.is_index(name):
        return names.is_index(name)
    return place > 1 or (source.meets(target) and not is_measure(target.name))


def _direction_column(table: Table) -> DirectionColumn | None:
    for place, name in enumerate(map(plain, table.names)):
        if meanings := _DIRECTIONS.get(name):
            said = {cell.lower() for cell in table[place].written}
            known, others = said & meanings.keys(), said - meanings.keys()
            # It may count the films directed, or name kinds of tie, one of which is mutual.
            counts = meanings is _SWITCHES and any(map(is_number, others))
            if known and not counts and not (others and known == {"mutual"}):
                return DirectionColumn(place, meanings)
    return None


class HasArcs(Guess[bool], subject="direction"):
    """Whether a table with a header has arcs."""

    def __init__(self, table: Table, ends: Places, said: object, draft: Draft) -> None:
        self.table, self.ends, self.said, self.draft = table, ends, said, draft
        self.places = {plain(name): place for place, name in enumerate(table.names)}

    def column(self) -> bool | None:
        """A column says it of each row. Example: from,to,type / a,b,Directed"""
        return True if self.said else None

    @since(THIRD)
    def streets_both_ways(self) -> bool | None:
        """Each two-way street is there both ways, as OSMnx writes them, so a row is an arc.
        Example: u,v,key,oneway / 1,2,0,True / 2,3,0,False / 3,2,0,False"""
        table, places = self.table, self.places
        osmnx = [*map(table.name, self.ends)] == ["u", "v"] and {"key", "osmid"} & {*places}
        if not (osmnx or "oneway" in places):
            return None
        table.deepen()
        others = (places.get(name, len(table.names)) for name in ("key", "oneway"))
        sources, targets, keys, flags = (table[place].cells for place in (*self.ends, *others))
        arcs = dict(zip(zip(sources, targets, keys, strict=True), flags, strict=True))
        streets = [arc for arc in arcs if _SWITCHES.get(arcs[arc].lower() or "no") is False]
        # Only the first rows are at hand, so the way back from other vertices may yet come.
        back = [(v, u, k) in arcs for u, v, k in streets if u != v in table[self.ends[0]].values]
        if not (sum(back) > 0.9 * len(back) or (osmnx and (any(back) or not streets))):
            return None
        self.draft.guessed(directed=True)
        reading = "Each row was read as an arc, since two-way streets are listed both ways"
        self.draft.note(f"{reading}, as by OSMnx. Use --undirected to ignore one-way streets.")
        return True

    def unsaid(self) -> bool:
        """Nothing that is understood gives one. Example: from,to,oneway / a,b,-1"""
        for name, place in self.places.items():
            if name in _ON_DIRECTION.split() and place not in self.ends:
                unused = f"{self.table.title(place)} was not used"
                arcs = (_SWITCHES.get(cell.lower()) for cell in self.table[place].cells)
                if name == "oneway" and any(arcs):
                    self.draft.suspect(f"some edges are one-way, but {unused}", _AS_DIRECTED)
                else:
                    self.draft.note(f"The direction in {unused}. {_AS_DIRECTED}.")
        return False


def _numeric(table: Table, places: Sequence[int]) -> list[int]:
    return [place for place in places if any(map(is_number, table[place].written))]


class WhichWeight(Guess[int], subject="weight"):
    """Which of the `others` beside the ends has the weights."""

    def __init__(self, table: Table, ends: Places, others: list[int], edition: Edition) -> None:
        self.table, self.ends, self.others, self.edition = table, ends, others, edition
        keys = [(place, plain(table.name(place))) for place in others if table.name(place)]
        self.named = [place for name in WEIGHT_NAMES for place, key in keys if key == plain(name)]
        numeric = (p for p in _numeric(table, others) if not names.is_identifier(table.name(p)))
        self.likely = [*dict.fromkeys(self.named + sorted(numeric, key=self._marks_rows))]

    def _marks_rows(self, place: int) -> bool:
        """Whether its numbers date the rows or, before the ends, tell them apart."""
        column = self.table[place]
        serial = place < min(self.ends) and column.kind == WHOLE and column.unique
        marks = names.is_moment(column.name) or (serial and not is_measure(column.name))
        return marks or (self.edition >= THIRD and bool(column.stamps))

    def usual_name(self) -> int | None:
        """It has a usual name for a weight. Example: from,to,lanes,cost / a,b,2,5 --weighted"""
        return self.named[0] if self.named else None

    def first_number(self) -> int | None:
        """It is the first column of numbers that are no ids and, if possible, no dates.
        Example: from,to,year,km / a,b,2001,5 --weighted"""
        return self.likely[0] if self.likely and self.table.names else None

    def next_column(self) -> int:
        """It follows the ends. Bad weights must not be passed over. Example: a b 5 --weighted"""
        after = [p for p in self.others if p > max(self.ends) and not self.table.names]
        last = max(*self.ends, len(self.table.names) - 1)
        return [*after, *self.others, last + 1][0]


def _weight(table: Table, ends: Places, others: list[int], draft: Draft) -> int | None:
    if draft.options.weight is not None:
        if (at := find_column(draft.options.weight, table.names)) in ends:
            raise InputError(f"{table.title(at)} is an end of the edge, and cannot be its --weight")
        return at
    guess = WhichWeight(table, ends, others, draft.options.edition)
    if not draft.options.weighted:
        _, weight = guess.ruling(draft.options.edition)
        if weight in guess.likely and not table[weight].stamps:
            draft.unused_weights(table.title(weight))
        return None
    title = table.title(weight := guess.decide(draft) or 0)
    sure = plain(table.name(weight)) == "weight"
    rivals = [table.title(p) for p in (guess.named if sure else guess.likely) if p != weight]
    listed = ", ".join([*rivals[:_MOST_LISTED], "..."][: len(rivals)]).replace("column ", "")
    if rivals or (others[1:] and not sure):
        choice = f"another column of numbers: {listed}" if rivals else "another"
        draft.note(f"The weights are those of {title}. Use --weight to choose {choice}.")
    return weight
