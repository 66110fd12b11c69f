"""Which two columns are the ends of an edge: by their names, or else by what they hold."""

from collections.abc import Sequence
from itertools import product

from diameter_cli.io.draft import Draft
from diameter_cli.io.options import THIRD
from diameter_cli.io.rules import Guess, since
from diameter_cli.io.streams.fields import shown
from diameter_cli.io.tables import names
from diameter_cli.io.tables.evidence import MEASURES, WHOLE, WORDS, SampleColumn, Table, better_ends
from diameter_cli.io.tables.names import LIKELY, SURE, Pair
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.lazy import lazy

Places = tuple[int, int]

_MOST_TRIED = 16  # columns
_AS_SIDES = ", or --format bipartite or --project if the two hold different kinds of thing"


class WhichEnds(Guess[Places], subject="ends"):
    """The ends among `places`. Those of a `declared` edge list, such as SNAP's, come first unless
    names say otherwise. `proven` is whether anything but their position speaks for them.
    """

    def __init__(
        self, table: Table, places: list[int], draft: Draft, declared: bool, one_way: bool
    ) -> None:
        self.table, self.draft, self.declared, self.one_way = table, draft, declared, one_way
        self.proven = True
        kept = [place for place in places if not self._is_relation(place, places[0])]
        self.places = kept if kept[1:] else places
        self.usual, self.pairs = (self.places[0], self.places[1]), names.named_pairs(table.names)
        self.free = not (declared or draft.options.two_sided)  # to go by content

    def _is_relation(self, place: int, first: int) -> bool:
        """By its name, unless it holds the people of the `first` column, as their relations."""
        table = self.table
        named = place < len(table.names) and names.is_relation(table.names[place])
        return named and not (table[place].kind == WORDS and table[place].meets(table[first]))

    @lazy
    def _named(self) -> Pair | None:
        return next(filter(self._holds, self.pairs), None)

    @lazy
    def _shared(self) -> Places | None:
        ends = better_ends(self.table, self.places) if self.free else None
        personal = ends and all(names.is_personal(self.table.name(end)) for end in ends)
        return None if personal and self.draft.options.edition >= THIRD else ends

    def _noted(self, ends: Places, remark: str, rivals: Sequence[Pair] = ()) -> Places:
        source, target = map(self.table.title, ends)
        if others := [place for pair in rivals for place in pair.ends if place not in ends]:
            target += f", though {self.table.title(others[0])} is also named like an end"
        if others or remark:
            remark = remark or ". Use --columns to choose"
            self.draft.note(f"The edges run from {source} to {target}{remark}.")
        return ends

    def usual_names(self) -> Places | None:
        """They have the usual names of a source and a target. Example: km,to,from / 5,b,a"""
        sure = [pair for pair in self.pairs if pair.certainty == SURE]
        return self._noted(sure[0].ends, "", sure) if sure else None

    @since(THIRD)
    def two_kinds_first(self) -> Places | None:
        """The first two hold things, which a later pair of numbers only describes. That is sure of
        ports and times. Example: switch,host,port1,port2 / s1,h1,1,2 / s1,h2,2,1 / s2,h2,1,3"""
        table, pair = self.table, self._named
        rivals = pair.ends if pair else self._shared
        if not rivals or {*rivals} & {*self.usual} or any(table[p].kind != WHOLE for p in rivals):
            return None
        start, end = (table[place] for place in rivals)
        spans = names.plain(start.name) in ("start", "begin") and start.climbs(end)
        if names.is_port(start.name) or spans or start.stamps == "years":
            return self.first_two() if self._are_things((WHOLE, WORDS, MEASURES)) else None
        if not pair or pair.roles or not self._are_things((WORDS,)):
            return None
        oddity = f"{table.title(rivals[0])} and its twin could be the ends, or the first two could"
        self.draft.suspect(oddity, "Use --columns to choose")
        usual = pair.certainty == LIKELY or "bus" in pair.stem or start.name == "i"
        return None if usual else self.first_two()

    def _are_things(self, kinds: Sequence[int]) -> bool:
        """Whether the first two are named so, or have labels of these kinds as two ends would."""
        table, (first, second) = self.table, (self.table[place] for place in self.usual)
        if names.are_two_kinds(first.name, second.name):
            return True
        linked = first.meets(second) and (first.kind == WORDS or not table.is_id(*self.usual))
        # An id never repeats, and the traits of an edge, such as its line and way, repeat together.
        varied = all(1 < len(each.values) < len(table.rows) for each in (first, second))
        distinct = 2 * len({*zip(first.cells, second.cells, strict=True)}) > len(table.rows)
        return first.kind in kinds and second.kind in kinds and (linked or (varied and distinct))

    def paired_names(self) -> Places | None:
        """Their names differ in one word, and their content bears that out.
        Example: ref,geneA,geneB / 7,a,b / 9,b,c"""
        if not (pair := self._named):
            return None
        if pair.ends == self.usual[::-1] and not self.one_way:
            pair = pair._replace(ends=self.usual)  # the same graph, its vertices in file order
        plain = pair.roles and pair.ends == (0, 1)
        rivals = [other for other in self.pairs if other.certainty <= pair.certainty]
        return self._noted(pair.ends, "" if plain else ". Use --columns to choose", rivals)

    def shared_labels(self) -> Places | None:
        """They share their labels and the first two do not, and each that is given up is an id, a
        relation or a date. Example: a likes b / b likes c / c likes d"""
        remark = ", since those two share their labels. Use --columns to choose others"
        return self._shared and self._noted(self._shared, remark)

    @since(THIRD)
    def pointer(self) -> Places | None:
        """A column such as `next_stop` or `parent` has the labels of another, and the first two
        only describe a vertex. Example: id,name,parent / 1,Ann, / 2,Bo,1 / 3,Cy,1"""
        table, places = self.table, self.places[:_MOST_TRIED]
        pointers = [place for place in self.places if names.is_pointer(table.name(place))]
        if not (self.free and {*pointers} - {*self.usual}):
            return None
        table.deepen()
        pairs = product((key for key in places if key not in pointers), pointers[:_MOST_TRIED])
        found = [pair for pair in pairs if self._points(*(table[place] for place in pair))]
        found.sort(key=lambda pair: names.points_back(table.name(pair[1])))
        found.sort(key=lambda pair: not names.are_twins(*map(table.name, pair)))
        return self._noted(found[0], ". Use --columns to choose") if found else None

    def _points(self, key: SampleColumn, pointer: SampleColumn) -> bool:
        counts = pointer.kind == WHOLE and pointer.name.endswith("s")  # as `imports` may
        if counts or names.is_measure(pointer.name) or key.kind == MEASURES:
            return False
        first, second = (self.table[place] for place in self.usual)
        twin = names.are_twins(key.name, pointer.name)
        kinds = names.are_two_kinds(first.name, second.name)
        # Numbers may meet by chance, and two things may be one: a station, and its city.
        by_chance = second.kind == WHOLE and (twin or names.is_measure(second.name))
        pairs = len({*zip(first.cells, second.cells, strict=True)})
        one = pairs == max(len({*first.cells}), len({*second.cells}))
        spare = (one or not kinds) if twin else (one and not kinds)
        shared = 2 * len(key.shared(pointer)) >= len(pointer.values) > 0
        return shared and spare and (by_chance or self.table.in_doubt(*self.usual))

    def first_two(self) -> Places:
        """Nothing speaks for others, past an index or a relation. Example: 1 2 5 / 2 3 1"""
        self.proven, options = self.declared, self.draft.options
        if self.free and (self.table.names or self.places[2:]):
            self._refuse_non_edges()
        if (self.table.names or self.usual != (0, 1)) and (self.places[2:] or not options.project):
            sides = _AS_SIDES * (not options.project)
            self._noted(self.usual, f". Use --columns to choose others{sides}", self.pairs)
        return self.usual

    def _holds(self, pair: Pair) -> bool:
        """Whether the content bears the names out: start and end may be times, x and y a point."""
        table, usual, likely = self.table, self.usual, pair.certainty == LIKELY
        source, target = (table[end] for end in pair.ends)
        roots = likely and self.draft.options.edition >= THIRD and source.meets(target)
        filled = all(map(any if roots else all, zip(source.cells, target.cells, strict=True)))
        if MEASURES in (source.kind, target.kind) or not filled:
            return pair.ends == usual and likely
        telling = pair.roles and len(source.name) > 1  # u and v may be velocities
        if set(pair.ends) == set(usual) or (likely and telling):
            return True
        table.deepen()
        first, second, source, target = (table[place] for place in (*usual, *pair.ends))
        ours, theirs = len(source.shared(target)), len(first.shared(second))
        if not (likely or pair.stem or ours):  # as in id,start,end
            return False
        if set(pair.ends) & set(usual) or MEASURES in (first.kind, second.kind):
            return True
        if likely:
            return ours >= theirs or table.is_id(*usual)
        labels, others = source.values | target.values, first.values | second.values
        numbered = table.is_id(*usual) and (first.counts or names.is_identifier(first.name))
        varied = len(labels) > (len(others) // 2 if source.kind == WHOLE else 2)
        return numbered or (ours > theirs and varied)

    def _refuse_non_edges(self) -> None:
        table, options = self.table, self.draft.options
        key, other = (table[end] for end in self.usual)
        if "weight" in map(names.plain, (key.name, other.name)):
            cause = f"the columns, {shown(', '.join(table.names))}, lack a source or a target"
            raise InputError(f"{cause}. Add it, or name the two with --columns")
        lists = names.plain(other.name).startswith(("neighbo", "adjacen", "parent"))
        if (
            options.format == "edgelist"
            or lists
            or not (table.rows and key.unique and key.kind != MEASURES)
        ):
            return
        table.deepen()
        key, other = (table[end] for end in self.usual)
        if key.meets(other) and (key.kind == WORDS or key.hangs_from(other)):
            return
        foreign = names.is_key(key.name) and key.kind != other.kind and not key.meets(other)
        measured = other.kind == MEASURES and len(table.rows) > 2
        if key.unique and (names.describes_vertices(key.name, other.name) or foreign or measured):
            first, second = map(table.title, self.usual)
            raise InputError(
                f"this is a table of vertices, not of edges: {first} has a new label in each row, "
                f"and {second} describes it. Give the file of edges, or name two with --columns"
            )
