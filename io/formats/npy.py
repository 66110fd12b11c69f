"""A NumPy array, never unpickled: arcs as (m, 2) or (2, m), with weights as (m, 3), or a matrix."""

import math
import tokenize
import warnings
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from diameter_cli.io.draft import Draft
from diameter_cli.io.draft_labels import DraftLabels
from diameter_cli.io.rows.third_values import SAMPLE, weigh_by_third
from diameter_cli.io.streams.fields import Fields
from diameter_cli.io.streams.source import Source
from diameter_cli.kernels.arrays import Vertices
from diameter_cli.kernels.assembly.given_edges import checked_weights
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.labels import NumberLabels
from diameter_cli.kernels.parsing.label_codes import DIRECT
from diameter_cli.kernels.parsing.label_collector import Mentions
from diameter_cli.kernels.parsing.octets import PADDING

_BATCH = 2**19  # cells
_MISFIT = (ValueError, TypeError, LookupError, SyntaxError, tokenize.TokenError, RecursionError)
_AS_MATRIX = "Use --format matrix if the array is an adjacency matrix"


def read(source: Source, draft: Draft) -> None:
    with source.seekable() as file:
        array = mapped(file)
    read_array(array, draft)


def read_array(array: NDArray[Any], draft: Draft, first: int = 0) -> None:
    """As arcs or, failing that, as a matrix whose vertices count from `first`."""
    chosen = draft.options.format
    if (arcs := None if chosen in ("matrix", "bipartite") else _arcs(array, chosen, draft)) is None:
        read_matrix(array, draft, first)
    else:
        _read_arcs(arcs, draft)


def mapped(file: IO[bytes]) -> NDArray[Any]:
    try:
        with warnings.catch_warnings(action="ignore"):
            first = np.lib.format.read_magic(file) == (1, 0)
            header = (
                np.lib.format.read_array_header_1_0
                if first
                else np.lib.format.read_array_header_2_0
            )
            shape, by_columns, kind = header(file)
    except _MISFIT:
        raise InputError("the header of the array is damaged. Save or copy it again") from None
    if kind.kind not in "biufUS":
        what = "Python objects, which are never unpickled" if kind.hasobject else f"{kind!s:.60}"
        raise InputError(f"the array holds {what}. Save it with a type of numbers or of text")
    if len(shape) > 2:
        shape = tuple(size for size in shape if size != 1)
    if len(shape) != 2 or min(*shape, kind.itemsize) < 1:
        raise InputError(f"the array has the shape {shape}. Save arcs as (m, 2), or a matrix")
    start = file.tell()
    if (stored := file.seek(0, 2) - start) != (size := math.prod(shape) * kind.itemsize):
        state = "is cut short" if stored < size else "goes on, perhaps with another array"
        raise InputError(f"the array needs {size:,} bytes, and the file {state}. Save it again")
    return np.asarray(np.memmap(file, kind, "r", start, shape, "F" if by_columns else "C"))


def _arcs(array: NDArray[Any], chosen: str | None, draft: Draft) -> NDArray[Any] | None:
    """The array with a row for each arc, unless it is a matrix."""
    height, width = array.shape
    if chosen in ("edgelist", "edge-index"):
        arcs = array if chosen == "edgelist" else array.T
        if arcs.shape[1] not in (2, 3):
            raise InputError(f"an arc has 2 or 3 values, but the array's shape is {array.shape}")
        return arcs
    arcs = array if width == 2 or width <= height else array.T
    (count, values), kind = arcs.shape, array.dtype.kind
    if values not in (2, 3) or kind == "b" or (count == values == 3 and kind in "iuf"):
        return None
    if kind in "iuf" and (count == 2 or values == 3):
        ends = arcs[:_BATCH, :2].astype(np.float64)
        hollow = count == 2 and not ends.diagonal().any()
        loops = 10 * np.count_nonzero(~ends.any(axis=1)) > max(len(ends), 10)
        if hollow or loops or (ends != np.floor(ends)).any() or (count > 2 and ends.max() <= 1):
            return None
        draft.note(f"The array of shape {array.shape} was read as a list of arcs. {_AS_MATRIX}.")
    return arcs


