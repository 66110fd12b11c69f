"""`diameter distances`: the exact count beside its peers, the estimate, and the largest graphs."""

import math
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import diameter_cli
from benchmarks import generators
from benchmarks.bench import Bench
from benchmarks.inputs import Input, Real, generated, real_graphs
from benchmarks.jobs.distances import igraph_mean, networkit_mean
from benchmarks.runs import Tool, Trial, run_once
from benchmarks.tables import (
    cell,
    comparison,
    mean_cell,
    megabytes,
    number,
    ratio,
    ratio_cell,
    table,
)
from benchmarks.text import render
from benchmarks.tools import DIAMETER, baseline, counting, ours, worker
from diameter_cli.algorithms.directions import FORWARD
from diameter_cli.algorithms.multisource.bins import Bins
from diameter_cli.algorithms.multisource.executors import never, run_job
from diameter_cli.algorithms.multisource.histogram import Binning
from diameter_cli.algorithms.multisource.network import Network
from diameter_cli.algorithms.multisource.traversals import MsBfs, SearchJob
from diameter_cli.algorithms.tuning import TUNING
from diameter_cli.kernels.graph import Graph
from diameter_cli.kernels.multisource.histograms import ALL

_SEARCHES, _SEEDS = 1024, 30
_PEER_PATIENCE = 2  # times the time limit


def _networks(bench: Bench) -> list[Real]:
    """Those of 15,000 to 200,000 vertices but for roads, the least work first.

    Of an undirected one, the largest component, as NetworKit takes no other.
    """
    chosen: dict[tuple[str, bool], Real] = {}
    for real in real_graphs(bench):
        fits = 15_000 <= real.known["vertices"] <= 200_000 and real.known["diameter"] < 100
        if fits and real.component in ("all", "all" if real.directed else "largest"):
            chosen[real.name, real.directed] = real
    return sorted(chosen.values(), key=lambda real: real.known["vertices"] * real.known["edges"])


def _faster_peer(bench: Bench, real: Real, mean: object) -> tuple[str, Trial]:
    """The second is given only as long as the first took."""
    path, limit = real.plain(bench).path, _PEER_PATIENCE * bench.time_limit
    peers = [worker("NetworKit", "networkit", networkit_mean, path)] * (not real.directed)
    peers.append(worker("igraph", "igraph", igraph_mean, path, real.directed))
    runs = {}
    for peer in peers:
        runs[peer.name] = run = bench.judge(real.name, peer, run_once(peer, limit))
        if run.ok:
            bench.agree(real.name, {"diameter": mean, peer.name: run.answer})
            limit = run.process
    return min(runs.items(), key=lambda named: named[1].seconds if named[1].ok else math.inf)


def _exact(bench: Bench) -> str:
    lines, over_peers, over_textbook = [], [], []
    outgrown = set()  # the kinds of graph of which a smaller one was already too much for the peers
    for real in _networks(bench):
        graph = real.plain(bench)
        row = bench.row(real.name, [counting("exact", graph, "--exact")], patience=4)
        exact, peer, rival = row.runs["exact"], "-", Trial("absent")
        old = baseline(bench, ours(graph, "diameter", "--algorithm", "textbook"))
        [textbook] = bench.row(real.name, [old], real.known["diameter"], patience=4).runs.values()
        if real.directed not in outgrown:
            peer, rival = _faster_peer(bench, real, row.answer)
            if rival.status == "timeout":
                outgrown.add(real.directed)
        over_peers.append(ratio(rival, exact))
        over_textbook.append(ratio(textbook, exact))
        name = real.name + ", directed" * real.directed
        beside = [peer, cell(rival), ratio_cell(rival, exact)] if peer != "-" else ["-"] * 3
        lines.append(
            [name, row.answer, cell(exact), *beside, cell(textbook), ratio_cell(textbook, exact)]
        )
    if lines:
        lines.append(
            ["**Geometric mean**", *[""] * 4, mean_cell(over_peers), "", mean_cell(over_textbook)]
        )
    note = (
        "`diameter distances --exact`, the diameter included, beside the faster of NetworKit's "
        "`NeighborhoodFunction` and igraph's `average_path_length`, and beside the baseline's "
        "`--algorithm textbook`, which finds only the diameter. An undirected graph is its largest "
        "component. After a time-out, the peers are not tried on larger graphs."
    )
    header = ["Graph", "Mean", "Exact (s)", "Peer", "Peer (s)", "Ratio", "Textbook (s)", "Ratio"]
    return table("Distances, exactly", note, header, lines)


