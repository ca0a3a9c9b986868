"""The user's own functions, as models."""
from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from typing import Any, Callable, Optional, Union

import numpy as np

from . import _core
from ._inputs import Floats, floats, real_array
from ._options import Files, options_of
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
    return _like(function(image, ppd, **values), shape, f"what {name_of(function)} returned")


def _like(seen: Any, shape: tuple[int, ...], name: str) -> Floats:
    if seen is None:
        raise ValueError(f"{name} is None; it must be the image as seen")
    array = real_array(seen["img"] if isinstance(seen, Mapping) else getattr(seen, "percept", seen),
                       name)
    if array.squeeze().shape != np.empty(shape, "V0").squeeze().shape or (
            array.ndim == len(shape) and array.shape != shape):
        raise ValueError(f"{name} has the shape {array.shape}, but the image has {shape}")
    if not np.isfinite(array).all():
        raise ValueError(f"{name} holds NaN or infinity")
    return floats(array.reshape(shape), name, len(shape))


class Cast:
    """The models of one task."""

    def __init__(self, files: Files, varied: Iterable[str] = ()) -> None:
        self.files = files
        self.varied = list(varied)
        self.descriptions: list[str] = []
        self.guests: dict[str, Callable[..., Floats]] = {}
        self.labels: dict[str, str] = {}

    def add(self, model: Any, label: str | None = None) -> str:
        """Returns its description."""
        known = ours(model)
        if known is None:
            description = self.admit(model, (label or name_of(model)).replace(":", " "))
        elif isinstance(model, str) and model.partition(":")[0] == known.name:
            description = model
        else:
            description = self.describe(known)
        if label is not None and self.labels.setdefault(description, label) != label:
            raise ValueError(f"{label!r} and {self.labels[description]!r} are the same model")
        self.descriptions.append(description)
        return description

    def describe(self, model: Model) -> str:
        settings = self.files.settings(options_of("model", model.name), model.options, model.name)
        parts = [f"{name}=" + (os.fsdecode(v).replace(",", "\\,") if isinstance(v, bytes) else v)
                 for name, v in settings]
        return model.name + (":" + ",".join(parts) if parts else "")

    def admit(self, function: Callable[..., Any], name: str) -> str:
        taken = {*self.guests, *_core.models()}
        name = next(n for n in (name, *(f"{name} ({i + 2})" for i in range(len(taken))))
                    if n not in taken)
        self.guests[name] = lambda image, ppd, values: seen_by(function, image, ppd,
                                                               dict(zip(self.varied, values)))
        if hasattr(function, "gradient"):
            setattr(self.guests[name], "gradient", lambda image, ppd, weights: _like(
                getattr(function, "gradient")(image, ppd, weights), image.shape,
                f"the gradient of {name}"))
        return name
