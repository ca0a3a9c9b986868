"""OMP by scikit-learn, FISTA and TV in NumPy, and the network in Brian2."""
import tempfile
import warnings
from functools import partial
from typing import Any, Callable, Iterator

import numpy as np
from scipy import fft, sparse
from sklearn.linear_model import orthogonal_mp

from . import Array, Case, Load, Timed

SIDE = 100
Transform = Callable[[Array], Array]


def fft_dct() -> tuple[Transform, Transform]:
    return (
        lambda x: np.ravel(fft.dctn(x.reshape(SIDE, SIDE), norm="ortho")),
        lambda x: np.ravel(fft.idctn(x.reshape(SIDE, SIDE), norm="ortho")),
    )


def matrix_dct(kind: type) -> tuple[Transform, Transform]:
    c = fft.dct(np.eye(SIDE), axis=0, norm="ortho").astype(kind)
    return (
        lambda x: np.ravel(c @ x.reshape(SIDE, SIDE) @ c.T),
        lambda x: np.ravel(c.T @ x.reshape(SIDE, SIDE) @ c),
    )


def matrix_free_omp(f: Any, b: Array) -> Array:
    analyze, synthesize = matrix_dct(np.float64)
    back, q, factor = f.T.tocsr(), np.zeros((300, b.size)), np.zeros((300, 300))
    residual, chosen = b.copy(), []
    for k in range(300):
        chosen.append(int(np.abs(analyze(back @ residual)).argmax()))
        atom = f @ synthesize(np.eye(1, SIDE * SIDE, chosen[-1]))
        factor[:k, k] = q[:k] @ atom
        atom -= factor[:k, k] @ q[:k]
        factor[k, k] = np.linalg.norm(atom)
        q[k] = atom / factor[k, k]
        residual -= (q[k] @ residual) * q[k]
    x = np.zeros(SIDE * SIDE)
    x[chosen] = np.linalg.solve(factor, q @ b)
    return synthesize(x)


def fista(f: Any, b: Array, norm: float, dct: tuple[Transform, Transform]) -> Array:
    analyze, synthesize = dct
    back, step, t = f.T.tocsr(), 1 / norm**2, 1.0
    threshold = step * 3e-4 * float(np.abs(analyze(back @ b)).max())
    x = y = np.zeros(SIDE * SIDE, b.dtype)
    for _ in range(500):
        z = y - step * analyze(back @ (f @ synthesize(y) - b))
        z -= np.clip(z, -threshold, threshold)
        t, before = (1 + (1 + 4 * t * t) ** 0.5) / 2, t
        x, y = z, z + (before - 1) / t * (z - x)
    return synthesize(x)


def total_variation(f: Any, b: Array) -> Array:
    back, ones = f.T.tocsr(), np.ones(SIDE * SIDE, b.dtype)
    radius = 2e-3 * float(np.linalg.norm(back @ b)) / SIDE
    flat = f @ ones
    dual_step, primal_step = 0.1 / np.maximum(flat, 1e-3), 10 / (back @ np.ones_like(b) + 4)
    p = ahead = ones * (flat @ b / (flat @ flat))
    dual, (gx, gy) = np.zeros_like(b), np.zeros((2, SIDE, SIDE), b.dtype)
    for _ in range(300):
        dual = (dual + dual_step * (f @ ahead - b)) / (1 + dual_step)
        image = ahead.reshape(SIDE, SIDE)
        gx[:, :-1] += 0.05 * (image[:, 1:] - image[:, :-1])
        gy[:-1] += 0.05 * (image[1:] - image[:-1])
        shrink = radius / np.maximum(np.sqrt(gx * gx + gy * gy), radius)
        gx *= shrink
        gy *= shrink
        divergence = gx + gy
        divergence[:, 1:] -= gx[:, :-1]
        divergence[1:] -= gy[:-1]
        p, before = np.clip(p - primal_step * (back @ dual - divergence.ravel()), 0, 1), p
        ahead = 2 * p - before
    return np.asarray(p)


