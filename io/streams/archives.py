"""The one graph in a zip or tar archive, read where it lies.

Members are ranked by name. A tar archive can be walked only once, so each member that outranks all
before it is read as it goes by, and the outcome of the last such is kept.
"""

import lzma
import re
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from itertools import chain
from pathlib import Path, PurePosixPath
from typing import IO, Protocol, TypeAlias, TypeVar

from diameter_cli.io.streams.compression import PIECE
from diameter_cli.io.streams.conversions import GTFS, unreadable
from diameter_cli.io.streams.source import Source
from diameter_cli.kernels.errors import InputError

Member: TypeAlias = tuple[str, Iterator[bytes]]


class _Noted(Protocol):
    def note(self, text: str, /) -> None: ...


Content = TypeVar("Content", bound=_Noted)  # what the caller makes of a member

_ASIDE = re.compile(
    r"(^|/)(\.[^/]+$|__macosx/|(meta|ent|rel)\.|citation(\.cff)?$)"
    r"|(^|/)(read[-_ ]?me|licen[cs]e|copying)(?![^/]*(edge|link|\.[ct]sv))[^/]*$"
    r"|\.(html?|md|rst|pdf|png|jpe?g|svg|bib|docx?|properties|offsets|md5|sha\d*)$"
)
_GRAPH = re.compile(
    r"(^|/)out\.[^/]+$|(edge|link)[^/]*$|[-_]a\.txt$"
    r"|\.(mtx|m?graph|metis|gr|col|clq|net|paj|gml|graphml|gexf|adjlist|npz|parquet|csr)(\.\w+)?$"
)
_LIKELY = re.compile(
    r"(\.(dot|gv|sif|cyjs)|net\.tntp|(graph|network|edge|link)[^/]*\.json)(\.\w+)?$"
)
# These often hold a second copy of the graph beside them, or what was made from it.
_POSSIBLE = re.compile(
    r"\.(mat|dl|tgf|[gsd]6|(di)?graph6|sparse6|nwk|newick|nhx|tree?|treefile)(\.\w+)?$"
)
_FAINT = 1  # the rank of other JSON, which mostly describes a data set
_COMPANION = re.compile(r"(node|vertices|label|coord|feature|attr|name)[^/]*$|^citation\.txt")
_OFFICE = {
    "xl/workbook.xml": "an Excel workbook. Use --format excel",
    "xl/workbook.bin": "an Excel workbook. Use --format excel",
    "word/document.xml": "a Word document, not a graph file. Save the edges as CSV",
    "content.xml": "an OpenDocument spreadsheet or text. Use --format excel for a spreadsheet",
    "Index/Document.iwa": "a Numbers spreadsheet, not a graph file. Save the edges as CSV",
}
_METHODS = {6: "Implode", 9: "Deflate64", 93: "Zstandard", 95: "XZ", 98: "PPMd"}
_MOST_PROPERTIES = 2**16  # bytes
_DAMAGE = (
    tarfile.TarError,
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    NotImplementedError,
    UnicodeError,
)


def read_archive(source: Source, kind: str, read: Callable[[Source], Content]) -> Content:
    best, outcome = 0, None
    ranks: dict[str, int] = {}
    members = _zip_members(source) if kind == "zip" else _tar_members(source)
    try:
        with ExitStack() as stack:
            for name, pieces, path in _with_webgraphs(members, stack):
                ranks[name] = _rank(name, source.name)
                if ranks[name] > best:
                    best, outcome = ranks[name], None  # frees the last before the next is read
                    outcome = _attempt(name, read, partial(source.within, kind, pieces, path))
    except _DAMAGE as error:
        raise InputError(
            f"the {kind} archive is cut short or damaged ({error}). Download or copy it again"
        ) from None
    chosen = [name for name, rank in ranks.items() if rank == best]
    feed = {"stop_times.txt", "trips.txt"} <= {PurePosixPath(name).name for name in ranks}
    if feed and (len(chosen) > 1 or isinstance(outcome, InputError)):
        raise unreadable(f"a feed to be unpacked, in {GTFS}")
    if outcome is None:
        raise InputError(f"the {kind} archive holds no graph file" + _listing(list(ranks)))
    if len(chosen) > 1:
        raise InputError(
            f"the {kind} archive holds several graphs{_listing(chosen)}. Unpack it, and name one"
        )
    if isinstance(outcome, InputError):
        raise outcome
    if others := [name for name, rank in ranks.items() if _FAINT < rank < best]:
        outcome.note(
            f"Read {chosen[0]} from the archive, and not its other files{_listing(others)}. "
            "Unpack it to choose another."
        )
    return outcome


