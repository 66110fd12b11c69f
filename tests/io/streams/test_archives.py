"""Which member of an archive is read, and members that need more than inflating."""

import random

import pytest

from diameter_cli.io.reading import read
from tests.io.checks import arcs_of, load, noted, refused, spelled
from tests.io.streams.test_packing import archive
from tests.io.writers import named, random_sample


@pytest.mark.parametrize("kind", ["zip", "tar.gz"])
@pytest.mark.parametrize("suffixes", [("graph", "properties"), ("properties", "graph")])
def test_both_files_of_a_webgraph_may_come_in_one_archive(tmp_path, kind, suffixes):
    path = named("zeta.graph").save(random_sample(random.Random(1)), tmp_path)
    members = {f"web/a.{end}": path.with_suffix(f".{end}").read_bytes() for end in suffixes}
    graph = load(tmp_path, archive(kind, members | {"web/a.offsets": b"\0"}), f"g.{kind}")
    assert arcs_of(graph) == arcs_of(read(path))
    del members["web/a.properties"]
    assert ".properties" in refused(tmp_path, archive(kind, members), f"g.{kind}").cause


def test_a_method_that_python_lacks_is_named_and_not_called_damage(tmp_path):
    packed = bytearray(archive("zip", {"g.txt": b"1 2\n"}))
    packed[8] = packed[packed.index(b"PK\1\2") + 10] = 9
    cause = refused(tmp_path, bytes(packed), "g.zip").cause
    assert ("Deflate64" in cause, "unzip" in cause, "damaged" in cause) == (True, True, False)


@pytest.mark.parametrize(
    ("members", "others"),
    [
        ({"a.json": b'{"a": ["b"], "b": []}', "README": b"c d\n"}, False),
        ({"info.json": b'{"c": ["d"]}', "a.txt": b"a b\n"}, False),
        ({"notes.txt": b"c d\n", "deps.dot": b"graph { a -- b }"}, True),
        ({"notes.txt": b"c d\n", "graph.json": b'[["a", "b"]]'}, True),
        ({"edges.json": b'[["c", "d"]]', "edges.csv": b"a,b\n"}, True),
        ({"notes.txt": b"c d\n", "a.tgf": b"a\nb\n#\na b\n"}, True),
        ({"notes.txt": b"c d\n", "a.nwk": b"(a)b;"}, True),
        ({"a.dl": b"dl n=1 data: 0", "deps.dot": b"graph { a -- b }"}, True),
        ({"a.graph": b"a b\n", "a.properties": b"c d\n"}, False),
    ],
)
def test_the_likeliest_member_is_read(tmp_path, members, others):
    graph = load(tmp_path, archive("tar.gz", members), "g.tgz")
    assert (arcs_of(graph), noted(graph, "other files")) == (spelled("a-b"), others)
