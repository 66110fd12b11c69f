"""A sparse matrix from `scipy.sparse.save_npz`, read without SciPy and never unpickled.

It means what `Graph.from_scipy` takes it to; one that is not square is a bipartite graph.
"""

import lzma
import tokenize
import zipfile
import zlib
from typing import IO

import numpy as np

from diameter_cli.io.draft import Draft
from diameter_cli.io.streams.source import Source
from diameter_cli.kernels.assembly.given_edges import checked_weights
from diameter_cli.kernels.assembly.matrices import Entries
from diameter_cli.kernels.errors import DiameterError, InputError
from diameter_cli.kernels.labels import NumberLabels

# All that zipfile and NumPy raise at bad bytes, and that arrays of the wrong shape or type cause.
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, tokenize.TokenError, EOFError, OSError)
_MISFIT = (ValueError, TypeError, LookupError, ArithmeticError, RuntimeError, SyntaxError)


def read(source: Source, draft: Draft) -> None:
    draft.format = "SciPy sparse matrix"
    with source.seekable() as file:
        read_sparse(file, draft)


def read_sparse(file: IO[bytes], draft: Draft, first: int = 0) -> None:
    """The vertices count from `first`."""
    try:
        with np.lib.npyio.NpzFile(file) as arrays:
            if "format" not in arrays:
                raise InputError("it holds no sparse matrix. Save one with scipy.sparse.save_npz")
            assert arrays.zip
            draft.reserve(0, 0, extra=4 * sum(m.file_size for m in arrays.zip.infolist()))
            height, width = map(int, arrays["shape"].astype(np.uint64, casting="unsafe"))
            sides = height != width or draft.options.two_sided
            draft.declare(height + width * sides, 0)
            entries = Entries.of_arrays(arrays["format"].astype(str).item(), arrays, height, width)
            rows, columns, values = entries
            for places, size in ((rows, height), (columns, width)):
                if places.shape != values.shape or ((places < 0) | (places >= size)).any():
                    raise ValueError("an entry lies outside the matrix")
    except DiameterError:
        raise
    except (*_DAMAGE, *_MISFIT, MemoryError) as error:
        raise InputError(f"the sparse matrix is cut short or damaged ({error})") from None
    draft.sole_weights(draft.options.weighted or bool((values != 1).any()))
    for note in entries.notes():
        draft.note(note)
    weights = None
    if draft.options.weighted:
        rows, columns, values = entries.summed(width)
        weights = checked_weights(values)
    ends = np.empty(2 * len(rows), np.uint32)
    ends[::2], ends[1::2] = rows, columns + height * sides
    draft.add(ends, weights, one_way=not sides)
    draft.labels = labels = NumberLabels(range(first, first + height))
    if sides:
        draft.two_sides(labels, NumberLabels(range(first, first + width)))
