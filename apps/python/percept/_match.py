"""What one target must be, to look like the other."""
from __future__ import annotations

import dataclasses
from typing import Any, Optional, Union

import numpy as np

from . import _core
from ._guests import ModelLike, ours, seen_by
from ._inputs import Floats, ImageLike, one_ppd, shown, whole
from ._messages import Progress, Watcher, call_and_warn
from ._options import Files, options_of
from ._stamp import Stamped

Level = Union[float, Floats]


@dataclasses.dataclass
class Match(Stamped):
    """The outcome of match(), in the image's units. For a colour image each has three numbers.

    match : the mean of target 2 at which it looks like target 1; None if nothing in range does.
    reference : the mean of target 1.
    shift : the match minus the reference, which is the size of the illusion.
    closest : the match, or else the value that came closest.
    residual : the percept of target 2 minus that of target 1, there.
    runs : of the model.
    """

    match: Optional[Level]
    reference: Level
    shift: Optional[Level]
    closest: Level
    residual: Level
    runs: int


def match(model: ModelLike, image: ImageLike, mask: ImageLike | None = None, *, seed: int = 0,
          progress: Progress = None, **options: Any) -> Match:
    """Changes target 2 as a whole, until a model sees it as it sees target 1.

    model : a name, a Model, or a function that is called as model(image, ppd, **options). A colour
        image reaches a function as (rows, cols, 3) in linear light.
    mask : the two targets. By default a stimulus brings its own.
    seed : of the model.
    progress : a tqdm bar, or a function of (done, total).
    options : `low` and `high`, which bound the search; and those of run().
    """
    known = ours(model)
    held, targets, ppd = shown(image, mask, own_mask=True)
    if targets is None:
        raise ValueError("a match needs a mask with its two targets")
    valid = {**options_of("match"), **(options_of("run", known.name) if known
                                       else options_of("readers"))}
    if known:
        options = {**known.options, **options}
    else:
        ppd = one_ppd(options.pop("ppd", ppd))
    own = {} if known else {name: options.pop(name) for name in list(options) if name not in valid}

    def guest(grey: Floats, resolution: float | None, _: object) -> Floats:
        assert callable(model)
        return seen_by(model, grey, resolution, own)

    with Files() as files, Watcher(progress) as report:
        results = call_and_warn(_core.match, known.name if known else guest,
                                files.settings(valid, options, "match"), held, targets, ppd,
                                whole(seed, "seed", 0), report)
    levels: dict[str, Any] = {name: np.array(value) if isinstance(value, list) else value
                              for name, value in results.items()}
    return Match(**levels)
