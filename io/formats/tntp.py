"""TNTP road networks: `<KEY> value` lines, and then a row for each one-way link.

A `~` opens a comment, the last of which above the links names their columns, and `;` ends a row.
"""

import re

import numpy as np

from diameter_cli.io.draft import Draft
from diameter_cli.io.draft_labels import DraftLabels
from diameter_cli.io.options import Options
from diameter_cli.io.streams.fields import Chunk, shown
from diameter_cli.io.streams.text import Text
from diameter_cli.io.tables.names import plain
from diameter_cli.kernels.arrays import Vertices, Weights
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.labels import NumberLabels
from diameter_cli.kernels.parsing.label_collector import Mentions
from diameter_cli.kernels.parsing.octets import SPACE

_COLUMNS = "init_node term_node capacity length free_flow_time b power speed toll link_type"
_LENGTH = 3
_COUNT = re.compile(r"<([A-Za-z ]+)>\s*([0-9]{1,30})\b")


def fits(text: Text, _: Options) -> bool:
    metadata = r"(?im)^[ \t]*<(number of (zones|nodes|links)|end of metadata)>"
    return text.source.suffix == ".tntp" or bool(re.search(metadata, text.opening))


def read(text: Text, draft: Draft) -> None:
    draft.format = "TNTP"
    first = next(text.content(("<", "~", "#", "%")), (len(text.lines) + 1, ""))[0]
    preamble = [line.strip() for line in text.lines[: first - 1]]
    counts = {plain(m[1]): int(m[2]) for line in preamble if (m := _COUNT.match(line))}
    nodes, links = counts.get("numberofnodes"), counts.get("numberoflinks")
    if nodes is None and links is None:
        raise InputError(
            "<NUMBER OF NODES> and <NUMBER OF LINKS> are missing, so this is no road network. "
            "If it is a table of trips, name the _net file beside it"
        )
    draft.declare(nodes or 0, links or 0)
    column = _weight_column(preamble, draft)
    text.skip_past(first - 1)
    labels = DraftLabels(draft)

    def parse(chunk: Chunk) -> tuple[Mentions, Weights | None]:
        chunk.text[chunk.text == ord(";")] = SPACE
        chunk.text[chunk.text == ord("~")] = ord("#")
        rows = chunk.rows()
        ends = rows.cells(0, 1)
        ends.refuse(ends.lengths == 0, "a node is missing from this link")
        ends.nonzero()  # refuses what is not a number
        weights = rows.cells(column).weights(draft.marks) if draft.options.weighted else None
        return ends.mentions(), weights

    text.scan(parse, lambda links: draft.add(labels.codes(links[0]), links[1], True), draft.pool)
    if links is not None:
        draft.expect(links, draft.store.edges, "links")
    _label(labels, nodes, draft)
    if (thru := counts.get("firstthrunode", 1)) > 1:
        draft.note(
            f"The nodes below {thru:,} are zones, which traffic may not cross. "
            "Here paths may cross them, so some are shorter than any drive."
        )


def _weight_column(preamble: list[str], draft: Draft) -> int:
    comment = next((line for line in reversed(preamble) if line.startswith("~")), "").strip("~; \t")
    names = [name.strip() for name in re.split(r"\s*\t\s*" if "\t" in comment else r"\s+", comment)]
    keys = [plain(name.partition("(")[0]) for name in names]  # without a unit
    if "length" not in keys or ("\t" not in comment and keys.index("length") != _LENGTH):
        names = _COLUMNS.split()
        keys = list(map(plain, names))
    wanted = draft.options.weight
    if isinstance(wanted, int):
        return wanted - 1
    if wanted is None:
        draft.unused_weights("column 'length'")
        if draft.options.weighted:
            draft.note("The weights are the lengths. Use --weight free_flow_time for times.")
    if (key := plain((wanted or "length").partition("(")[0])) not in keys:
        raise InputError(f"there is no column {shown(wanted or '')}. Try: {', '.join(names[2:])}")
    return keys.index(key)


def _label(labels: DraftLabels, declared: int | None, draft: Draft) -> None:
    """The nodes run from 1, and some may have no link; but some files number them otherwise."""
    maps = labels.so_far()
    named = maps[0].labels
    if declared and isinstance(named, NumberLabels):
        numbers = named.numbers
        if not len(numbers) or 1 <= numbers[0] <= numbers[-1] <= declared:
            final = (np.asarray(numbers) - 1).astype(np.uint32)

            def renumber(ends: Vertices) -> None:
                maps[0].renumber(ends)
                ends[:] = final[ends]

            draft.renumber = renumber
            return
    labels.finish(maps)
    if declared is not None and declared != len(named):
        draft.note(
            f"The header declares {declared:,} nodes, but the links number them otherwise. "
            f"The vertices are the {len(named):,} that the links name."
        )
