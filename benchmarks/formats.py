"""One unweighted graph on the vertices 0..n-1, none isolated, written in each format we read."""

import bz2
import gzip
import lzma
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy.sparse import coo_array, save_npz

from benchmarks.text import render
from diameter_cli.kernels.arrays import Integers

Writer = Callable[[Path, Integers], None]


def write(path: Path, *parts: str | Iterable[Any], opener: Callable[..., Any] = open) -> None:
    """Each part is a string, or buffers of bytes."""
    with opener(path, "wb") as file:
        for part in parts:
            file.writelines([part.encode()] if isinstance(part, str) else part)


def edge_list(path: Path, edges: Integers) -> None:
    """The plain text that every tool reads. It takes weights too."""
    write(path, render(" ".join(["{}"] * edges.shape[1]) + "\n", edges))


@dataclass(frozen=True)
class _Text:
    """A format that is a head, perhaps a line for each vertex, a line for each edge, and a tail."""

    head: str  # may name the counts {n} and {m}
    edge: str
    first: int = 0
    vertex: str = ""
    middle: str = ""
    tail: str = ""
    opener: Callable[..., Any] = open

    def __call__(self, path: Path, edges: Integers) -> None:
        count = int(edges.max()) + 1
        numbers = np.arange(self.first, self.first + count)[:, None]
        write(
            path,
            self.head.format(n=count, m=len(edges)),
            render(self.vertex, numbers) if self.vertex else "",
            self.middle,
            render(self.edge, edges + self.first),
            self.tail,
            opener=self.opener,
        )


def _matrix(edges: Integers) -> Any:
    shape = (int(edges.max()) + 1,) * 2
    matrix = coo_array((np.ones(len(edges), np.int8), (edges[:, 0], edges[:, 1])), shape).tocsr()
    matrix.sort_indices()
    return matrix


def _rows(numbers: Integers, ends: Integers) -> list[Any]:
    """Lines of unequal length: a line ends after each of `ends` numbers."""
    text = np.concatenate(list(render("{} ", numbers[:, None])))
    text[np.flatnonzero(text == ord(" "))[ends - 1]] = ord("\n")
    return [text]


def _metis(path: Path, edges: Integers) -> None:
    matrix = _matrix(np.concatenate([edges, edges[:, ::-1]]))
    write(path, f"{matrix.shape[0]} {len(edges)}\n", _rows(matrix.indices + 1, matrix.indptr[1:]))


def _adjacency_list(path: Path, edges: Integers) -> None:
    matrix = _matrix(edges)
    vertices = np.arange(matrix.shape[0])
    numbers = np.insert(matrix.indices, matrix.indptr[:-1], vertices)
    write(path, _rows(numbers, matrix.indptr[1:] + vertices + 1))


def _webgraph(path: Path, edges: Integers) -> None:
    """BV without references or intervals: degrees and gaps, all in gamma code (zeta with k = 1)."""
    matrix = _matrix(edges)
    degrees, targets = np.diff(matrix.indptr), matrix.indices.astype(np.int64)
    gaps = np.diff(targets, prepend=0) - 1
    firsts = matrix.indptr[:-1][degrees > 0]
    signed = targets[firsts] - np.flatnonzero(degrees)
    gaps[firsts] = np.where(signed < 0, -2 * signed - 1, 2 * signed)
    values = np.insert(gaps, matrix.indptr[:-1], degrees) + 1
    widths = np.frexp(values)[1]
    ends = np.cumsum(2 * widths - 1)
    bits = np.zeros(ends[-1], np.uint8)
    for bit in range(widths.max()):
        bits[ends[values >> bit & 1 == 1] - 1 - bit] = 1
    write(path, [np.packbits(bits)])
    path.with_suffix(".properties").write_text(
        f"graphclass=it.unimi.dsi.webgraph.BVGraph\nversion=0\nnodes={len(degrees)}\n"
        f"arcs={len(edges)}\nwindowsize=0\nmaxrefcount=0\nminintervallength=0\nzetak=1\n"
        "compressionflags=\n"
    )


def _parquet(path: Path, edges: Integers) -> None:
    import pyarrow.parquet

    pyarrow.parquet.write_table(pyarrow.table({"source": edges[:, 0], "target": edges[:, 1]}), path)


def _csr(path: Path, edges: Integers) -> None:
    from diameter_cli import convert

    text = path.with_suffix(".txt")
    edge_list(text, edges)
    convert(text, path)
    text.unlink()


_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'

# By name: the suffix and the writer.
FORMATS: dict[str, tuple[str, Writer]] = {
    "edge list": (".txt", edge_list),
    "gzip": (".txt.gz", _Text("", "{} {}\n", opener=partial(gzip.open, compresslevel=1))),
    "bzip2": (".txt.bz2", _Text("", "{} {}\n", opener=bz2.open)),
    "xz": (".txt.xz", _Text("", "{} {}\n", opener=partial(lzma.open, preset=0))),
    "CSV": (".csv", _Text("source,target\n", "user{},user{}\n")),
    "KONECT": (".konect", _Text("% sym unweighted\n% {m} {n} {n}\n", "{} {}\n", 1)),
    "NetworkX edge list": (".edgelist", _Text("", "{} {} {'weight': 1}\n")),
    "adjacency list": (".adjlist", _adjacency_list),
    "Matrix Market": (
        ".mtx",
        _Text("%%MatrixMarket matrix coordinate pattern general\n{n} {n} {m}\n", "{} {}\n", 1),
    ),
    "METIS": (".metis", _metis),
    "DIMACS": (".gr", _Text("p sp {n} {m}\n", "a {} {} 1\n", 1)),
    "PACE": (".pace.gr", _Text("p tw {n} {m}\n", "{} {}\n", 1)),
    "Pajek": (".net", _Text("*Vertices {n}\n*Edges\n", "{} {}\n", 1)),
    "GML": (
        ".gml",
        _Text("graph [\n", "edge [ source {} target {} ]\n", vertex="node [ id {} ]\n", tail="]\n"),
    ),
    "GraphML": (
        ".graphml",
        _Text(
            _XML + '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
            '<graph edgedefault="undirected">\n',
            '<edge source="n{}" target="n{}"/>\n',
            vertex='<node id="n{}"/>\n',
            tail="</graph></graphml>\n",
        ),
    ),
    "GEXF": (
        ".gexf",
        _Text(
            _XML + '<gexf xmlns="http://gexf.net/1.3" version="1.3">\n'
            '<graph defaultedgetype="undirected"><nodes>\n',
            '<edge source="{}" target="{}"/>\n',
            vertex='<node id="{}"/>\n',
            middle="</nodes><edges>\n",
            tail="</edges></graph></gexf>\n",
        ),
    ),
    "WebGraph": (".graph", _webgraph),
    "SciPy .npz": (".npz", lambda path, edges: save_npz(path, _matrix(edges), compressed=False)),
    "Parquet": (".parquet", _parquet),
    ".csr": (".csr", _csr),
}
