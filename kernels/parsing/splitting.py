"""Text into rows of fields, for every line-oriented format.

Quoting is that of RFC 4180. Blanks around a field are not part of it, nor are empty fields at the
end of a row, so a row of nothing but delimiters is as blank as an empty line.
"""

# Numba compiles `c in (a, b)` to a loop.
# ruff: noqa: SIM109

from typing import Any

import numpy as np

from diameter_cli.kernels.arrays import Bytes, Integers, Spans
from diameter_cli.kernels.parsing.octets import (
    COMMA,
    HASH,
    NEWLINE,
    PERCENT,
    QUOTE,
    RETURN,
    SPACE,
    TAB,
    ZERO,
    byte,
    word,
)
from diameter_cli.kernels.runtime.casts import int64
from diameter_cli.kernels.runtime.jit import inline, kernel

# Rules, to be added together.
KEEP_BLANK_ROWS = 1
DICTIONARIES = 2  # a field that opens with a brace runs to the end of the line
LETTER_COMMENTS = 4  # a line that opens with "c" is a comment too
ANY_LABELS = 8  # a label may open with # or %, and a quote must close on its line to be one

# Why splitting stopped short.
OPEN_QUOTE, TEXT_AFTER_QUOTE = 1, 2

_OPEN_BRACE, _CLOSE_BRACE, _APOSTROPHE, _COLON, _OPEN, _CLOSE = b"{}':()"
_LETTER_C, _LETTER_N, _BACKSLASH, _END_OF_FILE = b"cn\\\x1a"
_MINUS, _EQUALS = b"-="


@inline
def _is_space(c: int) -> bool:
    """Other control characters are part of a label, but for the one that ends a DOS file."""
    return c <= SPACE and (c == SPACE or TAB <= c <= RETURN or c == _END_OF_FILE)


@inline
def _blank(text: Bytes, at: int, delimiter: int) -> int:
    """The length of the blank at `at`, or 0. A no-break space and a byte-order mark are blanks."""
    c = byte(text, at)
    if _is_space(c):
        return 1 if c != NEWLINE and (c != delimiter or c == SPACE) else 0
    if c < 0xC2:
        return 0
    three = int64(word(text, at)) & 0xFFFFFF
    return 2 if three & 0xFFFF == 0xA0C2 else 3 if three == 0xBFBBEF else 0


@inline
def _skip_blanks(text: Bytes, at: int, delimiter: int) -> int:
    length = 1
    while length:
        length = _blank(text, at, delimiter)
        at += length
    return at


@inline
def _line_end(text: Bytes, at: int) -> int:
    while byte(text, at) != NEWLINE:
        at += 1
    return at


@inline
def _trim_end(text: Bytes, start: int, stop: int) -> int:
    while stop > start:
        if _is_space(byte(text, stop - 1)):
            stop -= 1
        elif byte(text, stop - 1) == 0xA0 and stop > start + 1 and byte(text, stop - 2) == 0xC2:
            stop -= 2
        else:
            break
    return stop


@inline
def _is_label(text: Bytes, at: int, rules: int) -> bool:
    """Whether the mark at `at` opens a label, as in #b. Alone or in a ruled line, it never does."""
    c = byte(text, at + 1)
    ruled = c == byte(text, at) or c == _MINUS or c == _EQUALS
    return rules & ANY_LABELS != 0 and not (ruled or _is_space(c))


@inline
def _closing_quote(
    text: Bytes, at: int, size: int, delimiter: int, spans_lines: bool
) -> tuple[int, bool]:
    """Where the quote at `at` closes, or -1; and whether it shields a delimiter or a line end."""
    shields = False
    at += 1
    while at < size:
        c = byte(text, at)
        if c == QUOTE:
            if byte(text, at + 1) != QUOTE:
                return at, shields
            at += 1
        elif c == NEWLINE and not spans_lines:
            break
        shields |= c == NEWLINE or c == delimiter
        at += 1
    return -1, shields


@inline
def _undouble(text: Bytes, start: int, stop: int) -> int:
    """Turn each pair of quotes into one, in place. Return the new end."""
    out = start
    while start < stop:
        text[out] = byte(text, start)
        start += 2 if byte(text, start) == QUOTE else 1
        out += 1
    return out


@inline
def _bare_end(text: Bytes, at: int, delimiter: int, remarks: bool) -> int:
    """Where an unquoted field stops: at a delimiter, a line end or a remark.

    Between delimiters a label may hold spaces, so "Room #2" has no remark; "2 #x" and "Bo # x" do.
    """
    if delimiter == SPACE:
        while not _is_space(byte(text, at)):
            at += 1
        return at
    numeral = 0 <= byte(text, at) - ZERO <= 9
    while True:
        c = byte(text, at)
        if c == delimiter or c == NEWLINE:
            return at
        hashed = c == HASH and remarks and byte(text, at - 1) == SPACE
        if hashed and (numeral or byte(text, at + 1) <= SPACE):
            return at
        numeral &= c <= ZERO + 9
        at += 1


