"""Batches, paths, warm starts and operators, and runs of a spiking network."""
import copy
import pickle

import numpy as np
import percept
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import fft, optimize, sparse
from scipy.sparse.linalg import aslinearoperator

RANDOM = np.random.default_rng(7)
A = RANDOM.normal(size=(21, 48)).astype("f4").astype(float)
B = RANDOM.normal(size=(21, 30))
WIDE = np.repeat(np.repeat(A, 2, 0), 2, 1)


@pytest.mark.parametrize("matrix", [
    np.asfortranarray(A), A.astype("f4"), A.astype("f4", order="F"), A.astype(">f8"), A.tolist(),
    WIDE[::2, ::2], np.repeat(A, 2, 0)[::2], A[::-1].copy()[::-1], sparse.csr_matrix(A),
    percept.Operator(A.T).T, percept.Operator(sparse.eye(21)) @ aslinearoperator(A)])
def test_a_signal_in_each_column(matrix):
    for solve, options in (percept.omp, {"atoms": 5}), (percept.l1, {"lambda_": 0.1}):
        found = solve(matrix, B, **options)
        assert found.x.shape == (48, 30) and found.residual.shape == (30,)
        assert_allclose(found.x[:, 4], solve(A, B[:, 4], **options).x, atol=1e-5)
        assert_allclose(solve(matrix, B[:, 4:5], **options).x, found.x[:, 4], atol=1e-3)
    assert found.stop == "converged" and found.gap.max() <= 1e-6


def test_options_against_closed_forms_and_scipy():
    b = np.array([4, -3, 0.5])
    assert_allclose(percept.l1(np.eye(3), b, lambda_=1, absolute=True).x, [3, -2, 0])
    assert_allclose(percept.l1_path(np.eye(3), b, [0.5, 2, 0]).x.T, [[2, -1, 0], 0 * b, b])
    assert_allclose(percept.l1(A.T, A[0] + 1, lambda_=0, non_negative=True).x,
                    optimize.nnls(A.T, A[0] + 1)[0], atol=1e-7)


def test_warm_starts():
    for b in B[:, 0], B:
        cold = percept.l1(A, b, lambda_=0.05)
        assert np.all(percept.l1(A, b, lambda_=0.05, start=cold.x).iterations == 0)
    spot = 1 + np.eye(1, 48, 9).reshape(6, 8)
    with pytest.warns(percept.PerceptWarning):
        found = percept.total_variation(A, A @ spot.ravel(), (6, 8), max_iterations=1, start=spot)
    assert_allclose(found.x, spot, atol=0.1)


def test_operators_compose():
    dct = percept.DctOperator((6, 8))
    dense = A @ fft.idctn(np.eye(48).reshape(48, 6, 8), axes=(1, 2), norm="ortho").reshape(48, 48).T
    for op in A @ dct, sparse.csr_matrix(A) @ dct, (dct.T @ sparse.csc_matrix(A.T)).T:
        op = pickle.loads(pickle.dumps(op))
        assert_allclose(op @ np.eye(48), dense, atol=1e-12)
        assert_allclose(aslinearoperator(op).rmatvec(B[:, 0]), B[:, 0] @ dense, atol=1e-12)
        assert_allclose(percept.omp(op, B[:, 0], atoms=6).x, percept.omp(dense, B[:, 0], atoms=6).x)


@pytest.mark.parametrize("bad, says", [
    (lambda: percept.l1(A, B.T), "rows of b"), (lambda: percept.l1(A, B, start=A), "start"),
    (lambda: percept.l1(A, B, method="lars"), "fista"), (lambda: percept.omp(A[:0], []), "rows"),
    (lambda: percept.omp(np.where(A == A[2, 5], np.nan, A), B), "row 2, column 5"),
    (lambda: percept.omp((A * np.inf) @ percept.DctOperator((6, 8)), B), "finite"),
    (lambda: percept.total_variation(A * np.inf, B[:, 0], (6, 8)), "finite"),
    (lambda: A @ percept.DctOperator((6, 7)), "do not fit"),
    (lambda: percept.LifNetwork([[0]], tau=[1, 2]), "tau"),
    (lambda: percept.LifNetwork([[0]]).start().set_poisson((1, 2)), "list of"),
    (lambda: percept.LifNetwork([[0]]).start().advance(1, "long"), "milliseconds")])
def test_bad_input_is_named(bad, says):
    with pytest.raises(ValueError, match=says):
        bad()


def test_a_run_resumes():
    network = percept.LifNetwork(A[:9, :9] / 9, tau=np.arange(9) + 5, threshold=2, refractory=2,
                                 delay=1.5)
    firing = pickle.loads(pickle.dumps(network)).start()
    firing.watch([0.5, 70], [8])
    firing.advance(3, 1)
    assert_allclose(firing.voltages, 3 * (1 - np.exp(-1 / (np.arange(9) + 5))))
    firing.set_poisson([(0.5, 0.2), (np.ones(9), -0.1)], seed=3)
    whole = copy.deepcopy(firing).advance(3, 100)
    parts = [firing.advance(3, 12.5) for _ in range(8)]
    assert firing.time == 101 and len(whole.spikes) > 30 and whole.trace_times == [70]
    assert_array_equal(np.vstack([part.spikes for part in parts]), whole.spikes)
    assert_array_equal(np.vstack([part.traces for part in parts]), whole.traces)
    with pytest.raises(ValueError, match="in use"):
        firing.advance(3, 1, progress=lambda *_: firing.time)
