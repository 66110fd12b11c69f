"""Results as CSV, in which no cell is a formula."""

import csv
import re
from collections.abc import Iterable, Sequence

from diameter_cli.io.atomic import FileName, atomic_path

_FORMULA = re.compile(r"[\t\r\n]|\s*[=+\-@]")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)


def csv_cell(value: object) -> object:
    """Put an apostrophe before text that a spreadsheet would run. Numbers stay numbers."""
    if isinstance(value, str) and _FORMULA.match(value) and not _NUMBER.fullmatch(value):
        return f"'{value}"
    return value


def write_csv(path: FileName, header: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    """Write UTF-8, whole or not at all. None is an empty cell."""
    with (
        atomic_path(path) as draft,
        draft.open("w", encoding="utf-8", errors="backslashreplace", newline="") as stream,
    ):
        writer = csv.writer(stream)
        writer.writerow(header)
        writer.writerows(map(csv_cell, row) for row in rows)
