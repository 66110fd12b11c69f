import pytest

from benchmarks import generators
from benchmarks.bench import Bench
from benchmarks.formats import FORMATS
from benchmarks.inputs import cached, generated, real_graphs
from diameter_cli import load


@pytest.mark.parametrize("format", FORMATS)
def test_each_format_is_read_back_at_its_size(tmp_path, format):
    graph = load(generated(Bench(tmp_path), generators.erdos_renyi, 20, 90, format=format).path)
    assert (graph.vertices, graph.edges) == (20, 90)


def test_a_half_made_file_is_not_cached(tmp_path):
    def crash(path):
        path.write_text("half")
        raise RuntimeError

    with pytest.raises(RuntimeError):
        cached(Bench(tmp_path), "file", crash)
    assert not list(tmp_path.iterdir())


def test_peers_get_the_component_that_the_answers_name(tmp_path):
    (tmp_path / "g.txt").write_text("10 20\n20 10\n20 30\n30 10\n30 40\n")
    (tmp_path / "answers.tsv").write_text(
        "file\targs\tdirected\tdiameter\tradius\ng.txt\t--component largest-strong\t1\t2\t\n"
    )
    bench = Bench(tmp_path, graphs=tmp_path)
    [real] = real_graphs(bench)
    assert real.known == {"directed": 1, "diameter": 2}
    assert real.plain(bench).path.read_text() == "0 1\n1 0\n1 2\n2 0\n"