@kernel
def split_rows(
    text: Bytes,
    size: int,
    delimiter: int,
    rules: int,
    remark_from: int,
    spans: Spans,
    first: Integers,
) -> tuple[int, int, int, int]:
    """Split `text[:size]`, which ends a line and holds no NUL. SPACE stands for any run of blanks.

    The fields of row r are `spans[first[r]:first[r + 1]]`, each a start and a stop. From field
    `remark_from` on, " #" opens a comment. Quoted fields are unescaped in place. Returns the rows,
    the comment lines, why it stopped short (or 0), and the start of the row at which it did.
    """
    at = rows = fields = comments = int64(0)
    first[0] = 0
    spans_lines = delimiter != SPACE and not rules & ANY_LABELS
    while at < size:
        row_start, row_first, filled = at, fields, fields
        at = _skip_blanks(text, at, delimiter)
        c = byte(text, at)
        marked = (c == HASH or c == PERCENT) and not _is_label(text, at, rules)
        if marked or (c == _LETTER_C and rules & LETTER_COMMENTS):
            at = _line_end(text, at) + 1
            comments += 1
            continue
        while byte(text, at) != NEWLINE:
            opening, start, stop = byte(text, at), at, -1
            remarks = fields - row_first >= remark_from and not rules & ANY_LABELS
            if opening == HASH and fields - row_first > remark_from and byte(text, at - 1) <= SPACE:
                spaced = delimiter == SPACE or byte(text, at - 1) == SPACE
                if spaced and not _is_label(text, at, rules):
                    break
            elif opening == _OPEN_BRACE and rules & DICTIONARIES:
                stop = at = _line_end(text, at)
            elif opening == QUOTE:
                closing, shields = _closing_quote(text, at, size, delimiter, spans_lines)
                if closing >= 0:
                    after = _skip_blanks(text, closing + 1, delimiter)
                    c = byte(text, after)
                    spaced = after > closing + 1 and (delimiter == SPACE or c == HASH)
                    if c == delimiter or c == NEWLINE or spaced:
                        stop = _undouble(text, at + 1, closing)
                        start, at = at + 1, after
                        while start < stop and _is_space(byte(text, start)):
                            start += 1
                    elif shields:
                        return rows, comments, TEXT_AFTER_QUOTE, row_start
                elif spans_lines:
                    return rows, comments, OPEN_QUOTE, row_start
            if stop < 0:
                stop = at = _bare_end(text, at, delimiter, remarks)
            stop = _trim_end(text, start, stop)
            spans[np.uint64(fields), 0] = start
            spans[np.uint64(fields), 1] = stop
            fields += 1
            if stop > start:
                filled = fields
            if delimiter != SPACE:
                if byte(text, at) != delimiter:
                    break
                at += 1
            at = _skip_blanks(text, at, delimiter)
        at = _line_end(text, at) + 1
        fields = filled
        if fields > row_first or rules & KEEP_BLANK_ROWS:
            rows += 1
            first[rows] = fields
    return rows, comments, 0, size


@inline
def _equal(text: Bytes, start: int, stop: int, key: Bytes) -> bool:
    same = stop - start == len(key)
    for i in range(len(key) if same else 0):
        same &= byte(text, start + i) == key[i]
    return same


@inline
def _attribute(text: Bytes, at: int, end: int, key: Bytes) -> tuple[Any, Any]:
    depth, start, wanted = 0, -1, False
    while at < end:
        c = byte(text, at)
        at += 1
        if c == QUOTE or c == _APOSTROPHE:
            opening = at
            while at < end and byte(text, at) != c:
                at += 2 if byte(text, at) == _BACKSLASH else 1
            wanted = depth == 1 and _equal(text, opening, at, key)
            at += 1
        elif start >= 0 and (c == COMMA or c == _CLOSE_BRACE or c == _CLOSE):
            return start, at - 1
        elif c == _OPEN and start >= 0 and byte(text, start) == _LETTER_N:  # np.float64(0.5)
            start = at
        elif c == _COLON and wanted:
            start = at + (byte(text, at) == SPACE)
        elif c != SPACE:
            depth += (c == _OPEN_BRACE) - (c == _CLOSE_BRACE)
            wanted = False
    return end, end


@kernel
def find_attributes(text: Bytes, spans: Spans, key: Bytes) -> None:
    """Narrow each span from a Python dict to the value of `key` in it, or to nothing."""
    for i in range(len(spans)):
        spans[i, 0], spans[i, 1] = _attribute(text, spans[i, 0], spans[i, 1], key)
