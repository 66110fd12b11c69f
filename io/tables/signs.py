"""The signs that a misread table leaves, looked for once all of it is read."""

from collections.abc import Sequence

from diameter_cli.io.draft import Draft
from diameter_cli.io.streams.fields import shown
from diameter_cli.io.tables.columns import Columns
from diameter_cli.io.tables.evidence import MEASURES, TOP_RATING, WHOLE, WORDS, Table
from diameter_cli.io.tables.names import is_coordinate, is_identifier, is_measure

_WIDE = 4  # columns
_AS_MATRIX = "Use --format matrix if the table is one, or --columns to choose the ends"


def review(table: Table, columns: Columns, rows: int, draft: Draft) -> None:
    """Keep the ends and the first edge for the report, and note the first sign that is found."""
    draft.side_names = table.title(columns.ends[0]), table.title(columns.ends[1])
    width = max(map(len, [table.names, *table.rows[:1]]))
    if table.rows and (table.names or width > 2) and not draft.options.columns:
        read = [*columns.ends, *(() if columns.weight is None else (columns.weight,))]
        first = next((row for row, end in enumerate(table[read[0]].written) if end), 0)
        draft.first_edge = tuple(table[place].written[first] for place in read)
    if columns.weight is not None and draft.options.weight is None:
        _check_weights(table, columns.weight, draft)
    if not (places := columns.unproven) or not table.rows:
        return
    if width >= _WIDE and rows > 2 >= len(draft.labels):
        draft.suspect(f"{rows:,} rows of {width:,} fields gave only two vertices", _AS_MATRIX)
    elif sum(map(is_coordinate, table.names)) >= 4 and is_coordinate(table.name(places[1])):
        draft.suspect(
            "each end seems to be a point in two columns, of which only one can be read",
            "Give each point one label, and name those columns with --columns",
        )
    elif not table.names and table.lists_neighbours(places):
        draft.suspect(
            "each row opens with a new vertex, and all its other fields are vertices too",
            "Use --format adjlist if they are its neighbours",
        )
    elif len(table.rows) > 2 or width >= _WIDE:
        _check_shape(table, places, rows, draft)
        _check_ends(table, places, rows, draft)


def _check_weights(table: Table, place: int, draft: Draft) -> None:
    column = table[place]
    zeros = sum(cell.strip("0.,") == "" for cell in column.written)
    if len(table.names) > 3 and len(column.written) > zeros > len(column.written) / 2:
        draft.suspect(
            f"most of the first weights, those of {table.title(place)}, are 0",
            "Use --weight to choose another column",
        )


def _check_shape(table: Table, places: Sequence[int], rows: int, draft: Draft) -> None:
    """Numbers that may be a matrix, or an edge_index."""
    square = rows <= len(places)
    if table.names or not (square or rows == 2 or len(places) >= 3 * _WIDE):
        return
    if any(table[place].kind == WORDS for place in places[1:]):
        return
    if rows == 2:
        draft.note("Each row was read as one edge. Use --format edge-index if each column is.")
    elif len(places) > _WIDE and any(len(table[place].values) > 1 for place in places[3:]):
        draft.suspect(f"only 2 of {len(places):,} columns of numbers were read", _AS_MATRIX)
    elif all(table[place].cells[at : at + 1] == ["0"] for at, place in enumerate(places)):
        draft.note("Each row was read as one edge. Use --format matrix if the table is one.")


def _check_ends(table: Table, places: Sequence[int], rows: int, draft: Draft) -> None:
    first, second = table[places[0]], table[places[1]]
    third = table[places[2]] if len(places) > 2 and not is_measure(table.name(places[2])) else None
    source, target = map(table.title, places[:2])
    sided = draft.options.project is not None  # two sides need share no label, and one may be small

    def instead(place: int) -> str:
        return f"Use --columns {place + 1},{places[2] + 1} if those are the ends"

    if MEASURES in (first.kind, second.kind):
        draft.suspect(
            f"{source if first.kind == MEASURES else target} holds fractions or dates, not labels",
            "Use --columns to choose others, or --format matrix if the table is one",
        )
    elif third and _is_relation(table, places) and (not sided or first.meets(third)):
        draft.suspect(
            f"{target} has few values, such as {shown(second.written[0])}, as a relation has",
            instead(places[0]),
        )
    elif not sided and first.unique and not first.meets(second) and len(draft.labels) > rows:
        if not _is_pairing(table, places):
            draft.suspect(
                f"{source} never repeats and meets no other, as if it held ids and not an end",
                instead(places[1]) if third else "If the rows are vertices, give the file of edges",
            )
    elif third and first.counts and not first.climbs(second):
        if second.kind == third.kind and len(third.values) > TOP_RATING and second.meets(third):
            draft.suspect(f"{source} counts the rows, as an index does", instead(places[1]))
        else:
            draft.note(
                f"The sources were read from {source}, though it counts the rows. "
                f"{instead(places[1])}."
            )


def _is_pairing(table: Table, places: Sequence[int]) -> bool:
    """Whether the rows are plainly a matching or a star: alike ends, and nothing like a third."""
    first, second, *others = (table[place] for place in places[:3])
    if first.kind != second.kind or is_identifier(first.name):
        return False
    if not others or len(others[0].values) == 1:
        return True
    return others[0].kind == MEASURES or (others[0].kind, first.kind) == (WHOLE, WORDS)


def _is_relation(table: Table, places: Sequence[int]) -> bool:
    """Whether the rows may be triples, though their first and third fields do not prove it."""
    first, second, third = (table[place] for place in places[:3])
    if first.kind != third.kind or first.kind == MEASURES:
        return False
    if second.kind == WORDS:
        few = len(second.values) < len(third.values) and 2 * len(second.values) <= len(table.rows)
        return few and not first.meets(second) and (first.kind == WORDS or first.meets(third))
    many = len(third.values) > max(3 * len(second.values), 2 * TOP_RATING)
    return first.kind == WHOLE and many and 2 * len(first.shared(third)) > len(third.values)
