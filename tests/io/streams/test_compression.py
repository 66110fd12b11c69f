"""Gzip by ISA-L and by zlib, which must not be told apart, and zstd."""

import gzip
import io
import random
import sys
import zlib

import pytest

from diameter_cli.io.streams.compression import inflate
from diameter_cli.kernels.errors import InputError

DATA = "".join(f"{v} {v * v % 997}\n" for v in range(400)).encode()


def named():
    packed = io.BytesIO()
    with gzip.GzipFile("graph.txt", "wb", fileobj=packed, mtime=0) as file:
        file.write(DATA)
    return packed.getvalue()


def with_every_field():
    head = b"\x1f\x8b\x08\x1e" + bytes(6) + b"\2\0BC" + b"name\0" + b"comment\0"
    return head + zlib.crc32(head).to_bytes(4, "little")[:2] + gzip.compress(DATA)[10:]


def outcome(packed, size):
    pieces = (packed[at : at + size] for at in range(0, len(packed), size))
    try:
        return b"".join(inflate("gzip", pieces))
    except InputError as error:
        return error.cause


@pytest.fixture(params=["isal", "zlib"])
def library(request, monkeypatch):
    if request.param == "isal":
        pytest.importorskip("isal")
    else:
        monkeypatch.setitem(sys.modules, "isal", None)


@pytest.mark.usefixtures("library")
@pytest.mark.parametrize("packed", [gzip.compress(DATA), named(), with_every_field()], ids="abc")
def test_streams_are_whole_wherever_the_pieces_end_and_cut_ones_are_refused(packed):
    for size in (*range(1, 40), *range(len(packed) - 12, len(packed) + 30)):
        assert outcome(packed * 3, size) == DATA * 3
    for length in range(1, len(packed)):
        assert "cut short" in outcome(packed[:length], 100)


def test_a_changed_bit_has_the_same_outcome_by_either_library(monkeypatch):
    pytest.importorskip("isal")
    packed, files = named(), []
    places = [*range(30), *range(-12, 0), *random.Random(0).sample(range(len(packed)), 300)]
    for place in places:
        for bit in range(8):
            files.append(bytearray(packed))
            files[-1][place] ^= 1 << bit
    fast = [outcome(bytes(file), 500) for file in files]
    monkeypatch.setitem(sys.modules, "isal", None)
    assert fast == [outcome(bytes(file), 500) for file in files]
    assert {found for found in fast if isinstance(found, bytes)} == {DATA}


def test_zstd_may_have_the_longest_window():
    """A frame as `zstd --long=31` writes to a pipe, with one block that is stored as it is."""
    frame = b"\x28\xb5\x2f\xfd\0" + bytes([(31 - 10) << 3])
    frame += (len(DATA) << 3 | 1).to_bytes(3, "little") + DATA
    assert b"".join(inflate("zstd", iter([frame]))) == DATA
