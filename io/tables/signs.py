"""The signs that a misread table leaves, looked for once all of it is read."""

import re
from collections.abc import Iterable, Sequence

from diameter_cli.io.draft import Draft
from diameter_cli.io.draft_labels import MISSING
from diameter_cli.io.rules import Guess
from diameter_cli.io.streams.fields import shown
from diameter_cli.io.tables import names
from diameter_cli.io.tables.columns import Columns
from diameter_cli.io.tables.evidence import MEASURES, TOP_RATING, WHOLE, WORDS, SampleColumn, Table
from diameter_cli.io.tables.names import is_known

Sign = tuple[str, str] | None  # what is odd, and the remedy

_WIDE = 4  # columns
_AS_MATRIX = "Use --format matrix if the table is one, or --columns to choose the ends"
_AS_VERTICES = "If the rows are vertices, give the file of edges; or else name the --columns"


def review(table: Table, columns: Columns, rows: int, draft: Draft) -> None:
    """Keep the ends and the first edge for the report, and note the first sign that is found."""
    draft.side_names = table.title(columns.ends[0]), table.title(columns.ends[1])
    if table.rows and (table.names or table.rows[0][2:]) and not draft.options.columns:
        read = (table[p].written for p in (*columns.ends, columns.weight) if p is not None)
        draft.first_edge = next((row for row in zip(*read, strict=True) if all(row[:2])), ())
    if table.rows and (sign := Signs(table, columns, rows, draft).decide(draft)):
        draft.suspect(*sign)


def merged_graphs(
    others: Iterable[SampleColumn], sources: Sequence[str], targets: Sequence[str], unseen: bool
) -> Sign:
    """Whether a column tells graphs apart that share labels, or may do so in rows yet `unseen`."""
    for graphs in (column for column in others if names.is_graph(column.name)):
        members = {*zip([*sources, *targets], [*graphs.cells] * 2, strict=True)}
        if len(members) > len(dict(members)) or (unseen and len(graphs.values) == 1):
            oddity = f"{shown(graphs.name)} may tell graphs apart, which were read as one"
            return oddity, "Save each to its own file, or remove the column if they are one"
    return None


