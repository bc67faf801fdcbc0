import os
import subprocess
import sys
from itertools import combinations, product
from pathlib import Path

import numpy as np
import pytest

from methods.sdp.lowrank import factor
from methods.sdp.lowrank.cuts import SIZES, inherited, no_cuts, renewed
from methods.sdp.lowrank.descent import Lagrangian, Workspace, descend, precondition
from methods.sdp.lowrank.neighbours import violated_neighbours
from methods.sdp.lowrank.penalties import PENALTIES, by_shape, penalise
from methods.sdp.lowrank.separation import violated_products, violated_triangles

N = 21


@pytest.fixture
def X():
    """Unit vectors in few dimensions violate many cuts."""
    T = np.random.default_rng(0).normal(size=(4, N))
    T /= np.linalg.norm(T, axis=0)
    X = factor.padded(32, N)
    X[:N, :N] = T.T @ T
    return X


@pytest.fixture
def cuts(X):
    cuts = renewed(no_cuts(), violated_triangles(X, N, 100))
    for seed in range(3):
        cuts.mu[:] = 1
        cuts = renewed(cuts, violated_neighbours(X, N, cuts, 200, 200, seed))
    cuts.mu[:] = np.random.default_rng(1).uniform(0.1, 1, len(cuts.mu))
    return cuts


def vectors(terms, size=N):
    B = np.zeros((len(terms), size + 1))
    np.add.at(B, (np.arange(len(terms))[:, None], np.abs(terms)), np.sign(terms))
    return B[:, 1:]


def squares(terms, X):
    B = vectors(terms)
    return ((B @ X[:N, :N]) * B).sum(axis=1)


def test_the_most_violated_triangle_is_found(X):
    everything = [
        [i, a * j, b * k]
        for i, j, k in combinations(range(1, N + 1), 3)
        for a, b in product((1, -1), repeat=2)
    ]
    best = squares(violated_triangles(X, N, 1), X)
    assert best == pytest.approx(squares(np.array(everything), X).min(), abs=1e-3)


def test_every_violated_triangle_with_entry_0_is_found(X):
    pairs = product(combinations(range(2, N + 1), 2), (1, -1), (1, -1))
    everything = np.array([[1, a * j, b * k] for (j, k), a, b in pairs])
    violated = everything[squares(everything, X) < 1 - 2 * 0.024]
    assert sorted(violated_products(X, N, N * N)[:, :3].tolist()) == sorted(violated.tolist())


def test_separated_cuts_are_violated_distinct_and_grouped_by_odd_size(X, cuts):
    assert (squares(cuts.terms, X) < 1).all()
    assert len(np.unique(cuts.terms, axis=0)) == len(cuts.terms)
    assert (np.diff(cuts.starts) > 0).all()
    sizes = np.count_nonzero(cuts.terms, axis=1)
    assert sizes.tolist() == np.repeat(SIZES, np.diff(cuts.starts)).tolist()


@pytest.mark.parametrize("sign", [1, -1])
def test_a_child_inherits_the_same_penalty(cuts, sign):
    child = inherited(cuts, 5, sign)
    z = np.random.default_rng(2).choice([-1, 1], N)
    z[0], z[5] = 1, sign
    before = cuts.mu @ ((vectors(cuts.terms) @ z) ** 2 - 1)
    after = child.mu @ ((vectors(child.terms, N - 1) @ np.delete(z, 5)) ** 2 - 1)
    assert after == pytest.approx(before, rel=1e-5)


def test_renewing_drops_idle_cuts_and_keeps_one_of_each(cuts):
    cuts.mu[::3] = 0
    found = np.r_[cuts.terms[:30], -cuts.terms[:30]]
    kept = (cuts.mu > 0) | (np.arange(len(cuts.mu)) < 30)
    terms, mu, _ = renewed(cuts, found)
    assert sorted(np.c_[terms, mu].tolist()) == sorted(np.c_[cuts.terms, cuts.mu][kept].tolist())


