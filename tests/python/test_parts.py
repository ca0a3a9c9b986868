"""Lifts, solvers and networks, against closed forms."""
import inspect
import pickle
import re
from pathlib import Path

import numpy as np
import percept
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, aslinearoperator

HEADERS = Path(__file__).resolve().parents[2] / "include/percept"
FORMS = [np.asarray, np.asfortranarray, sparse.csr_matrix, sparse.csc_matrix, aslinearoperator]


@pytest.mark.parametrize("part, header", [
    (percept.CakeLift, "transforms/cake_lift"), (percept.GaborLift, "transforms/gabor_lift"),
    (percept.EdgeLift, "transforms/edge_lift"), (percept.omp, "solvers/omp"),
    (percept.l1, "solvers/l1"), (percept.total_variation, "solvers/total_variation"),
    (percept.LifNetwork, "models/compressive/network")])
def test_options_and_defaults_are_those_of_the_headers(part, header):
    struct = re.search(r"^struct \w+Options {(.*?)^};", (HEADERS / f"{header}.hpp").read_text(),
                       re.S | re.M)[1]
    ours = {name.rstrip("_"): p.default for name, p in inspect.signature(part).parameters.items()}
    fields = re.findall(r"^  [\w:<>]+ (\w+)(?:{}| = (.*?));", struct, re.M)
    assert len(fields) > 1
    for name, text in fields:
        assert name in ours
        if re.fullmatch(r"[-\d.e]+", text):
            assert ours[name] == float(text)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("kind", [percept.CakeLift, percept.GaborLift, percept.EdgeLift])
def test_lifts(kind, dtype, image):
    lift = pickle.loads(pickle.dumps(kind(orientations=8)))
    upright = np.tile(np.cos(np.arange(48) * np.pi / 4), (40, 1)).astype(dtype)
    field = lift.lift(upright)
    assert (field.shape, field.dtype) == ((8, 40, 48), dtype)
    assert np.square(field).sum((1, 2)).argmax() == 4
    if kind is not percept.EdgeLift:
        assert_allclose(lift.project(lift.lift(image.T.astype(dtype))), image.T, atol=1e-5)
    for bad in (lambda: lift.project(field[1:]), lambda: kind(orientations=0), lambda: kind(k=1),
                lambda: kind(orientations="8"), lambda: lift.lift(field)):
        with pytest.raises(ValueError):
            bad()


@pytest.mark.parametrize("form", FORMS)
def test_solvers(form):
    matrix = np.random.default_rng(4).normal(size=(40, 70))
    x = np.zeros(70)
    x[[3, 20, 61]] = 1, -2, 3
    found = percept.omp(form(matrix), matrix @ x)
    assert (found.stop, found.iterations) == ("converged", 3)
    assert_allclose(found.x, x, atol=1e-9)
    b = np.array([4, -1, 0.5])
    assert_allclose(percept.l1(form(np.eye(3)), b, lambda_=0.2).x, [3.2, -0.2, 0], atol=1e-5)
    step = np.repeat([[0.0] * 4 + [1.0] * 6], 7, axis=0)
    assert_allclose(percept.total_variation(form(matrix), matrix @ step.ravel(), step.shape,
                                            max_iterations=3000).x, step, atol=0.02)
    with pytest.raises(ValueError, match="40"):
        percept.omp(form(matrix), b)


@pytest.mark.parametrize("solve, code", [
    (lambda a, b: percept.omp(a, b, tolerance=1e-8), "not-converged"),
    (lambda a, b: percept.l1(a, b, max_iterations=5), "not-converged"),
    (lambda a, b: percept.total_variation(a, b, (2, 23), max_iterations=5), "not-converged"),
    (lambda a, b: percept.l1(a[:, :2], b, residual_bound=1e-3), "out-of-reach")])
def test_a_solver_that_falls_short_says_so(solve, code, image):
    with pytest.warns(percept.PerceptWarning) as said:
        solve(image - 0.5, np.arange(33))
    assert [warning.message.code for warning in said] == [code]


def test_an_operator_that_fails():
    with pytest.raises(ValueError, match="rmatvec"):
        percept.l1(LinearOperator((3, 3), lambda x: x), np.ones(3))
    with pytest.raises(ZeroDivisionError):
        percept.l1(LinearOperator((3, 3), lambda x: 1 // 0, lambda y: y, dtype=float), np.ones(3))


def test_spikes_come_when_the_closed_form_says():
    weights = np.array([[0, 0], [1.5, 0]])
    network = percept.LifNetwork(sparse.csr_matrix(weights), 2 * weights, tau=10, duration=30,
                                 refractory=1)
    activity = pickle.loads(pickle.dumps(network)).run({0: 0, 5: [2, 0]})
    times = 5 + 10 * np.log(2) + np.arange(3) * (1 + 10 * np.log(2))
    assert_allclose(activity.spikes[activity.spikes[:, 0] == 0, 1], times)
    assert_allclose(activity.spikes[activity.spikes[:, 0] == 1, 1], times[:2] + 3)
    assert network.estimate_drive(activity, "intervals")[0] == pytest.approx(2)
    assert network.run(0).spikes.shape == (0, 2)


def test_a_scaled_network_keeps_its_scale(program):
    image = np.random.default_rng(5).uniform(size=(50, 60))
    np.save("image.npy", image)
    program("train", "image.npy", "--preset", "scaled", "--n1", 8, "--n2", 6, "--batches", 2,
            "-o", "theirs.npz")
    network = percept.train([image], preset="scaled", n1=8, n2=6, batches=2)
    assert bytes(network) == bytes(percept.load_network("theirs.npz"))
    assert network.arrays()["prior_scale"] == np.sqrt(0.05)
    assert percept.predictive(image, network=network).percept.std() > 0


def test_training_equals_the_programs(program):
    images = np.random.default_rng(5).uniform(size=(2, 50, 60))
    np.save("images.npy", images)
    program("train", "images.npy", "--n1", 8, "--n2", 6, "--batches", 2, "-o", "theirs.npz")
    network = percept.train(list(images), n1=8, n2=6, batches=2)
    network.save("ours.npz")
    assert Path("ours.npz").read_bytes() == Path("theirs.npz").read_bytes()
    assert percept.load_network("ours.npz").weights().shape == (144, 8)
    hole = np.zeros((50, 60), bool)
    hole[20:26, 20:26] = True
    np.save("hole.npy", hole)
    assert_array_equal(
        percept.predictive(images[0], network=pickle.loads(pickle.dumps(network)), blind_mask=hole),
        percept.predictive(images[0], network="theirs.npz", blind_mask="hole.npy"))
    with pytest.raises(ValueError, match="images.npy"):
        percept.load_network("images.npy")
