"""Compressed streams, inflated in large pieces and without the GIL.

The standard library's file objects work 8 kB at a time, and each step waits for the GIL that the
parsing threads also want.
"""

import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.extras import require

PIECE = 2**20  # bytes; a piece is parsed while it is still in the cache

_MAGIC = {
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh[1-9](1AY&SY|\x17rE8P\x90)",
    "xz": rb"\xfd7zXZ\0",
    "zstd": rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18",
}
# The header that gzip writes, with or without a file's name. ISA-L checks less of a header than
# zlib does, and can lose its place in one that comes in two pieces, so it is given no other.
_PLAIN_GZIP = rb"(?s)\x1f\x8b\x08([\0\1].{6}|[\x08\x09].{6}[^\0]*\0)"


class _Gzip:
    """zlib's decompressor, with the interface of the others."""

    def __init__(self, zlib: Any) -> None:
        self._inner = zlib.decompressobj(zlib.MAX_WBITS + 16)
        self.needs_input, self.eof, self.unused_data = True, False, b""

    def decompress(self, data: bytes, most: int) -> bytes:
        piece = self._inner.decompress(self._inner.unconsumed_tail + data, most)
        self.needs_input = len(piece) < most
        self.eof, self.unused_data = self._inner.eof, self._inner.unused_data
        return piece


class _Zstandard:
    """The same for the zstandard package. It cannot cap its output, so it is fed in sips."""

    _SIP = 2**12  # four bytes can stand for 128 kB, so this inflates to 128 MB at worst

    def __init__(self, module: Any) -> None:
        self._inner = module.ZstdDecompressor(max_window_size=2**31).decompressobj()
        self._waiting = memoryview(b"")
        self.needs_input, self.eof, self.unused_data = True, False, b""

    def decompress(self, data: bytes, most: int) -> bytes:
        waiting, piece = memoryview(data) or self._waiting, bytearray()
        while waiting and len(piece) < most and not self._inner.eof:
            piece += self._inner.decompress(waiting[: self._SIP])
            waiting = waiting[self._SIP :]
        self._waiting, self.needs_input, self.eof = waiting, not waiting, self._inner.eof
        self.unused_data = self._inner.unused_data + waiting if self.eof else b""
        return bytes(piece)


def compression_of(head: bytes) -> str | None:
    return next((name for name, magic in _MAGIC.items() if re.match(magic, head)), None)


def _gzip(start: bytes) -> tuple[Any, Any]:
    """ISA-L's decompressor, which is nearly three times as fast, or else zlib's."""
    if re.match(_PLAIN_GZIP, start):
        with suppress(ImportError):  # it has no wheel for this platform
            from isal import igzip_lib

            return igzip_lib.IgzipDecompressor(igzip_lib.DECOMP_GZIP), igzip_lib.IsalError
    import zlib

    return _Gzip(zlib), zlib.error


def _decompressor(name: str, start: bytes) -> tuple[Any, type[Exception]]:
    """A new decompressor for a stream that starts so, and what it raises at bad data."""
    if name == "gzip":
        return _gzip(start)
    if name == "bzip2":
        import bz2

        return bz2.BZ2Decompressor(), OSError
    if name == "xz":
        import lzma

        return lzma.LZMADecompressor(), lzma.LZMAError
    if sys.version_info >= (3, 14):
        zstd = require("compression.zstd", "zstd", "A zstd file")
        window = zstd.DecompressionParameter.window_log_max  # `zstd --long` may pass its default
        return zstd.ZstdDecompressor(options={window: window.bounds()[1]}), zstd.ZstdError
    zstandard = require("zstandard", "zstd", "A zstd file")
    return _Zstandard(zstandard), zstandard.ZstdError


def inflate(name: str, pieces: Iterator[bytes]) -> Iterator[bytes]:
    """The contents of one or more streams laid end to end. Zeros between them are padding."""
    data = next(pieces)
    while data:
        stream, failure = _decompressor(name, data)
        while not stream.eof:
            if stream.needs_input and not (data := data or next(pieces, b"")):
                raise InputError(f"the {name} data is cut short. Download or copy the file again")
            try:
                piece, data = stream.decompress(data, PIECE), b""
            except failure as error:
                detail = "" if name == "gzip" else f" ({error})"  # the same by either library
                raise InputError(
                    f"the {name} data is damaged{detail}. Download or copy the file again"
                ) from None
            if piece:
                yield piece
        data = stream.unused_data.lstrip(b"\0")
        while not data and (more := next(pieces, b"")):
            data = more.lstrip(b"\0")