def _attempt(
    name: str, read: Callable[[Source], Content], member: Callable[[], Source]
) -> Content | InputError:
    try:
        return read(member())
    except InputError as error:
        return InputError(error.cause, name, error.line)


def _rank(member: str, archive: str) -> int:
    """How surely a member is the graph: 0 if it cannot be."""
    path = PurePosixPath(member.lower())
    if _ASIDE.search(str(path)):
        return 0
    namesake = path.stem in (path.parent.name, PurePosixPath(archive.lower()).stem)
    plain = namesake or not _COMPANION.search(path.name)
    graph = bool(_GRAPH.search(str(path)))
    if path.suffix == ".json" or not graph:
        if plain and _LIKELY.search(path.name):
            return 6
        if plain and _POSSIBLE.search(path.name) and path.suffix != ".json":
            return 5
        return _FAINT if path.suffix == ".json" else 2 + 2 * plain
    return 7 + 2 * plain + namesake


def _listing(names: list[str]) -> str:
    return ": " + ", ".join(names[:5]) + ", ..." * (len(names) > 5) if names else ""


def _with_webgraphs(
    members: Iterator[Member], stack: ExitStack
) -> Iterator[tuple[str, Iterator[bytes], str]]:
    """Each member, and the path to read it by.

    A WebGraph cannot be read without its properties, which may come after it. So it goes last,
    from a temporary folder that holds both.
    """
    copies: dict[str, Path] = {}
    properties: dict[PurePosixPath, bytes] = {}
    for name, pieces in members:
        member = PurePosixPath(name)
        if member.suffix not in (".graph", ".properties") or member.name.startswith("."):
            yield name, pieces, name
            continue
        try:
            head = next(pieces, b"")
        except InputError as error:
            raise InputError(error.cause, name) from None
        if member.suffix == ".properties":
            properties[member] = head[:_MOST_PROPERTIES]
            yield name, pieces, name
        elif re.fullmatch(rb"[\t-\r -~]*", head[:512]):
            yield name, chain([head] if head else [], pieces), name
        else:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            copies[name] = folder / re.sub(r"[^\w.-]", "_", member.name[-100:], flags=re.ASCII)
            with copies[name].open("wb") as copy:
                copy.writelines(chain([head], pieces))
    for name, path in copies.items():
        if text := properties.get(PurePosixPath(name).with_suffix(".properties")):
            path.with_suffix(".properties").write_bytes(text)
        file = stack.enter_context(path.open("rb"))
        yield name, iter(partial(file.read, PIECE), b""), str(path)


def _tar_members(source: Source) -> Iterator[Member]:
    with tarfile.open(fileobj=source, mode="r|", bufsize=PIECE) as archive:  # type: ignore[call-overload]
        for member in archive:
            if member.isfile():
                yield member.name, iter(partial(archive.extractfile(member).read, PIECE), b"")
    for _ in source:  # the checksum of a compressed archive comes last
        pass


def _zip_members(source: Source) -> Iterator[Member]:
    with source.seekable() as file, _open_zip(file) as archive:
        members = [member for member in archive.infolist() if not member.filename.endswith("/")]
        for member in members:
            if what := _OFFICE.get(member.filename):
                raise InputError(f"this is {what}")
        members.sort(key=lambda member: -_rank(member.filename, source.name))
        for member in members:
            yield member.filename, _zip_pieces(archive, member, source)


def _open_zip(file: IO[bytes]) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(file)
    except (OSError, ValueError) as error:  # a seek to where a damaged directory points
        raise zipfile.BadZipFile(error) from None


def _zip_pieces(
    archive: zipfile.ZipFile, member: zipfile.ZipInfo, source: Source
) -> Iterator[bytes]:
    if member.flag_bits & 1:
        raise InputError("it is encrypted. Unpack it first")
    source.meter.done, source.meter.total = 0, member.file_size
    try:
        with archive.open(member) as file:
            yield from source.meter.pieces(file)
    except NotImplementedError:
        if not (method := _METHODS.get(member.compress_type)):
            raise
        raise InputError(
            f"it is compressed by {method}, which cannot be read here. "
            "Unpack the archive with `unzip` or 7-Zip first"
        ) from None
    except (OSError, ValueError, OverflowError) as error:
        raise zipfile.BadZipFile(error) from None
