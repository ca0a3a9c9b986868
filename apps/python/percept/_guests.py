"""The user's own functions, as models."""
from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, Callable, Optional, Union

import numpy as np

from ._inputs import Floats, floats, real_array
from ._running import Model

ModelLike = Union[str, Model, Callable[..., Any]]


def ours(model: object) -> Optional[Model]:
    """None for a function of the user's."""
    if isinstance(model, Model):
        return model
    if getattr(model, "__module__", None) == f"{__package__}.models":
        return Model(getattr(model, "__name__"))
    if isinstance(model, str):
        return Model(model)
    if not callable(model):
        raise ValueError(f"{model!r} is no model: give a name, or a function of (image, ppd)")
    return None


def name_of(function: object) -> str:
    function = getattr(function, "func", function)  # Of a functools.partial.
    return re.sub("[:<>]", "", getattr(function, "__name__", type(function).__name__))


def seen_by(function: Callable[..., Any], image: Floats, ppd: Optional[float],
            values: Mapping[str, Any]) -> Floats:
    shape = image.shape
    seen = function(image, ppd, **values)
    name = f"what {name_of(function)} returned"
    if seen is None:
        raise ValueError(f"{name} is None; it must be the image as seen")
    array = real_array(seen["img"] if isinstance(seen, Mapping) else getattr(seen, "percept", seen),
                       name)
    if array.squeeze().shape != np.empty(shape, "V0").squeeze().shape or (
            array.ndim == 2 and array.shape != shape):
        raise ValueError(f"{name} has the shape {array.shape}, but the image has {shape}")
    if not np.isfinite(array).all():
        raise ValueError(f"{name} holds NaN or infinity")
    return floats(array.reshape(shape), name, 2)
