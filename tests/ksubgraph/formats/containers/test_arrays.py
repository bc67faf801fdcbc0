import io

import numpy as np
import scipy.sparse
from scipy.spatial.distance import pdist, squareform

from tests.ksubgraph.formats.samples import edges_of

POINTS = np.random.default_rng(0).random((6, 2))
MATRIX = squareform(pdist(POINTS))


def saved(save, *arrays, **named):
    save(stream := io.BytesIO(), *arrays, **named)
    return stream.getvalue()


def test_an_array_may_list_edges(read):
    edges = np.array([[1, 2, 0.5], [2, 3, 4], [3, 4, 1], [1, 4, 2]])
    records = np.rec.fromarrays(edges.T[::-1], names="weight,to,from")
    for array in (edges, edges.astype(str), edges.astype("S"), records):
        graph = read(saved(np.save, array)).graph
        assert edges_of(graph) == {(1, 2): 0.5, (2, 3): 4, (3, 4): 1, (1, 4): 2}


def test_points_and_condensed_distances_are_not_guessed(read, refusal):
    assert "--metric" in refusal(saved(np.save, POINTS))
    assert "--format matrix" in refusal(saved(np.save, pdist(POINTS)))
    graph = read(saved(np.save, pdist(POINTS)), format="matrix").graph
    assert graph.hash == read(saved(np.save, MATRIX)).graph.hash


def test_an_archive_gives_its_one_table_and_its_labels(read, refusal):
    assert read(saved(np.savez, d=MATRIX, labels=list("abcdef"))).graph.labels == list("abcdef")
    both = saved(np.savez, d=MATRIX, x=POINTS)
    assert "'d', 'x': choose one with --sheet" in refusal(both)
    assert list(read(both, sheet="d").graph.labels) == [1, 2, 3, 4, 5, 6]


class Trap:
    def __reduce__(self):
        return divmod, (1, 0)


def test_nothing_is_unpickled(refusal):
    objects = np.array([[Trap()]])
    for data in (saved(np.save, objects), saved(np.savez, objects)):
        assert "Python objects" in refusal(data)


def test_damage_is_named(refusal):
    data = saved(np.save, MATRIX)
    assert "cut short" in refusal(data[:-8])
    assert "cut short" in refusal(data[:20])
    assert "cut short" in refusal(data.replace(b"(6, 6), }" + b" " * 10, b"(600000, 600000), }"))
    sparse = scipy.sparse.csr_array(MATRIX)
    sparse.indices[3] = 99
    assert "damaged" in refusal(saved(scipy.sparse.save_npz, sparse))
