"""Parquet as pandas, Spark and Arrow write it."""

import uuid

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from diameter_cli.io.options import Edition
from diameter_cli.io.reading import read
from diameter_cli.io.streams.parts import is_one_graph
from diameter_cli.kernels.errors import InputError
from tests.io.checks import arcs_of, expected_arcs, labels_of, noted, spelled

PATH = spelled("0-1:7 1-2:8 2-3:9")


def saved(folder, **columns):
    folder.mkdir(exist_ok=True)
    pq.write_table(pa.table(columns), path := folder / f"part-{len([*folder.iterdir()])}.parquet")
    return path


@pytest.mark.parametrize(
    ("names", "index"),
    [("u v key", "u v key"), ("who whom", "who"), ("who whom", "who whom"), ("who whom", "ref")],
)
def test_a_pandas_index_comes_first_as_it_is_shown(tmp_path, names, index):
    source, target, *_ = names.split()
    frame = pd.DataFrame({source: range(3), target: [1, 2, 3], "length": [7, 8, 9], "key": 0})
    frame["ref"] = ["e1", "e2", "e3"]
    frame.set_index(index.split()).to_parquet(tmp_path / "g.parquet")
    assert arcs_of(read(tmp_path / "g.parquet", weighted=True)) == PATH


@pytest.mark.parametrize("kind", [pa.uuid(), pa.binary(16), pa.binary()])
def test_uuids_are_labels(tmp_path, kind):
    ids = [uuid.UUID(int=value * 2**120 + 255) for value in (0, 200, 255)]
    column = pa.array([each.bytes for each in ids], kind)
    graph = read(saved(tmp_path, source=column[:2], target=column[1:]))
    assert arcs_of(graph) == expected_arcs([(str(ids[i]), str(ids[i + 1])) for i in (0, 1)], False)


def test_text_of_sixteen_bytes_is_no_uuid(tmp_path):
    ann, bob, cy = b"annie@example.io", b"bobby@example.io", b"cy@example.io"
    path = saved(tmp_path, source=[ann, bob], target=[bob, cy])
    assert labels_of(read(path)) == [name.decode() for name in (ann, bob, cy)]
    assert [read(path, edition=edition).vertices for edition in Edition] == [3, 4, 3]


@pytest.mark.parametrize(
    ("source", "target", "missing"),
    [
        (["0", "7", "1", "", "2"], ["1", "", "2", "8", "3"], None),
        ([0, 7, 1, None, 2], [1.0, float("nan"), 2.0, 8.0, 3.0], None),
        ([0, 7, 1, -1, 2], [1, -1, 2, 8, 3], "-1"),
        (["0", "7", "1", None, "2"], ["1", "NULL", "2", "8", "3"], "NULL"),
    ],
)
def test_a_blank_end_leaves_the_other_as_a_vertex(tmp_path, source, target, missing):
    path = saved(tmp_path, source=source, target=target, km=[7, None, 8, -1, 9])
    graph = read(path, weighted=True, missing=missing)
    assert (arcs_of(graph), labels_of(graph)) == (PATH, list("012378"))
    assert noted(graph, "one blank end gave the other as a vertex, with no edge (2 in all)")
    assert labels_of(read(path, missing=missing, project="right")) == list("1238")


@pytest.mark.parametrize(
    ("source", "target", "words"),
    [
        (["a", "b", None], ["b", "c", ""], "row 3 has neither end"),
        (["a", "b", None], [None, None, "c"], "no row has both ends"),
        (["a", "b", "c"], [None, "c", "d"], "row 3 has a weight that is negative"),
    ],
)
def test_blank_ends_hide_no_fault(tmp_path, source, target, words):
    with pytest.raises(InputError, match=words):
        read(saved(tmp_path, source=source, target=target, weight=[1, 1, -1]), weighted=True)


def test_the_first_edition_took_no_lone_index_for_an_end(tmp_path):
    frame = pd.DataFrame({"who": ["a", "b"], "whom": ["b", "c"], "at": ["x", "y"]})
    frame.set_index("who").to_parquet(path := tmp_path / "g.parquet")
    assert arcs_of(read(path)) == spelled("a-b b-c")
    assert arcs_of(read(path, edition=Edition.FIRST)) == spelled("b-x c-y")


def test_a_folder_of_parts_is_one_graph(tmp_path):
    empty = pa.array([], pa.int64())
    saved(tmp_path, src=empty, dst=empty, km=empty)
    saved(tmp_path, src=[0, 1], dst=[1, 2], km=[7, 8])
    saved(tmp_path, km=[9], dst=[3], src=[2])
    (tmp_path / "_SUCCESS").touch()
    (tmp_path / ".part-0.parquet.crc").write_text("crc")
    assert arcs_of(read(tmp_path, weighted=True)) == PATH


def test_a_column_may_be_in_the_names_of_the_folders(tmp_path):
    table = pa.table({"src": [0, 1, 2], "dst": [1, 2, 3], "km": [7, 8, 9]})
    pq.write_to_dataset(table, tmp_path, partition_cols=["src"])
    assert arcs_of(read(tmp_path, weighted=True)) == PATH


def test_a_part_that_is_damaged_or_different_fails_the_whole(tmp_path):
    saved(tmp_path, src=[0], dst=[1])
    odd = saved(tmp_path, id=[0], name=["a"])
    with pytest.raises(InputError, match=r"part-1\.parquet.*parts differ"):
        read(tmp_path)
    odd.write_bytes(b"")
    with pytest.raises(InputError, match=r"part-1\.parquet.*cannot be read"):
        read(tmp_path)


def test_graphs_side_by_side_are_not_parts(tmp_path):
    for name in ("roads", "rails"):
        saved(tmp_path, src=[0], dst=[len(name)]).rename(tmp_path / f"{name}.parquet")
    assert not is_one_graph(tmp_path)
    assert read(tmp_path, format="parquet").edges == 1
