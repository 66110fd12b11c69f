"""The files that tools are given: real graphs, generated ones, and both in the peers' formats."""

import csv
import re
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

import diameter_cli
from benchmarks.bench import Bench
from benchmarks.formats import FORMATS, edge_list, write
from diameter_cli.kernels.arrays import Integers
from diameter_cli.kernels.graph import Graph

LARGE_EDGES = 100_000


def cached(bench: Bench, name: str, make: Callable[[Path], object]) -> Path:
    """A file in the work folder, made on first use. It appears whole, after any companions."""
    path = bench.work / name
    if not path.exists():
        with tempfile.TemporaryDirectory(dir=bench.work) as folder:
            make(Path(folder, name))
            for made in sorted(Path(folder).iterdir(), key=lambda made: made.name == name):
                made.replace(bench.work / made.name)
    return path


@dataclass(frozen=True)
class Input:
    """A file, and how to read it."""

    path: Path
    directed: bool = False
    weighted: bool = False

    @property
    def flags(self) -> list[str]:
        return ["--directed" if self.directed else "--undirected"] + ["--weighted"] * self.weighted

    @property
    def options(self) -> dict[str, Any]:
        return {"directed": self.directed, "weighted": self.weighted}

    def ecl(self, bench: Bench) -> Path:
        """The graph in F-Diam's binary format: the counts, the offsets and the targets."""

        def make(path: Path) -> None:
            arcs = diameter_cli.load(self.path, **self.options).forward
            arrays = np.array([arcs.vertices, arcs.arcs]), arcs.offsets, arcs.targets
            write(path, [array.astype(np.int32) for array in arrays])

        return cached(bench, f"{self.path.stem}.egr", make)


def generated(
    bench: Bench,
    generator: Callable[..., Integers],
    *sizes: int,
    format: str = "edge list",
    **options: bool,
) -> Input:
    suffix, writer = FORMATS[format]
    name = "-".join(map(str, [generator.__name__, *sizes])) + suffix
    return Input(cached(bench, name, lambda path: writer(path, generator(*sizes))), **options)


@dataclass(frozen=True)
class Real:
    """A row of answers.tsv: a real graph, or a component of one, and what is known of it."""

    file: Path
    component: str
    directed: bool
    weighted: bool
    known: dict[str, int]  # the row's numbers, by column

    @property
    def name(self) -> str:
        return re.sub(r"(_edges|\.(txt|pace|gr|graph|gz|xz|npz))+$", "", self.file.name)

    @property
    def large(self) -> bool:
        return self.known["edges"] > LARGE_EDGES

    def load(self) -> Graph:
        return diameter_cli.load(
            self.file, directed=self.directed, weighted=self.weighted, component=self.component
        )

    def plain(self, bench: Bench) -> Input:
        """The graph as an edge list that all tools read: uncompressed, from 0, each edge once."""

        def make(path: Path) -> None:
            offsets, targets, weights = self.load().forward.arrays
            sources = np.repeat(np.arange(len(offsets) - 1), np.diff(offsets))
            edges = np.column_stack([sources, targets])
            if weights is not None:
                edges = np.column_stack([edges, weights])
            edge_list(path, edges if self.directed else edges[sources < targets])

        kind = ("directed" if self.directed else "undirected") + "-weighted" * self.weighted
        name = f"{self.name}-{kind}-{self.component}.txt"
        return Input(cached(bench, name, make), self.directed, self.weighted)


def real_graphs(bench: Bench) -> list[Real]:
    """The selected rows of answers.tsv. A graph that is there in two formats counts once."""
    if bench.graphs is None:
        return []
    graphs: dict[tuple[object, ...], Real] = {}
    with (bench.graphs / "answers.tsv").open(newline="") as answers:
        for row in csv.DictReader(answers, delimiter="\t"):
            component = re.search(r"--component (\S+)", row["args"])
            graph = Real(
                bench.graphs / row["file"],
                component[1] if component else "all",
                row["directed"] == "1",
                "--weighted" in row["args"],
                {column: int(value) for column, value in row.items() if (value or "").isdigit()},
            )
            key = graph.name, graph.component, graph.directed, graph.weighted
            if bench.wants(graph.name):
                graphs.setdefault(key, graph)
    return list(graphs.values())


def named_graphs(
    bench: Bench, files: tuple[str, ...], directed: bool = False, weighted: bool = False
) -> list[Real]:
    """The selected ones of these files."""
    folder = None if bench.quick else bench.graphs
    found = (Real(folder / file, "all", directed, weighted, {}) for file in files if folder)
    return [real for real in found if bench.wants(real.name)]
