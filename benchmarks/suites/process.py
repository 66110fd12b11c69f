"""What a user waits for: the whole process, beside another release and beside the C++ programs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from benchmarks import generators
from benchmarks.bench import Bench, Contest
from benchmarks.inputs import Input, Real, generated, real_graphs
from benchmarks.runs import Tool, median_of
from benchmarks.tables import cell, comparison, megabytes, ratio_cell, table, whole_process
from benchmarks.tools import akiba, baseline, mdiam, ours

PEER_EDGES = 300_000
PEER_SECONDS = 3.0  # several times our slowest run, which settles who is first


def in_turns(
    bench: Bench, graph: str, tools: Sequence[Tool], expected: object, rounds: int
) -> Contest:
    """As `Bench.row`, but the tools take turns, so that a drift in the machine's speed hits all."""
    rows = [bench.row(graph, tools, expected, patience=8, repeats=1) for _ in range(rounds)]
    runs = {tool.name: median_of([row.runs[tool.name] for row in rows]) for tool in tools}
    return replace(rows[0], runs=runs)


def releases(bench: Bench) -> Iterator[str]:
    """Real graphs from file to answer, and a large gzip file, beside the baseline."""
    rows = []
    for real in real_graphs(bench):
        if real.large and real.component == "all":
            tool = ours(Input(real.file, real.directed, real.weighted))
            name = real.name + ", directed" * real.directed
            tools = [tool, baseline(bench, tool)]
            rows.append(in_turns(bench, name, tools, real.known["diameter"], 2 * bench.repeats - 1))
    note = "Real graphs of more than 100,000 edges, from their compressed files. {}"
    yield comparison("Whole process", note.format("The tools take turns."), rows, whole_process)
    yield comparison("Solve alone", note.format("The same runs, by the `solve` time."), rows)
    if bench.wants("R-MAT"):
        yield _large_file(bench)


def _large_file(bench: Bench) -> str:
    scale = 13 if bench.quick else 20
    lines = []
    for format in ("gzip", "edge list"):
        graph = generated(bench, generators.rmat, scale, format=format)
        tools = [ours(graph), baseline(bench, ours(graph)), ours(graph, one_thread=True)]
        row = in_turns(bench, f"R-MAT {scale}", tools, None, 2 * bench.repeats - 1)
        first = row.runs[tools[0].name]
        for name, run in row.runs.items():
            line = [format, name]
            for figure in (lambda run: run.load, whole_process):
                line += [cell(run, figure), ratio_cell(run, first, figure)]
            lines.append([*line, cell(run, megabytes)])
    note = (
        f"Scale {scale}, {16 << scale:,} lines; gzip at level 1. Ratios are to the first row of "
        "the same file."
    )
    header = ["File", "Tool", "Load (s)", "Ratio", "Process (s)", "Ratio", "Peak (MB)"]
    return table("Loading R-MAT", note, header, lines)


def _strongly_connected(graphs: list[Real]) -> Iterator[Real]:
    """Of each graph, its largest strong component if that is listed, or else the whole."""
    rank = {"all": 0, "largest": 1, "largest-strong": 2}
    best = {
        (real.name, real.directed): real
        for real in sorted(graphs, key=lambda real: rank[real.component])
    }
    return iter(best.values())


def programs(bench: Bench) -> Iterator[str]:
    """The whole process beside those of Akiba et al. and mdiam."""
    large = [real for real in real_graphs(bench) if real.known["edges"] > PEER_EDGES]
    hurried = replace(bench, time_limit=PEER_SECONDS)
    note = f"Real graphs of more than {PEER_EDGES:,} edges, from the same plain edge list. "

    rows = []
    for real in large:
        if real.directed and real.component == "all":
            graph = real.plain(bench)
            tools = [ours(graph), akiba(bench, graph)]
            rows.append(hurried.row(real.name, tools, real.known["diameter"], patience=2))
    yield comparison("Whole process, beside Akiba et al.", note + "Digraphs.", rows, whole_process)

    rows = []
    for real in _strongly_connected(real_graphs(bench)):
        if real in large:
            graph = real.plain(bench)
            tools = [ours(graph), mdiam(bench, graph, "diameter")]
            rows.append(hurried.row(real.name, tools, real.known["diameter"]))
    note += "The file holds the largest strong component, as `mdiam` needs."
    yield comparison("Whole process, beside mdiam", note, rows, whole_process)
