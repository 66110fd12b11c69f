"""Random graphs, and a writer for each format: another library's wherever one exists."""

import csv
import io
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import cycle, groupby

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import scipy.io
import scipy.sparse

from diameter_cli.io.stored.csr import save
from diameter_cli.kernels.graph import Graph
from tests.io import composers
from tests.io.checks import expected_arcs


@dataclass(frozen=True)
class Sample:
    vertices: int
    edges: list  # (source, target, weight as written)
    directed: bool

    @property
    def arcs(self):
        return expected_arcs(self.edges, self.directed)


def random_sample(rng, most=30):
    n = rng.randint(4, most)
    places = rng.choice([0, 0, 1, 3])
    pairs = [(rng.randrange(n), rng.randrange(n)) for _ in range(rng.randint(1, 4 * n))]
    edges = [(u, v, f"{rng.uniform(1, 50):.{places}f}") for u, v in [(0, 1), (1, 2), *pairs]]
    return Sample(n, edges, rng.random() < 0.5)


@dataclass(frozen=True)
class Writer:
    name: str
    write: Callable  # given a sample, its labels and a path
    label: Callable = str
    isolated: bool = True  # whether vertices with no edge are kept
    loops: bool = True  # whether a vertex with only a loop is kept
    weights: bool = True
    directions: tuple = (False, True)
    declares: bool = True  # whether the file gives its direction
    slow: int = 0  # if each reading takes a process, by how much to divide the rounds of mutation
    shape: Callable = lambda sample: sample  # makes a sample one that the format can hold

    def fit(self, sample):
        sample = self.shape(sample)
        return sample if len(self.directions) == 2 else replace(sample, directed=self.directions[0])

    def save(self, sample, folder):
        path = folder / self.name
        self.write(sample, [self.label(v) for v in range(sample.vertices)], path)
        return path


def _rows(sample, labels, template):
    return "".join(template.format(labels[u], labels[v], w) + "\n" for u, v, w in sample.edges)


def _text(compose):
    return lambda sample, labels, path: path.write_bytes(compose(sample, labels).encode())


def _snap(sample, labels):
    kind = "Directed" if sample.directed else "Undirected"
    return f"# {kind} graph\n# From\tTo\tLength\n" + _rows(sample, labels, "{}\t{}\t{}")


def _konect(sample, labels):
    kind = "asym" if sample.directed else "sym"
    return f"% {kind} posweighted\n% {len(sample.edges)}\n" + _rows(sample, labels, "{} {} {} 99")


def _gephi(sample, labels):
    table, kind = io.StringIO(), "Directed" if sample.directed else "Undirected"
    rows = [(w, labels[v], 'two\nlines, "quoted"', kind, labels[u]) for u, v, w in sample.edges]
    csv.writer(table).writerows([("Weight", "Target", "Label", "Type", "Source"), *rows])
    return table.getvalue()


def _dimacs(sample, labels):
    kind, letter = ("sp", "a") if sample.directed else ("edge", "e")
    header = f'c "a comment\np {kind} {sample.vertices} {len(sample.edges)}\n'
    return header + _rows(sample, labels, letter + " {} {} {}")


def _pace(sample, labels):
    return f"p tw {sample.vertices} {len(sample.edges)}\n" + _rows(sample, labels, "{} {}")


def _metis(sample, labels):
    rows = [["9 8 7"] for _ in labels]
    for (u, v), weight in sample.arcs.items():
        rows[u] += [labels[v], str(float(weight))]
    header = f"% sizes and two weights\n{sample.vertices} {len(sample.arcs) // 2} 111 2\n"
    return header + "".join(" ".join(row) + "\n" for row in rows)


def _pajek_matrix(sample, labels):
    arcs, span = sample.arcs, range(sample.vertices)
    rows = (" ".join(str(float(arcs.get((u, v), 0))) for v in span) for u in span)
    return f"*Vertices {sample.vertices}\n*Matrix\n" + "\n".join(rows)


def _networkx(write):
    def compose(sample, labels, path):
        graph = nx.DiGraph() if sample.directed else nx.Graph()
        graph.add_nodes_from(labels)
        for (u, v), weight in sample.arcs.items():
            graph.add_edge(labels[u], labels[v], kind="it's {odd}", weight=float(weight))
        write(graph, path)

    return compose


def _matrix(sample):
    arcs = sample.arcs
    values = [float(weight) for weight in arcs.values()]
    return scipy.sparse.coo_array((values, tuple(zip(*arcs, strict=True))), [sample.vertices] * 2)


