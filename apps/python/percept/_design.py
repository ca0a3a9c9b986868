"""Figures that a model designs."""
from __future__ import annotations

import dataclasses
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._guests import Cast, ModelLike
from ._inputs import Floats, ImageLike, one_ppd, shown, whole
from ._messages import Progress, Watcher, call, call_and_warn
from ._options import Files, document, options_of
from ._stamp import Stamped
from ._table import Table, parsed


@dataclasses.dataclass(eq=False, repr=False)
class Design(Stamped):
    """The outcome of design(). No observer has judged it.

    image : the figure, in grey levels.
    results : as `percept design --json` gives them.
    models : a row for each model that was shown the figure.
    """

    image: Floats
    results: dict[str, Any]
    models: Table
    text: str

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.image, dtype) if copy else np.asarray(self.image, dtype)

    def __repr__(self) -> str:
        return self.text.rstrip()

    def _repr_png_(self) -> bytes:
        png: bytes = call(_core.png, np.ascontiguousarray(self.image, float), True)
        return png


def design(model: ModelLike, start: ImageLike = "noise", *, mask: ImageLike | None = None,
           against: ModelLike | None = None, judge: ModelLike | Iterable[ModelLike] | None = None,
           seed: int = 0, progress: Progress = None, **options: Any) -> Design:
    """Changes a figure's ground, so that target 1 looks as much lighter than target 2 as it can.

    model : a name, a Model, or a function of (image, ppd) with an attribute `gradient`, which is a
        function of (image, ppd, weights).
    start : an image, or "noise".
    mask : the targets. By default a stimulus brings its own.
    against : a second model, which is to see target 1 as the darker.
    judge : other models to show the result to; by default our brightness models.
    seed : of the noise, and of the models.
    progress : a tqdm bar, or a function of (done, total).
    """
    noise = isinstance(start, str) and start == "noise"
    held, targets, ppd = shown(start, mask, "the start", own_mask=not options.get("undo"))
    if noise and isinstance(mask, dict):
        ppd = one_ppd(mask.get("ppd"))
    with Files() as files, Watcher(progress) as report:
        cast = Cast(files)
        description = cast.add(model)
        settings = files.settings(_OPTIONS, options, "design")
        if against is not None:
            settings.append(("against", cast.add(against)))
        if judge is not None:
            others: Any = [judge] if isinstance(judge, str) or callable(judge) else judge
            names = [name if name == "none" else cast.add(name) for name in others]
            settings += [("judge", name) for name in names or ["none"]]
        image, (results, tables, text) = call_and_warn(
            _core.design, description, settings, cast.guests, None if noise else held, targets, ppd,
            whole(seed, "seed", 0), report)
    return Design(image, results, parsed(tables["models"]), text)


_OPTIONS = {name: option for kind in ("design", "readers")
            for name, option in options_of(kind).items()
            if name not in ("against", "judge", "resize")}
document(design, _OPTIONS)
