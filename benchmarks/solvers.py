"""The sparse solvers against scikit-learn, by time to accuracy, with both called from Python.

A lasso must reach a relative duality gap of 1e-6. scikit-learn is given the loosest tolerance that
does, its matrix in Fortran order, and leave to skip its copy. For the patches it gets the best of
its methods. Our times include every conversion and check.
"""
import importlib
import sys
import time
import warnings
from functools import partial
from pathlib import Path
from typing import Any, Callable, Iterator, NamedTuple

import numpy as np
from PIL import Image
from sklearn import linear_model

from peers import Array, difference

Solver = Callable[[], Array]
GAP = 1e-6


class Task(NamedTuple):
    name: str
    ours: Solver
    peers: list[Solver]
    target: float
    error: Callable[[Array, Array], float]  # Of our answer, given the peer's.
    allowed: float


def gap(a: Array, b: Array, weight: float, x: Array) -> float:
    """The largest over the signals, against the objective."""
    residual: Array = b - a @ x
    dual = residual * np.minimum(1, weight / np.abs(a.T @ residual).max(0))
    objective = (residual**2).sum(0) / 2 + weight * np.abs(x).sum(0)
    return float(np.max(1 - (dual * (b - dual / 2)).sum(0) / objective))


def descent(a: Array, b: Array, weight: float, gram: bool = False) -> Solver:
    def fit(tolerance: float) -> Array:
        model = linear_model.Lasso(weight / len(a), fit_intercept=False, copy_X=False,
                                   precompute=gram, tol=tolerance, max_iter=100000)
        return np.asarray(model.fit(a, b).coef_.T)

    ladder = (partial(fit, 10**-power) for power in np.arange(5, 13, 0.5))
    return next(solver for solver in ladder if gap(a, b, weight, solver()) <= GAP)


def problem(rows: int, cols: int, lean: float, atoms: int) -> tuple[Array, Array]:
    """Gaussian columns whose neighbours correlate by `lean`, and a signal with 10% of noise."""
    random = np.random.default_rng(0)
    columns = random.normal(size=(cols, rows)) / np.sqrt(rows)
    for j in range(1, cols):
        columns[j] = lean * columns[j - 1] + np.sqrt(1 - lean**2) * columns[j]
    b = random.normal(size=atoms) @ columns[random.choice(cols, atoms, replace=False)]
    return columns.T, b + 0.1 * b.std() * random.normal(size=rows)


def patches() -> tuple[Array, Array]:
    """An overcomplete DCT of 64 x 256, and 2000 centred patches of unit length."""
    path = Path(__file__).parents[1] / "examples/data/camera.png"
    image = np.asarray(Image.open(path).convert("L"), float)
    corners = np.random.default_rng(0).integers(0, min(image.shape) - 8, (2000, 2))
    b = np.array([image[i:i + 8, j:j + 8].ravel() for i, j in corners]).T
    b -= b.mean(0)
    waves = np.cos(np.outer(np.arange(8), np.arange(16)) * np.pi / 16)
    waves[:, 1:] -= waves[:, 1:].mean(0)
    a = np.asfortranarray(np.kron(waves, waves))
    return a / np.linalg.norm(a, axis=0), b / np.linalg.norm(b, axis=0)


def tasks(percept: Any) -> Iterator[Task]:
    def lasso(name: str, a: Array, b: Array, weight: float, peers: list[Solver],
              target: float = 3) -> Task:
        return Task(name, lambda: np.asarray(percept.l1(a, b, lambda_=weight, absolute=True).x),
                    peers, target, lambda x, _: gap(a, b, weight, x), GAP)

    def omp(name: str, a: Array, b: Array, atoms: int, target: float, allowed: float) -> Task:
        columns = np.asfortranarray(a)
        peers: list[Solver] = [partial(linear_model.orthogonal_mp, columns, b, precompute=gram,
                                       n_nonzero_coefs=atoms) for gram in {False, b.ndim == 2}]
        # Residuals, since a tie between columns may fall either way.
        return Task(name, lambda: np.asarray(percept.omp(a, b, atoms=atoms).x), peers, target,
                    lambda x, theirs: difference(*(np.linalg.norm(b - a @ y, axis=0)
                                                   for y in (x, theirs))), allowed)

    shapes = (1000, 5000, 0, 50), (1000, 5000, 0.6, 50), (5000, 400, 0.6, 400)
    for rows, cols, lean, atoms in shapes:
        a, b = problem(rows, cols, lean, atoms)
        for share in 0.1, 0.01:
            name = f"lasso, {rows} x {cols}, correlation {lean}, lambda {share}"
            weight = share * float(np.abs(b @ a).max())
            peers = [descent(a, b, weight, gram) for gram in {False, rows > cols}]
            yield lasso(name, a, b, weight, peers)
            yield lasso("the same, ours in C order", np.ascontiguousarray(a), b, weight, peers)
    a, b = problem(1000, 5000, 0, 50)
    yield omp("OMP, 1000 x 5000, 100 atoms", a, b, 100, 2, 1e-10)
    yield omp("the same, ours in C order", np.ascontiguousarray(a), b, 100, 2, 1e-10)
    yield omp("the same, both in float", a.astype("f4"), b.astype("f4"), 100, 2, 1e-4)
    a, b = patches()
    yield omp("OMP, 2000 patches, 10 atoms", a, b, 10, 28, 1e-10)
    yield lasso("lasso, 2000 patches, lambda 0.1", a, b, 0.1, [descent(a, b, 0.1, True)], 18)


def race(solvers: list[Solver]) -> list[tuple[float, Array]]:
    """The best of three times for each, taken by turns."""
    best = [(np.inf, np.empty(0))] * len(solvers)
    for _ in range(3):
        for i, solver in enumerate(solvers):
            start = time.process_time()
            answer = solver()
            best[i] = min(best[i][0], time.process_time() - start), answer
    return best


def report(module_folder: Path) -> bool:
    """Returns whether every answer was accurate."""
    sys.path.insert(0, str(module_folder))
    percept = importlib.import_module("percept")
    percept.set_threads(1)
    warnings.filterwarnings("ignore", module="sklearn")
    print("\nsolvers\n\n| task | ms | scikit-learn ms | ratio | target | gap or difference |")
    print("| --- " * 6 + "|")
    accurate = True
    for task in tasks(percept):
        (seconds, x), *others = race([task.ours, *task.peers])
        peer, theirs = min(others, key=lambda other: other[0])
        error = task.error(x, theirs)
        accurate &= error <= task.allowed
        print(f"| {task.name} | {1e3 * seconds:.3g} | {1e3 * peer:.4g} | {peer / seconds:.1f}x | "
              f"{task.target:g}x{'' if peer >= task.target * seconds else ' MISSED'} | "
              f"{error:.0e}{'' if error <= task.allowed else ' DISAGREES'} |", flush=True)
    return accurate
