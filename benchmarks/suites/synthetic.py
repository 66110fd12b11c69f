"""Speed on generated graphs, among them those on which bounds close slowest."""

from collections.abc import Callable, Iterator

from benchmarks import generators, inputs
from benchmarks.bench import Bench
from benchmarks.suites.real import OURS, UNDIRECTED_PEERS, named, networkit, search_row
from benchmarks.tables import cell, comparison, megabytes, ratio_cell, table, whole_process
from benchmarks.tools import fdiam, mdiam, ours
from diameter_cli.kernels.arrays import Integers


def generated(bench: Bench) -> Iterator[str]:
    """A cycle, a torus, a grid, a Delaunay and an Erdős-Rényi graph."""
    ring, wrapped, side = bench.size(1_000_000) + 1, bench.side(1000) + 1, bench.side(2000)
    points, vertices = bench.size(500_000), bench.size(100_000)
    cases: list[tuple[str, Callable[..., Integers], list[int], int | None]] = [
        (f"cycle, {ring:,}", generators.cycle, [ring], ring // 2),
        (f"torus, {wrapped} x {wrapped}", generators.torus, [wrapped], 2 * (wrapped // 2)),
        (f"grid, {side} x {side}", generators.grid, [side], 2 * (side - 1)),
        (f"Delaunay, {points:,}", generators.delaunay, [points], None),
        (f"random, {vertices:,}", generators.erdos_renyi, [vertices, 5 * vertices], None),
    ]
    rows = []
    for name, generator, sizes, expected in cases:
        if bench.wants(name):
            graph = inputs.generated(bench, generator, *sizes)
            tools = [
                ours(graph),
                ours(graph, one_thread=True),
                networkit(graph),
                fdiam(bench, graph),
            ]
            patience = 4 if generator is generators.erdos_renyi else 1
            rows.append(bench.row(name, tools, expected, patience=patience))
    note = f"The random graph is Erdős-Rényi's, with 5 edges a vertex. {OURS} {UNDIRECTED_PEERS}"
    yield comparison("Generated graphs", note, rows)


def rmat(bench: Bench) -> Iterator[str]:
    """From the text of an R-MAT graph to its diameter, beside NetworKit."""
    scale = 13 if bench.quick else 20
    vertices, edges = 1 << scale, 16 << scale
    graph = inputs.generated(bench, generators.rmat, scale)
    tools = [ours(graph), ours(graph, one_thread=True), networkit(graph)]
    row = bench.row(f"R-MAT {scale}", tools, patience=8)
    first = row.runs[tools[0].name]
    lines = []
    for name, run in row.runs.items():
        line = [name, cell(run, whole_process), ratio_cell(run, first, whole_process)]
        line += [cell(run, lambda run: run.load), ratio_cell(run, first, lambda run: run.load)]
        lines.append([*line, cell(run), cell(run, megabytes), run.bfs or "-"])
    note = (
        f"Scale {scale}: {edges:,} lines of plain text, diameter {row.answer}. NetworKit reads "
        "with its `EdgeListReader`. Ratios are to the first row. A budget of 20 bytes an edge, 64 "
        f"a vertex and 250 MB comes to {(20 * edges + 64 * vertices) / 1e6 + 250:,.0f} MB."
    )
    header = ["Tool", "Process (s)", "Ratio", "Load (s)", "Ratio", "Solve (s)", "Peak (MB)"]
    yield table("R-MAT, from file to answer", note, [*header, "Searches"], lines)


def weighted(bench: Bench) -> Iterator[str]:
    """The weighted diameter of road maps, beside mdiam."""
    cases: list[tuple[str, inputs.Input, int | None]] = [
        (real.name, real.plain(bench), real.known["diameter"])
        for real in named(bench, *((n, "largest-strong", True) for n in ("bremen_dist", "Sydney")))
    ]
    side, searches = bench.side(1010), []
    if bench.wants(name := f"road-like, {side} x {side}"):
        roads = inputs.generated(bench, generators.roads, side, weighted=True)
        cases.append((name, roads, None))
        searches.append(search_row(bench, name, roads))
    rows = [
        bench.row(name, [ours(graph), mdiam(bench, graph, "diameter")], expected, patience=4)
        for name, graph, expected in cases
    ]
    note = (
        "Whole process, from the same plain edge list; solve times are by each tool's own timer. "
        "Of the real maps, which are directed, the largest strong component. The road-like graph "
        "is 70% of a jittered grid, undirected, with lengths as weights."
    )
    yield comparison("Weighted diameter", note, rows, whole_process)
    note = "Beside `scipy.sparse.csgraph.dijkstra`, timed as the single searches on real graphs."
    yield comparison("One Dijkstra on the road-like graph", note, searches)