def _by_sources(graph: Graph, seed: int) -> float:
    """The mean distance from random sources, as other tools estimate it."""
    sources = np.random.default_rng(seed).permutation(graph.vertices)[:_SEARCHES].astype(np.uint32)
    network, tally = Network(graph, TUNING), Binning(Bins.up_to(graph.vertices, graph))
    job = SearchJob(MsBfs, tally, FORWARD, sources, 0, math.inf)
    result = run_job(network, job, {}, never)
    assert result
    counts = result.found.counts[ALL]
    return float(np.average(np.arange(len(counts)), weights=counts))


def _estimated(bench: Bench) -> str:
    lines, seeds = [], range(3 if bench.quick else _SEEDS)
    for real in _networks(bench):
        if real.directed:
            continue
        graph, file = real.load(), real.plain(bench)
        exact, default = (
            bench.row(real.name, [tool], patience=4).runs[tool.name]
            for tool in (counting("exact", file, "--exact"), counting("default", file))
        )
        if not exact.ok:
            continue
        found = (
            diameter_cli.distances(graph, True, max_bfs=_SEARCHES, seed=seed) for seed in seeds
        )
        means = [
            [each.mean.value for each in found if each.mean],
            [_by_sources(graph, seed) for seed in seeds],
        ]
        crossed, plain = np.sqrt(
            ((np.array(means) / float(str(exact.answer)) - 1) ** 2).mean(axis=1)
        )
        errors = [f"{crossed:.4%}", f"{plain:.3%}", number(plain / crossed)]
        lines.append(
            [real.name, *errors, default.answer, cell(default), ratio_cell(exact, default)]
        )
    note = (
        f"The root-mean-square error of the mean over {len(seeds)} seeds, after {_SEARCHES:,} "
        "searches: by `diameter distances --max-bfs`, whose searches for the diameter count, and "
        "by sampling sources. Then the run with no option, which is exact on the smaller graphs."
    )
    header = [
        "Graph",
        "Error",
        "By sources",
        "Ratio",
        "Default: mean",
        "Solve (s)",
        "Exact over it",
    ]
    return table("Distances, estimated", note, header, lines)


def distances(bench: Bench) -> Iterator[str]:
    """The exact mean distance beside igraph and NetworKit, and the error of the estimate."""
    yield _exact(bench)
    yield _estimated(bench)


def many_sources(bench: Bench) -> Iterator[str]:
    """A weighted acyclic digraph beside the baseline, and `ecc` beside `distances` on meshes."""
    vertices, rows = bench.size(40_000), []
    if bench.wants(name := f"{vertices:,} citations, weighted"):
        graph = generated(
            bench, generators.weighted_citations, vertices, directed=True, weighted=True
        )
        tool = counting("diameter", graph, "--exact")
        rows.append(bench.row(name, [tool, baseline(bench, tool)], patience=12))
    yield comparison("Distances of an acyclic digraph", "`diameter distances --exact`.", rows)
    lines = []
    for mesh in ("4elt", "mdual")[: 1 if bench.quick else None]:
        if bench.graphs and bench.wants(mesh):
            graph = Input(bench.graphs / f"{mesh}.graph.gz")
            every, exact = (
                bench.row(mesh, [tool], patience=12).runs[tool.name]
                for tool in (ours(graph, "eccentricities"), counting("exact", graph, "--exact"))
            )
            lines.append(
                [mesh, cell(every), every.bfs, cell(exact), exact.bfs, ratio_cell(exact, every)]
            )
    header = ["Graph", "`ecc` (s)", "Searches", "`distances` (s)", "Searches", "Ratio"]
    yield table("Meshes", "All eccentricities, beside the exact distances.", header, lines)


def distances_at_scale(bench: Bench) -> Iterator[str]:
    """The default `distances` on 110M edges."""
    lines, edges = [], bench.size(110_000_000)
    if bench.wants("110M"):
        with tempfile.TemporaryDirectory(dir=bench.work) as folder:
            name, graph = f"small world, {edges:,} edges", Input(Path(folder, "small-world.csr"))
            text = (
                part for block in generators.small_world(edges) for part in render("{} {}\n", block)
            )
            command = [DIAMETER, "convert", "-", graph.path, *graph.flags]
            convert = Tool("convert", command, lambda *_: Trial(), ours=True)
            bench.judge("110M", convert, run_once(convert, math.inf, text))
            [run] = bench.row(
                name, [counting("default", graph)], patience=40, repeats=1
            ).runs.values()
            lines.append([name, run.answer, run.bfs, cell(run), cell(run, megabytes)])
    note = "`diameter distances` with no option, the exact diameter included. One run each."
    yield table(
        "Distances at scale", note, ["Graph", "Mean", "Searches", "Solve (s)", "Peak (MB)"], lines
    )
