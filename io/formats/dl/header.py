"""The statements from `DL` to `DATA:`, which may come in any case and on any number of lines."""

import re
from dataclasses import dataclass, field

from diameter_cli.io.streams.encoding import decode
from diameter_cli.io.streams.fields import Chunk, Fields, shown
from diameter_cli.io.streams.text import MAX_LINE, Text
from diameter_cli.io.streams.words import BLANKS, words_of
from diameter_cli.kernels.errors import InputError

ROWS, COLUMNS, MATRICES = "rows", "columns", "matrices"

_SIZES = {"n": (ROWS, COLUMNS), "nr": (ROWS,), "nc": (COLUMNS,), "nm": (MATRICES,)}
_AXES = {"": (ROWS, COLUMNS), "r": (ROWS,), "c": (COLUMNS,), "m": (MATRICES,), "l": (MATRICES,)}
_LAYOUTS = {
    "fm": "fullmatrix",
    "uh": "upperhalf",
    "lh": "lowerhalf",
    "el": "edgelist",
    "el1": "edgelist1",
    "el2": "edgelist2",
    "nl": "nodelist",
    "nl1": "nodelist1",
    "nl2": "nodelist2",
    "nl1b": "nodelist1b",
    "rl1": "ranklist1",
    "rl2": "ranklist2",
}
_AXIS = rb"(?:(?:rows?|col(?:umn)?s?|matrix|levels?)[ \t]++)?"
# Labels are free text, so `data:` ends them only if it starts a line or stands apart.
_DATA = rb"(?m:^)[ \t]*+data[ \t]*+:|data[ \t]*+:(?!\S)"
_AFTER_LABELS = (
    rb"%b|%blabels?(?:[ \t]*+:|[\s=]++embedded)"
    rb"|(?:format|n[rcm]?)[ \t]*+=|diagonal[\s=]++(?:pre|ab)sent"
) % (_DATA, _AXIS)
_LIST = rb'(?:(?!%b)(?:"[^"\n]*+"|[^\s,]++|[\s,]))*+' % _AFTER_LABELS
_STATEMENT = re.compile(
    rb"(?i)[\s,]*+(?:(?P<data>data[ \t]*+:)"
    rb"|(?P<size>n[rcm]?)[\s=:,]*+(?P<count>\d{1,30})(?![^\s,])"
    rb"|format[\s=:]++(?P<layout>\w++)"
    rb"|diag(?:onal)?[\s=:]++(?P<diagonal>present|absent)"
    rb"|(?P<axis>%b)(?:labels?(?:[ \t]*+:[ \t]*+|[\s=]*+))?(?P<embedded>embedded)(?:[ \t]*+:)?"
    rb"|(?P<owner>%b)labels?[ \t]*+:(?P<labels>%b))" % (_AXIS, _AXIS, _LIST)
)
_OPENING = re.compile(rb"(?i)(\s*+[#%].*+)*+\s*+dl\b:?")


@dataclass
class Header:
    layout: str = "fullmatrix"
    diagonal: bool = True
    two_sizes: bool = False  # whether it has NR or NC
    sizes: dict[str, int] = field(default_factory=lambda: {MATRICES: 1})  # these three by axis
    labels: dict[str, bytes] = field(default_factory=dict)
    embedded: set[str] = field(default_factory=set)

    @property
    def one_mode(self) -> bool:
        """Whether the layout is one in which the rows and the columns are the same vertices."""
        return self.layout.endswith(("half", "1", "1b"))

    def names(self, axis: str, complete: bool = True) -> Fields | None:
        """The labels that it lists. Some writers leave those with spaces bare, one to a line."""
        if not self.labels.get(axis, b"").strip():
            return None
        chunk = Chunk(self.labels[axis], b"\n")
        chunk.count_lines()
        size, counts = self.sizes.get(axis), []
        for separators in (BLANKS + b",=", b",", b"\t", b""):
            names = words_of(chunk, separators).rest(0)[0]
            if size is None or len(names) == size or (len(names) < size and not complete):
                return names
            counts.append(len(names))
        raise InputError(
            f"the header declares {size:,} {axis}, but has {counts[0]:,} labels for them. "
            "Mend the count, and put a label that has spaces in double quotes"
        )


def read_header(text: Text) -> Header:
    """Take the header off the text, however many labels it has."""
    size = 2**12
    while True:
        head = text.source.peek(size)
        # With one kind of line end, and every byte in its place.
        lines = head.replace(b"\r\n", b" \n").replace(b"\r", b"\n")
        header, end, ended = _parse(lines)
        if ended and (end < len(head) or len(head) < size):
            break
        rest = lines[end:].lstrip(b", \t\n")
        if len(head) < size or size >= MAX_LINE or rest.count(b"\n") > 2:
            raise _unended(rest, line=1 + lines.count(b"\n", 0, len(lines) - len(rest)))
        size *= 4
    _check(header)
    text.source.read(end)
    text.line += lines.count(b"\n", 0, end)
    return header


def _parse(head: bytes) -> tuple[Header, int, bool]:
    """The statements, where they end, and whether the last is `DATA:`."""
    if not (found := _OPENING.match(head)):
        raise InputError("a DL file must open with the word DL. Leave out --format dl", line=1)
    header, end = Header(), found.end()
    while found := _STATEMENT.match(head, end):
        end = found.end()
        if found["data"]:
            return header, end, True
        _apply(found, header)
    return header, end, False


def _apply(statement: re.Match[bytes], header: Header) -> None:
    def word(name: str) -> str:
        return statement[name].decode().lower()

    if statement["size"]:
        header.sizes |= dict.fromkeys(_SIZES[word("size")], int(statement["count"]))
        header.two_sizes |= word("size") in ("nr", "nc")
    elif statement["layout"]:
        header.layout = _LAYOUTS.get(word("layout"), word("layout"))
    elif statement["diagonal"]:
        header.diagonal = word("diagonal") == "present"
    elif statement["embedded"]:
        header.embedded.update(_AXES[word("axis")[:1]])
    else:
        header.labels |= dict.fromkeys(_AXES[word("owner")[:1]], statement["labels"])


def _check(header: Header) -> None:
    """Refuse a header that does not say how to read the data."""
    if header.layout not in _LAYOUTS.values():
        raise InputError(
            f"the layout {shown(header.layout)} cannot be read. "
            "Export the data from UCINET as a full matrix or an edge list"
        )
    counted = header.layout.endswith(("matrix", "half", "1b"))
    for axis in (ROWS, COLUMNS):
        if axis not in header.sizes and (counted or axis not in header.embedded):
            raise InputError(f"the header does not count the {axis}. Add N=, or NR= and NC=")
    if not all(header.sizes.values()):
        raise InputError("a count in the header is 0, so there is nothing to measure")
    if header.one_mode and header.sizes.get(ROWS) != header.sizes.get(COLUMNS):
        raise InputError(f"the layout {header.layout} has as many rows as columns. Write N=")


def _unended(rest: bytes, line: int) -> InputError:
    if rest[:8].lower() == b"datafile":
        return InputError("the data lie in another file. Paste them below a line DATA:", line=line)
    if not rest:
        return InputError(
            "the header of this UCINET file has no line DATA:. The file is cut short, or the "
            f"header is longer than {MAX_LINE >> 20} MiB, the most allowed"
        )
    words = decode(rest[:200].partition(b"\n")[0]).strip()
    cause = f"{shown(words)} is no statement of a DL header. Mend it, or put DATA: above the data"
    return InputError(cause, line=line)
