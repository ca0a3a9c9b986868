"""Lifts, which take an image to channels of orientation."""
from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._inputs import ImageLike, floats, real_array, source
from ._messages import call, call_and_warn
from ._numbers import numbers_of
from ._options import checks_keywords


class _Lift:
    """Channel k of K prefers contours turned k pi / K counter-clockwise from horizontal."""

    def __init__(self, kind: str, **options: Any) -> None:
        self._kind, self.options = kind, numbers_of(options)
        call(_core.lift, kind, self.options, "", None)

    def _apply(self, action: str, values: Any, name: str, axes: int) -> NDArray[Any]:
        array = real_array(values, name)
        array = floats(array, name, axes, np.float32 if array.dtype == np.float32 else np.float64)
        result: NDArray[Any] = call(_core.lift, self._kind, self.options, action, array)
        return result

    def lift(self, image: ImageLike) -> NDArray[Any]:
        """The channels, as (orientations, rows, cols).

        image : as for a model, but only a file's values are scaled, and float32 stays so.
        """
        return self._apply("lift", _grey(image), "the image", 2)

    def project(self, field: ArrayLike) -> NDArray[Any]:
        """The image that the channels stand for."""
        return self._apply("project", field, "the field", 3)

    def __repr__(self) -> str:
        return f"{self._kind}({', '.join(f'{k}={v!r}' for k, v in self.options.items())})"


def _grey(image: Any) -> Any:
    name, array = source(image.get("img") if isinstance(image, Mapping) else image, "the image")
    if array is not None and array.ndim == 2:
        return array
    grey, black, white = call_and_warn(_core.read, (name, array))
    if array is None:
        return grey
    return (black + (white - black) * grey).astype("f4" if array.dtype == np.float32 else float)


class CakeLift(_Lift):
    """Cake wavelets (Bekkers et al. 2014), which see the image as periodic.

    orientations : the number of channels.
    filters : "invertible" projects back exactly; "published" are those of Bertalmio et al.
    """

    @checks_keywords
    def __init__(self, orientations: int = 30,
                 filters: Literal["invertible", "published"] = "invertible") -> None:
        if filters not in ("invertible", "published"):
            raise ValueError(f"filters is {filters!r}; it must be 'invertible' or 'published'")
        super().__init__("CakeLift", orientations=orientations, filters=filters)


class GaborLift(_Lift):
    """Gabor filters. lift() gives the even phases, and projects back exactly.

    orientations : the number of channels.
    wavelength : of the carrier, in pixels.
    sigma : of the envelope, in pixels.
    """

    @checks_keywords
    def __init__(self, orientations: int = 16, wavelength: float = 8, sigma: float = 4) -> None:
        super().__init__("GaborLift", orientations=orientations, wavelength=wavelength, sigma=sigma)

    def energy(self, image: ImageLike) -> NDArray[Any]:
        """The modulus of each response: how much contour there is, whatever its phase."""
        return self._apply("energy", _grey(image), "the image", 2)


class EdgeLift(_Lift):
    """The strength of edges in one band. Polarity is lost, so project() gives their strength.

    orientations : the number of channels.
    frequency : the band's centre, in cycles per pixel.
    order : a higher one narrows the band.
    tuning : how sharply an edge picks its channel.
    smoothing : sigma of the structure tensor, in pixels.
    """

    @checks_keywords
    def __init__(self, orientations: int = 12, frequency: float = 0.18, order: float = 8,
                 tuning: float = 6, smoothing: float = 1) -> None:
        super().__init__("EdgeLift", orientations=orientations, frequency=frequency, order=order,
                         tuning=tuning, smoothing=smoothing)
