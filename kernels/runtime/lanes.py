"""Vectors of numbers, which LLVM keeps in the widest registers that the processor has.

`Lanes` take `+ - * / & >> < > <= >=`, `min` and `max` lane by lane, with others of their kind or
with one number, which is first cast to that kind. A comparison gives lanes of booleans.

These are declarations, as in `intrinsics`: the compiler puts those of `lowering` in their
place. Nothing checks their bounds.
"""

from typing import Any, TypeAlias

ROW_BYTES = 256  # wide enough to hide a mispredicted branch, and still half of AVX2's registers
MOST_LANES = ROW_BYTES // 2  # the narrowest have 16 bits
PIECE = 16  # lanes; as floats, a whole row would not fit the registers

Lanes: TypeAlias = Any


def row_at(rows: Any, index: Any) -> Lanes:
    """`rows[index]`, which must exist. A row is ROW_BYTES long."""


def put_row(rows: Any, index: Any, row: Lanes) -> None:
    """`rows[index] = row`. It must exist."""


def put_lanes(cells: Any, at: Any, values: Lanes) -> None:
    """Cast `values`, and store them from `cells[at]` on. Those cells must exist."""


def add_lanes(cells: Any, at: Any, values: Lanes) -> None:
    """Add `values`, of the cells' type, to those from `cells[at]` on. They must exist."""


def count_at(counts: Any, places: Lanes) -> None:
    """Add one to `counts[place]`, an integer, for each of some int32 `places`. They must exist."""


def lane_count(values: Lanes) -> Any:
    """A constant of the compiled code."""


def lane_at(values: Lanes, lane: Any) -> Any:
    """`values[lane]`, which must exist. It is slow beside the others."""


def piece_at(values: Lanes, lane: Any) -> Lanes:
    """`values[lane:lane + PIECE]`, which must exist."""


def cast_lanes(values: Lanes, kind: Any) -> Lanes:
    """To a type of `casts`, or that of other lanes. A float is cut towards zero, and must fit."""


def where(chosen: Lanes, values: Lanes, otherwise: Any) -> Lanes:
    """As NumPy's."""


def greatest_lane(values: Lanes) -> Any:
    """None may be NaN."""


def sum_lanes(values: Lanes) -> Any:
    """Of floats, added in any order."""


def count_lanes(chosen: Lanes) -> Any:
    """Those that are true, as an int64."""
