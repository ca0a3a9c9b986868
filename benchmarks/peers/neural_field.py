"""The neural fields under the `published` preset: with SciPy, matrix products and OpenCV."""
from functools import partial
from math import ceil, comb
from typing import Callable, Iterator

import cv2
import numpy as np
from scipy import fft, ndimage, special

from . import Array, Case, Load

K = 30
SIGMOID = {1: 3.7891, 3: -11.013, 5: 15.836, 7: -7.7456}
TARGETS = {"wc2d": (4, 15), "lhe2d": (4, 15), "wc3d": (10, 25), "lhe3d": (15, 50)}
Blur = Callable[[Array], Array]


def scipy_blur(sigmas: list[float], shape: tuple[int, ...]) -> Blur:
    radius = [2 * ceil(sigma) for sigma in sigmas]
    return partial(ndimage.gaussian_filter, sigma=sigmas, mode="nearest", radius=radius)


def matrix_blur(sigmas: list[float], shape: tuple[int, ...]) -> Blur:
    """One single-precision matrix product for each axis."""
    matrices = [
        ndimage.gaussian_filter1d(
            np.eye(size, dtype=np.float32), sigma, axis=0, mode="nearest", radius=2 * ceil(sigma)
        )
        for sigma, size in zip(sigmas, shape)
    ]

    def blur(a: Array) -> Array:
        a = matrices[-2] @ (a.reshape(-1, shape[-1]) @ matrices[-1].T).reshape(shape)
        return a if a.ndim == 2 else np.reshape(matrices[0] @ a.reshape(K, -1), shape)

    return blur


def opencv_blur(sigmas: list[float], shape: tuple[int, ...]) -> Blur:
    """sepFilter2D on each plane, and a matrix product across them."""
    taps = cv2.getGaussianKernel(4 * ceil(sigmas[-1]) + 1, sigmas[-1], cv2.CV_32F)
    mix = ndimage.gaussian_filter1d(
        np.eye(K, dtype=np.float32), sigmas[0], axis=0, mode="nearest", radius=2 * ceil(sigmas[0])
    )

    def blur(a: Array) -> Array:
        out = np.empty_like(a)
        for plane, result in zip(a.reshape(-1, *shape[-2:]), out.reshape(-1, *shape[-2:])):
            cv2.sepFilter2D(plane, -1, taps, taps, result, borderType=cv2.BORDER_REPLICATE)
        return out if a.ndim == 2 else np.reshape(mix @ out.reshape(K, -1), shape)

    return blur


def cakes(rows: int, cols: int) -> Array:
    v, u = np.meshgrid(
        np.rint(fft.fftfreq(rows) * rows), np.rint(fft.fftfreq(cols) * cols), indexing="ij"
    )
    inside = (np.minimum(u, v) >= -50) & (np.maximum(u, v) < 50)
    v, u = v[inside], u[inside]
    d = np.arctan2(u / cols, v / rows) * K / np.pi - np.arange(K)[:, None]
    d = np.abs((d + K / 2) % K - K / 2)
    filters = np.zeros((K, rows, cols))
    filters[:, inside] = np.where(
        d < 1, 0.5 - d * d / 4, np.maximum(2 - d, 0) ** 2 / 4
    ) * special.gammaincc(13, (u * u + v * v) / 100)
    return filters


def lhe_drive(a: Array, blur: Blur) -> Array:
    """The polynomial, expanded in powers of the neighbour: seven blurs."""
    powers = [np.ones_like(a), a]
    for _ in range(6):
        powers.append(powers[-1] * a)
    drive = np.zeros_like(a)
    for j in range(8):
        read = sum(c * comb(n, j) * (-1) ** j * powers[n - j] for n, c in SIGMOID.items() if n >= j)
        drive += read * blur(powers[j]) if j else read
    return drive


def field(
    f: Array, model: str, sigma: float, make_blur: Callable[[list[float], tuple[int, ...]], Blur]
) -> Array:
    source = 0.7 * f + make_blur([2, 2], f.shape)(f)
    a, sigmas = f, [sigma, sigma]
    if model.endswith("3d"):
        filters = cakes(*f.shape).astype(f.dtype)
        a, source = (fft.ifft2(filters * fft.fft2(x)).real.copy() for x in (f, source))
        sigmas.insert(0, sigma * K / f.shape[0])
    blur = make_blur(sigmas, a.shape)
    for _ in range(10):
        drive = (
            blur(np.clip(2.5 - 5 * a, -1, 1)) / 2.8
            if model.startswith("wc")
            else lhe_drive(a, blur) / 2
        )
        a = a + 0.15 * (source - 1.7 * a + drive)
    seen = a.sum(axis=0) if a.ndim == 3 else a
    return np.asarray(0.15 + 0.7 * (seen - seen.min()) / np.ptp(seen))


def cases(load: Load) -> Iterator[Case]:
    image = load("tilt")
    for model, targets in TARGETS.items():
        for sigma, target in [*zip((6, 50), targets), *[(10, None)] * (model == "lhe3d")]:
            scipy = partial(field, image.astype(float), model, sigma, scipy_blur)
            best = partial(field, image, model, sigma, matrix_blur)
            opencv = partial(field, image, model, sigma, opencv_blur)
            # The same peers for `paper`, which asks more: kernels twice as long, the exact sigmoid.
            for preset, tolerance in ("published", 1e-3), ("paper", None):
                name = f"{model}/{preset}/{sigma}"
                goal = 3 if name == "lhe3d/paper/6" else target
                yield Case(name, "SciPy", scipy, goal, tolerance)
                yield Case(name, "best NumPy", best, 3, tolerance)
                yield Case(name, "OpenCV", opencv, None, tolerance)
