"""Which two columns are the ends of an edge: by their names, or else by what they hold."""

from collections.abc import Sequence

from diameter_cli.io.draft import Draft
from diameter_cli.io.streams.fields import shown
from diameter_cli.io.tables import names
from diameter_cli.io.tables.evidence import MEASURES, WHOLE, WORDS, Table, better_ends
from diameter_cli.io.tables.names import LIKELY, SURE, Pair
from diameter_cli.kernels.errors import InputError


def choose_ends(
    table: Table, places: Sequence[int], draft: Draft, declared: bool, one_way: bool
) -> tuple[tuple[int, int], bool]:
    """The ends among `places`, and whether anything but their position speaks for them.

    A `declared` edge list, such as SNAP's, has its ends first unless names say otherwise.
    """
    if len(kept := [p for p in places if not _is_relation(table, p, places[0])]) > 1:
        places = kept
    usual, pairs = (places[0], places[1]), names.named_pairs(table.names)
    if chosen := next((pair for pair in pairs if _holds(pair, usual, table)), None):
        if chosen.certainty != SURE and chosen.ends == usual[::-1] and not one_way:
            # The graph is the same, and its vertices keep the order that older certificates have.
            chosen = chosen._replace(ends=usual)
        _note_named(chosen, pairs, table, draft)
        return chosen.ends, True
    if not (declared or draft.options.two_sided):
        if ends := better_ends(table, places):
            draft.note(
                f"{_route(ends, table)}, since those two share their labels. "
                "Use --columns to choose others."
            )
            return ends, True
        _refuse_non_edges(table, usual, len(places), insisted=draft.options.format == "edgelist")
    if table.names or usual != (0, 1):
        guess = (
            f"{_route(usual, table)}{_rival(usual, pairs, table)}. Use --columns to choose others"
        )
        if not draft.options.project:
            draft.note(
                f"{guess}, or --format bipartite if the two hold different kinds of thing. "
                "--project left or right then keeps one kind."
            )
        elif len(places) > 2:
            draft.note(f"{guess}.")
    return usual, declared


def _is_relation(table: Table, place: int, first: int) -> bool:
    """By its name, unless it holds the people of the `first` column, as their relations."""
    if not names.is_relation(table.name(place)):
        return False
    return not (table[place].kind == WORDS and table[place].meets(table[first]))


def _route(ends: tuple[int, int], table: Table) -> str:
    return f"The edges run from {table.title(ends[0])} to {table.title(ends[1])}"


def _rival(ends: tuple[int, int], pairs: Sequence[Pair], table: Table) -> str:
    rivals = [place for pair in pairs for place in pair.ends if place not in ends]
    return f", though {table.title(rivals[0])} is also named like an end" if rivals else ""


def _note_named(chosen: Pair, pairs: Sequence[Pair], table: Table, draft: Draft) -> None:
    rival = _rival(chosen.ends, [p for p in pairs if p.certainty <= chosen.certainty], table)
    if rival or (chosen.certainty != SURE and (chosen.ends != (0, 1) or not chosen.roles)):
        draft.note(f"{_route(chosen.ends, table)}{rival}. Use --columns to choose.")


def _holds(pair: Pair, usual: tuple[int, int], table: Table) -> bool:
    """Whether the content bears the names out: start and end may be times, and x and y a point."""
    if pair.certainty == SURE:
        return True
    if any(table[end].kind == MEASURES or not all(table[end].cells) for end in pair.ends):
        return pair.ends == usual and pair.certainty == LIKELY
    telling = pair.roles and len(table.name(pair.ends[0])) > 1  # u and v may be velocities
    if set(pair.ends) == set(usual) or (pair.certainty == LIKELY and telling):
        return True
    table.deepen()
    first, second, source, target = (table[place] for place in (*usual, *pair.ends))
    ours, theirs = len(source.shared(target)), len(first.shared(second))
    if pair.certainty != LIKELY and not (pair.stem or ours):  # as in id,start,end
        return False
    if set(pair.ends) & set(usual) or MEASURES in (first.kind, second.kind):
        return True
    if pair.certainty == LIKELY:
        return ours >= theirs or table.is_id(*usual)
    labels, others = source.values | target.values, first.values | second.values
    numbered = table.is_id(*usual) and (first.counts or names.is_identifier(first.name))
    varied = len(labels) > (len(others) // 2 if source.kind == WHOLE else 2)
    return numbered or (ours > theirs and varied)


def _refuse_non_edges(table: Table, ends: tuple[int, int], width: int, insisted: bool) -> None:
    key, other = table[ends[0]], table[ends[1]]
    listed = shown(", ".join(table.names))
    if not table.names and width == 2:
        return
    if "weight" in (names.plain(key.name), names.plain(other.name)):
        raise InputError(
            f"the columns, {listed}, lack a source or a target. "
            "Add it, or name the two with --columns"
        )
    lists = names.plain(other.name).startswith(("neighbo", "adjacen", "parent"))
    if insisted or lists or not (table.rows and key.unique and key.kind != MEASURES):
        return
    table.deepen()
    key, other = table[ends[0]], table[ends[1]]
    if key.kind == WORDS and key.meets(other):
        return
    foreign = names.is_key(key.name) and key.kind != other.kind and not key.meets(other)
    measured = other.kind == MEASURES and len(table.rows) > 2
    if key.unique and (names.describes_vertices(key.name, other.name) or foreign or measured):
        raise InputError(
            f"this is a table of vertices, not of edges: {table.title(ends[0])} has a new label in "
            f"each row, and {table.title(ends[1])} describes it. Give the file of edges, or name "
            "two ends with --columns"
        )
