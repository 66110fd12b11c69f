"""That the readers of everyday formats are linear, and cost a plain edge list nothing."""

import json
import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks import generators, tools, workers
from benchmarks.bench import Bench
from benchmarks.everyday_formats import EVERYDAY
from benchmarks.inputs import cached, generated
from benchmarks.runs import Tool, Trial
from benchmarks.suites.reading import SAMPLE_EDGES, growth_line
from benchmarks.tables import comparison, table

EDGES, SHEET_ROWS = 5_000_000, 1_000_000  # a sheet has at most 2**20 rows


def _file(bench: Bench, format: str, edges: int) -> Path:
    """A random graph of mean degree 20; or, in a matrix, with a quarter of the cells filled."""
    suffix, writer = EVERYDAY[format]
    vertices = math.isqrt(8 * edges) if format.startswith("matrix") else edges // 10
    name = f"random-{vertices}-{edges}"
    pairs = cached(
        bench,
        f"{name}.pairs.npy",
        lambda path: np.save(path, generators.erdos_renyi(vertices, edges)),
    )
    return cached(bench, name + suffix, lambda path: writer(path, np.load(pairs)))


def linearity(bench: Bench) -> Iterator[str]:
    """DOT, JSON, matrices, sheets and the like, at 500,000 edges and at ten times that."""
    lines = []
    for format in filter(bench.wants, EVERYDAY):
        size = bench.size(SHEET_ROWS if format in ("Excel", "OpenDocument") else EDGES)
        runs, sample = [], _file(bench, format, SAMPLE_EDGES)
        for edges in (SAMPLE_EDGES, size // 10, size):
            path = _file(bench, format, edges)
            tool = tools.worker("diameter", "diameter_cli", workers.our_load, path, sample)
            runs.append(bench.row(format, [tool], patience=10, repeats=1).runs[tool.name])
            if runs[-1].ok and not str(runs[-1].answer).endswith(f"; {edges:,}"):
                bench.fail(f"{format}: wrote {edges:,} edges, and read {runs[-1].answer}")
        lines.append(growth_line(format, size, runs))
    header = ["Format", "Edges", "A tenth (s)", "Full (s)", "Growth", "A tenth (MB)", "Full (MB)"]
    note = (
        "One run each; a growth of 10 is linear. Memory is the peak above that of a run on a tiny "
        "input. A sheet is parsed in a second process, and the greater peak of the two counts."
    )
    yield table("Growth of everyday formats", note, [*header, "Growth", "Full, process (s)"], lines)


def _info(path: Path) -> Tool:
    def parse(out: str, _: str) -> Trial:
        record = json.loads(out)
        size = "{vertices:,}; {edges:,}".format_map(record["graph"])
        return Trial(answer=size, seconds=record["seconds"]["load"])

    return Tool("diameter", [tools.DIAMETER, "info", path, "--json"], parse, ours=True)


def plain(bench: Bench) -> Iterator[str]:
    """Loading a plain integer edge list, beside the baseline release."""
    rows = []
    for edges in map(bench.size, (50_000, 500_000, EDGES, 4 * EDGES)):
        tool = _info(generated(bench, generators.erdos_renyi, edges // 10, edges).path)
        both = [tool, tools.baseline(bench, tool)]
        rows.append(bench.row(f"{edges:,} edges", both, repeats=max(5, bench.repeats)))
    note = "The load time of `diameter info`, with no reading options. A ratio above 1 is a gain."
    yield comparison("Loading a plain edge list", note, rows)
