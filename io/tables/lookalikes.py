"""Text that would pass for a table of edges, but is something else or may mean something else."""

import re
from collections.abc import Mapping, Sequence

from diameter_cli.io.draft import Draft
from diameter_cli.io.streams.fields import shown
from diameter_cli.kernels.errors import InputError

# Each is matched at the start of a row whose fields are joined by tabs.
_NOTATIONS = {
    r"[(\[{][^\t)\]}]*\t.*[)\]}]|\w+[ \t]\(\w+\t[\d.]+\)": "tuples, which would be cut at their "
    "commas or spaces. Write each edge as two labels with a tab between them, and no brackets",
    r"[^\t]+:\t|\d+: \d": "a vertex, a colon and its neighbours. Use --delimiter : if each has "
    "one; or else remove the colons, and use --format adjlist",
    r"[^\t]+\t(<?[-=]+>|--?|[→↔])\t": "two labels with an arrow between them. "
    "Use --columns 1,3, and --directed if each edge runs one way",
}
_is_grouped = re.compile(r"[1-9]\d{0,2}(\.\d{3})?|0").fullmatch


def refuse_notation(rows: Mapping[int, Sequence[str]]) -> None:
    """Refuse rows, given by line, whose punctuation would become labels, or part of them."""
    marked = {line: "\t".join(row) for line, row in rows.items() if not "".join(row).isdigit()}
    for pattern, what in _NOTATIONS.items():
        lines = [line for line, row in marked.items() if re.match(pattern, row)]
        if 2 * len(lines) > len(rows):
            raise InputError(f"the rows are not bare labels: they hold {what}", line=lines[0])


def note_thousands(weights: Sequence[str], delimiter: str, draft: Draft) -> None:
    """Where semicolons part the fields, or 950 stands beside 1.200, a point may mark thousands."""
    pointed = [cell for cell in weights if "." in cell]
    padded = len(pointed) < len(weights) and any(cell.endswith("0") for cell in pointed)
    if pointed and (delimiter == ";" or padded) and all(map(_is_grouped, weights)):
        reading = f"The point in the weight {shown(pointed[0])} was read as the decimal point"
        draft.note(f"{reading}. If it marks thousands, remove it.")
