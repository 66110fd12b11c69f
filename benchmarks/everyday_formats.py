"""Writers, like those of `formats`, for what tools and spreadsheets export."""

import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy.io import savemat
from scipy.sparse import coo_array

from benchmarks.formats import Writer, write
from benchmarks.text import render
from diameter_cli.kernels.arrays import Integers

_OFFICE = "http://schemas.openxmlformats.org"
_OPEN_DOCUMENT = "urn:oasis:names:tc:opendocument:xmlns"
_PARTS = 8


def _count(edges: Integers) -> int:
    return int(edges.max()) + 1


def _numbered(edges: Integers, first: int = 0) -> Integers:
    return np.column_stack([np.arange(first, first + len(edges)), edges])


def _joined(template: str, rows: Integers) -> list[Any]:
    """With commas between the rows."""
    return [*render(template + ",\n", rows[:-1]), *render(template, rows[-1:])]


def _lists(edges: Integers, opening: str, neighbour: str, separator: str = "") -> Iterator[bytes]:
    """A row for each vertex that has a neighbour after it, without its line end."""
    edges = edges[np.argsort(edges[:, 0], kind="stable")]
    sources, starts = np.unique(edges[:, 0], return_index=True)
    for source, targets in zip(sources.tolist(), np.split(edges[:, 1], starts[1:]), strict=True):
        cells = separator.join(map(neighbour.format, targets.tolist()))
        yield f"{opening.format(source)}{cells}".encode()


def _dot(path: Path, edges: Integers) -> None:
    write(path, "graph {\n", render("  n{} -- n{};\n", edges), "}\n")


def _node_link(path: Path, edges: Integers) -> None:
    nodes = _joined('{"id": "n{}"}', np.arange(_count(edges))[:, None])
    links = _joined('{"source": "n{}", "target": "n{}"}', edges)
    write(path, '{"directed": false, "nodes": [', nodes, '], "links": [', links, "]}")


def _neighbour_map(path: Path, edges: Integers) -> None:
    write(path, "{", [b"],\n".join(_lists(edges, '"n{}": [', '"n{}"', ", "))], "]}")


def _tntp(path: Path, edges: Integers) -> None:
    head = f"<NUMBER OF NODES> {_count(edges)}\n<NUMBER OF LINKS> {len(edges)}\n<END OF METADATA>\n"
    names = "~\tinit_node\tterm_node\tcapacity\tlength\t;\n"
    write(path, head, names, render("\t{}\t{}\t900\t4\t;\n", edges + 1))


def _cells(edges: Integers) -> Any:
    cells = np.zeros((_count(edges),) * 2, np.uint8)
    cells[edges[:, 0], edges[:, 1]] = cells[edges[:, 1], edges[:, 0]] = 1
    return cells


def _matrix(path: Path, edges: Integers, head: str = "") -> None:
    cells = _cells(edges)
    text = np.full((len(cells), 2 * len(cells)), ord(","), np.uint8)
    text[:, ::2], text[:, -1] = cells + ord("0"), ord("\n")
    write(path, head, [text])


def _edge_index(path: Path, edges: Integers) -> None:
    write(path, render("{} ", edges[:, :1]), "\n", render("{} ", edges[:, 1:]), "\n")


def _parts(path: Path, edges: Integers) -> None:
    import pyarrow.parquet

    path.mkdir()
    for number, part in enumerate(np.array_split(edges, _PARTS)):
        table = pyarrow.table({"src": part[:, 0], "dst": part[:, 1]})
        pyarrow.parquet.write_table(table, path / f"part-{number:05}.parquet")


def _package(path: Path, members: dict[str, Iterable[Any]]) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, pieces in members.items():
            with archive.open(name, "w") as member:
                for piece in pieces:
                    member.write(piece.encode() if isinstance(piece, str) else piece.tobytes())


def _excel(path: Path, edges: Integers) -> None:
    relation = f"{_OFFICE}/officeDocument/2006/relationships"

    def link(kind: str, target: str) -> list[str]:
        one = f'<Relationship Id="r1" Type="{relation}/{kind}" Target="{target}"/>'
        return [f"<Relationships>{one}</Relationships>"]

    sheets = '<sheets><sheet name="Edges" sheetId="1" r:id="r1"/></sheets>'
    rows = render('<row r="{}"><c><v>{}</v></c><c><v>{}</v></c></row>', _numbered(edges, 1))
    members: dict[str, Iterable[Any]] = {
        "_rels/.rels": link("officeDocument", "xl/workbook.xml"),
        "xl/workbook.xml": [f'<workbook xmlns:r="{relation}">{sheets}</workbook>'],
        "xl/_rels/workbook.xml.rels": link("worksheet", "worksheets/sheet1.xml"),
        "xl/worksheets/sheet1.xml": ["<worksheet><sheetData>", *rows, "</sheetData></worksheet>"],
    }
    _package(path, members)


def _open_document(path: Path, edges: Integers) -> None:
    spaces = " ".join(f'xmlns:{name}="{_OPEN_DOCUMENT}:{name}:1.0"' for name in ("office", "table"))
    cell = '<table:table-cell office:value-type="float" office:value="{}"/>'
    content = [
        f'<office:document-content {spaces}><table:table table:name="Edges">',
        *render(f"<table:table-row>{cell}{cell}</table:table-row>", edges),
        "</table:table></office:document-content>",
    ]
    members: dict[str, Iterable[Any]] = {
        "mimetype": ["application/vnd.oasis.opendocument.spreadsheet"],
        "META-INF/manifest.xml": ["<manifest/>"],
        "content.xml": content,
    }
    _package(path, members)


