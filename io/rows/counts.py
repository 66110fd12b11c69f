"""Counts on lines of their own above the edges: the vertices, the edges, or both."""

from collections.abc import Sequence

from diameter_cli.io.draft import Draft
from diameter_cli.io.tables.sample import SampleRow
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.labels import NumberLabels


def check_counts(counts: Sequence[SampleRow], edges: int, draft: Draft) -> None:
    """Compare the lone numbers above the edges. One that counts nothing has lost its partner."""
    numbers, labels = [int(row.cells[0]) for row in counts], draft.labels
    least = int(labels.numbers[-1]) if isinstance(labels, NumberLabels) else len(labels)
    if not draft.options.header:
        swapped = numbers[0] == edges and numbers[-1] in (len(labels), least, least + 1)
        if len(numbers) == 2 and edges != 2 * numbers[1] and not swapped:
            draft.expect(numbers[1], edges, "edges")
        # The last few vertices may have no edge.
        counted = numbers[0] in (edges, len(labels)) or least <= numbers[0] <= 2 * least
        if len(numbers) == 1 and not counted:
            raise InputError(
                f"the row '{numbers[0]}' has one field, and counts neither the {edges:,} edges nor "
                f"their {len(labels):,} vertices. Mend it, or use --header to skip it",
                line=counts[0].line,
            )
    lines = " and ".join(str(row.line) for row in counts)
    subject = "Lines {} were skipped as counts" if counts[1:] else "Line {} was skipped as a count"
    draft.note(f"{subject.format(lines)}. A vertex that no edge names is left out.")
