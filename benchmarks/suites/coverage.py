"""How often the intervals of `distances` and `closeness` hold the exact value."""

import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import numpy as np

from benchmarks.awkward import AWKWARD
from benchmarks.bench import Bench
from benchmarks.inputs import real_graphs
from benchmarks.tables import table
from diameter_cli import Closeness, Distribution, Graph, closeness, distances
from diameter_cli.kernels.arrays import Flags

MEASURES = ("pairs", "mean", "effective_diameter", "efficiency", "harmonic_diameter")
VERTEX_MEASURES = ("reached", "mean", "closeness", "harmonic")
SEEDS = 200
LEAST = 0.93
_REAL_VERTICES = 12_500  # no larger graph is taken, nor one with weights of a third of this


def holds(found: Distribution, truth: Distribution, measure: str) -> bool:
    interval, value = getattr(found, measure), getattr(truth, measure).value
    slack = 1e-9 * value  # for rounding, where an interval has no width
    return bool(interval and interval.lower - slack <= value <= interval.upper + slack)


def vertices_held(found: Closeness, truth: Closeness, measure: str) -> Flags:
    """For each vertex, in the order of the labels. One with no mean has nothing to miss."""
    ours, theirs = (np.argsort(np.array(each.labels)) for each in (found, truth))
    value = truth.columns[measure][theirs]
    lower, upper = (
        found.columns.get(measure + end, found.columns[measure])[ours]
        for end in ("_lower", "_upper")
    )
    return np.isnan(value) | ((lower <= value * (1 + 1e-9)) & (value * (1 - 1e-9) <= upper))


def _runs(graph: Graph) -> dict[str, dict[str, Any]]:
    """The limit on the adaptive run keeps it from turning into the exact count."""
    error, limit = (0.015, 500) if graph.weighted else (0.0005, graph.vertices // 4)
    return {
        "64 searches": {"exact": True, "max_bfs": 64},
        "400 searches": {"exact": True, "max_bfs": 400},
        "adaptive": {"error": error, "max_bfs": limit},
    }


def _graphs(bench: Bench) -> Iterator[tuple[str, Graph]]:
    for real in real_graphs(bench):
        small = real.known["vertices"] * (3 if real.weighted else 1) <= _REAL_VERTICES
        if small and real.component == "all":
            yield (
                real.name + ", directed" * real.directed + ", weighted" * real.weighted,
                real.load(),
            )
    for name, make in AWKWARD.items():
        if bench.wants(name):
            graph = make(4000)
            yield name, make(1600) if graph.weighted else graph


def coverage(bench: Bench) -> Iterator[str]:
    """How often each 95% interval of `distances` holds, on real and awkward graphs."""
    seeds, lines, least = range(4 if bench.quick else SEEDS), [], 1.0
    with ThreadPoolExecutor(bench.cores) as threads:
        for name, graph in _graphs(bench):
            truth = distances(graph, exact=True)
            for run, options in _runs(graph).items():
                jobs = [
                    threads.submit(distances, graph, seed=seed, threads=1, **options)
                    for seed in seeds
                ]
                found = [job.result() for job in jobs]
                shares = [
                    sum(holds(each, truth, measure) for each in found) / len(found)
                    for measure in MEASURES
                ]
                least = min(least, *shares)
                print(f"  {name}, {run}: at least {min(shares):.1%}", file=sys.stderr)
                if min(shares) < LEAST and not bench.quick:
                    bench.fail(f"{name}, {run}: an interval held in {min(shares):.1%} of runs")
                widths = sorted(each.mean.error for each in found if each.mean)
                stopped = sum(each.result.stopped is not None for each in found)
                facts = (
                    sum(not each.exact for each in found),
                    stopped,
                    f"{widths[len(widths) // 2]:.2%}",
                )
                lines.append([name, run, *facts, *(f"{share:.1%}" for share in shares)])
    note = (
        f"The share of {len(seeds)} seeds for which the interval held the exact value; the least "
        f"is **{least:.1%}**. The first two runs are `--exact --max-bfs N`. The adaptive one is "
        "`--error 0.0005` (0.015 with weights), with too few searches allowed for an exact count. "
        "The width is the median reach of the mean's interval, as a share of the mean."
    )
    names = [measure.replace("_", " ").capitalize() for measure in MEASURES]
    header = ["Graph", "Run", "Estimates", "Stopped", "Width", *names]
    yield table("Coverage of the intervals", note, header, lines)


def _vertex_line(
    graph: Graph, truth: Closeness, seeds: range, options: dict[str, Any]
) -> list[Any]:
    """The share of the rows that were estimated, and of those that held: in all, and at worst."""
    held, estimated = np.zeros((2, len(VERTEX_MEASURES), graph.vertices))
    for seed in seeds:
        found = closeness(graph, seed=seed, threads=1, **options)
        if not found.exact:
            wide = found.columns["mean_lower"] < found.columns["mean_upper"]
            wide = wide[np.argsort(np.array(found.labels))]
            held += [vertices_held(found, truth, measure) & wide for measure in VERTEX_MEASURES]
            estimated += wide
    shares = 1 - (estimated - held).sum(axis=1) / max(estimated[0].sum(), 1)
    worst = 1 - (estimated - held)[VERTEX_MEASURES.index("mean")].max() / len(seeds)
    return [estimated[0].mean() / len(seeds), *shares, worst]


def vertex_coverage(bench: Bench) -> Iterator[str]:
    """How often each vertex's 95% intervals of `closeness` hold, on real and awkward graphs."""
    seeds, lines, least = range(4 if bench.quick else SEEDS), [], 1.0
    with ThreadPoolExecutor(bench.cores) as threads:
        for name, graph in _graphs(bench):
            runs = _runs(graph) | {"adaptive": {"error": 0.05, "max_bfs": graph.vertices // 2}}
            line = partial(_vertex_line, graph, closeness(graph, exact=True), seeds)
            for run, shares in zip(runs, threads.map(line, runs.values()), strict=True):
                least = min(least, lowest := min(shares[1:-1]))
                print(f"  {name}, {run}: at least {lowest:.1%}", file=sys.stderr)
                if lowest < LEAST and not bench.quick:
                    bench.fail(f"{name}, {run}: the intervals held in {lowest:.1%} of rows")
                lines.append([name, run, *(f"{share:.1%}" for share in shares)])
    note = (
        f"Over {len(seeds)} seeds, the share of the estimated rows whose interval held the exact "
        f"value; the least is **{least:.1%}**. The first two runs are `--exact --max-bfs N`. The "
        "adaptive one is `--error 0.05`, with too few searches allowed for an exact count. The "
        "last column is the share of seeds in which the mean held, for the vertex that fared worst."
    )
    header = ["Graph", "Run", "Estimated", *map(str.capitalize, VERTEX_MEASURES), "Worst vertex"]
    yield table("Coverage of the vertices' intervals", note, header, lines)