def _read_arcs(arcs: NDArray[Any], draft: Draft) -> None:
    draft.format = "NumPy array of arcs"
    weigh_by_third(arcs[:SAMPLE, 2:].ravel().tolist(), draft)
    draft.reserve(0, len(arcs))
    if draft.options.directed is None:
        draft.note("Each pair was read as an arc. Use --undirected if it runs both ways.")
    draft_labels = DraftLabels(draft)
    for start in range(0, len(arcs), step := max(_BATCH // arcs.itemsize, 1)):
        batch = arcs[start : start + step]
        weights = checked_weights(batch[:, 2], start) if draft.options.weighted else None
        draft.add(_codes(batch[:, :2].ravel(), start, draft_labels), weights, one_way=True)
    draft_labels.finish(draft_labels.so_far())


def _codes(ends: NDArray[Any], start: int, draft_labels: DraftLabels) -> Vertices:
    if ends.dtype.kind in "bf":
        with np.errstate(invalid="ignore"):
            whole = ends.astype(np.int64)
            bad = np.flatnonzero(whole != ends)
        if len(bad):
            cause = f"arc {start + bad[0] // 2} has the end {ends[bad[0]]}, which is no vertex"
            raise InputError(f"{cause}. {_AS_MATRIX}")
        ends = whole
    if ends.dtype.kind in "iu" and ends.min() >= 0 and int(ends.max()) < DIRECT:
        return draft_labels.codes(Mentions(ends.astype(np.uint32)))
    try:
        cells = np.char.encode(ends, "utf-8") if ends.dtype.kind == "U" else ends.astype(np.bytes_)
    except (ValueError, SystemError):
        raise InputError("a label in the array is not Unicode text. Save it again") from None
    starts, lengths = np.arange(len(cells)) * cells.itemsize, np.char.str_len(cells)
    if not lengths.all():
        raise InputError(f"arc {start + lengths.argmin() // 2} has an empty end. Drop or fill it")
    text = np.frombuffer(bytearray(cells.tobytes() + PADDING), np.uint8)
    return draft_labels.codes(Fields(text, np.column_stack([starts, starts + lengths])).mentions())


def read_matrix(matrix: NDArray[Any], draft: Draft, first: int) -> None:
    if matrix.dtype.kind in "US":
        raise InputError(f"the array is text of shape {matrix.shape}. Save arcs as (m, 2)")
    draft.format = "NumPy matrix"
    options, (height, width) = draft.options, matrix.shape
    sides = height != width or options.two_sided
    draft.declare(height + width * sides, 0)
    turned = not matrix.flags.c_contiguous
    cells, weighed, above, below = matrix.ravel("K"), False, False, False
    for start in range(0, len(cells), _BATCH):
        batch = cells[start : start + _BATCH]
        places = np.flatnonzero(np.isfinite(batch) & (batch != 0))
        values, pair = batch[places], np.divmod(start + places, height if turned else width)
        rows, columns = pair[::-1] if turned else pair
        weighed |= bool((values != 1).any())
        above, below = above or bool((rows < columns).any()), below or bool((rows > columns).any())
        weights = checked_weights(values, draft.store.edges) if options.weighted else None
        ends = np.column_stack([rows, columns + height * sides]).astype(np.uint32)
        draft.add(ends.ravel(), weights, one_way=not sides)
    draft.sole_weights(options.weighted or weighed)
    if draft.store.edges >= height * (width - (not sides)) and height > 3 and not options.weighted:
        draft.full_matrix()
    draft.labels = labels = NumberLabels(range(first, first + height))
    if sides:
        draft.two_sides(labels, NumberLabels(range(first, first + width)))
        return
    if above != below:
        draft.half_matrix()
    if height == 3 and options.format is None:
        draft.note("The array was read as a matrix. Use --format edgelist if each row is an arc.")
