"""The size and orientation pipelines with SciPy's FFT, and Eq. 5 by sparse factorisation."""
from functools import partial
from typing import Any, Iterator

import cv2
import numpy as np
from scipy import fft, ndimage, sparse
from scipy.sparse.linalg import spsolve

from . import Array, Case, Load


def pinned(u: Array) -> Array:
    middle = u.shape[0] // 2
    return np.asarray(u - u[middle - 1 : middle + 1, middle - 1 : middle + 1].mean())


def deform(image: Array, xx: Array, xy: Array | None) -> Array:
    """The strain is isotropic without `xy`, and free of trace with it."""
    n, kind = image.shape[0], image.dtype
    a = fft.rfft2(xx, (2 * n, 2 * n))
    b = np.zeros((1, 1), kind) if xy is None else fft.rfft2(xy, (2 * n, 2 * n))
    c = a if xy is None else -a
    ky = (2 * np.pi * fft.fftfreq(2 * n)).astype(kind)[:, None]
    kx = (2 * np.pi * fft.rfftfreq(2 * n)).astype(kind)
    square = kx * kx + ky * ky
    square[0, 0] = square[n] = square[:, n] = np.inf
    bx, by = a * kx + b * ky, b * kx + c * ky
    along = (kx * bx + ky * by) / (2 * square)
    mxx, mxy, myy = (float(s[0, 0].real) / (4 * n * n) for s in (a, b, c))
    y, x = np.mgrid[:n, :n].astype(kind)
    ux = (
        fft.irfft2(-2j * (bx - kx * along) / square)[:n, :n]
        + (5 * mxx - myy) / 8 * x
        + 0.75 * mxy * y
    )
    uy = (
        fft.irfft2(-2j * (by - ky * along) / square)[:n, :n]
        + (5 * myy - mxx) / 8 * y
        + 0.75 * mxy * x
    )
    return np.asarray(
        ndimage.map_coordinates(image, [y - pinned(uy), x - pinned(ux)], order=1, mode="nearest")
    )


def size(image: Array) -> Array:
    n, units = image.shape[0], []
    for polarity in image > 0.5, image <= 0.5:
        labels, _ = ndimage.label(polarity)
        for label, box in enumerate(ndimage.find_objects(labels), 1):
            if all(part.start > 0 and part.stop < n for part in box):
                inside = labels[box] == label
                units.append(
                    (box, inside, 2 * ndimage.distance_transform_edt(np.pad(inside, 1)).max())
                )
    target = next(rho for box, _, rho in units if all(p.start <= n // 2 < p.stop for p in box))
    density = np.zeros_like(image)
    for box, inside, rho in units:
        density[box][inside] = (rho / target - 1) / inside.sum()
    d = (fft.fftfreq(2 * n) * 2 * n).astype(image.dtype)
    kernel = fft.rfft2(np.exp(np.sqrt(d[:, None] ** 2 + d**2) / -float(target)))
    return deform(
        image, -0.1 * fft.irfft2(fft.rfft2(density, (2 * n, 2 * n)) * kernel)[:n, :n], None
    )


def orientation(image: Array) -> Array:
    n, kind = image.shape[0], image.dtype
    spectrum = fft.fft2(np.pad(image, 24, "symmetric"))
    k = (2 * np.pi * fft.fftfreq(n + 48)).astype(kind)
    envelope = np.outer(np.exp(-8 * k * k), np.exp(-8 * k * k)) * float(np.exp(-np.pi**2 / 2))
    total, c, d = np.zeros((3, n, n), kind)
    for t in np.arange(16) * np.pi / 16:
        down, across = (
            np.exp(-8 * (k - float(np.pi / 4 * s)) ** 2) for s in (np.cos(t), np.sin(t))
        )
        energy = np.abs(fft.ifft2(spectrum * (np.outer(down, across) - envelope))[24:-24, 24:-24])
        total += energy
        c += float(np.cos(2 * t)) * energy
        d -= float(np.sin(2 * t)) * energy
    scale = -0.05 / (total + 0.1 * total.max())
    return deform(image, c * scale, d * scale)


def stencils(n: int) -> tuple[Any, Any]:
    """The Laplacian and the mixed derivative, with mirrored borders."""
    second = sparse.diags([1.0, -2.0, 1.0], [-1, 0, 1], (n, n)).tolil()
    first = sparse.diags([-0.5, 0.5], [-1, 1], (n, n)).tolil()
    second[0, 0] = second[-1, -1] = -1
    first[0, 0], first[-1, -1] = -0.5, 0.5
    return sparse.kronsum(second, second, "csr"), sparse.kron(first, first, "csr")


def sources(xx: Array, xy: Array) -> Array:
    return np.stack(
        [
            np.gradient(xx, axis=1) + 2 * np.gradient(xy, axis=0),
            2 * np.gradient(xy, axis=1) - np.gradient(xx, axis=0),
        ]
    )


def walls_direct(xx: Array, xy: Array) -> Array:
    """Pins one pixel of each component; two more right-hand sides then remove the mean sources."""
    n = xx.shape[0]
    laplace, mixed = stencils(n)
    system = sparse.bmat([[laplace, mixed], [mixed, laplace]], "csr")
    pins = [0, n * n]
    free = np.delete(np.arange(2 * n * n), pins)
    right = np.column_stack([sources(xx, xy).ravel(), np.kron(np.eye(2), np.ones((n * n, 1)))])
    u = np.zeros_like(right)
    u[free] = spsolve(system[free][:, free].tocsc(), right[free])
    gap: Array = np.asarray(system[pins] @ u) - right[pins]
    balanced: Array = u[:, 0] - np.dot(u[:, 1:], np.linalg.solve(gap[:, 1:], gap[:, 0]))
    return pinned(balanced[n * n :].reshape(n, n))


def walls_iterated(xx: Array, xy: Array) -> Array:
    """Our own method, for as many sweeps as it takes."""
    n = xx.shape[0]
    mixed, residual, u = stencils(n)[1], sources(xx, xy), np.zeros((2, n, n))
    axis = 4 * np.sin(np.pi * np.arange(n) / (2 * n)) ** 2
    lam = axis[:, None] + axis
    lam[0, 0] = np.inf
    goal = 1e-8 * np.hypot(residual[0].std(), residual[1].std())
    while np.hypot(residual[0].std(), residual[1].std()) > goal:
        for i in 0, 1:
            step = fft.idctn(fft.dctn(residual[i], norm="ortho") / -lam, norm="ortho")
            u[i] += step
            residual[i] = 0
            residual[1 - i] -= (mixed @ step.ravel()).reshape(n, n)
    return pinned(u[1])


def segments(image: Array) -> Array:
    """Only a part of our first step: it pairs no edges, joins no pieces and judges nothing."""
    return np.asarray(cv2.createLineSegmentDetector().detect(image)[0])


def cases(load: Load) -> Iterator[Case]:
    zollner = (255 * load("zollner")).astype(np.uint8)
    yield Case("geometry", "OpenCV's segment detector", partial(segments, zollner), None, None)
    for name, model, image in ("size", size, load("ebbinghaus")), (
        "orientation",
        orientation,
        load("hering"),
    ):
        yield Case(name, "SciPy FFT", partial(model, image.astype(float)), 3, 5e-3)
        yield Case(name, "best NumPy", partial(model, image), 3, 5e-3)
    yield Case("walls", "SciPy spsolve", partial(walls_direct, load("xx"), load("xy")), 100, 1e-6)
    yield Case("walls", "best NumPy", partial(walls_iterated, load("xx"), load("xy")), 3, 1e-6)
