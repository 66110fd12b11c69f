"""The bytes of a file, of standard input or of an archive's member, with compression taken off."""

import os
import re
import stat
import sys
import threading
import weakref
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import chain
from pathlib import Path
from typing import IO, Self, TypeAlias

from diameter_cli.io.streams.compression import PIECE, compression_of, inflate
from diameter_cli.kernels.errors import InputError

ByteProgress: TypeAlias = Callable[[int, int | None], None]

MAX_LAYERS = 4  # of compression and archives; a .tar.gz of .gz files has three
_HELD = 2**25  # bytes of a preview that wait in memory, and not on disk
_COMPRESSED = re.compile(r"(\.(gz|bz2|xz|zst|zstd))+$", re.IGNORECASE)


class Meter:
    """How far into a file the reading is. Only the thread that opened the file reports it."""

    def __init__(self, file: IO[bytes] | None, progress: ByteProgress | None) -> None:
        self.done = 0
        self.total = _size(file) if file else None
        self._progress = progress
        self._thread = threading.get_ident()

    def advance(self, count: int) -> None:
        self.done += count
        if self._progress and threading.get_ident() == self._thread:
            self._progress(min(self.done, self.total or self.done), self.total)

    def pieces(self, file: IO[bytes]) -> Iterator[bytes]:
        while piece := file.read(PIECE):
            self.advance(len(piece))
            yield piece


class Source:
    """An iterator of pieces of bytes, none of them empty, that can look ahead."""

    def __init__(
        self,
        pieces: Iterator[bytes],
        name: str,
        meter: Meter,
        layers: tuple[str, ...] = (),
        file: IO[bytes] | None = None,
    ) -> None:
        self.name = _COMPRESSED.sub("", name)
        self.meter = meter
        self.layers = layers  # innermost first
        self.file = file  # a regular file that holds exactly these bytes
        self._pieces = pieces
        self._ahead = b""

    @property
    def suffix(self) -> str:
        return Path(self.name).suffix.lower()

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> bytes:
        piece, self._ahead = self._ahead, b""
        return piece or next(self._pieces)

    def peek(self, size: int) -> bytes:
        """The next `size` bytes, or all that are left."""
        parts, length = [self._ahead] if self._ahead else [], len(self._ahead)
        while length < size and (piece := next(self._pieces, b"")):
            parts.append(piece)
            length += len(piece)
        self._ahead = b"".join(parts)
        return self._ahead[:size]

    def read(self, size: int) -> bytes:
        data = self.peek(size)
        self._ahead = self._ahead[size:]
        return data

    @contextmanager
    def preview(self) -> Iterator["Source"]:
        """The bytes that are left, however many. Those taken in the block come again after it."""
        import tempfile

        held = tempfile.SpooledTemporaryFile(_HELD)  # noqa: SIM115
        weakref.finalize(self, held.close)

        def pieces() -> Iterator[bytes]:
            for piece in self:
                held.write(piece)
                yield piece

        yield Source(pieces(), self.name, self.meter)
        held.seek(0)
        self._pieces = chain(iter(partial(held.read, PIECE), b""), self._pieces)

    def within(self, layer: str, pieces: Iterator[bytes], name: str) -> "Source":
        """What a layer of this source holds."""
        if len(self.layers) == MAX_LAYERS:
            raise InputError(f"it is packed more than {MAX_LAYERS} times over. Unpack it first")
        return Source(pieces, name, self.meter, (layer, *self.layers)).inflated()

    def inflated(self) -> "Source":
        method = compression_of(self.peek(16))
        return self.within(method, inflate(method, self), self.name) if method else self

    @contextmanager
    def seekable(self) -> Iterator[IO[bytes]]:
        """All the bytes as a file, for formats that are not read from start to end."""
        with ExitStack() as stack:
            file = self.file
            if file is None:
                import tempfile

                file = stack.enter_context(tempfile.TemporaryFile())
                file.writelines(self)
            file.seek(0)
            yield file


@contextmanager
def open_source(name: str, progress: ByteProgress | None) -> Iterator[Source]:
    with ExitStack() as stack:
        file = _standard_input() if name == "-" else stack.enter_context(_open(name))
        meter = Meter(file, progress)
        whole = file if meter.total and file.tell() == 0 else None
        yield Source(meter.pieces(file), name, meter, file=whole).inflated()
        meter.advance(max((meter.total or 0) - meter.done, 0))


def _standard_input() -> IO[bytes]:
    if sys.stdin is None:
        raise InputError("it is closed. Name a file instead")
    return sys.stdin.buffer


def _open(name: str) -> IO[bytes]:
    if Path(name).is_dir():
        raise InputError(
            "this is a folder, not a graph. Name a file in it, or give it to `diameter batch`"
        )
    try:
        return Path(name).open("rb")
    except FileNotFoundError:
        advice = "Download it first" if "://" in name else "Check the name and the folder"
        raise InputError(f"there is no such file. {advice}") from None
    except OSError as error:
        raise InputError(f"it cannot be opened: {(error.strerror or str(error)).lower()}") from None


def _size(file: IO[bytes]) -> int | None:
    try:
        status = os.fstat(file.fileno())
    except OSError:
        return None
    return status.st_size if stat.S_ISREG(status.st_mode) else None