def _market(dense):
    def write(sample, labels, path):
        matrix, symmetry = _matrix(sample), "general" if sample.directed else "symmetric"
        scipy.io.mmwrite(path, matrix.toarray() if dense else matrix, symmetry=symmetry)

    return write


def _npz(layout):
    return lambda sample, _, path: scipy.sparse.save_npz(path, _matrix(sample).asformat(layout))


def _parquet(kind):
    def write(sample, labels, path):
        rows = [
            {"dst": kind(labels[v]), "src": kind(labels[u]), "cost": float(w)}
            for u, v, w in sample.edges
        ]
        pq.write_table(pa.Table.from_pylist(rows), path, row_group_size=20)

    return write


def _dense(save):
    def write(sample, labels, path):
        save(pd.DataFrame(_matrix(sample).toarray(), labels, labels), path)

    return write


def _arc_array(sample):
    """Each arc is there four times, as a very few would be ambiguous."""
    return np.array([(u, v, float(weight)) for (u, v), weight in sample.arcs.items()] * 4)


def _sheet(sample, labels, path):
    rows = [(i, labels[u], labels[v], float(w)) for i, (u, v, w) in enumerate(sample.edges)]
    pd.DataFrame(rows, columns=["Row", "Gene A", "Gene B", "km"]).to_excel(path, index=False)


def _neighbours(sample, labels):
    rows = {label: [] for label in labels}
    for u, v, weight in sample.edges:
        rows[labels[u]].append((labels[v], weight))
    return rows.items()


def _sif(sample, labels):
    rows = _neighbours(sample, labels)
    return "".join("\t".join([u, *["binds"] * bool(vs), *dict(vs)]) + "\n" for u, vs in rows)


def _pairs(sample, labels):
    rows = _neighbours(sample, labels)
    return "".join("\t".join([u, *map(",".join, vs)]) + "\n" for u, vs in rows)


def _counted(sample, labels):
    return f"{sample.vertices}\n{len(sample.edges)}\n" + _rows(sample, labels, "{} {} {}")


def _dynamic(sample, labels):
    kind = "asym" if sample.directed else "sym"
    gone = _rows(sample, labels, "{1} {0} +1 1\n{1} {0} -1 2")
    return f"% {kind} dynamic\n" + _rows(sample, labels, "{} {} +1 3") + gone


def _csr(sample, labels, path):
    pairs = [(labels[u], labels[v]) for u, v, _ in sample.edges]
    save(Graph.from_edges(pairs, sample.directed, [float(w) for *_, w in sample.edges]), path)


def _matlab(sample, labels, path):
    matrix = _matrix(sample).toarray() if sample.vertices % 2 else _matrix(sample).tocsc()
    variables = {"n": sample.vertices, "Problem": {"name": "random", "A": matrix}}
    scipy.io.savemat(path, variables, do_compression=sample.directed)


def _dl_full(sample, labels):
    names, cells = [f'"{label}"' for label in labels], _matrix(sample).toarray().astype(str)
    rows = [names, *([name, *row] for name, row in zip(names, cells, strict=True))]
    return f"DL N={len(names)}\nLABELS EMBEDDED\nDATA:\n" + "\n".join(map(" ".join, rows))


def _dl_half(sample, labels):
    cells = _matrix(sample).toarray()[np.triu_indices(sample.vertices, 1)].astype(str)
    return f"dl n = {sample.vertices}, format = uh, diagonal absent\ndata:\n" + "\n".join(cells)


def _dl_edges(sample, labels):
    head = f"dl n={sample.vertices} format=edgelist1\nlabels:\n" + ",".join(labels)
    rows = (f"{u + 1},{v + 1},{float(weight)}\n" for (u, v), weight in sample.arcs.items())
    return f"{head}\ndata:\n" + "".join(rows)


def _dl_neighbours(sample, labels):
    rows = [[label] for label in labels]
    for u, v in sample.arcs:
        rows[u].append(labels[v])
    head = f"DL n={sample.vertices}\r\nformat = nodelist1\r\nlabels embedded:\r\ndata:\r\n"
    return head + "\r\n".join(map(" ".join, rows))


def _tgf(sample, labels):
    ids = list(map(_sparse, range(sample.vertices)))
    vertices = "".join(f"{id} {label}\n" for id, label in zip(ids, labels, strict=True))
    return f"{vertices}#\n" + _rows(sample, ids, "{} {} {}")


def _six_bits(write):
    def compose(sample, labels, path):
        graph = nx.empty_graph(sample.vertices)
        graph.add_edges_from(sample.arcs)
        write(graph, path, header=sample.vertices % 2)

    return compose


