"""LHE with the printed sigmoid, summed over every pair of units. It shares no code with percept.

The library approximates this sum on a grid, so the record holds it to these results, not to those
of a release.
"""
from math import ceil

import numpy as np

GENERAL = {"lhe2d": (0.07154, (0.176, -0.04971, 3.1)), "lhe3d": (0.2203, (0.6862, 2.278, -0.372))}


def gaussian(sigma, size, periodic=False):
    """The matrix that blurs one axis."""
    offsets = np.arange(-ceil(4 * sigma), ceil(4 * sigma) + 1)
    taps = np.exp(-0.5 * (offsets / sigma) ** 2)
    matrix = np.zeros((size, size))
    for i in range(size):
        at = (i + offsets) % size if periodic else np.clip(i + offsets, 0, size - 1)
        np.add.at(matrix[i], at, taps / taps.sum())
    return matrix


def in_plane(sigma, shape):
    """The weight of each pixel at each other."""
    return np.kron(gaussian(sigma, shape[0]), gaussian(sigma, shape[1]))


def lift(image, count):
    """Cake wavelets, as (orientation, pixel)."""
    v, u = np.meshgrid(*map(np.fft.fftfreq, image.shape), indexing="ij")
    d = np.arctan2(u, v) * count / np.pi - np.arange(count)[:, None, None]
    d = np.abs((d + count / 2) % count - count / 2)
    cakes = count * np.where(d < 0.5, 0.75 - d * d, np.maximum(1.5 - d, 0) ** 2 / 2)
    cakes[:, 0, 0] = 1
    return np.fft.ifft2(cakes * np.fft.fft2(image)).real.reshape(count, -1)


def lateral(field, across, within):
    """R(p) = sum over q of w(p, q) clamp(5 (a(p) - a(q)))."""
    drive = np.zeros_like(field)
    steep, within = (5 * field).astype("f4"), within.astype("f4")
    for k, other in zip(*np.nonzero(across)):
        for first in range(0, len(within), 64):
            part = slice(first, first + 64)
            response = steep[k, part, None] - steep[other]
            response.clip(-1, 1, out=response)
            drive[k, part] += across[k, other] * np.einsum("pq,pq->p", within[part], response)
    return drive


def percept(image, model, p, steps):
    """`p` holds the parameters as `percept run --json` gives them."""
    count = p["orientations"] if model == "lhe3d" else 1
    if p["preset"] == "general":
        width, weights = GENERAL[model]
        sigma_mu, across = width * p["ppd"], np.eye(count)
        within = sum(weight * in_plane(degrees * p["ppd"], image.shape)
                     for weight, degrees in zip(weights, (0.5, 2, 8)))
    else:
        sigma_mu, within = p["sigma_mu"], in_plane(p["sigma_omega"], image.shape)
        across = gaussian(p["sigma_omega"] * count / len(image), count, periodic=True)
    mean = (in_plane(sigma_mu, image.shape) @ image.ravel()).reshape(image.shape)
    f, mu = (lift(x, count) if model == "lhe3d" else x.reshape(1, -1) for x in (image, mean))
    a = f
    for _ in range(steps):
        a = a + p["dt"] * (p["lambda"] * f + mu - (1 + p["lambda"]) * a
                           + lateral(a, across, within) / (2 * p["m"]))
    return a.mean(axis=0).reshape(image.shape)
