"""Measurements and reconstruction with SciPy's DCT."""
from functools import partial
from typing import Iterator

import numpy as np
from scipy import fft

from . import Array, Case, Load


def rebuild(f: Array, shortcuts: bool, keep: bool = True) -> Array:
    """With `shortcuts`, a coarse rung is two thin matrix products on a corner of the spectrum."""
    size = f.shape[0]
    axis = (4 * np.sin(np.pi * np.arange(size) / (2 * size)) ** 2).astype(f.dtype)
    lam, spectrum = axis[:, None] + axis, fft.dctn(f, norm="ortho")
    cosines = fft.idct(np.eye(size, 160, dtype=f.dtype), axis=0, norm="ortho") if shortcuts else lam
    rungs: list[tuple[Array, Array]] = []
    passed = np.zeros_like(f)
    for t in 2.0 ** np.arange(19):
        n = int((t * axis < 20).sum())
        n = n if shortcuts and n <= 160 else size
        decay = np.exp(-t * axis[:n])
        part = spectrum[:n, :n] * lam[:n, :n] * np.outer(-t * decay, decay)
        v = fft.idctn(part, norm="ortho") if n == size else cosines[:, :n] @ part @ cosines[:, :n].T
        on, off = np.maximum(v, 0), np.maximum(-v, 0)
        if keep or not rungs:
            rungs.append((on, off))
        else:
            passed += on
            passed -= off

    gain = np.zeros_like(lam)
    for i in range(1, 7):
        x = (1 - 2.0**-i) * lam
        series = 1 + 2 * x * (1 + x * (1 + 2 * x / 3 * (1 + x / 2)))
        gain += 2.0**-i * (2 if i == 6 else 1) * np.exp(-x) * series
    total = fft.idctn(gain * fft.dctn(rungs[0][0] - rungs[0][1], norm="ortho"), norm="ortho")
    total += passed
    for on, off in rungs:
        total += on - off
    return np.asarray(f.mean() - np.log(2) * (total - total.mean()))


def cases(load: Load) -> Iterator[Case]:
    image = load("camera")
    yield Case("scale-space", "SciPy DCT", partial(rebuild, image.astype(float), False), 3)
    yield Case("scale-space", "best NumPy", partial(rebuild, image, True), 3)
    yield Case("streamed", "SciPy DCT", partial(rebuild, image.astype(float), False, False), 3)
    yield Case("streamed", "best NumPy", partial(rebuild, image, True, False), 3)
