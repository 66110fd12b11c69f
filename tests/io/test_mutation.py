"""Damaged files give a sound graph or a message, and never anything else.

The suite also runs with NUMBA_BOUNDSCHECK=1. DIAMETER_MUTATIONS sets the rounds, for a long run.
"""

import bz2
import gzip
import io
import lzma
import os
import random
import tarfile
import zipfile

import pytest
import zstandard

from diameter_cli.io import memory
from diameter_cli.io.reading import read
from diameter_cli.kernels.errors import DiameterError, InputError
from tests.io.checks import arcs_of
from tests.io.stored.test_csr import resealed
from tests.io.writers import WRITERS, named, random_sample

ROUNDS = int(os.environ.get("DIAMETER_MUTATIONS", "60"))
pytestmark = pytest.mark.filterwarnings("ignore:.*is not processed")

# Formats in which nothing marks the end.
_ENDLESS = ("txt", "konect", "gephi.csv", "list", "nx.net", "sif", "tsv", "tgf", "list.dl", "s6")
_SPLINTERS = [
    *(bytes([mark]) for mark in b"\0\t\n\r \"#%&'*,-.09:;<>[\\]e{|}\x1a\x80\xff"),
    *(b'""', b"4294967296", b"2147483646", b"9" * 20, b"1e999", b"1e-999", b"-0", b"nan", b"0,5"),
    *(b"\xc2\xa0", b"\xef\xbb\xbf"),
    *(b"\n*Matrix\n", b"\n*Vertices 3 2\n", b"\n*Arcslist\n", b"\n\n", b" # ", b"1" * 5000),
]


def mutated(data, rng):
    data = bytearray(data)
    for _ in range(rng.choice([1, 1, 2, 6])):
        at = rng.randrange(min(len(data), rng.choice([60, 400, 10**6])) + 1)
        span = rng.choice([0, 1, 1, 3, 20])
        match rng.randrange(8):
            case 0:
                del data[at:]
            case 1:
                del data[at : at + span]
            case 2:
                data[at:at] = data[rng.randrange(len(data) + 1) :][:span]
            case 3 | 4:
                data[at : at + 1] = bytes(
                    byte ^ 1 << rng.randrange(8) for byte in data[at : at + 1]
                )
            case _:
                data[at : at + span] = rng.choice(_SPLINTERS)
    return bytes(data)


def survives(path, **options):
    try:
        graph = read(path, **options)
    except DiameterError as error:
        assert path.name in str(error)
        return False
    if graph.vertices < 10_000:
        arcs_of(graph)
    return True


@pytest.fixture(autouse=True)
def little_memory(monkeypatch):
    """So that a count which a mutation has blown up is refused, not honoured."""
    monkeypatch.setattr(memory, "available", lambda: 50_000_000)


@pytest.mark.parametrize("writer", WRITERS, ids=lambda writer: writer.name)
def test_a_mutated_file_gives_a_graph_or_a_message(writer, tmp_path):
    outcomes = []
    for turn in range(ROUNDS // writer.slow if writer.slow else ROUNDS):
        rng = random.Random(f"{writer.name} {turn}")
        if turn % 20 == 0:
            path = writer.save(writer.fit(random_sample(rng, 12)), tmp_path)
            files = {file: file.read_bytes() for file in sorted(tmp_path.iterdir())}
        victim = rng.choice(list(files))
        data = mutated(files[victim], rng)
        if writer.name.endswith(".csr") and turn % 2:
            data = resealed(data)
        victim.write_bytes(data)
        outcomes.append(survives(path, weighted=writer.weights and rng.random() < 0.5))
        victim.write_bytes(files[victim])
    assert not all(outcomes)


def _zipped(data):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("g.edges", data)
    return packed.getvalue()


def _tarred(data):
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w:gz") as archive:
        member = tarfile.TarInfo("g.edges")
        member.size = len(data)
        archive.addfile(member, io.BytesIO(data))
    return packed.getvalue()


_zstd = zstandard.ZstdCompressor(write_checksum=True).compress


@pytest.mark.parametrize(
    "pack", [gzip.compress, bz2.compress, lzma.compress, _zstd, _zipped, _tarred]
)
def test_a_mutated_archive_never_gives_another_graph(pack, tmp_path):
    path = named("snap.txt").save(random_sample(random.Random(1)), tmp_path)
    whole, packed, rng = arcs_of(read(path)), pack(path.read_bytes()), random.Random(2)
    for _ in range(ROUNDS):
        path.write_bytes(data := packed[:12] + mutated(packed[12:], rng))
        assert not survives(path) or arcs_of(read(path)) == whole, data


@pytest.mark.parametrize(
    "name",
    [w.name for w in WRITERS if not w.name.endswith(_ENDLESS)],
)
def test_a_cut_file_is_refused_if_its_format_can_tell(name, tmp_path):
    path = named(name).save(named(name).fit(random_sample(random.Random(3))), tmp_path)
    data = path.read_bytes()
    for tenths in range(3, 9):
        path.write_bytes(data[: len(data) * tenths // 10])
        with pytest.raises(InputError):
            read(path)
