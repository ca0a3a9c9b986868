"""ODOG and FLODOG: the 42 filters by fftconvolve, and by one shared spectrum in SciPy or OpenCV."""
from functools import partial
from typing import Callable, Iterator

import cv2
import numpy as np
from scipy import fft, signal

from . import Array, Case, Load

SIGMAS = 32 * 0.046875 / 2**0.5 * 2.0 ** np.arange(7)
WEIGHTS = 2 ** (0.1 * (3 - np.arange(7)))
MIXING = np.exp(-2.0 * np.subtract.outer(np.arange(7), np.arange(7)) ** 2)
MIXING /= MIXING.sum(axis=1, keepdims=True)
AXIS = np.arange(-511, 512)  # Odd, so that the kernels are centred on a pixel.
PADDED = 1536


def gaussian(along: float, across: float, angle: float) -> Array:
    x, y = AXIS, AXIS[:, None]
    u, v = x * np.cos(angle) + y * np.sin(angle), y * np.cos(angle) - x * np.sin(angle)
    taps = np.exp(-0.5 * ((u / along) ** 2 + (v / across) ** 2))
    return np.asarray(taps / taps.sum())


def normalise(responses: Array, blur: Callable[[Array, int], Array]) -> Array:
    mixed = np.tensordot(MIXING.astype(responses.dtype), responses, 1)
    total = np.sum(
        [
            r / (np.sqrt(np.maximum(blur(m * m, j), 0) + 1e-6) + 1e-6)
            for j, (r, m) in enumerate(zip(responses, mixed))
        ],
        axis=0,
    )
    return np.asarray(total)


def plain(image: Array, bank: list[list[Array]], windows: list[Array]) -> Array:
    out = np.zeros_like(image)
    for filters in bank:
        responses = np.stack([signal.fftconvolve(image - 0.5, f, "same") for f in filters])
        if not windows:
            total = responses.sum(axis=0)
            out += total / np.sqrt((total * total).mean())
        else:
            out += normalise(
                responses, lambda a, j: np.asarray(signal.fftconvolve(a, windows[j], "same"))
            )
    return out


class ScipyFft:
    @staticmethod
    def forward(a: Array) -> Array:
        return np.asarray(fft.rfft2(a, (PADDED, PADDED)))

    @staticmethod
    def gains(kernel: Array) -> Array:
        return np.asarray(fft.rfft2(kernel).real, np.float32)

    @staticmethod
    def filtered(spectrum: Array, gains: Array) -> Array:
        rows = fft.ifft(spectrum * gains, axis=0, overwrite_x=True)[:1024]
        return np.asarray(fft.irfft(rows)[:, :1024])

    def blur(self, a: Array, scale: int, window: Array) -> Array:
        return self.filtered(self.forward(a), window)


class OpenCvFft(ScipyFft):
    @staticmethod
    def forward(a: Array) -> Array:
        return np.asarray(cv2.dft(np.pad(a, (0, PADDED - 1024)), nonzeroRows=1024))

    @staticmethod
    def gains(kernel: Array) -> Array:
        return np.asarray(cv2.dft(kernel) / PADDED**2, np.float32)

    @staticmethod
    def filtered(spectrum: Array, gains: Array) -> Array:
        product = cv2.mulSpectrums(spectrum, gains, 0)
        return np.asarray(cv2.idft(product, product, cv2.DFT_REAL_OUTPUT, 1024)[:1024, :1024])

    def blur(self, a: Array, scale: int, window: Array) -> Array:
        if scale > 3:
            return super().blur(a, scale, window)
        sigma = 4 * SIGMAS[scale]
        taps = cv2.getGaussianKernel(2 * int(np.ceil(4 * sigma)) + 1, sigma, cv2.CV_32F)
        return np.asarray(cv2.sepFilter2D(a, -1, taps, taps, borderType=cv2.BORDER_CONSTANT))


def tuned(image: Array, way: ScipyFft, bank: list[list[Array]], windows: list[Array]) -> Array:
    """In single precision, from spectra. For ODOG each orientation has one, the sum of its own."""
    spectrum, out = way.forward(image - 0.5), np.zeros_like(image)
    for gains in bank:
        if not windows:
            total = way.filtered(spectrum, gains[0])
            out += total / np.sqrt((total * total).mean())
        else:
            out += normalise(
                np.stack([way.filtered(spectrum, gain) for gain in gains]),
                lambda a, j: way.blur(a, j, windows[j]),
            )
    return out


def centred(kernel: Array) -> Array:
    return np.roll(np.pad(kernel, (0, PADDED - AXIS.size)), (-511, -511), (0, 1))


def cases(load: Load) -> Iterator[Case]:
    """Each side has its filters from an earlier image."""
    image = load("display")
    bank = [
        [
            w * (gaussian(s, s, 0) - gaussian(2 * s, s, o * np.pi / 6))
            for s, w in zip(SIGMAS, WEIGHTS)
        ]
        for o in range(6)
    ]
    windows = [gaussian(4 * s, 4 * s, 0) for s in SIGMAS]
    double = image.astype(float)
    yield Case("odog", "SciPy fftconvolve", partial(plain, double, bank, []), 30)
    # The peers cut the widest filter at 3.8 sigma, which FLODOG's small divisors magnify.
    yield Case("flodog", "SciPy fftconvolve", partial(plain, double, bank, windows), 10, 3e-3)
    for peer, way, target in ("best NumPy", ScipyFft(), 3), ("OpenCV", OpenCvFft(), None):
        *spectra, blurs = [[way.gains(centred(f)) for f in filters] for filters in [*bank, windows]]
        sums = [[np.sum(gains, axis=0)] for gains in spectra]
        # Seven transforms, each of which skips the padding in one of its two passes.
        ffts = 7 * (1 + 1024 / PADDED) / 2 if target else None
        yield Case("odog", peer, partial(tuned, image, way, sums, []), target, ffts=ffts)
        yield Case("flodog", peer, partial(tuned, image, way, spectra, blurs), target, 3e-3)
