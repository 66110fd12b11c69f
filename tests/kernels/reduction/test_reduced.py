import numpy as np
import pytest

from diameter_cli.kernels.reduction.reduced import Reduction
from diameter_cli.kernels.reduction.subgraphs import subgraph
from tests.decorations import decorated, matrix_of, with_trees, with_twins
from tests.families import samples


@pytest.mark.parametrize("weights", ["hops", "small", "zeros"])
def test_a_vertex_is_its_offset_farther_than_its_representative_from_other_groups(weights):
    folded = vertices = 0
    for sample in samples(2, weights=[weights], size=50):
        graph = decorated(sample, [with_twins, with_trees])
        truth, reduction = matrix_of(graph), Reduction(graph)
        leaders, offsets, heights, gaps = reduction.representatives()
        lifted = np.where(offsets < 0, np.inf, offsets)[:, None] + truth[leaders]
        apart = leaders[:, None] != leaders
        assert np.array_equal(lifted[apart], truth[apart]), sample
        within = np.where(apart | np.isinf(truth), 0, truth).max(axis=1)
        assert np.all((within <= offsets + (heights + gaps)[leaders]) | (offsets < 0)), sample
        if len(kept := np.flatnonzero(reduction.kept).astype(np.uint32)[::-1].copy()):
            assert np.array_equal(matrix_of(reduction.smaller(kept)), truth[np.ix_(kept, kept)]), (
                sample
            )
        folded, vertices = folded + len(reduction.folds.order), vertices + graph.vertices
    assert folded > 0.6 * vertices


@pytest.mark.parametrize("order", [np.sort, np.array])
def test_a_subgraph_has_the_arcs_among_its_vertices_in_sorted_lists(order):
    for sample in samples(2, weights=["small"]):
        chosen = order(np.random.default_rng(0).permutation(sample.n)[: sample.n // 2 + 1])
        part, whole = subgraph(sample.graph, chosen.astype(np.uint32)), sample.matrix.toarray()
        for arcs, matrix in (part.forward, whole), (part.backward, whole.T):
            expected = matrix[np.ix_(chosen, chosen)]
            tails, heads = expected.nonzero()
            assert np.array_equal(np.repeat(np.arange(len(chosen)), arcs.degrees()), tails), sample
            assert np.array_equal(arcs.targets, heads), sample
            assert np.array_equal(arcs.weights, expected[tails, heads]), sample
