"""From a file to a Graph: unwrap the bytes, tell the format, and let its reader fill a draft."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

from diameter_cli.io.detection import archive_kind, binary_format, refuse_foreign, text_format
from diameter_cli.io.draft import Draft
from diameter_cli.io.edge_store import EdgeStore
from diameter_cli.io.options import Options
from diameter_cli.io.streams.source import ByteProgress, Meter, Source, open_source
from diameter_cli.io.streams.text import Text
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.graph import Graph
from diameter_cli.kernels.runtime.threads import Pool

_BINARY = ("csr", "npy", "npz", "parquet", "webgraph")
_TABLES = ("edgelist", "bipartite", "adjlist", "matrix", "edge-index", "sif")
# The formats that may have two sides. Any other is refused a projection before it is parsed.
_SIDED = "edgelist bipartite matrix edge-index mtx dimacs pajek npy npz parquet csr"
_MODULES = {  # others are formats.NAME
    "bipartite": "formats.edgelist",
    "csr": "stored.csr",
    "edge-index": "formats.edge_index",
    "json": "formats.json_graph",
}


def read(
    file: str | os.PathLike[str],
    *,
    directed: bool | None = None,
    weighted: bool = False,
    weight: str | int | None = None,
    invert_weights: bool = False,
    format: str | None = None,
    delimiter: str | None = None,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    project: str | None = None,
    threads: int | None = None,
    progress: ByteProgress | None = None,
) -> Graph:
    """Read a graph in any known format; "-" is standard input.

    `progress` is told the bytes read so far, and their total if known, on the calling thread.
    """
    options = Options(
        directed,
        weighted,
        weight,
        format,
        delimiter,
        columns,
        header,
        encoding,
        sheet,
        invert_weights,
        project,
    )
    with drafted(file, options, EdgeStore, threads, progress) as draft:
        if project and not draft.ready:
            from diameter_cli.io.projection import projected

            return projected(draft, os.fspath(file))
        return draft.graph(os.fspath(file))


@contextmanager
def drafted(
    file: str | os.PathLike[str],
    options: Options,
    new_store: Callable[[], EdgeStore],
    threads: int | None,
    progress: ByteProgress | None,
) -> Iterator[Draft]:
    """The draft of a file. Errors, those of the block too, get the file's name."""
    name = os.fspath(file)

    def fill(source: Source) -> Draft:
        if kind := archive_kind(source, options):
            # Imported late, as are the formats: most runs need just one, and start-up time counts.
            from diameter_cli.io.streams.archives import read_archive

            return read_archive(source, kind, fill)
        draft = Draft(options, pool, new_store(), source.meter)
        _fill(draft, source)
        return draft

    try:
        with Pool(threads) as pool:
            if _is_table_in_parts(name, options):
                from diameter_cli.io.formats.parquet import read_folder

                draft = Draft(options, pool, new_store(), Meter(None, progress))
                read_folder(Path(name), draft)
            else:
                with open_source(name, progress) as opened:
                    draft = fill(opened)
            yield draft
    except InputError as error:
        place = "standard input" if name == "-" else name
        place += f" ({error.file})" if error.file else ""
        raise InputError(error.cause, place, error.line) from None


def _is_table_in_parts(name: str, options: Options) -> bool:
    if name == "-" or not Path(name).is_dir():
        return False
    from diameter_cli.io.streams.parts import is_one_graph

    return options.format == "parquet" or is_one_graph(Path(name))


def _fill(draft: Draft, source: Source) -> None:
    options = draft.options
    name, found = options.format, binary_format(source)
    # A sheet or an array holds a table, whose kind --format may give.
    if name is None or (found in ("excel", "npy") and name in _TABLES):
        name = found
    if name == "excel":
        from diameter_cli.io.formats import excel

        excel.read(source, draft, _read_text)
        return
    if options.sheet is not None:
        draft.note("The file is no workbook, and has no use for --sheet.")
    if name is not None and name in _BINARY:
        _run_reader(name, source, draft)
    else:
        refuse_foreign(source)
        _read_text(Text(source, options.encoding), draft)


def _read_text(text: Text, draft: Draft) -> None:
    _run_reader(text_format(text, draft.options), text, draft)


def _run_reader(name: str, content: Source | Text, draft: Draft) -> None:
    if draft.options.project and name not in _SIDED.split():
        raise draft.one_sided(f"the {name} format")
    import_module(f"diameter_cli.io.{_MODULES.get(name, f'formats.{name}')}").read(content, draft)
    if name not in (*_TABLES, "parquet", "json") and (unused := draft.options.tabular):
        draft.note(f"A {draft.format} file has no use for {' or '.join(unused)}.")
    source = content.source if isinstance(content, Text) else content
    draft.format = ", ".join([draft.format, *source.layers])
