"""The columns of an edge table under any edition. The first had none of the rules of today."""

from collections.abc import Sequence

from diameter_cli.io.draft import Draft
from diameter_cli.io.options import FIRST
from diameter_cli.io.tables.columns import (
    TYPES,
    Columns,
    DirectionColumn,
    choose_columns,
    find_column,
)
from diameter_cli.io.tables.evidence import WEIGHT_NAMES, Table
from diameter_cli.io.tables.names import is_index, named_ends, plain
from diameter_cli.io.tables.sample import is_number


def columns_of(table: Table, order: Sequence[int], draft: Draft, declared: bool) -> Columns:
    if draft.options.edition == FIRST:
        return _by_name_or_place(table, order, draft)
    return choose_columns(table, order, draft, declared)


def _by_name_or_place(table: Table, order: Sequence[int], draft: Draft) -> Columns:
    options, keys = draft.options, [*map(plain, table.names)]
    types = [p for p, key in enumerate(keys) if key == "type" and _has_directions(table, p)][:1]
    used = [p for p in order[:1000] if p not in types and (table.name(p) or any(table[p].written))]
    data = [place for place in used if place >= len(keys) or not is_index(keys[place])]
    data = data if data[1:] else used if used[1:] else [0, 1]
    given = [find_column(column, table.names) for column in options.columns or ()]
    source, target = given or named_ends(keys) or data[:2]
    weight = None
    if options.weight is not None:
        weight = find_column(options.weight, table.names)
    elif options.weighted:
        others = [place for place in data if place not in (source, target)]
        weight = [*_likely_weights(table, others), *others, max(source, target) + 1][0]
    draft.guessed(columns=(source + 1, target + 1), weight=None if weight is None else weight + 1)
    return Columns((source, target), weight, DirectionColumn(types[0], TYPES) if types else None)


def _has_directions(table: Table, place: int) -> bool:
    return any(cell.lower() in TYPES for cell in table[place].written)


def _likely_weights(table: Table, places: list[int]) -> list[int]:
    known = [name for name in WEIGHT_NAMES if name != "combined_score"]
    named = [place for name in known for place in places if plain(table.name(place)) == name]
    numeric = [place for place in places if any(map(is_number, table[place].written))]
    return [*named, *(p for p in numeric if table.name(p).lower() != "id")] if table.names else []
