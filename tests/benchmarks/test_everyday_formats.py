import pytest

from benchmarks import generators
from benchmarks.everyday_formats import EVERYDAY
from diameter_cli import load


@pytest.mark.parametrize("format", EVERYDAY)
def test_each_format_is_read_back_at_its_size(tmp_path, format):
    suffix, writer = EVERYDAY[format]
    writer(path := tmp_path / f"g{suffix}", generators.erdos_renyi(20, 90))
    graph = load(path)
    assert (graph.vertices, graph.edges) == (91 if format == "Newick" else 20, 90)