def _digraph6(sample, labels):
    bits = "".join("01"[cell] for cell in (_matrix(sample).toarray() > 0).ravel().tolist())
    sixes = [int(bits[at : at + 6].ljust(6, "0"), 2) for at in range(0, len(bits), 6)]
    return "&" + "".join(chr(63 + six) for six in [sample.vertices, *sixes]) + "\n"


def _tree(sample):
    """Each vertex but 0 hangs from an earlier one."""
    edges = zip(range(1, sample.vertices), cycle(sample.edges))
    return replace(sample, edges=[(u % v, v, weight) for v, (u, _, weight) in edges])


def _newick(sample, labels):
    def subtree(vertex):
        children = ",\n".join(f"{subtree(v)}:{w}" for u, v, w in sample.edges if u == vertex)
        name = labels[vertex].replace("'", "''")
        return f"({children})" * bool(children) + f"'{name}'[&x=(1,2);]"

    return f"[&R] {subtree(0)};\n"


def _binary(number, width):
    return format(number, f"0{width}b") if width else ""


def _unary(number):
    return "0" * number + "1"


def _zeta(number, k=1):
    number += 1
    h = (number.bit_length() - 1) // k
    least, width = 1 << h * k, h * k + k - 1
    short = number < 2 * least
    return _unary(h) + (_binary(number - least, width) if short else _binary(number, width + 1))


def _delta(number):
    return _zeta((number + 1).bit_length() - 1) + bin(number + 1)[3:]


def _gaps(vertex, starts, afters):
    first = starts[0] - vertex
    later = [start - after for start, after in zip(starts[1:], afters, strict=False)]
    return [2 * first if first >= 0 else -2 * first - 1, *later]


def _bv_list(vertex, lists, residual):
    """Uses every device of the format, whether or not it pays: window 3, intervals from 2."""
    own = lists[vertex]
    if not own:
        return _zeta(0)
    back = min(vertex % 4, vertex)
    bits, reference = _zeta(len(own)) + _unary(back), lists[vertex - back] if back else []
    if back:
        runs = [len(list(run)) for _, run in groupby(v in own for v in reference)]
        blocks = ([0] * bool(reference and reference[0] not in own) + runs)[:-1]
        bits += _zeta(len(blocks)) + "".join(_zeta(b - (i > 0)) for i, b in enumerate(blocks))
    rest = [v for v in own if v not in reference]
    runs = [[v for _, v in run] for _, run in groupby(enumerate(rest), lambda p: p[1] - p[0])]
    intervals, singles = [r for r in runs if len(r) > 1], [r[0] for r in runs if len(r) == 1]
    bits += _zeta(len(intervals)) * bool(rest)
    if intervals:
        gaps = _gaps(vertex, [r[0] for r in intervals], [r[-1] + 2 for r in intervals])
        bits += "".join(_zeta(g) + _zeta(len(r) - 2) for g, r in zip(gaps, intervals, strict=True))
    if singles:
        bits += "".join(map(residual, _gaps(vertex, singles, [v + 1 for v in singles])))
    return bits