class Signs(Guess[Sign], subject="signs of a misread"):
    def __init__(self, table: Table, columns: Columns, rows: int, draft: Draft) -> None:
        self.table, self.columns, self.rows, self.draft = table, columns, rows, draft
        self.first, self.second = (table[end] for end in columns.ends)
        self.source, self.target = map(table.title, columns.ends)
        self.places, self.others = columns.unproven, [table[p] for p in columns.unproven[2:3]]
        self.third = next((c for c in self.others if not names.is_measure(c.name)), None)
        self.given = bool(draft.options.columns)
        self.sided = draft.options.project is not None  # two sides need share no label

    def _instead(self, end: int) -> str:
        return f"Use --columns {self.places[end] + 1},{self.places[2] + 1} if those are the ends"

    def no_lengths(self) -> Sign:
        """Years, timestamps and ids do not add up, and lengths are seldom 0.
        Example: from,to,year / a,b,2001 --weighted"""
        if (place := self.columns.weight) is None or self.draft.options.weight is not None:
            return None
        zeros = [cell.strip("0.,") == "" for cell in self.table[place].written if cell]
        empty = len(self.table.names) >= _WIDE and len(zeros) > sum(zeros) > len(zeros) / 2
        what = self.table[place].stamps or "mostly 0" * empty
        oddity = f"the weights, those of {self.table.title(place)}, seem to be {what}"
        return (oddity, "Use --weight to choose or confirm, or count hops") if what else None

    def many_graphs(self) -> Sign:
        """A column tells graphs apart that use the same labels, or may do so below the first rows.
        Example: graph_id,source,target / 1,a,b / 2,a,c"""
        others = (self.table[p] for p in range(len(self.table.names)) if p not in self.columns.ends)
        unseen = self.rows > len(self.table.rows) and not self.given
        return merged_graphs(others, self.first.cells, self.second.cells, unseen)

    def lists(self) -> Sign:
        """A target is several labels with a mark between them. Example: a;b,c / b;c / c;d"""
        labels, numbered = self.first.values | self.second.values, self.first.kind == WHOLE
        for cell in () if self.second.kind == WHOLE else self.second.written:
            parts = re.split("[,;| ] ?" if numbered else "[,;|] ?", cell)
            listed = all(map(str.isdecimal if numbered else labels.__contains__, parts))
            if parts[1:] and listed and cell not in self.first.values:
                return f"{shown(cell)} was read as one label", "Write a row for each edge"
        return None

    def blanks(self) -> Sign:
        """Few vertices are roots. Many blanks are a trait's, or stand for the label above them.
        Example: person,city / Ann, / Bo,Rome / Cy, / Di,"""
        first, second = (end.written.count("") for end in (self.first, self.second))
        if not first + second or self.given or any(map(names.is_pointer, self.table.names)):
            return None
        named, many = names.named_pairs(self.table.names), max(len(self.table.rows) / 4, 2)
        odd = first > many if named else first + second > many or self._apart()
        oddity = f"{self.source if first > second else self.target} is often blank"
        return (oddity, "Fill it in, or use --columns to choose or confirm") if odd else None

    def joined_roots(self) -> Sign:
        """A word for no parent joins trees. Example: id,parent / 1,NULL / 2,NULL / 3,1"""
        words = (word for word in (*MISSING, "-1") if self.second.cells.count(word) > 1)
        word = next(words, None) if self.first.unique and not self.draft.options.missing else None
        oddity = f"{word!r} was read as a vertex, which joins the rows that have it"
        odd = word and word not in self.first.values
        return (oddity, f"Use --missing {word} if it stands for none") if odd else None

    def _apart(self) -> bool:
        return bool(self.places) and not (self.sided or self.first.meets(self.second))

    def measures(self) -> Sign:
        """Fractions, dates, points and the like are no labels, unless the ends share them, as they
        do the cells `0,7` of a grid. Example: 0.5 2 3 / 0.25 2 9 / 0.5 4 1"""
        table, first, second = self.table, self.first, self.second
        if sum(map(names.is_coordinate, table.names)) >= 4 and names.is_coordinate(second.name):
            oddity = "each end seems to be a point in two columns, of which only one can be read"
            return oddity, "Give each point one label, and name those columns with --columns"
        if first.stamps == second.stamps == "years" and table.names[2:] and not self.given:
            return "both ends seem to be years", "Use --columns to choose or confirm them"
        for end, title in ((first, self.source), (second, self.target)) if self.places else ():
            named = end.name and (names.is_measure(end.name) or end.stamps == "years")
            if end.kind == MEASURES and (table.rows[2:] or self.places[3:]):
                alike = all(re.fullmatch(r"\d+,\d+", cell) for cell in first.values | second.values)
                if not (alike and first.meets(second)):
                    return f"{title} holds fractions or dates, not labels", _AS_MATRIX
            elif named and not names.is_grouping(end.name) and self._apart():
                return f"{title} seems to describe the other end", _AS_VERTICES
        return None

    def neighbours(self) -> Sign:
        """The rows list each other. Example: 0 1 4 / 1 2 0 / 2 3 1 / 3 4 2 / 4 0 3"""
        odd = self.places and not self.table.names and self.table.lists_neighbours(self.places)
        oddity = "each row opens with a new vertex, and all its other fields are vertices too"
        return (oddity, "Use --format adjlist if they are its neighbours") if odd else None

    def matrix(self) -> Sign:
        """A wide table gave hardly any vertices, or is all numbers and could be square.
        Example: 7 8 5 2 / 7 8 6 3 / 8 7 9 4"""
        table, places, rows = self.table, self.places, self.rows
        width, vertices = max(len(places), len(table.names)), len(self.draft.labels)
        few = 10 * vertices < min(rows, width) and not self.given
        if few or (len(places) >= _WIDE and rows > 2 >= vertices):
            return f"{rows:,} rows of {width:,} fields gave only {vertices:,} vertices", _AS_MATRIX
        shaped = 2 < rows <= len(places) or len(places) >= (_WIDE if rows <= 2 else 3 * _WIDE)
        if table.names or not shaped or any(table[p].kind == WORDS for p in places[1:]):
            return None
        if rows != 2 and places[_WIDE:] and any(len(table[p].values) > 1 for p in places[3:]):
            return f"only 2 of {len(places):,} columns of numbers were read", _AS_MATRIX
        if rows == 2 or all(table[p].cells[at : at + 1] == ["0"] for at, p in enumerate(places)):
            other = "edge-index if each column" if rows == 2 else "matrix if the table"
            self.draft.note(f"Each row was read as one edge. Use --format {other} is one.")
        return None

    def too_short(self) -> Sign:
        """The one row has usual names for columns. Example: actor,film"""
        odd = self.rows == 1 and not self.first.name and all(map(is_known, self.table.rows[0]))
        return ("the only row looks like a header", "Check that the file is whole") if odd else None

    def relation(self) -> Sign:
        """The second column has few values, between two that are alike.
        Example: a likes b / c likes d / a likes e"""
        first, second, third = self.first, self.second, self.third
        if not (third and self.table.rows[2:] and first.kind == third.kind != MEASURES):
            return None
        if second.kind == WORDS:
            few = len(second.values) <= min(len(third.values) - 1, len(self.table.rows) / 2)
            odd = few and not first.meets(second) and (first.kind == WORDS or first.meets(third))
        else:
            many = len(third.values) > max(3 * len(second.values), 2 * TOP_RATING)
            odd = first.kind == WHOLE and many and 2 * len(first.shared(third)) > len(third.values)
        oddity = f"{self.target} has few values, such as {shown(second.cells[0])}, like a relation"
        odd = odd and (first.meets(third) or not self.sided)
        return (oddity, self._instead(0)) if odd else None

    def ids(self) -> Sign:
        """The first column never repeats, as ids do not. The rows are no plain matching, and no
        tree with many inner vertices. Example: 1 Ann / 2 Bo / 3 Cy"""
        first, second, third = self.first, self.second, self.third
        if not (self.places and (self.table.rows[2:] or self.places[3:]) and first.unique):
            return None
        values = (MEASURES, WHOLE) if first.kind == WORDS else (MEASURES,)
        bare = all(len(other.values) == 1 or other.kind in values for other in self.others)
        matching = bare and first.kind == second.kind and not names.is_identifier(first.name)
        odd = self._apart() and len(self.draft.labels) > self.rows and not matching
        if first.name and names.describes_vertices(first.name, second.name):
            odd |= second.kind == WHOLE and 3 * len(second.values) < len(first.values)
        elif third and not odd and first.counts and not first.climbs(second):
            odd = len(third.values) > TOP_RATING and second.meets(third)
            found = f"The sources were read from {self.source}, though it counts the rows"
            self.draft.note(f"{found}. {self._instead(1)}.")
        oddity = f"{self.source} never repeats, as if it held ids and not an end"
        return (oddity, self._instead(1) if third else _AS_VERTICES) if odd else None
