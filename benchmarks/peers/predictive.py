"""One training batch in single-precision NumPy: by 100 Euler steps, and by our own solver."""
from functools import partial
from typing import Callable, Iterator

import numpy as np

from . import Array, Case, Load

Solver = Callable[[Array, Array, float, float], Array]


def euler(u: Array, x: Array, variance: float, alpha: float) -> Array:
    back, r = u.swapaxes(-1, -2), np.zeros((*x.shape[:-1], u.shape[-1]), x.dtype)
    for _ in range(100):
        r += (x - r @ back) @ u / variance - alpha * r / (1 + r * r)
    return r


def majorise(u: Array, x: Array, variance: float, alpha: float) -> Array:
    inverse = np.linalg.inv(
        u.swapaxes(-1, -2) @ u / variance + alpha * np.eye(u.shape[-1], dtype=u.dtype)
    )
    drive = x @ u / variance
    r = drive @ inverse
    for _ in range(10):
        square = r * r
        r = (drive + alpha * r * square / (1 + square)) @ inverse
    return np.asarray(r)


def batch(level: int, patches: Array, first: Array, u: Array, gains: Array, solve: Solver) -> Array:
    """The change in the weights of the level's first module."""
    x = np.stack(
        [
            patches[:, y : y + 12, z : z + 12].reshape(100, -1)
            for y in (0, 9, 18)
            for z in (0, 9, 18)
        ]
    )
    r, variance, floor = solve(first, x, 3, 0.05), 3, 0.3
    if level == 1:
        x, variance, floor = r.transpose(1, 0, 2).reshape(1, 100, -1), 10, 1
        r = solve(u, x, variance, 0.1)
    new = 0.9975 * u + (x - r @ u.swapaxes(1, 2)).swapaxes(1, 2) @ r / (100 * variance)
    gains = np.maximum(floor, gains * (r * r).mean(axis=1, keepdims=True) ** 0.02)
    return np.asarray((new * (gains / np.linalg.norm(new, axis=1, keepdims=True)) - u)[0])


def flops(inputs: int, units: int, learning: bool) -> float:
    """Of one module: the Hessian, its inverse, the drive, 11 solves and the Hebbian step."""
    encoding = units * (inputs * units + units * units + 100 * inputs + 11 * 100 * units)
    return 2.0 * (encoding + learning * units * (100 * units + 100 * inputs + inputs * units))


def cases(load: Load) -> Iterator[Case]:
    def stack(name: str, level: int) -> Array:
        return np.stack([load(f"{name}{level}{m}") for m in range(1 if level else 9)])

    for level in 0, 1:
        run = partial(
            batch,
            level,
            load(f"patches{level}").reshape(100, 30, 30),
            stack("weights", 0),
            stack("weights", level),
            stack("gains", level),
        )
        # 100 Euler steps end further from the steady state than the solver does.
        yield Case(f"level{level + 1}", "NumPy, Euler", partial(run, euler), 20, None)
        work = 9 * flops(144, 64, level == 0) + level * flops(576, 169, True)
        yield Case(f"level{level + 1}", "NumPy, same solver", partial(run, majorise), 3, flops=work)