def _bv(residual, flags):
    def write(sample, labels, path):
        lists = [[] for _ in labels]
        for u, v in sorted(sample.arcs):
            lists[u].append(v)
        bits = "".join(_bv_list(vertex, lists, residual) for vertex in range(sample.vertices))
        bits += "0" * (-len(bits) % 8 + 8)
        path.write_bytes(int(bits, 2).to_bytes(len(bits) // 8, "big"))
        path.with_suffix(".properties").write_text(
            f"#BVGraph properties\nnodes={sample.vertices}\narcs={len(sample.arcs)}\n"
            f"windowsize=3\nminintervallength=2\nzetak=3\ncompressionflags={flags}\n"
        )

    return write


def _from_one(vertex):
    return str(vertex + 1)


def _sparse(vertex):
    return str(vertex ** (1 + vertex % 3 * 3) * 1000 + vertex - 5)


def _awkward(vertex):
    return f'Zoë "{vertex}", <&> #1'


def _word(vertex):
    return f"v{vertex}" * (1 + vertex % 5)


def _quoted_word(vertex):
    return f"Zoë's ({vertex}): [a, b];"


def _phrase(vertex):
    return f"Zoë no. {vertex}"


_EDGES_ONLY = {"isolated": False}
_SILENT = {"isolated": False, "declares": False}
_NO_LOOPS = {"isolated": False, "loops": False}
WRITERS = [
    Writer("snap.txt", _text(_snap), _sparse, **_EDGES_ONLY),
    Writer("out.konect", _text(_konect), _from_one, **_EDGES_ONLY),
    Writer("gephi.csv", _text(_gephi), _awkward, **_EDGES_ONLY),
    Writer("nx.edgelist", _networkx(nx.write_edgelist), _word, loops=False, **_SILENT),
    Writer("nx.adjlist", _networkx(nx.write_adjlist), _word, weights=False, declares=False),
    Writer("dimacs.gr", _text(_dimacs), _from_one),
    Writer("pace.gr", _text(_pace), _from_one, weights=False, directions=(False,)),
    Writer("metis.graph", _text(_metis), _from_one, directions=(False,)),
    Writer("sparse.mtx", _market(dense=False), _from_one),
    Writer("dense.mtx", _market(dense=True), _from_one),
    Writer("nx.net", _networkx(nx.write_pajek), _phrase),
    Writer("matrix.net", _text(_pajek_matrix), _from_one),
    Writer("nx.gml", _networkx(nx.write_gml), _awkward),
    Writer("nx.graphml", _networkx(nx.write_graphml), _awkward),
    Writer("nx.gexf", _networkx(nx.write_gexf), _awkward),
    *(Writer(f"{layout}.npz", _npz(layout)) for layout in ("coo", "csr", "csc", "bsr", "dia")),
    Writer("numbers.parquet", _parquet(int), _sparse, **_SILENT),
    Writer("words.parquet", _parquet(str), _awkward, **_SILENT),
    Writer("zeta.graph", _bv(lambda n: _zeta(n, 3), ""), weights=False),
    Writer("delta.graph", _bv(_delta, "RESIDUALS_DELTA | OFFSETS_DELTA"), weights=False),
    Writer("pandas.csv", _dense(pd.DataFrame.to_csv), _awkward),
    Writer(
        "blanks.tsv",
        _dense(lambda f, path: f[f > 0].to_csv(path, sep="\t")),
        _phrase,
        declares=False,
    ),
    Writer("matrix.txt", _dense(lambda frame, path: np.savetxt(path, frame)), _from_one),
    Writer("matrix.npy", _dense(lambda frame, path: np.save(path, frame))),
    Writer("arcs.npy", lambda sample, _, path: np.save(path, _arc_array(sample)), **_NO_LOOPS),
    Writer("index.txt", lambda s, _, path: np.savetxt(path, _arc_array(s).T), **_NO_LOOPS),
    Writer("sheet.xlsx", _sheet, _awkward, slow=3, **_SILENT),
    Writer("sheet.ods", _sheet, _phrase, slow=3, **_SILENT),
    Writer("cytoscape.sif", _text(_sif), _phrase, weights=False, declares=False),
    Writer("pairs.adjlist", _text(_pairs), _word, declares=False),
    Writer("counted.txt", _text(_counted), **_SILENT),
    Writer("dynamic.konect", _text(_dynamic), _from_one, weights=False, **_EDGES_ONLY),
    Writer("chains.dot", _text(composers.dot), _awkward),
    Writer("links.json", _text(composers.node_link), _awkward),
    Writer("adjacency.json", _text(composers.adjacency), _awkward),
    Writer("cytoscape.json", _text(composers.cytoscape), _awkward),
    Writer("map.json", _text(composers.neighbour_map), _awkward, declares=False),
    Writer("d3.json", _text(composers.d3), _awkward, declares=False),
    Writer("roads.tntp", _text(composers.tntp), _from_one),
    Writer("problem.mat", _matlab, _from_one, slow=10),
    Writer("full.dl", _text(_dl_full), _phrase),
    Writer("half.dl", _text(_dl_half), _from_one, directions=(False,)),
    Writer("edgelist.dl", _text(_dl_edges), _phrase),
    Writer("nodelist.dl", _text(_dl_neighbours), _word, weights=False),
    Writer("trivial.tgf", _text(_tgf), _awkward, declares=False),
    Writer("nx.g6", _six_bits(nx.write_graph6), weights=False, directions=(False,)),
    Writer("nx.s6", _six_bits(nx.write_sparse6), weights=False, directions=(False,)),
    Writer("arcs.d6", _text(_digraph6), weights=False),
    Writer("tree.nwk", _text(_newick), _quoted_word, directions=(False,), shape=_tree),
    Writer("saved.csr", _csr, _awkward, **_EDGES_ONLY),
]


def named(name):
    return next(writer for writer in WRITERS if writer.name == name)
