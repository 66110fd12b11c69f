"""From a file to a Graph: unwrap the bytes, tell the format, and let its reader fill a draft."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from diameter_cli.io.catalogue import FORMATS, Format
from diameter_cli.io.detection import archive_kind, binary_format, text_format
from diameter_cli.io.draft import Draft
from diameter_cli.io.edge_store import EdgeStore
from diameter_cli.io.foreign import refuse_bytes
from diameter_cli.io.options import TODAY, Edition, Options
from diameter_cli.io.streams.source import ByteProgress, Meter, Source, open_source
from diameter_cli.io.streams.text import Text
from diameter_cli.kernels.errors import InputError, UsageError
from diameter_cli.kernels.graph import Graph
from diameter_cli.kernels.runtime.threads import Pool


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
    missing: str | None = None,
    strict: bool = False,
    edition: Edition = TODAY,
    threads: int | None = None,
    progress: ByteProgress | None = None,
) -> Graph:
    """Read a graph in any known format; "-" is standard input.

    `progress` is told the bytes read so far, and their total if known, on the calling thread.
    """
    options = Options(
        directed=directed,
        weighted=weighted,
        weight=weight,
        invert_weights=invert_weights,
        format=format,
        delimiter=delimiter,
        columns=columns,
        header=header,
        encoding=encoding,
        sheet=sheet,
        project=project,
        missing=missing,
        strict=strict,
        edition=edition,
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
    if options.format not in (None, *FORMATS):
        known = ", ".join(sorted(FORMATS))
        raise UsageError(f"--format must be one of {known}, not {options.format!r}")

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
    options, found = draft.options, binary_format(source)
    given = FORMATS[options.format] if options.format else None
    # A sheet or an array holds a table, whose kind --format may give.
    holds = found and given and given.table and (found.sheets or found.name == "npy")
    chosen = found if holds else given or found
    if chosen and chosen.name == "excel":
        _record(chosen, draft)
        chosen.reader.read(source, draft, _read_text)
        return
    content: Source | Text = source
    if not (chosen and chosen.magic):
        refuse_bytes(source)
        content = Text(source, options.encoding)
        chosen = text_format(content, options)
    if options.sheet is not None and not chosen.sheets:
        draft.note("The file is no workbook, and has no use for --sheet.")
    _run_reader(chosen, content, draft)


def _read_text(text: Text, draft: Draft) -> None:
    _run_reader(text_format(text, draft.options), text, draft)


def _record(format: Format, draft: Draft) -> None:
    if draft.options.format is None:
        draft.decided("format", format.name, f"{format.sign[0].upper()}{format.sign[1:]}.")
        draft.guessed(format=format.name)


def _run_reader(format: Format, content: Source | Text, draft: Draft) -> None:
    if draft.options.project and not format.sided:
        raise draft.one_sided(f"the {format.name} format")
    _record(format, draft)
    format.reader.read(content, draft)
    if not format.columns and (unused := draft.options.tabular):
        draft.note(f"A {draft.format} file has no use for {' or '.join(unused)}.")
    if draft.options.missing is not None and not format.blanks:
        draft.note(f"A {draft.format} file has no use for --missing.")
    source = content.source if isinstance(content, Text) else content
    draft.format = ", ".join([draft.format, *source.layers])