def brian(
    weights: Array, drive: Array, start: Array, timed: bool = False, step: float = 0.01
) -> Timed:
    """Compiles once, then reports the best of five runs by Brian's own clock.

    `timed` adds a refractory period, a delay, and a drive that is reversed half way.
    """
    with warnings.catch_warnings(), tempfile.TemporaryDirectory() as folder:
        warnings.simplefilter("ignore")
        import brian2 as b2

        b2.set_device("cpp_standalone", build_on_run=False)
        b2.device.reinit()
        b2.device.activate(build_on_run=False)
        b2.defaultclock.dt = step * b2.ms
        group = b2.NeuronGroup(
            drive.size,
            "dv/dt = (drive - v) / (20 * ms) : 1"
            + (" (unless refractory)\ndrive : 1" if timed else "\ndrive : 1 (constant)"),
            threshold="v >= 1",
            reset="v = 0",
            method="exact",
            refractory=2 * b2.ms if timed else False,
        )
        group.drive, group.v = drive, start
        if timed:
            group.run_regularly("drive = course(t, i)", dt=100 * b2.ms)
        course = b2.TimedArray(np.stack([drive, drive[::-1]]), dt=100 * b2.ms)
        delay = 1.5 * b2.ms if timed else None
        synapses = b2.Synapses(group, group, on_pre=f"v += {float(weights[0, 2])}", delay=delay)
        synapses.connect(i=weights[:, 1].astype(int), j=weights[:, 0].astype(int))
        monitor = b2.SpikeMonitor(group)
        b2.Network(group, synapses, monitor).run(200 * b2.ms, namespace={"course": course})
        b2.device.build(directory=folder, run=False, with_output=False)
        seconds = []
        for _ in range(5):
            b2.device.run(folder, False, [])
            seconds.append(b2.device._last_run_time)
        return Timed(np.array(monitor.count), min(seconds))


def brian_traces(weights: Array, drives: Array) -> Timed:
    """Unequal neurons, watched each millisecond. The step is fine, as this checks the model."""
    with warnings.catch_warnings(), tempfile.TemporaryDirectory() as folder:
        warnings.simplefilter("ignore")
        import brian2 as b2

        b2.set_device("cpp_standalone", build_on_run=False)
        b2.device.reinit()
        b2.device.activate(build_on_run=False)
        b2.defaultclock.dt = 1e-5 * b2.ms
        group = b2.NeuronGroup(
            drives.size,
            "dv/dt = (drive - v) / tau : 1 (unless refractory)\n"
            "drive : 1 (constant)\ntau : second (constant)\ntheta : 1 (constant)",
            threshold="v >= theta", reset="v = 0", method="exact", refractory=2 * b2.ms)
        group.drive, group.theta = drives, np.linspace(1.5, 0.5, drives.size)
        group.tau = np.linspace(5, 30, drives.size) * b2.ms
        synapses = b2.Synapses(group, group, on_pre=f"v += {float(weights[0, 2])}",
                               delay=1.5 * b2.ms)
        synapses.connect(i=weights[:, 1].astype(int), j=weights[:, 0].astype(int))
        monitor = b2.StateMonitor(group, "v", record=True, dt=b2.ms)
        b2.Network(group, synapses, monitor).run(40 * b2.ms)
        b2.device.build(directory=folder, with_output=False)
        return Timed(np.array(monitor.v).T, b2.device._last_run_time)


def cases(load: Load) -> Iterator[Case]:
    rows, cols, values = load("fields").T
    f = sparse.csr_matrix((values, (rows.astype(int), cols.astype(int))), (1000, SIDE * SIDE))
    b = load("b").ravel()
    dictionary = np.asfortranarray(
        fft.dctn(f.toarray().reshape(-1, SIDE, SIDE), axes=(1, 2), norm="ortho").reshape(1000, -1)
    )
    yield Case(
        "omp",
        "scikit-learn",
        lambda: fft_dct()[1](orthogonal_mp(dictionary, b, n_nonzero_coefs=300)),
        25,
        1e-10,
    )
    yield Case("omp", "best NumPy", partial(matrix_free_omp, f, b), 3, 1e-10)

    single, norm = (f.astype(np.float32), b.astype(np.float32)), float(load("norm")[0, 0])
    yield Case("fista", "NumPy", partial(fista, f, b, norm, fft_dct()), 3)
    yield Case("fista", "best NumPy", partial(fista, *single, norm, matrix_dct(np.float32)), 3)
    yield Case("tv", "NumPy", partial(total_variation, f, b), 3)
    yield Case("tv", "best NumPy", partial(total_variation, *single), 3)
    # Brian's step moves a spike across the end of the run in a few neurons: 1 spike of about 90.
    network = partial(brian, load("weights"), load("drive").ravel(), load("start").ravel())
    yield Case("network", "Brian2", network, 2, 0.03)
    yield Case("network", "Brian2, 0.1 ms", partial(network, step=0.1), 2, 0.1)
    yield Case("timed-network", "Brian2", partial(network, timed=True), 2, 0.03)
    few = partial(brian_traces, load("few-weights"), load("drive").ravel()[:40])
    yield Case("traces", "Brian2, 1e-5 ms", few)
