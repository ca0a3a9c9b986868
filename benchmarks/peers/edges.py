"""The edges model at its defaults, for 1024 x 1024 at 32 pixels per degree."""
from functools import partial
from math import gamma
from typing import Callable, Iterator

import cv2
import numpy as np
from scipy import fft, ndimage

from . import Array, Case, Load

K, GRID, POOL = 12, 512, 128
Blur = Callable[[Array, float, str], Array]


def scipy_blur(a: Array, sigma: float, mode: str) -> Array:
    return np.asarray(ndimage.gaussian_filter(a, sigma, mode=mode, radius=int(np.ceil(4 * sigma))))


def opencv_blur(a: Array, sigma: float, mode: str) -> Array:
    taps = cv2.getGaussianKernel(2 * int(np.ceil(4 * sigma)) + 1, sigma)
    border = cv2.BORDER_REFLECT if mode == "reflect" else cv2.BORDER_CONSTANT
    return np.asarray(cv2.sepFilter2D(a, -1, taps, taps, borderType=border))


def dct(a: Array) -> Array:
    return np.asarray(fft.dctn(a, norm="ortho"))


def idct(bins: Array, side: int) -> Array:
    """At any size, keeping the mean."""
    return np.asarray(fft.idctn(bins, s=(side, side), norm="ortho") * (side / bins.shape[0]))


def tables(kind: type) -> dict[str, Array]:
    """What does not depend on the image."""
    frequency = 2.9 / 16
    q = (np.arange(GRID) / (2 * GRID * frequency)) ** 2
    q = q[:, None] + q
    axis = 4 * np.sin(np.pi * np.arange(GRID) / (2 * GRID)) ** 2
    x = fft.fftfreq(2 * POOL) * 2 * POOL
    angle = np.pi * np.arange(K)[:, None, None] / K
    along = x * np.cos(angle) - x[:, None] * np.sin(angle)
    across = x[:, None] * np.cos(angle) + x * np.sin(angle)
    pools = np.exp(-0.5 * ((along / 20) ** 2 + (across / 5) ** 2)) / (200 * np.pi)
    places = (np.arange(GRID) + 0.5) * POOL / GRID - 0.5
    return {
        "band": (q**3.5 * np.exp(-4 * q) / (frequency * 0.25**4 * gamma(4))).astype(kind),
        "screen": (1 / (axis[:, None] + axis + 56.0**-2)).astype(kind),
        "pools": fft.rfft2(pools).real,
        "up": np.array([np.interp(places, np.arange(POOL), e) for e in np.eye(POOL)], kind),
        "turns": np.hstack([np.cos(2 * angle[:, 0]), np.sin(2 * angle[:, 0])]).astype(kind),
    }


def diverge(image: Array, gain: Array) -> Array:
    out = np.zeros_like(image)
    for total, f, g in (out, image, gain), (out.T, image.T, gain.T):
        flux = 0.5 * (g[1:] + g[:-1]) * (f[1:] - f[:-1])
        total[:-1] += flux
        total[1:] -= flux
    return out


def diffusion(guide: Array) -> Callable[[Array], Array]:
    """Solves a tridiagonal system down each column."""
    pivot = 16.0**-2 + np.abs(np.diff(guide, axis=0)) / (16 * 0.004)
    carry, excess = np.empty_like(pivot), np.ones_like(guide[0])
    for y, resistance in enumerate(pivot):
        carry[y] = 1 / (1 + excess * resistance)
        excess = 1 + excess * carry[y]
    pivot *= carry

    def solve(signal: Array) -> Array:
        u = np.array(signal, order="C")
        for y, share in enumerate(carry):
            u[y + 1] += share * u[y]
        u[-1] /= excess
        u[:-1] *= pivot
        for y in reversed(range(len(carry))):
            u[y] += carry[y] * u[y + 1]
        return u

    return solve


def edges(image: Array, table: dict[str, Array], blur: Blur) -> Array:
    light = 2 * np.log(image / (2 * float(image.mean())) + 0.5)
    bins = dct(light)[:GRID, :GRID] / 2
    band = idct(bins * table["band"], GRID)
    down, right = (ndimage.correlate1d(band, np.array([1, -8, 0, 8, -1]) / 12, a) for a in (0, 1))
    energy, *tensor = (blur(part, 0.96, "reflect") for part in
                       (down * down + right * right, down * down - right * right, 2 * down * right))
    shares = np.exp(np.tensordot(table["turns"], np.stack(tensor) * (6 / (energy + 1e-10)), 1))
    shares /= shares.sum(axis=0)

    def pooled(values: Array) -> Array:
        rows = (shares * values).reshape(K, POOL, 4, GRID).sum(axis=2)
        return np.asarray(sum(rows[..., i::4] for i in range(4)), float) / 16

    def rivals(pools: Array) -> Array:
        smooth = fft.irfft2(fft.rfft2(pools, (2 * POOL, 2 * POOL)) * table["pools"])
        return np.asarray(smooth[:, :POOL, :POOL])

    def gathered(pools: Array) -> Array:
        full = table["up"].T @ (np.maximum(pools, 1e-20).astype(image.dtype) @ table["up"])
        return np.asarray(np.einsum("kyx,kyx->yx", shares, full))

    pools, own = pooled(energy), energy + 0.14**2
    strongest = gathered(rivals(pooled(energy * energy))) / (gathered(rivals(pools)) + 1e-7)
    gate = 1 / (1 + ((strongest + 0.14**2) / own) ** 2)
    crowd = gathered(np.stack([blur(pool, 3.2, "constant") for pool in pools]))
    contrast = (own / (own + 2.8 * K * crowd)) ** 2 / np.sqrt(own)

    soft = blur(idct(bins, GRID), 0.96, "reflect")
    far = idct(dct(diverge(soft, gate)) * table["screen"], 2 * GRID)
    near = idct(dct(diverge(soft, contrast)), 2 * GRID)
    columns, rows = diffusion(light), diffusion(light.T.copy())
    near = 0.5 * (columns(rows(near.T).T) + rows(columns(near).T).T)
    return np.asarray(np.maximum(light - 0.5 * (far + 0.054 * 256 * near), -2 * float(np.log(2))))


def cases(load: Load) -> Iterator[Case]:
    image = load("display")
    yield Case("edges", "SciPy", partial(edges, image.astype(float), tables(float), scipy_blur))
    yield Case("edges", "OpenCV", partial(edges, image, tables(np.float32), opencv_blur), 3)
