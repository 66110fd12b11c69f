"""Search counts beside the published ones. Nothing is timed, so it all runs in this process."""

from collections.abc import Iterator

import diameter_cli
from benchmarks.bench import Bench
from benchmarks.inputs import Real, real_graphs
from benchmarks.tables import mean_cell, table

MEASURES = ("diameter", "radius")
ALGORITHMS = ("exact-sum-sweep", "auto")


def _searches(bench: Bench, real: Real) -> list[int]:
    """For each measure: the paper's count, then that of each algorithm."""
    graph, found = real.load(), []
    for measure in MEASURES:
        found.append(real.known[f"paper_bfs_{measure}"])
        answers = {"expected": real.known[measure]}
        for algorithm in ALGORITHMS:
            result = diameter_cli.solve(
                graph,
                algorithm=algorithm,
                diameter=measure == "diameter",
                radius=measure == "radius",
                threads=1,
            )
            answers[algorithm] = getattr(result, measure).value
            found.append(result.bfs)
        bench.agree(f"{real.name}, {real.component}, {measure}", answers)
    return found


def _means(title: str, rows: list[list[int]]) -> list[object]:
    cells: list[object] = [f"**Geometric mean over the paper's count, {title}**", ""]
    width = 1 + len(ALGORITHMS)
    for paper in range(0, len(MEASURES) * width, width):
        ours = range(paper + 1, paper + width)
        cells += ["", *(mean_cell([row[column] / row[paper] for row in rows]) for column in ours)]
    return cells


def counts(bench: Bench) -> Iterator[str]:
    """Search counts, beside those of Borassi et al."""
    lines: list[list[object]] = []
    every, connected = [], []
    for real in real_graphs(bench):
        if "paper_bfs_diameter" in real.known:
            found = _searches(bench, real)
            weak = real.directed and real.component != "largest-strong"
            kind = "weak" if weak else "strong" if real.directed else "undirected"
            lines.append([real.name, kind, *found])
            every.append(found)
            connected += [found] * (not weak)
    if lines:
        lines += [_means("all rows", every), _means("undirected and strong rows", connected)]
    header = ["Graph", "Largest component"]
    for measure in MEASURES:
        header += [f"{measure.title()}: paper", *(f"`{name}`" for name in ALGORITHMS)]
    note = (
        "One thread, and a run for each measure. The paper's counts are ExactSumSweep's, in Tables "
        "C.11 to C.13 of Borassi et al."
    )
    yield table("Searches", note, header, lines)
