"""Compression, archives, standard input, encodings, and files that are not graphs."""

import bz2
import gzip
import io
import lzma
import pickle
import sys
import tarfile
import threading
import zipfile

import numpy as np
import pytest
import zstandard

from diameter_cli.io.reading import read
from diameter_cli.io.streams import text
from diameter_cli.kernels.errors import InputError
from tests.io.checks import arcs_of, expected_arcs, labels_of, load, noted, refused, spelled

EDGES = [(str(v), str(v * v % 97)) for v in range(200)]
DATA = "".join(f"{u} {v}\n" for u, v in EDGES).encode()
COMPRESSORS = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": lzma.compress,
    "zstd": zstandard.compress,
}


def archive(kind, members):
    packed = io.BytesIO()
    if kind == "zip":
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as file:
            for name, data in members.items():
                file.writestr(name, data)
    else:
        with tarfile.open(fileobj=packed, mode=f"w:{kind[4:]}") as file:
            for name, data in members.items():
                member = tarfile.TarInfo(name)
                member.size = len(data)
                file.addfile(member, io.BytesIO(data))
    return packed.getvalue()


@pytest.mark.parametrize("method", COMPRESSORS)
def test_compression_is_told_by_content_and_streams_may_follow_each_other(
    tmp_path, method, tiny_buffers
):
    pack = COMPRESSORS[method]
    graph = load(tmp_path, pack(DATA[:501]) + bytes(100) + pack(b"") + pack(DATA[501:]), "g.mp3")
    assert arcs_of(graph) == expected_arcs(EDGES, False)
    assert graph.reading.format == f"edge list, {method}"


@pytest.mark.parametrize("method", COMPRESSORS)
def test_a_cut_stream_or_bytes_after_it_are_errors(tmp_path, method):
    packed = COMPRESSORS[method](DATA)
    assert "cut short" in refused(tmp_path, packed[:-1]).cause
    assert "damaged" in refused(tmp_path, packed + b"1 2\n" * 9).cause


@pytest.mark.parametrize("kind", ["zip", "tar", "tar.bz2"])
@pytest.mark.parametrize(
    "members",
    [
        {"k/README.k": b"Hello", "k/meta.k": b"name: k", "k/out.k": DATA, "k/ent.k.name": b"x"},
        {"readme.html": b"<html>", "k.node_labels": b"1 1", "k.edges": DATA},
        {"notes.txt": b"see below", "nodes.csv": b"Id,Label\n1,a", "edges.csv": DATA},
        {"k/k_coord.mtx": b"1 2", "k/k_b.mtx": b"1 2", "k/k.mtx": DATA},
        {"__MACOSX/._k.txt": b"\0", "k.txt.gz": gzip.compress(DATA), "LICENSE": b"MIT"},
    ],
)
def test_the_graph_of_an_archive_is_found_among_its_other_files(tmp_path, kind, members):
    assert arcs_of(load(tmp_path, archive(kind, members))) == expected_arcs(EDGES, False)


@pytest.mark.parametrize("kind", ["zip", "tar.gz"])
def test_an_archive_is_refused_unless_it_has_one_sound_graph(tmp_path, kind):
    assert (
        "a.edges, b.edges"
        in refused(tmp_path, archive(kind, {"a.edges": DATA, "b.edges": DATA})).cause
    )
    assert "no graph" in refused(tmp_path, archive(kind, {"README": DATA})).cause
    assert "(a.edges), line 2" in str(refused(tmp_path, archive(kind, {"a.edges": b"1 2\n3\n"})))
    assert "cut short" in refused(tmp_path, archive(kind, {"a.edges": DATA})[:-5]).cause
    assert noted(load(tmp_path, archive(kind, {"a.edges": DATA, "b.txt": DATA})), "b.txt")


def test_packing_without_end_is_refused(tmp_path):
    data = DATA
    for _ in range(5):
        data = gzip.compress(data)
    assert "times over" in refused(tmp_path, data).cause


@pytest.mark.parametrize(
    "data", [DATA, gzip.compress(DATA), archive("zip", {"g": DATA})], ids="abc"
)
def test_standard_input_is_read_like_a_file(monkeypatch, data):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert arcs_of(read("-")) == expected_arcs(EDGES, False)


