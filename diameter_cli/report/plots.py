"""Pictures, by Matplotlib: the bounds closing, eccentricities, distances and closeness."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from diameter_cli.algorithms.results import Eccentricities, Progress
from diameter_cli.api.closeness import Closeness
from diameter_cli.api.distances import Distribution
from diameter_cli.kernels.graph import Graph
from diameter_cli.report import words
from diameter_cli.report.distribution import bins
from diameter_cli.report.measures import figure, percent
from diameter_cli.report.ranking import NAMES, SHOWN

_BLUE, _ORANGE = "#0072b2", "#d55e00"  # distinct with any kind of colour vision
_MOST_BARS = 80
_MOST_MARKERS = 60
_LONGEST_TICK = 30

# The user's own settings might send a file name through TeX.
_STYLE = {
    "text.usetex": False,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "0.92",
    "legend.frameon": False,
}


def plot_bounds(path: Path, graph: Graph, algorithm: str, steps: Sequence[Progress]) -> None:
    with _axes(path, graph, f"bounds by {algorithm}") as axes:
        highest = 0.0
        for name, colour in (("diameter", _BLUE), ("radius", _ORANGE)):
            known = [(step.bfs, *pair) for step in steps if (pair := getattr(step, name))]
            if not known:
                continue
            searches, lower, upper = np.array(known, dtype=float).T
            highest = max(highest, min(upper[np.isfinite(upper)].max(initial=0), 3 * lower[-1]))
            highest = max(highest, upper[-1] if np.isfinite(upper[-1]) else lower[-1])
            legend = f"{name} {words.interval(*known[-1][1:])}"
            axes.fill_between(searches, lower, upper, step="post", color=colour, alpha=0.12, lw=0)
            for bound, marker, text in ((lower, "^", legend), (upper, "v", None)):
                shape = marker if len(known) <= _MOST_MARKERS else None
                axes.step(searches, bound, where="post", color=colour, marker=shape, label=text)
        # The first upper bounds can be as large as the graph, and would flatten all the rest.
        axes.set_ylim(0, 1.08 * highest or 1)
        axes.set_xlabel("searches")
        axes.set_ylabel(f"lower and upper bound ({_unit(graph)})")
        axes.set_xlim(0, 1.04 * steps[-1].bfs or 1)
        axes.locator_params(axis="x", integer=True)
        axes.locator_params(axis="y", integer=not graph.weighted)
        axes.legend(loc="upper right")


def plot_distribution(path: Path, graph: Graph, found: Eccentricities) -> None:
    series = {"": (found.lower, _BLUE)}
    if not found.exact:
        finite = found.upper[np.isfinite(found.upper)]
        series = {"lower bounds": (found.lower, _BLUE), "upper bounds": (finite, _ORANGE)}
    with _axes(path, graph, "eccentricities" if found.exact else "stopped early") as axes:
        for name, (values, colour) in series.items():
            if not len(values):
                continue
            starts, width, counts = bins(values, _MOST_BARS)
            middles = np.array(starts) + (width if values.dtype.kind == "f" else width - 1) / 2
            alpha = 1 if found.exact else 0.6
            axes.bar(middles, counts, 0.9 * width, color=colour, alpha=alpha, label=name)
        if found.exact:
            mean = found.lower.mean()
            axes.axvline(mean, color=_ORANGE, linestyle="--", label=f"mean {words.rounded(mean)}")
        axes.set_xlabel(f"eccentricity ({_unit(graph)})")
        axes.set_ylabel("vertices")
        axes.locator_params(axis="x", integer=found.lower.dtype.kind != "f")
        axes.locator_params(axis="y", integer=True)
        axes.legend()


def plot_distances(path: Path, graph: Graph, found: Distribution) -> None:
    subject = "distances" if found.exact else "estimated distances, with 95% intervals"
    with _axes(path, graph, subject) as axes:
        axes.set_xlabel(f"distance ({_unit(graph)})")
        axes.set_ylabel("share of the pairs")
        if not (found.mean and found.effective_diameter and found.quantile):
            return
        ends, counts = np.array(found.histogram, float).T
        width, shares = (ends[-1] - ends[:-1].max(initial=0)) or 1, counts / counts.sum()
        middles = np.maximum(ends - width / 2, 0) if graph.weighted else ends
        if len(ends) <= _MOST_BARS:
            axes.bar(middles, shares, 0.9 * width, color=_BLUE, alpha=0.55)
        else:
            axes.fill_between(middles, shares, step="mid", color=_BLUE, alpha=0.55, lw=0)
        axes.set_ylim(0)
        axes.locator_params(axis="x", integer=not graph.weighted)
        axes.yaxis.set_major_formatter(lambda share, _: percent(share))
        within = axes.twinx()
        marker = "o" if len(ends) <= _MOST_MARKERS else None
        within.plot(ends, shares.cumsum(), color="0.2", marker=marker, ms=3, label="pairs within")
        effective = f"{percent(found.quantile)} effective diameter"
        for name, measure, style in (
            ("mean", found.mean, "--"),
            (effective, found.effective_diameter, ":"),
        ):
            label = f"{name} {figure(measure)}"
            within.axvline(measure.value, color=_ORANGE, linestyle=style, label=label)
            within.axvspan(measure.lower, measure.upper, color=_ORANGE, alpha=0.12, lw=0)
        within.set(ylim=(0, 1.02), ylabel="share within the distance")
        within.yaxis.set_major_formatter(lambda share, _: percent(share))
        within.spines.right.set_visible(True)
        within.grid(False)
        within.figure.legend(loc="outside lower left")


def plot_ranking(path: Path, graph: Graph, found: Closeness) -> None:
    """A bar for each of a few rows, and the distribution of many."""
    name, scores = NAMES[found.by], np.nan_to_num(found.columns[found.by], posinf=np.nan)
    subject = name if found.exact else f"{name}, stopped early"
    with _axes(path, graph, subject if found.sample is None else f"estimated {name}") as axes:
        axes.set_xlabel(name)
        labels = [words.label(row.vertex)[:_LONGEST_TICK] for row in found.head(SHOWN)]
        if len(found) <= SHOWN:
            bars = axes.barh(range(len(found)), scores, tick_label=labels or None, color=_BLUE)
            axes.bar_label(bars, fmt="%.6g" if found.sample is None else "about %.3g", padding=4)
            axes.margins(x=0.15)
            axes.invert_yaxis()
            axes.grid(False, axis="y")
            return
        finite = scores[np.isfinite(scores)]
        span = 0, 1.02 * finite.max(initial=0) or 1
        axes.hist(finite, _MOST_BARS, range=span, color=_BLUE, alpha=0.7)
        axes.axvline(scores[0], color=_ORANGE, linestyle="--", label=f"most central: {labels[0]}")
        axes.set_ylabel("vertices")
        axes.locator_params(axis="y", integer=True)
        axes.figure.legend(loc="outside lower left")


@contextmanager
def _axes(path: Path, graph: Graph, subject: str) -> Iterator[Any]:
    """Yield empty axes, and save them. Without pyplot, no window system is looked for."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    with rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        picture = Figure(figsize=(8, 4.5), dpi=150, layout="constrained")
        axes = picture.subplots()
        name = words.label(words.file_name(graph.reading.file))
        axes.set_title(f"{name}: {subject}", loc="left")
        if graph.reading.suspect:
            picture.suptitle("Suspect reading: the file may be misread", color=_ORANGE)
        yield axes
        picture.savefig(path)


def _unit(graph: Graph) -> str:
    return "length" if graph.weighted else "hops"
