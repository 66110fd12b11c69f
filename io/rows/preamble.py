"""What the opening comments of a SNAP or KONECT edge list declare."""

import re
from typing import NamedTuple

from diameter_cli.io.draft import Draft
from diameter_cli.io.streams.text import Text

_KONECT = r"%\s*(sym|asym|bip)\b(\s+dynamic\b)?.*(?:\n%\s*([0-9]{1,18})\b)?"
_DIRECTION = r"(?im)^[#%]+\s*(un)?directed\b(?!\s*[:=]\s*(?:false|no|0))"
_COUNTS = r"(?im)^#\s*Nodes:\s*([0-9]{1,18})\s+Edges:\s*([0-9]{1,18})"


class Preamble(NamedTuple):
    origin: str | None = None
    directed: bool | None = None
    bipartite: bool = False
    vertices: int | None = None
    edges: int | None = None
    dynamic: bool = False  # whether rows add and remove edges

    @classmethod
    def of(cls, text: Text) -> "Preamble":
        first_row = next(text.content(), (len(text.lines) + 1, ""))[0]
        comments = "\n".join(filter(None, map(str.strip, text.lines[: first_row - 1])))
        if not comments:
            return cls()
        if konect := re.match(_KONECT, comments):
            edges = int(konect[3]) if konect[3] else None
            kind = konect[1]
            return cls("KONECT", kind == "asym", kind == "bip", None, edges, bool(konect[2]))
        direction = re.search(_DIRECTION, comments)
        directed = not direction[1] if direction else None
        if counts := re.search(_COUNTS, comments):
            return cls("SNAP", directed, False, int(counts[1]), int(counts[2]))
        return cls("SNAP" if direction else None, directed)

    def compare(self, rows: int, draft: Draft) -> None:
        """People edit these files by hand, so a count that is off is no error."""
        listed_both_ways = not self.directed and rows == 2 * (self.edges or 0)
        # A projection counts a label once on each side, which the comment's writer may not have.
        for things, declared, found in (
            ("edges", None if listed_both_ways else self.edges, rows),
            ("vertices", None if draft.options.project else self.vertices, len(draft.labels)),
        ):
            if declared not in (None, found):
                draft.note(
                    f"A comment gives {declared:,} {things}, but the file has {found:,}. "
                    "Check that it is whole."
                )
