"""One model over a grid of options, images and seeds."""
from __future__ import annotations

import itertools
import os
from collections.abc import Iterable, Mapping
from typing import Any, Callable

from . import _core
from ._guests import ModelLike, name_of, ours, seen_by
from ._inputs import ImageLike, is_path, one_ppd, path_bytes, several, shown, whole
from ._messages import Progress, Watcher, call_and_warn, keyword_of, reworded, warn
from ._numbers import has_unit
from ._options import Files, Settings, options_of
from ._table import Table

_STIMULUS = "stimulus."


def named_images(images: Any, masks: Iterable[Any] = ()) -> dict[Any, Any]:
    """By name, with each folder replaced by its images."""
    found: dict[Any, Any] = {}
    skipped = [path_bytes(mask, "mask") for mask in masks if is_path(mask)]
    for name, image in several(images).items():
        if is_path(image) and os.path.isdir(image):
            paths = call_and_warn(_core.images_in, path_bytes(image, "images"), skipped)
            found.update({os.fsdecode(path): os.fsdecode(path) for path in paths})
        else:
            found[name] = image
    return found


def _paired(images: Any, mask: Any) -> tuple[dict[Any, Any], list[tuple[Any, Any]]]:
    """The images by name, and for each the name of its mask and that mask."""
    given_images, given_masks = several(images), {} if mask is None else several(mask)
    masks = named_images(given_masks)
    named = named_images(given_images, masks.values())
    if not named:
        raise ValueError("there are no images")
    if mask is None:
        return named, [(None, None)] * len(named)
    if isinstance(mask, Mapping) and len(given_masks) > 1:
        if set(masks) != set(named):
            raise ValueError(f"the masks are named {list(masks)}, but the images {list(named)}")
        return named, [(os.fspath(masks[name]) if is_path(masks[name]) else name, masks[name])
                       for name in named]

    def has_folder(given: dict[Any, Any]) -> bool:
        return any(is_path(one) and os.path.isdir(one) for one in given.values())

    listed = not has_folder(given_masks) and (len(masks) == 1 or not has_folder(given_images))
    if listed and len(masks) not in (1, len(named)):
        raise ValueError(f"there are {len(named)} images, but {len(masks)} masks")
    # An array has a name only in a dictionary.
    names = [image if is_path(image) else name for name, image in named.items()]
    if all(map(is_path, [*names, *masks.values()])):
        paths = call_and_warn(_core.masks_for, [path_bytes(name, "images") for name in names],
                              [path_bytes(one, "mask") for one in masks.values()], listed)
        return named, [(os.fsdecode(path),) * 2 for path in paths]
    if not listed and len(masks) > 1:
        raise ValueError("a folder is paired by name, which an array lacks; give the images and "
                         "the masks as two lists, or as two dictionaries")
    return named, list(itertools.islice(itertools.cycle(masks.items()), len(named)))


def _grid(vary: Any) -> list[dict[str, Any]]:
    if not isinstance(vary, Mapping):
        raise ValueError(f"vary is {vary!r}; it must be {{name: values}}")
    axes = {}
    for name, values in vary.items():
        axes[name] = [] if isinstance(values, str) or not isinstance(values, Iterable) else [
            value.item() if getattr(value, "shape", None) == () and not has_unit(value) else value
            for value in values]
        if name in ("image", "seed", "error"):
            raise ValueError(f"{name} is a column of every sweep, so it cannot be in vary")
        if not axes[name]:
            raise ValueError(f"vary[{name!r}] is {values!r}; it must be a list of values")
    return [dict(zip(axes, point)) for point in itertools.product(*axes.values())]


def sweep(model: ModelLike, images: ImageLike | Iterable[ImageLike] | Callable[..., ImageLike],
          vary: Mapping[str, Iterable[Any]] | None = None, *,
          mask: ImageLike | Iterable[ImageLike] | None = None, seeds: int = 1, seed: int = 0,
          match: bool = False, progress: Progress = None, **options: Any) -> Table:
    """Runs a model on every combination of images, options and seeds, on all cores.

    There is a row for each, with the model's results. A run that fails has its cause under "error".

    model : a name, a Model, or a function that is called as model(image, ppd, **options).
    images : one, a list, a dictionary by name, or a folder. Or a function that draws a stimulus,
        such as percept.stimuli.white_thick; "stimulus.contrast" in `vary` is then its argument.
    vary : each option's values.
    mask : one, one for each image, or a folder of masks named after their images. By default a
        stimulus brings its own. It adds each label's mean, and the effect.
    seeds : how many, counting up from `seed`.
    match : add what target 2 must be to look like target 1, as match() finds it.
    progress : a tqdm bar, or a function of (done, total).
    options : fixed ones, as for run().
    """
    if callable(images):
        drawn = {key: values for key, values in (vary or {}).items() if key.startswith(_STIMULUS)}
        drawings = _grid(drawn)
        figures = [images(**{keyword_of(key[len(_STIMULUS):]): value for key, value in one.items()})
                   for one in drawings]
        rest = {key: values for key, values in (vary or {}).items() if key not in drawn}
        rows = sweep(model, figures, rest, mask=mask, seeds=seeds, seed=seed, match=match,
                     progress=progress, **options)
        return Table({"image": name_of(images), **drawings[row.pop("image")], **row}
                     for row in rows)
    known: Any = ours(model)
    points = _grid({} if vary is None else vary)
    axes = [keyword_of(name) for name in points[0]]
    for name in [*options, *(name for name in axes if axes.count(name) > 1)]:
        if keyword_of(name) in axes:
            raise ValueError(f"{name} is given twice; fix it or vary it")
    options = {**(known.options if known else {}), **options}
    reading = {name: options.pop(name) for name in list(options) if name in options_of("readers")}
    options = {name: value for name, value in options.items() if keyword_of(name) not in axes}
    named, masks = _paired(images, mask)
    inputs = [tuple(shown(image, one, f"image {name}", own_mask=True))
              for (name, image), (_, one) in zip(named.items(), masks)]
    seed, seeds = whole(seed, "seed", 0), whole(seeds, "seeds", 1)

    def guest(image: Any, ppd: float | None, number: list[float]) -> Any:
        values = {**options, **points[int(number[0])]}
        assert callable(model)
        return seen_by(model, image, one_ppd(values.pop("ppd", ppd)), values)

    with Files() as files, Watcher(progress) as report:
        settings: list[Settings] = [
            files.settings(options_of("model", known.name), {**options, **point}, known.name)
            if known else [("point", str(number))] for number, point in enumerate(points)]
        cells = call_and_warn(_core.sweep, known.name if known else guest,
                              files.settings(options_of("readers"), reading, "sweep"), settings,
                              ["image", "seed", *axes], inputs, seed, seeds, bool(match), report)
    errors = [reworded(error) for _, error in cells]
    failed = [error for error in errors if error]
    if len(failed) == len(cells):
        raise ValueError(f"every run failed; the first: {failed[0]}")
    if failed:
        warn("failed-runs",
             f"{len(failed)} of {len(cells)} runs failed, as the column error records; "
             f"the first: {failed[0]}")
    grid = itertools.product(named, points, range(seed, seed + seeds))
    table = Table({"image": image, **point, "seed": number, **dict(measures)}
                  for (image, point, number), (measures, _) in zip(grid, cells))
    for number, (row, error) in enumerate(zip(table, errors)):
        if mask is not None:
            row["mask"] = masks[number // (len(points) * seeds)][0]
        row["error"] = error
    return table
