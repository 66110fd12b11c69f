"""The third value of an arc, in a format that does not say what it is."""

from collections.abc import Sequence

from diameter_cli.io.draft import Draft
from diameter_cli.io.tables.evidence import SampleColumn

SAMPLE = 100  # values


def weigh_by_third(first_values: Sequence[object], draft: Draft) -> None:
    """It is the weight, if there is one, unless the first few show it to be a time."""
    stamps = SampleColumn("", [*map(str, first_values)]).stamps
    if stamps and draft.options.weighted and draft.options.weight is None:
        oddity = f"the weights, the third value of each arc, seem to be {stamps}"
        draft.suspect(oddity, "Use --weight 3 to confirm them, or count hops")
    if draft.options.weighted or not stamps:
        draft.sole_weights(bool(first_values))
