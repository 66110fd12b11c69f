"""The text report of `diameter verify`."""

from collections.abc import Iterator

from diameter_cli.algorithms.records import Record
from diameter_cli.report import words
from diameter_cli.report.terminal.page import Row
from diameter_cli.report.text import graph_rows


def verdict_answer(record: Record) -> str:
    return "valid" if record["valid"] else "rejected"


def verdict_rows(record: Record) -> Iterator[Row]:
    """The options are shown, since a true claim about another reading is no claim about this."""
    claims = " and ".join(
        f"{name} {words.interval(claim['lower'], claim['upper'])}"
        for name, claim in record["claims"].items()
    )
    if record["valid"] and record["relative_error"]:
        claims += f" (within a relative error of {record['relative_error']:g})"
    yield Row("Verified" if record["valid"] else "Rejected", claims, answer=True)
    if earlier := record["earlier_reading"]:
        then = f"of the file as diameter {earlier['release']} read it: {earlier['description']}"
        yield Row("", then, answer=True)
        yield Row("Today", f"the reading differs: {earlier['today']}")
    yield Row()
    yield from graph_rows(record)
    options = {key: value for key, value in record["options"].items() if value != "giant"}
    if options:
        yield Row("Options", ", ".join(map(_option, options, options.values())))
    spent = words.duration(record["seconds"]["verify"])
    yield Row("Work", f"{words.count(record['bfs'], 'search')} by the checker, in {spent}")


def _option(key: str, value: object) -> str:
    if isinstance(value, list):
        return f"{key} [{words.listing(value)}]"
    return f"{key} {str(value).lower() if isinstance(value, bool) else value}"
