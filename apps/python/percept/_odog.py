"""The ODOG family, a step at a time."""
from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._inputs import ImageLike, floats, one_ppd, real_array, source, whole
from ._messages import call, call_and_warn
from ._numbers import number
from ._options import checks_keywords

_MODELS = ("odog", "lodog", "flodog")


class OdogSteps:
    """The three steps of "odog", "lodog" or "flodog", to look at or to replace one by one.

        steps = percept.OdogSteps("flodog", ppd=16)
        seen = steps.read_out(steps.normalise(steps.channels(image)), image.shape)

    The options are those of percept.flodog() and percept.lodog().
    """

    @checks_keywords
    def __init__(self, model: Literal["odog", "lodog", "flodog"] = "odog", ppd: float = 32,
                 display: float = 32, padding: float | Literal["auto"] = 0.5, n: float = 4,
                 k: float = 4, m: float = 0.5) -> None:
        if model not in _MODELS:
            raise ValueError(f"model is {model!r}; choose from {', '.join(_MODELS)}")
        self.model = model
        self.options = {"ppd": ppd, "display": display, "n": n, "k": k, "m": m, "padding": padding}
        self._apply("", None)

    def _apply(self, action: str, array: NDArray[Any] | None) -> Any:
        values: list[float | None] = []
        for name, value in self.options.items():
            if name == "padding" and isinstance(value, str) and value == "auto":
                values.append(None)
            elif isinstance(value, str) or not np.isscalar(number(value, name)):
                raise ValueError(f"{name} is {value!r}; it must be a number")
            else:
                values.append(float(number(value, name)))
        return call(_core.odog_step, _MODELS.index(self.model), values[:5], values[5], action,
                    array)

    def channels(self, image: ImageLike) -> NDArray[np.float32]:
        """The filters' responses, as (6 orientations, 7 scales, rows, cols).

        They are weighted by scale, from the finest up. The rows and columns are the display's,
        which has the image in its centre.
        """
        if isinstance(image, Mapping):
            if one_ppd(image.get("ppd")) not in (None, self.options["ppd"]):
                raise ValueError(f"the image has a ppd of {image['ppd']}, but these steps are for "
                                 f"{self.options['ppd']}")
            image = image.get("img", ())
        grey = call_and_warn(_core.read, source(image, "the image"))[0]
        found: NDArray[np.float32] = self._apply("channels", grey.astype(np.float32))
        return found.reshape(6, 7, *found.shape[1:])

    def normalise(self, channels: ArrayLike) -> NDArray[Any]:
        """Each response over the root mean square that this model divides it by."""
        array = _checked(channels)
        stack = floats(array.reshape(42, *array.shape[2:]), "the channels", 3,
                       np.float32 if array.dtype == np.float32 else np.float64)
        divided: NDArray[Any] = self._apply("normalise", stack)
        return divided.reshape(array.shape)

    @staticmethod
    def read_out(channels: ArrayLike, shape: tuple[int, int]) -> NDArray[Any]:
        """The sum of the channels, cut to the shape of the image."""
        total: NDArray[Any] = _checked(channels).sum(axis=(0, 1), dtype=float)
        rows, cols = (whole(side, "shape", 1) for side in shape)
        if rows > total.shape[0] or cols > total.shape[1]:
            raise ValueError(f"shape is {shape}, which is larger than the channels' {total.shape}")
        top, left = (total.shape[0] - rows) // 2, (total.shape[1] - cols) // 2
        return total[top:top + rows, left:left + cols].copy()

    def __repr__(self) -> str:
        options = "".join(f", {name}={value!r}" for name, value in self.options.items())
        return f"OdogSteps({self.model!r}{options})"


def _checked(channels: ArrayLike) -> NDArray[Any]:
    array = real_array(channels, "the channels")
    if array.ndim != 4 or array.shape[:2] != (6, 7):
        raise ValueError(f"the channels have the shape {array.shape}, not (6, 7, rows, cols)")
    return array
