"""Text into rows of words, where a run of separators counts as one and no line is a comment."""

from diameter_cli.kernels.arrays import Bytes, Flags, Integers, Spans
from diameter_cli.kernels.parsing.octets import NEWLINE, QUOTE, SPACE, byte
from diameter_cli.kernels.runtime.casts import int64
from diameter_cli.kernels.runtime.jit import inline, kernel


@inline
def _closing_quote(text: Bytes, at: int, separates: Flags) -> int:
    """The next quote in the line of the one at `at`, if it ends a word; or else -1."""
    at += 1
    while byte(text, at) != QUOTE and byte(text, at) != NEWLINE:
        at += 1
    after = byte(text, at + 1)
    return at if byte(text, at) == QUOTE and (after <= SPACE or separates[after]) else -1


@kernel
def split_words(text: Bytes, size: int, separates: Flags, spans: Spans, first: Integers) -> int:
    """Split `text[:size]`, which ends a line, at each byte b with `separates[b]`. Return the rows.

    The words of row r are `spans[first[r]:first[r + 1]]`, without the blanks or the quotes around
    them. A line with no word is no row. `separates[NEWLINE]` must be set.
    """
    at = rows = words = int64(0)
    first[0] = 0
    while at < size:
        c = byte(text, at)
        if c == NEWLINE and words > first[rows]:
            rows += 1
            first[rows] = words
        if c <= SPACE or separates[c]:
            at += 1
            continue
        start, stop = at + 1, _closing_quote(text, at, separates) if c == QUOTE else -1
        if stop >= 0:
            at = stop + 1
        else:
            start = at
            while not separates[byte(text, at)]:
                at += 1
            stop = at
        while stop > start and byte(text, stop - 1) <= SPACE:
            stop -= 1
        spans[words, 0], spans[words, 1] = start, stop
        words += 1
    return rows
