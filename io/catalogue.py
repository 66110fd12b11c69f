"""The table of formats: each one's name, how it is recognised, and its reader.

A reader is imported only when it is needed, and --help lists the names, so this imports none.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from diameter_cli.io.options import Edition, Options

if TYPE_CHECKING:
    from diameter_cli.io.streams.source import Source
    from diameter_cli.io.streams.text import Text

TextTest: TypeAlias = Callable[["Text", Options], object]

CSR_MAGIC = b"\x89DIAMCSR"

_HEAD = 512  # bytes
# What an Excel or OpenDocument file may have as its first member.
_OFFICE_PART = (
    rb"\[Content_Types\]\.xml|(_rels|docProps|xl|Configurations2)/.*|mimetype|"
    rb"META-INF/manifest\.xml|(content|meta|settings|styles)\.xml"
)
_MARKET = r"(?im)^[%#]+ ?matrixmarket\s+(matrix|vector)\b"
_SIZE_LINE = r"(?m)(\d+)[ \t]+(\1[ \t]+\d+$|\d+[ \t]+\d+\n\S+[ \t]+\S+$)"
_XML = r"(?i)<(\?xml|!--|!doctype\s|(\w+:)?(graphml|gexf)[\s>])"
# Version 4 has no magic number, but a type, two sizes, a flag, and a name with its length.
_MATLAB_4 = (
    rb"(?s)([\0-4]\0{3}.{8}[\0\1]\0{3}[\2-@]\0{3}"
    rb"|\0\0[\3\4].{9}\0{3}[\0\1]\0{3}[\2-@])[A-Za-z]\w*\0"
)
_DL = r"(?i)dl[\s,:]++((n[rcm]?|format)\s*=|(.*\n)*?(data|labels)[ \t]*:|n[rcm]? \d+\s.*data:)"
_SIX_BITS = r"\A(>>\w+6<<|[:&+]?[?-~]++(\n|\Z))"
# A bare # below a row; or vertices labelled with their ids, as yEd writes them.
_TGF = r"(?m)^[ \t]*+[^#%\s].*+\n\s*+#[ \t]*$|\A(\d+) \1\n(\d+) \2\n"
_GML = r"((creator|version|comment)\s+(\"[^\"]*\"|[\d.]+)\s+)*graph\s*\[|(.*\n)+?graph\s*\[\n"


class Format(NamedTuple):
    """Every format's `magic` is tried, then every `mark`, then every `shape`, in table order."""

    name: str
    sign: str  # how it is recognised, in words
    magic: Callable[[Source], object] | None = None  # of a binary format, which reads a Source
    mark: TextTest | None = None  # what only this format writes
    shape: TextTest | None = None  # a guess from the first rows
    module: str = ""  # whose `read(content, draft)` fills a draft; by default `formats.NAME`
    table: bool = False  # whether a sheet or an array may hold it
    columns: bool = False  # whether it has a use for --columns, --delimiter or --header
    sheets: bool = False  # whether it has a use for --sheet
    sided: bool = False  # whether it may have two sides, to project
    blanks: bool = False  # whether an end may be blank, so that it has a use for --missing
    suffixes: tuple[str, ...] = ()  # that outweigh rows which look like plain edges
    hint: str = ""  # a pattern that does so too
    since: Edition = Edition.FIRST

    @property
    def reader(self) -> Any:
        return import_module(f"diameter_cli.io.{self.module or f'formats.{self.name}'}")


def _starts(magic: bytes) -> Callable[[Source], bool]:
    return lambda source: source.peek(len(magic)) == magic


def _first_member(source: Source) -> bytes:
    """Its name, if the source is a zip archive."""
    head = source.peek(_HEAD)
    return head[30 : 30 + int.from_bytes(head[26:28], "little")] if head[:4] == b"PK\3\4" else b""


def _is_workbook(source: Source) -> bool:
    if member := _first_member(source):
        named = source.suffix in (".xlsx", ".xlsm", ".xlsb", ".ods")
        return named or bool(re.fullmatch(_OFFICE_PART, member))
    return source.peek(4) == b"\xd0\xcf\x11\xe0"


def _is_webgraph(source: Source) -> bool:
    if source.suffix != ".graph" or re.fullmatch(rb"[\t-\r -~]+", source.peek(_HEAD)):
        return False
    return Path(source.name).with_suffix(".properties").exists()


def _is_matlab(source: Source) -> object:
    head = source.peek(128)
    if head.startswith((b"MATLAB 5.0 MAT-file", b"MATLAB 7.3 MAT-file")):
        return True
    return b"\0" in head and (head[124:] in (b"\0\1IM", b"\1\0MI") or re.match(_MATLAB_4, head))


def _is_tgf(text: Text, options: Options) -> object:
    """The line # may lie past the sample, if each row of that could open with a new id."""
    ids = re.findall(r"(?m)^[^\s,;]+(?!\S)", text.rows)
    listing = not text.whole and len(set(ids)) > text.rows.count("\n")
    return _fits("tgf", "" if listing else _TGF, ".tgf")(text, options)


def _is_gexf(text: Text, _: Options) -> object:
    root = rb"<(\w+:)?gexf[\s>]"
    return re.match(_XML, text.opening) and re.search(root, text.source.peek(2**16))


def _is_dimacs(text: Text, options: Options) -> object:
    comment = r"c[^\n]*" if options.edition > Edition.FIRST else r"c([ \t][^\n]*)?"
    return re.match(rf"(?i)({comment}\n)*p[ \t]+[a-z]\w*[ \t]+\d+[ \t]+\d+", text.rows)