def _rows(head: str, template: str, numbered: bool = False) -> Writer:
    def writer(path: Path, edges: Integers) -> None:
        rows = _numbered(edges) if numbered else edges
        write(path, head.format(n=_count(edges), m=len(edges)), render(template, rows))

    return writer


def _events(path: Path, edges: Integers) -> None:
    write(path, "% sym dynamic\n", render("{} {} +1 {}\n", _numbered(edges)[:, [1, 2, 0]]))


def _weighted_lists(path: Path, edges: Integers) -> None:
    write(path, [b"\n".join(_lists(edges, "{}", "\t{},7"))])


def _matlab(path: Path, edges: Integers) -> None:
    matrix = coo_array((np.ones(len(edges)), tuple(edges.T)), (_count(edges),) * 2)
    savemat(path, {"Problem": {"A": (matrix + matrix.T).tocsc()}}, do_compression=True)


def _dl_edges(path: Path, edges: Integers) -> None:
    head = f"dl n={_count(edges)} format=edgelist1 labels embedded\ndata:\n"
    write(path, head, render("n{} n{}\n", edges))


def _dl_matrix(path: Path, edges: Integers) -> None:
    _matrix(path, edges, f"dl n={_count(edges)}\ndata:\n")


def _tgf(path: Path, edges: Integers) -> None:
    vertices = np.arange(_count(edges)).repeat(2).reshape(-1, 2)
    write(path, render("{} node {}\n", vertices), "#\n", render("{} {}\n", edges))


def _letters(bits: Any, padding: int = 0) -> Any:
    """Six bits to a letter, as graph6 and sparse6 have them."""
    sixes = np.pad(bits, (0, -len(bits) % 6), constant_values=padding).reshape(-1, 6)
    return (np.packbits(sixes, axis=1).ravel() >> 2) + 63


def _bits(numbers: Integers, width: int) -> Any:
    return np.unpackbits(numbers.astype(">u8").view(np.uint8)).reshape(-1, 64)[:, -width:].ravel()


def _order(count: int) -> list[Any]:
    tildes, width = (0, 6) if count < 63 else (1, 18) if count < 63 << 12 else (2, 36)
    return [b"~" * tildes, _letters(_bits(np.array([count]), width))]


def _graph6(path: Path, edges: Integers) -> None:
    below = _cells(edges)[np.tri(_count(edges), k=-1, dtype=np.bool_)]
    write(path, _order(_count(edges)), [_letters(below)], "\n")


def _sparse6(path: Path, edges: Integers) -> None:
    """Each edge is its lesser end, after a jump to its greater end if that is new."""
    items = np.sort(edges[np.argsort(edges.max(axis=1))], axis=1)[:, ::-1].astype(np.int64)
    jumps = np.diff(items[:, 0], prepend=0) > 0
    items = items[np.column_stack([jumps, np.ones_like(jumps)])]
    bits = _bits(items, 1 + (_count(edges) - 1).bit_length())
    write(path, ":", _order(_count(edges)), [_letters(bits, padding=1)], "\n")


def _newick(path: Path, edges: Integers) -> None:
    """A caterpillar with as many edges, which is as deep as a binary tree can be."""
    tips = np.arange(len(edges) // 2)[:, None]
    write(path, "(" * len(tips), "first:1", render(",t{}:0.25)95:0.5", tips), ";\n")


# By name: the suffix and the writer.
EVERYDAY: dict[str, tuple[str, Writer]] = {
    "DOT": (".dot", _dot),
    "JSON, node-link": (".json", _node_link),
    "JSON, map of neighbours": (".map.json", _neighbour_map),
    "TNTP": (".tntp", _tntp),
    "matrix as text": (".matrix.csv", _matrix),
    "matrix as .npy": (".matrix.npy", lambda path, edges: np.save(path, _cells(edges))),
    "arcs as .npy": (".npy", lambda path, edges: np.save(path, edges)),
    "edge_index as text": (".index.txt", _edge_index),
    "Excel": (".xlsx", _excel),
    "OpenDocument": (".ods", _open_document),
    "SIF": (".sif", _rows("", "n{}\tpp\tn{}\n")),
    "neighbour,weight lists": (".pairs.txt", _weighted_lists),
    "counts above edges": (".counted.txt", _rows("{n}\n{m}\n", "{} {}\n")),
    "CSV with a row id": (".ids.csv", _rows("ref,geneA,geneB\n", "{},g{},g{}\n", numbered=True)),
    "KONECT dynamic": (".dynamic", _events),
    "Parquet parts": (".parts", _parts),
    "MATLAB, sparse": (".mat", _matlab),
    "DL, edges by label": (".dl", _dl_edges),
    "matrix as DL": (".matrix.dl", _dl_matrix),
    "Trivial Graph Format": (".tgf", _tgf),
    "matrix as graph6": (".g6", _graph6),
    "sparse6": (".s6", _sparse6),
    "Newick": (".nwk", _newick),
}
