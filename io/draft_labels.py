"""Giving a draft its labels, with notes on what was assumed."""

import numpy as np

from diameter_cli.io.draft import Draft
from diameter_cli.io.streams.fields import Fields, shown
from diameter_cli.kernels.arrays import Integers, Vertices
from diameter_cli.kernels.labels import TextLabels
from diameter_cli.kernels.parsing.label_collector import LabelCollector, Mentions, VertexMap

# What R, pandas, SQL and spreadsheets write for a value that is missing.
MISSING = r"NA N/A n/a <NA> NaN nan None NULL null \N #N/A #REF! #NAME? #VALUE!".split()  # noqa: SIM905


class DraftLabels:
    """The labels at the ends of the edges. Those of a bipartite file have a table for each side."""

    def __init__(self, draft: Draft, bipartite: bool = False) -> None:
        self._draft = draft
        if bipartite := bipartite or draft.options.project is not None:
            draft.side_names = "the sources", "the targets"
        self._collectors = [LabelCollector() for _ in range(1 + bipartite)]

    def codes(self, mentions: Mentions, end: int | Integers | None = None) -> Vertices:
        """Record labels. `end` is 0 for sources and 1 for targets, of all or of each.

        Without it, they take turns.
        """
        if len(self._collectors) == 1:
            self._collectors[0].codes(mentions)
        elif isinstance(end, int):
            self._collectors[end].codes(mentions)
        else:
            for side, collector in enumerate(self._collectors):
                chosen = slice(side, None, 2) if end is None else end == side
                mentions.codes[chosen] = collector.codes(mentions.some(chosen))
        tables = sum(collector.nbytes for collector in self._collectors)
        self._draft.reserve(0, self._draft.store.edges, extra=tables, growing=True)
        return mentions.codes

    def so_far(self) -> list[VertexMap]:
        return [collector.finish() for collector in self._collectors]

    def finish(self, maps: list[VertexMap]) -> None:
        """Label the draft by what `so_far` gave once all labels were in."""
        draft = self._draft
        for vertex_map in maps:
            if (
                0
                < len(vertex_map.words)
                <= max(len(vertex_map.labels) // 4, 1)
                < len(vertex_map.labels)
            ):
                word = str(vertex_map.labels.of(vertex_map.words[:1])[0])
                draft.note(
                    f"Most labels are plain whole numbers, but {shown(word)} is not, so all were "
                    f"compared as text. Use --missing {shown(word)} if it is no vertex."
                )
            elif isinstance(vertex_map.labels, TextLabels) and (
                gap := _missing_value(vertex_map.labels)
            ):
                draft.note(
                    f"{shown(gap)} was read as a vertex, which joins all the rows that have it. "
                    f"Use --missing {shown(gap)} if it stands for a missing value."
                )
            if isinstance(vertex_map.labels, TextLabels) and (
                twins := _case_twins(vertex_map.labels)
            ):
                draft.suspect(
                    f"the labels {shown(twins[0])} and {shown(twins[1])} differ only in case, "
                    "and so are two vertices",
                    "Spell them the same way if they are one",
                )
        if len(maps) == 1:
            draft.labels, draft.renumber = maps[0].labels, maps[0].renumber
            return
        left, right = maps

        def renumber(ends: Vertices) -> None:
            sources, targets = ends[::2].copy(), ends[1::2].copy()
            left.renumber(sources)
            right.renumber(targets)
            ends[::2], ends[1::2] = sources, targets + np.uint32(len(left.labels))

        draft.two_sides(left.labels, right.labels)
        draft.renumber = renumber


def _case_twins(labels: TextLabels) -> list[str]:
    """Two labels that are one in lower case, if there are any."""
    written = labels.data.tobytes()
    folded = written.lower()
    if not written.isascii():
        wide = written.decode(errors="surrogateescape").lower().encode(errors="surrogateescape")
        folded = wide if len(wide) == len(written) else folded
    elif written.isupper():
        return []
    if folded == written:
        return []
    lowered = Fields.of(TextLabels(np.frombuffer(folded, np.uint8), labels.offsets))
    codes = LabelCollector().codes(lowered.mentions())
    ordered = np.sort(codes)
    repeated = ordered[1:][ordered[1:] == ordered[:-1]]
    twins = np.flatnonzero(codes == repeated[0])[:2] if len(repeated) else repeated
    return list(map(str, labels.of(twins.astype(np.uint32))))


def _missing_value(labels: TextLabels) -> str | None:
    """A label that is one of MISSING. Only those that open and end as one does are decoded."""
    alike = np.zeros((8, 256, 256), np.bool_)
    for word in MISSING:
        alike[len(word), ord(word[0]), ord(word[-1])] = True
    lengths = np.diff(labels.offsets)
    short = np.flatnonzero((lengths > 0) & (lengths < len(alike)))
    starts, lengths = labels.offsets[short], lengths[short]
    short = short[alike[lengths, labels.data[starts], labels.data[starts + lengths - 1]]]
    return next((str(word) for word in labels.of(short.astype(np.uint32)) if word in MISSING), None)
