"""The work that a contraction hierarchy takes over: weighted distances, roads, stalled pruning."""

import json
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks import generators
from benchmarks.bench import Bench, Contest
from benchmarks.formats import edge_list
from benchmarks.inputs import Input, Real, cached, generated, named_graphs
from benchmarks.jobs.distances import igraph_sum
from benchmarks.runs import PACKAGE, Tool, Trial, run_once
from benchmarks.tables import comparison
from benchmarks.tools import Question, baseline, counting, ours, worker
from diameter_cli import load

MAPS = (
    "Berlin-Center.gr.gz",
    "ChicagoRegional.gr.gz",
    "Philadelphia.gr.gz",
    "road_corsica.txt.gz",
    "Sydney.gr.gz",
    "bremen_dist.gr.gz",
)
_BAY, _NE = "USA-road-d.BAY.gr.gz", "USA-road.NE.pace.gr.xz"
_SOCIAL = "ca-CondMat.txt.gz", "email-Enron.txt.gz", "p2p-Gnutella31.txt.gz"
IN_HOPS = "luxembourg_osm.txt.gz", "usroads.txt.gz"
_PATIENCE = 40
_PEER_PAIRS = 10**8  # the most that a peer is asked for: cppRouting keeps them all


def _with_weights(bench: Bench, real: Real) -> Input:
    def make(path: Path) -> None:
        edge_list(path, generators.with_weights(np.loadtxt(real.plain(bench).path, dtype=np.int64)))

    return Input(cached(bench, f"{real.name}-random-weights.txt", make), weighted=True)


def _scaled_baseline(bench: Bench, graph: Input) -> Trial:
    """It is stopped after twice the time limit, and its pace is taken for all vertices.

    That is fair with weights, where each of its searches is Dijkstra's.
    """

    def parse(out: str, log: str) -> Trial:
        record, run = json.loads(out), tool.parse(out, log)
        if record["distances"]["exact"]:
            return run
        seconds = run.seconds * record["graph"]["vertices"] / record["bfs"]
        return replace(run, answer=None, seconds=seconds)

    tool = counting("diameter", graph, "--exact", "--time-limit", str(2 * bench.time_limit))
    stopped = replace(baseline(bench, tool), parse=parse, codes=(0, 3))
    return run_once(stopped, _PATIENCE * bench.time_limit)


def _peers(bench: Bench, name: str, graph: Input) -> dict[str, Trial]:
    """Each searches from some sources, and is scaled up to all. Contraction counts once."""
    n = load(graph.path, **graph.options).vertices
    known = np.unique(np.loadtxt(graph.path, dtype=np.int64, usecols=0))
    sources = np.random.default_rng(0).permutation(known)[: min(_PEER_PAIRS // n, 2000)].tolist()

    def parse(out: str, _: str) -> Trial:
        total, contracting, sweeping = out.split()
        return Trial(answer=int(total), seconds=float(contracting) + float(sweeping) * scale)

    scale, script = n / len(sources), PACKAGE / "jobs" / "phast.R"
    command = [bench.rscript, script, graph.path, graph.directed, bench.cores, *sources]
    tools = (
        Tool("cppRouting", command if bench.rscript else None, parse),
        worker("igraph", "igraph", igraph_sum, graph.path, graph.directed, sources),
    )
    limit = _PATIENCE * bench.time_limit
    runs = {tool.name: bench.judge(name, tool, run_once(tool, limit)) for tool in tools}
    bench.agree(name, {peer: run.answer for peer, run in runs.items() if run.ok})
    return runs | {"igraph": replace(runs["igraph"], seconds=runs["igraph"].seconds * scale)}


def _weighted(bench: Bench, name: str, graph: Input, peers: bool) -> Contest:
    row = bench.row(name, [counting("diameter", graph, "--exact")], patience=_PATIENCE)
    if bench.regressions:
        return row
    old = _scaled_baseline(bench, graph)
    if old.ok and old.answer is not None:
        bench.agree(name, {"diameter": row.answer, "baseline": old.answer})
    runs = {**row.runs, "baseline": old, **(_peers(bench, name, graph) if peers else {})}
    return Contest(name + " *" * (old.ok and old.answer is None), runs, row.answer)


def _beside_baseline(bench: Bench, name: str, tool: Tool) -> Contest:
    return bench.row(name, [tool, baseline(bench, tool)], patience=_PATIENCE)


def _estimate(bench: Bench, real: Real) -> Contest:
    """Two releases may draw different samples, so their answers are not compared."""
    tool = counting("diameter", real.plain(bench))
    rows = [
        bench.row(real.name, [each], patience=_PATIENCE) for each in (tool, baseline(bench, tool))
    ]
    return Contest(
        real.name, {**rows[0].runs, **rows[1].runs}, " / ".join(row.answer for row in rows)
    )


def _stalled(bench: Bench) -> Iterator[Contest]:
    n, make = bench.size(40_000), partial(generated, bench)
    cases: dict[str, tuple[Question, partial[Input]]] = {
        "de Bruijn, weighted": (
            "diameter",
            partial(make, generators.weighted_de_bruijn, n, directed=True, weighted=True),
        ),
        "directed ring with chords": (
            "diameter",
            partial(make, generators.chorded_ring, n, directed=True),
        ),
        "cycle": ("radius", partial(make, generators.cycle, n)),
        "ring of cliques": ("radius", partial(make, generators.ring_of_cliques, n)),
        "torus, weighted": (
            "eccentricities",
            partial(make, generators.weighted_torus, bench.side(200), weighted=True),
        ),
    }
    for name, (question, graph) in cases.items():
        if bench.wants(name):
            yield _beside_baseline(bench, f"{name}: {question}", ours(graph(), question))


def hierarchy(bench: Bench) -> Iterator[str]:
    """Road maps, weights and stalled pruning, beside the baseline, cppRouting and igraph."""
    note = (
        "`diameter distances --exact`. At a star, the baseline was stopped and its time scaled up. "
        "The peers' times are always scaled up, from up to 2,000 sources."
    )
    maps, bay = named_graphs(bench, MAPS, True, True), named_graphs(bench, (_BAY,), weighted=True)
    for title, some in ("Weighted road maps", maps), ("A large weighted road map", bay):
        yield comparison(
            title, note, [_weighted(bench, each.name, each.plain(bench), True) for each in some]
        )
    rows = [
        _weighted(bench, each.name, _with_weights(bench, each), False)
        for each in named_graphs(bench, _SOCIAL)
    ]
    yield comparison("Small worlds, with random weights of 1 to 100", note, rows)
    tools = {
        each.name: counting("diameter", each.plain(bench), "--exact")
        for each in named_graphs(bench, IN_HOPS)
    }
    rows = [_beside_baseline(bench, name, tool) for name, tool in tools.items()]
    yield comparison("Road maps in hops", "`diameter distances --exact`.", rows)
    rows = [_estimate(bench, each) for each in bay + named_graphs(bench, (_NE,))]
    yield comparison("Estimates on road maps", "`diameter distances` with no option.", rows)
    yield comparison("Where pruning stalls", "40,000 vertices each.", list(_stalled(bench)))