def test_progress_ascends_to_the_size_on_the_calling_thread(tmp_path, tiny_buffers):
    calls = []
    load(
        tmp_path,
        DATA,
        threads=3,
        progress=lambda *call: calls.append((*call, threading.get_ident())),
    )
    assert calls == sorted(calls)
    assert {call[1:] for call in calls} == {(len(DATA), threading.get_ident())}
    assert calls[0][0] < calls[-1][0] == len(DATA)


def test_an_interrupt_stops_every_thread(tmp_path, tiny_buffers):
    def interrupt(done, total):
        if done > 500:
            raise KeyboardInterrupt

    before = threading.active_count()
    with pytest.raises(KeyboardInterrupt):
        load(tmp_path, DATA, threads=3, progress=interrupt)
    assert threading.active_count() == before


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be", "cp1252"],
)
def test_every_usual_encoding_gives_the_same_labels(tmp_path, encoding, tiny_buffers):
    rows = "Source;Target\r\n" + "a;b\r\n" * 50 + "b;Zoë\r\nZoë;“€”\r\n"
    graph = load(tmp_path, rows.encode(encoding))
    assert arcs_of(graph) == spelled("a-b b-Zoë Zoë-“€”")
    assert noted(graph, "--encoding") == (encoding == "cp1252")


def test_an_encoding_can_be_named_and_must_then_hold(tmp_path):
    assert labels_of(load(tmp_path, "да нет\n".encode("cp1251"), encoding="cp1251")) == [
        "да",
        "нет",
    ]
    assert refused(tmp_path, b"a b\nb \xff\n", encoding="ascii").line == 2
    assert "not UTF-16" in refused(tmp_path, "a b\n".encode("utf-16")[:-1]).cause


def test_one_name_in_two_encodings_does_not_become_two_vertices(tmp_path):
    assert (
        "one encoding" in refused(tmp_path, "a Zoë\n".encode() + "Zoë b\n".encode("cp1252")).cause
    )


def test_a_line_past_the_limit_is_refused(tmp_path, monkeypatch, tiny_buffers):
    monkeypatch.setattr(text, "MAX_LINE", 1000)
    assert "longer than" in refused(tmp_path, DATA + b"1 " + b"2" * 2000).cause


def test_a_quoted_field_past_the_limit_is_said_to_be_so(tmp_path, monkeypatch, tiny_buffers):
    rows = "u,v,note\n" + "1,2,x\n" * 20 + '2,3,"' + "and\n" * 100 + '"\n'
    assert load(tmp_path, rows).edges == 2
    monkeypatch.setattr(text, "MAX_QUOTED", 200)
    error = refused(tmp_path, rows)
    assert (error.line, "most allowed" in error.cause) == (22, True)


def _saved(save, *arrays):
    save(file := io.BytesIO(), *arrays)
    return file.getvalue()


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (archive("zip", {"[Content_Types].xml": b"", "xl/workbook.xml": b""}), "Excel"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Excel"),
        (b"\n<HTML><body>Not Found", "web page"),
        (b"404: Not Found", "error message"),
        (b"version https://git-lfs.github.com/spec/v1\nsize 1\n", "git lfs pull"),
        (b"%PDF-1.7\n1 0 obj", "PDF"),
        (b"DL n=4\nformat = edgelist1\n", "UCINET"),
        (pickle.dumps([1]), "pickle"),
        (_saved(np.savez, np.eye(2)), "no sparse matrix"),
        (bytes(range(256)), "binary"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_a_graph_is_named(tmp_path, data, words):
    assert words in refused(tmp_path, data).cause


def test_a_folder_and_a_missing_file_are_named(tmp_path):
    for path, words in ((tmp_path, "folder"), (tmp_path / "none", "no such file")):
        with pytest.raises(InputError, match=words):
            read(path)


def test_a_webgraph_without_its_properties_asks_for_them(tmp_path):
    assert ".properties" in refused(tmp_path, bytes(range(256)), "g.graph").cause
