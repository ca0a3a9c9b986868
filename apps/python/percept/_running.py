"""Running a model, and drawing a stimulus."""
from __future__ import annotations

import dataclasses
import inspect
from typing import Any, Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._inputs import Floats, ImageLike, floats, shown, whole
from ._messages import Progress, Watcher, call, call_and_warn, keyword_of, reworded
from ._options import Files, document, options_of
from ._stamp import Stamped
from ._stepping import Run

_MODELS: dict[str, str] = _core.models()
_STIMULI: dict[str, str] = _core.stimuli()


@dataclasses.dataclass(eq=False, repr=False)
class Result(Stamped):
    """What a model saw.

    percept : the image as seen; in colour, (rows, cols, 3) in linear light.
    results : numbers about the run, as `percept run --json` gives them.
    arrays : other arrays, which are attributes too. `displacement` is (2, rows, cols), down and
        then right, in pixels. `spikes` has a row (neuron, milliseconds) for each.
    luminance : whether the percept is in grey levels. If not, its picture is stretched.
    """

    model: str
    percept: Floats
    results: dict[str, Any]
    arrays: dict[str, Floats]
    luminance: bool

    def __getattr__(self, name: str) -> Floats:
        arrays: dict[str, Floats] = vars(self).get("arrays", {})
        if name not in arrays:
            raise AttributeError(f"this result has no {name!r}; its arrays are "
                                 + ", ".join(["percept", *arrays]))
        return arrays[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.arrays]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.percept, dtype) if copy else np.asarray(self.percept, dtype)

    def __repr__(self) -> str:
        shapes = {"percept": self.percept, **self.arrays}
        return (f"Result({self.model}, " + "".join(f"{k}: {v.shape}, " for k, v in shapes.items())
                + f"results={self.results})")

    def _repr_png_(self) -> bytes:
        png: bytes = call(_core.png, np.ascontiguousarray(self.percept, float), self.luminance)
        return png


def split_description(description: str) -> tuple[str, dict[str, Any]]:
    """The name and options in such as "lhe2d:preset=general", with - or _ between words."""
    if not isinstance(description, str):
        raise ValueError(f"a model is named by text, not by {type(description).__name__}; "
                         f"choose from {', '.join(_MODELS)}")
    name, colon, rest = description.partition(":")
    name = name.replace("_", "-") if name.replace("_", "-") in _MODELS else name
    if not colon:
        return name, {}
    given = call(_core.given, f"{name}:{rest}")
    return name, {keyword_of(key): values if repeats else values[-1]
                  for key, repeats, values in given}


def _named(model: str | Model) -> tuple[str, dict[str, Any]]:
    return (model.name, model.options) if isinstance(model, Model) else split_description(model)


def run(model: str | Model, image: ImageLike, *, mask: ImageLike | None = None, seed: int = 0,
        progress: Progress = None, **options: Any) -> Result:
    """Shows an image to a model. help(percept.lhe3d) lists the options of "lhe3d", and so on.

    image : an array, a list, a path, or a dictionary with "img" and "ppd". Floats are grey levels
        in [0, 1], integers scale by their bit depth, and colour becomes grey, unless the
        model sees colour or is given colour=True.
    mask : labelled regions. The results then have each label's mean, and the effect.
    seed : of the random numbers.
    progress : a tqdm bar, or a function of (done, total).
    """
    name, fixed = _named(model)
    said: list[tuple[str, str]] = []
    with Files() as files, Watcher(progress) as report:
        settings = files.settings(options_of("run", name), {**fixed, **options}, name)
        seen = Result(name, *call_and_warn(_core.run, name, settings, *shown(image, mask),
                                           whole(seed, "seed", 0), report, said=said))
    seen.results["warnings"] = [reworded(text) for _, text in said]
    seen.results["warning_codes"] = [code for code, _ in said]
    return seen


def start(model: str | Model, image: ImageLike, **options: Any) -> Run:
    """A neural field on an image, before its first step. The arguments are as for run()."""
    name, fixed = _named(model)
    held, _, ppd = shown(image)
    with Files() as files:
        settings = files.settings(options_of("run", name), {**fixed, **options}, name)
        return Run(name, call_and_warn(_core.Run, name, settings, held, ppd))


