"""Markdown tables."""

from collections.abc import Callable, Iterable, Sequence
from statistics import geometric_mean

from benchmarks.bench import Contest
from benchmarks.runs import Trial

Figure = Callable[[Trial], float]


def timed(run: Trial) -> float:
    return run.seconds


def whole_process(run: Trial) -> float:
    return run.process


def megabytes(run: Trial) -> float:
    return run.peak / 1e6


def number(value: float) -> str:
    """Three significant digits, never in exponent form."""
    exponent = int(f"{value:.2e}".partition("e")[2])
    return f"{value:,.{max(2 - exponent, 0)}f}"


def cell(run: Trial, figure: Figure = timed) -> str:
    if run.status == "timeout":
        return f"over {run.process:g} s"
    return number(figure(run)) if run.ok else run.status


def ratio(run: Trial, base: Trial, figure: Figure = timed) -> float | None:
    """None unless both finished, so that a time-out enters no mean."""
    if run.ok and base.ok and figure(run) > 0 and figure(base) > 0:
        return figure(run) / figure(base)
    return None


def ratio_cell(run: Trial, base: Trial, figure: Figure = timed) -> str:
    if run.status == "timeout" and base.ok:
        return f"(over {number(run.process / base.process)})"
    value = ratio(run, base, figure)
    return "-" if value is None else number(value)


def mean_cell(ratios: Sequence[float | None]) -> str:
    known = [value for value in ratios if value is not None]
    if not known:
        return "-"
    share = "" if len(known) == len(ratios) else f" ({len(known)} of {len(ratios)})"
    return f"**{number(geometric_mean(known))}**{share}"


def table(title: str, note: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    body = list(rows)
    if not body:
        return f"### {title}\n\nNot run: no graph was given or selected for it.\n"
    rule = ["---"] + ["--:"] * (len(header) - 1)
    lines = ("| " + " | ".join(map(str, row)) + " |" for row in (header, rule, *body))
    return "\n".join([f"### {title}", "", note, "", *lines, ""])


def _each(row: Contest, show: Callable[[Trial], object]) -> str:
    return " / ".join(str(show(run) or "-") if run.ok else "-" for run in row.runs.values())


def comparison(title: str, note: str, rows: Sequence[Contest], figure: Figure = timed) -> str:
    """Each tool's `figure`, its ratio to the first tool's, and the mean of those ratios."""
    if not rows:
        return table(title, note, [], [])
    first, *others = rows[0].runs
    other_name, other = ("Process", whole_process) if figure is timed else ("Solve", timed)
    details: dict[str, Callable[[Trial], object]] = {
        f"{other_name} (s)": lambda run: number(other(run)),
        "Peak (MB)": lambda run: f"{megabytes(run):,.0f}",
    }
    if any(run.bfs for row in rows for run in row.runs.values()):
        details["Searches"] = lambda run: run.bfs

    header = ["Graph", "Answer", f"{first} (s)"]
    means = ["**Geometric mean**", "", ""]
    for name in others:
        header += [f"{name} (s)", "Ratio"]
        means += ["", mean_cell([ratio(row.runs[name], row.runs[first], figure) for row in rows])]
    lines = []
    for row in rows:
        base = row.runs[first]
        line = [row.graph, row.answer, cell(base, figure)]
        for name in others:
            line += [cell(row.runs[name], figure), ratio_cell(row.runs[name], base, figure)]
        lines.append(line + [_each(row, show) for show in details.values()])
    if len(rows) > 1 and others:
        lines.append(means + [""] * len(details))
    return table(title, note, [*header, *details], lines)


def regressions(suite: str, pairs: Sequence[tuple[str, Trial, Trial]]) -> str:
    """Each of our runs in a suite, beside the same by the baseline."""
    rows = [Contest(name, {"diameter": new, "baseline": old}, "") for name, new, old in pairs]
    whole = mean_cell([ratio(old, new, whole_process) for _, new, old in pairs])
    note = f"The two take turns. For the whole process, the mean ratio is {whole}."
    return comparison(f"`{suite}` beside the baseline", note, rows)