def _is_bare_market(text: Text, options: Options) -> object:
    return text.source.suffix == ".mtx" and not options.tabular and re.match(_SIZE_LINE, text.rows)


def _is_long_edge_index(text: Text, options: Options) -> object:
    return (
        not text.whole
        and text.rows.count("\n") < 4
        and FORMATS["edge-index"].reader.is_long(text, options)
    )


def _rows_open(pattern: str) -> TextTest:
    """A test of what follows the comments, in any case."""
    return lambda text, _: re.match(pattern, text.rows, re.IGNORECASE)


def _fits(name: str, clue: str = "", suffix: str | None = None) -> TextTest:
    """The reader's own `fits`. It is spared the import if the text has no `clue` or `suffix`."""

    def test(text: Text, options: Options) -> object:
        possible = text.source.suffix == suffix or re.search(clue, text.opening)
        return possible and FORMATS[name].reader.fits(text, options)

    return test


_TABLE: dict[str, Any] = {"table": True, "columns": True}

FORMATS = {
    format.name: format
    for format in (
        Format("csr", "its magic number", _starts(CSR_MAGIC), module="stored.csr", sided=True),
        Format("npy", "its magic number", _starts(b"\x93NUMPY"), sided=True, since=Edition.SECOND),
        Format(
            "excel",
            "its members or its magic number",
            _is_workbook,
            sheets=True,
            since=Edition.SECOND,
        ),
        Format(
            "parquet",
            "its magic number",
            _starts(b"PAR1\x15"),
            columns=True,
            sided=True,
            blanks=True,
        ),
        Format(
            "npz",
            "a zip archive of .npy members",
            lambda source: _first_member(source).endswith(b".npy"),
            sided=True,
        ),
        Format("webgraph", "a binary .graph file beside its .properties", _is_webgraph),
        Format(
            "mat",
            "the header of a MATLAB file",
            _is_matlab,
            sheets=True,
            sided=True,
            since=Edition.THIRD,
        ),
        Format(
            "graph6",
            "a header such as >>graph6<<, or lines of the letters from ? to ~",
            mark=_fits("graph6", _SIX_BITS),
            since=Edition.THIRD,
        ),
        Format(
            "newick",
            "a tree of nested brackets",
            mark=_fits("newick", r"\A(\[[^\]]*+\]\s*+)*+\("),
            since=Edition.THIRD,
        ),
        Format(
            "dl",
            "the word DL opens a header",
            mark=_rows_open(_DL),
            sheets=True,
            sided=True,
            since=Edition.THIRD,
        ),
        Format(
            "mtx",
            "a MatrixMarket banner, or the name .mtx and a size line",
            mark=lambda text, _: re.search(_MARKET, text.opening),
            shape=_is_bare_market,
            sided=True,
            suffixes=(".mtx",),
            hint="(?i)matrixmarket",
        ),
        Format(
            "json",
            "an object or an array opens it",
            mark=_fits("json", r"\A[{\[]"),
            module="formats.json_graph",
            columns=True,
            blanks=True,
            since=Edition.SECOND,
        ),
        Format(
            "tntp",
            "metadata such as <NUMBER OF NODES>, or the name .tntp",
            mark=_fits("tntp", r"\A[<~]", ".tntp"),
            since=Edition.SECOND,
        ),
        Format(
            "dot",
            "`graph {` or `digraph {` opens it",
            mark=_fits("dot", r"(?i)graph|\A/"),
            since=Edition.SECOND,
        ),
        Format("gexf", "XML with the element <gexf>", mark=_is_gexf),
        Format("graphml", "any other XML", mark=lambda text, _: re.match(_XML, text.opening)),
        Format(
            "pajek",
            "a line *Vertices or *Network",
            mark=_rows_open(r"\*(vertices|network)\b|(.*\n)+?\*vertices +\d"),
            sided=True,
        ),
        Format("gml", "the list `graph [`", mark=_rows_open(_GML)),
        Format(
            "dimacs",
            "a problem line `p KIND n m`",
            mark=_is_dimacs,
            sided=True,
        ),
        Format(
            "tgf",
            "a line # between rows of vertices and rows of edges",
            mark=_is_tgf,
            suffixes=(".tgf",),
            hint=_TGF,
            since=Edition.THIRD,
        ),
        Format(
            "sif",
            "the name .sif, or rows whose second word is a type of interaction",
            shape=_fits("sif"),
            suffixes=(".sif",),
            since=Edition.SECOND,
            **_TABLE,
        ),
        Format(
            "metis",
            "a header `n m` above rows that list each other, or above any in a .graph file",
            shape=_fits("metis"),
            suffixes=(".graph", ".mgraph", ".metis", ".chaco"),
        ),
        Format(
            "matrix",
            "cells that no list of edges would have",
            shape=_fits("matrix"),
            sided=True,
            since=Edition.SECOND,
            **_TABLE,
        ),
        Format(
            "adjlist",
            "the name .adjlist, or rows of many lengths that each open with a new vertex",
            mark=lambda text, _: text.source.suffix == ".adjlist",
            shape=_fits("adjlist"),
            suffixes=(".adj", ".adjlist"),
            hint="# GMT ",
            **_TABLE,
        ),
        Format(
            "edge-index",
            "two long rows of whole numbers",
            mark=_is_long_edge_index,
            shape=_fits("edge-index"),
            module="formats.edge_index",
            sided=True,
            since=Edition.SECOND,
            **_TABLE,
        ),
        Format("edgelist", "rows of fields, in no other format", sided=True, blanks=True, **_TABLE),
        Format(
            "bipartite",
            "only by --format",
            module="formats.edgelist",
            sided=True,
            blanks=True,
            **_TABLE,
        ),
    )
}
