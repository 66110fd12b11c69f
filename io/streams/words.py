"""A chunk of text as rows of words, for the formats that have rules of their own for comments."""

import numpy as np

from diameter_cli.io.streams.fields import Chunk, Fault, Rows
from diameter_cli.kernels.parsing.words import split_words

BLANKS = b" \t"


def words_of(chunk: Chunk, separators: bytes = BLANKS) -> Rows:
    """Any run of separators ends a word, unless the word is in double quotes."""
    if b"\0" in chunk:
        cause = "there is a NUL byte, so this is not text or is damaged"
        raise Fault(cause, int(chunk.text.argmin()))
    separates = np.zeros(256, np.bool_)
    separates[list(separators + b"\r\n")] = True
    # A word and its separator take two bytes at least. Pages that are never written cost nothing.
    spans, first = np.empty((chunk.size // 2, 2), np.int64), np.empty(chunk.lines + 1, np.int64)
    count = split_words(chunk.text, chunk.size, separates, spans, first)
    return Rows(chunk.text, spans, first[:count], np.diff(first[: count + 1]), 0)