def test_the_search_for_cuts_leaves_the_matrix_as_it_was_and_finds_new_ones(X, cuts):
    before = X.copy()
    found = violated_neighbours(X, N, cuts, 200, 200, 9)
    assert (before == X).all()
    assert np.abs(found).max() <= N
    assert len(renewed(cuts, found).mu) > len(cuts.mu)


def test_cuts_of_every_shape_press_as_their_formula_says(X):
    rng = np.random.default_rng(5)
    terms = np.zeros((600, 7), np.int16)
    for row, size in zip(terms, rng.choice(SIZES, 600), strict=True):
        row[:size] = rng.choice([1, *range(1, N + 1)], size, replace=False) * rng.choice(
            [-1, 1], size
        )
    cuts, C = renewed(no_cuts(), terms), factor.padded(32, N)
    cuts.mu[:], C[:N, :N] = rng.uniform(0, 3, len(cuts.mu)), 1
    penalties = 2 * np.repeat(PENALTIES, np.diff(cuts.starts))
    pressures = np.maximum(cuts.mu - penalties * (squares(cuts.terms, X) - 1) / 2, 0)
    B, shaped = vectors(cuts.terms), by_shape(cuts)
    assert (np.diff(shaped.starts) > 0).all()
    X[16:, :16] = np.nan
    penalise(X, C, shaped, np.float32(2))
    apart = ~np.eye(N, dtype=bool)
    assert X[:N, :N][apart] == pytest.approx((-1 - B.T * pressures @ B)[apart], abs=2e-4)


def test_aligning_keeps_the_matrix_and_sorts_orthogonal_rows():
    T = factor.random_factor(60, np.random.default_rng(4))
    T[:, 1:60] -= T[:, 1:60].mean(axis=1, keepdims=True)
    before = T.T @ T
    for _ in range(8):
        factor.aligned(T, 60, 0, 0)
    assert pytest.approx(before, abs=1e-4) == T.T @ T
    gram = T[1:] @ T[1:].T
    lengths = np.sqrt(gram.diagonal())
    assert (np.diff(lengths) <= 1e-4).all()
    assert gram / np.outer(lengths, lengths) == pytest.approx(np.eye(len(gram)), abs=0.031)


def test_descent_keeps_the_size_and_returns_the_lagrangian(cuts):
    rng, total = np.random.default_rng(3), -6
    T = factor.aligned(factor.random_factor(N, rng), N, total, 0)
    C, X = (factor.padded(32, N) for _ in range(2))
    upper = np.triu(rng.normal(size=(N, N)), 1)
    C[:N, :N] = upper + upper.T
    lam, vectors = np.full(N, 4, np.float32), factor.padded(30, T.size)
    work = Workspace(X, *vectors[:2], vectors[2:], np.array([0.03], np.float32))
    precondition(work.scales, T, N, cuts)
    value = descend(Lagrangian(N, C, lam, np.float32(8), np.float32(2)), T, cuts, work, 20)

    gram = T[:, :N].T.astype(float) @ T[:, :N]
    assert X[:N, :N] == pytest.approx(gram, abs=1e-5)
    assert T[:, 1:].sum(axis=1) == pytest.approx(total * np.eye(len(T))[0], abs=1e-3)
    expected = (C[:N, :N] * gram).sum() / 2 - lam[1:] @ (gram.diagonal()[1:] - 1)
    np.fill_diagonal(gram, 1)
    assert value == pytest.approx(
        expected + cuts.mu @ (squares(cuts.terms, gram) - 1) / 2, abs=1e-2
    )


@pytest.mark.slow
def test_the_kernels_are_right_without_wide_registers(tmp_path):
    files = [__file__, str(Path(__file__).with_name("test_lowrank_closing.py"))]
    line = [
        sys.executable,
        "-m",
        "pytest",
        "-q",
        "-m",
        "not slow",
        "-p",
        "no:cacheprovider",
        *files,
    ]
    plain = os.environ | {"NUMBA_CPU_NAME": "generic", "NUMBA_CACHE_DIR": str(tmp_path)}
    subprocess.run(line, env=plain, cwd=Path(__file__).parents[3], check=True, timeout=900)