class Model:
    """A model with its options, to call, score, sweep or pickle: Model("lhe3d", steps=10)."""

    def __init__(self, name: str, **options: Any) -> None:
        self.name, fixed = split_description(name)
        self.options = {**fixed, **options}
        with Files() as files:
            call(_core.check, self.name,
                 files.settings(options_of("run", self.name), self.options, self.name))

    def __call__(self, image: ImageLike, **options: Any) -> Result:
        """As run(). These options override the model's."""
        return run(self, image, **options)

    def start(self, image: ImageLike, **options: Any) -> Run:
        """As start()."""
        return start(self, image, **options)

    def gradient(self, image: ImageLike, weights: ArrayLike, *, seed: int = 0,
                 progress: Progress = None, **options: Any) -> Floats:
        """The gradient of sum(weights * percept) with respect to the image's grey levels.

        It is that of the model as it is computed, at the number of steps that it takes on this
        image. In colour it is with respect to linear light. A model without one raises ValueError.
        These options override the model's.
        """
        held, _, ppd = shown(image)
        axes = 3 if np.ndim(weights) == 3 else 2
        options = {**self.options, **options}
        for name in options.keys() & options_of("readers").keys():
            raise ValueError(f"a gradient is of grey levels as the model receives them; apply "
                             f"{name} to the image first, and leave that option out")
        with Files() as files, Watcher(progress) as report:
            settings = files.settings(options_of("model", self.name), options, self.name)
            slope: Floats = call_and_warn(_core.gradient, self.name, settings, held, ppd,
                                          floats(weights, "weights", axes),
                                          whole(seed, "seed", 0), report)
        return slope

    def __repr__(self) -> str:
        return f"Model({self.name!r}{''.join(f', {k}={v!r}' for k, v in self.options.items())})"


def stimulus(name: str, **options: Any) -> dict[str, Any]:
    """Draws a figure. help(percept.stimuli.white_thick) lists the options of "white-thick".

    As in stimupy, the dictionary has "img", "target_mask", "ppd", "shape" and "visual_size".
    A figure that is drawn in pixels has None for "ppd" and "visual_size".
    """
    name = str(name)
    name = name.replace("_", "-") if name.replace("_", "-") in _STIMULI else name
    with Files() as files:
        settings = files.settings(options_of("stimulus", name), options, name)
        image, mask, ppd = call_and_warn(_core.draw, name, settings)
    return {"img": image, "target_mask": mask.astype(int), "ppd": ppd, "shape": mask.shape,
            "visual_size": ppd and tuple(side / ppd for side in mask.shape)}


def threads() -> int:
    """Threads in use: OMP_NUM_THREADS if it is set, and otherwise every core."""
    return int(_core.threads())


def set_threads(count: int) -> None:
    """Sets the number of threads for the whole process. Results do not depend on it."""
    call(_core.set_threads, min(whole(count, "count", 1), 2**31 - 1))


def _publish(function: Callable[..., Any], module: str, name: str, text: str) -> None:
    function.__name__ = function.__qualname__ = keyword_of(name)
    function.__module__ = f"{__package__}.{module}"
    function.__doc__ = text


def model_function(name: str, summary: str) -> Callable[..., Result]:
    def function(image: ImageLike, *, mask: ImageLike | None = None, seed: int = 0,
                 progress: Progress = None, **options: Any) -> Result:
        return run(name, image, mask=mask, seed=seed, progress=progress, **options)

    arguments = (inspect.getdoc(run) or "").partition("\n\n")[2]
    _publish(function, "models", name, f"{summary}.\n\n{arguments}")
    return document(function, options_of("run", name))


def stimulus_function(name: str, summary: str) -> Callable[..., dict[str, Any]]:
    def function(**options: Any) -> dict[str, Any]:
        return stimulus(name, **options)

    _publish(function, "stimuli", name, f"{summary}. See percept.stimulus().")
    return document(function, options_of("stimulus", name))
