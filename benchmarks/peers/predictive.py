"""One training batch in single-precision NumPy: by 100 Euler steps, and by majorise-minimise.

The second is timed to accuracy: it takes the fewest steps that reach the energy of our sweeps, and
never more than the ten that our own steps take.
"""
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


def majorise(u: Array, x: Array, variance: float, alpha: float, steps: int = 10) -> Array:
    inverse = np.linalg.inv(
        u.swapaxes(-1, -2) @ u / variance + alpha * np.eye(u.shape[-1], dtype=u.dtype)
    )
    drive = x @ u / variance
    r = drive @ inverse
    for _ in range(steps):
        square = r * r
        r = (drive + alpha * r * square / (1 + square)) @ inverse
    return np.asarray(r)


def tiles(patches: Array) -> Array:
    corners = [(y, z) for y in (0, 9, 18) for z in (0, 9, 18)]
    return np.stack([patches[:, y : y + 12, z : z + 12].reshape(100, -1) for y, z in corners])


def steps_to_reach(ours: Array, u: Array, x: Array, variance: float, alpha: float) -> int:
    """Fails unless our responses lie within 0.1% of the steady state's energy."""

    def energy(r: Array) -> float:
        r = r.astype(float)
        errors = x - r @ u.swapaxes(1, 2)
        return float((errors**2).sum() / variance + alpha * np.log1p(r * r).sum())

    reached, least = energy(ours), energy(majorise(u, x, variance, alpha, 200))
    if reached > 1.001 * least:
        raise ArithmeticError(f"our sweeps end at an energy of {reached}, not {least}")
    enough = (n for n in range(10) if energy(majorise(u, x, variance, alpha, n)) <= reached)
    return next(enough, 10)


def batch(patches: Array, first: Array, u: Array, gains: Array, solvers: list[Solver]) -> Array:
    """The change in the weights of the first module of the last level that has a solver."""
    x = tiles(patches)
    r, variance, floor = solvers[0](first, x, 3, 0.05), 3, 0.3
    if len(solvers) == 2:
        x, variance, floor = r.transpose(1, 0, 2).reshape(1, 100, -1), 10, 1
        r = solvers[1](u, x, variance, 0.1)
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
        patches = load(f"patches{level}").reshape(100, 30, 30)
        first, u = stack("weights", 0), stack("weights", level)
        below = load(f"responses{level}0")
        by_module = below.reshape(100, 9, -1).swapaxes(0, 1)
        steps = [steps_to_reach(by_module, first, tiles(patches), 3, 0.05)]
        if level == 1:
            steps.append(steps_to_reach(load("responses11")[None], u, below[None], 10, 0.1))

        name = f"level{level + 1}"
        run = partial(batch, patches, first, u, stack("gains", level))
        # 100 Euler steps end further from the steady state than the solver does.
        yield Case(name, "NumPy, Euler", partial(run, [euler] * len(steps)), 20, None)
        solvers: list[Solver] = [partial(majorise, steps=n) for n in steps]
        label = f"NumPy, to our energy in {' and '.join(map(str, steps))} steps"
        # Accuracy is held by the energy. The two stop short of the steady state on different sides.
        yield Case(name, label, partial(run, solvers), 3, 0.1)
        work = 9 * flops(144, 64, level == 0) + level * flops(576, 169, True)
        same = partial(run, [majorise] * len(steps))
        yield Case(f"{name}/steps", "NumPy, same solver", same, flops=work)
