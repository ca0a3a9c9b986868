"""Models against people."""
from __future__ import annotations

import dataclasses
import functools
import html
from collections.abc import Iterable, Mapping
from typing import Any, Callable

from . import _core
from ._guests import Cast, ModelLike, ours
from ._inputs import PathLike, path_bytes, whole
from ._messages import Progress, Watcher, call_and_warn, keyword_of
from ._numbers import unitless
from ._options import Files, Settings, options_of, with_options
from ._running import Model
from ._stamp import Stamped, record
from ._table import Table, parsed


class Scores(Table):
    """A row for each model, and for each trivial rule.

    trials : a row for each model and trial or judgement.
    tables : every table that the program would write, by name.
    results : as `--json` gives them.
    """

    trials: Table
    tables: dict[str, Table]
    results: dict[str, Any]
    text: str

    def __repr__(self) -> str:
        return self.text.rstrip()

    def _repr_html_(self) -> str:
        notes = (f"<p>{html.escape(key)} trials: {html.escape('; '.join(models))}</p>"
                 for key, models in self.results.items() if key.startswith("fitted to: "))
        return super()._repr_html_() + "".join(notes).replace("fitted to:", "Fitted to the")


@dataclasses.dataclass(repr=False)
class Fit(Stamped):
    """The outcome of fit().

    values : of the fitted parameters.
    model : with those values. It is a Model, or a functools.partial of your function.
    parameters : a row for each, with its range and interval.
    scores : the cross-validated figures, those of the fit itself, and the trivial rules'.
    factor : takes the model's effects to the units of the expected ones, as in `scores`.
    """

    values: dict[str, float]
    model: Callable[..., Any]
    parameters: Table
    scores: Scores
    factor: float = 1

    def __repr__(self) -> str:
        return repr(self.scores)


class _Cast(Cast):
    def perform(self, kind: str, settings: Settings, output: PathLike | None, seed: int,
                progress: Progress, options: Mapping[str, Any]) -> Scores:
        settings += self.files.settings(options_of(kind), options, kind)
        settings += [("MODELS" if kind == "score" else "MODEL", d) for d in self.descriptions]
        if output is not None:
            settings.append(("output", path_bytes(output, "output")))
        seed = whole(seed, "seed", 0)
        with Watcher(progress) as report:
            results, texts, text = call_and_warn(
                _core.perform, kind, settings, self.guests,
                [name.replace("_", "-") for name in self.varied], record(kind, settings, seed),
                seed, report)
        tables = {name: parsed(rows) for name, rows in texts.items()}
        for row in (row for table in tables.values() for row in table if "model" in row):
            row["model"] = self.labels.get(row["model"], row["model"])
        for description, label in self.labels.items():
            text = text.replace(f" {description}\n", f" {label}\n")
        people = {row["model"]: row for row in tables.get("people", [])}
        labelled = {row["model"] for row in tables["scores"]}
        scores = Scores([*({**people.get(row["model"], {}), **row} for row in tables["scores"]),
                         *(row for model, row in people.items() if model not in labelled)])
        scores.trials = _trials(tables)
        scores.tables, scores.results, scores.text = tables, results, text
        return scores


def _trials(tables: Mapping[str, Table]) -> Table:
    measured = [{**row, "evidence": "measured"} for row in tables.get("people-effects", [])]
    others = [row for row in tables["effects"] if not measured or row["evidence"] != "measured"]
    return Table(measured + others)


@with_options("score")
def score(models: ModelLike | Iterable[ModelLike] | Mapping[str, ModelLike] | None = None, *,
          output: PathLike | None = None, seed: int = 0, progress: Progress = None,
          **options: Any) -> Scores:
    """Scores models on brightness illusions, against people and beside trivial rules.

    models : names such as "flodog" or "lhe3d:preset=general", Models, and functions of
        (image, ppd) that return the image as seen. A dictionary gives them names of your own.
        By default, our brightness models. "geometry", "size" and "orientation" take the
        geometric trials.
    output : a folder for the tables and a gallery.
    seed : of the noise in the trials, and of the models.
    progress : a tqdm bar, or a function of (done, total).
    """
    with Files() as files:
        cast = _Cast(files)
        if isinstance(models, Mapping):
            for label, model in models.items():
                cast.add(model, str(label))
        elif models is not None:
            one = isinstance(models, str) or callable(models) or not isinstance(models, Iterable)
            listed: Any = [models] if one else models
            for model in listed:
                cast.add(model)
        if models is not None and not cast.descriptions:
            raise ValueError("there are no models to score")
        return cast.perform("score", [], output, seed, progress, options)


@with_options("fit")
def fit(model: ModelLike, vary: Mapping[str, tuple[float, float]] | None = None, *,
        output: PathLike | None = None, seed: int = 0, progress: Progress = None,
        **options: Any) -> Fit:
    """Fits one set of parameters to illusions, and cross-validates it.

    model : as for score(). A function is called as model(image, ppd, **parameters).
    vary : each parameter's (low, high). appearance, edges, geometry, lhe2d, lhe3d, size and
        orientation have their own.
    output : a folder for the tables.
    seed : of the search, the bootstrap and the noise.
    progress : a tqdm bar, or a function of (done, total).
    """
    known = ours(model)
    settings: Settings = []
    unitless(list(vary.values()) if isinstance(vary, Mapping) else None, "vary")
    try:
        for name, (low, high) in ({} if vary is None else vary).items():
            dashed = (name.rstrip("_") if known else name).replace("_", "-")
            settings.append(("vary", f"{dashed}={float(low)!r}:{float(high)!r}"))
    except (AttributeError, TypeError, ValueError):
        raise ValueError(f"vary is {vary!r}; it must be {{name: (low, high)}}") from None
    if known is None and "ppd" in (vary or ()):
        raise ValueError("ppd is the trials' resolution; name the parameter otherwise")
    with Files() as files:
        cast = _Cast(files, vary or ())
        cast.add(model)
        scores = cast.perform("fit", settings, output, seed, progress, options)
    parameters = scores.tables["parameters"]
    names = list(vary or (keyword_of(row["parameter"]) for row in parameters))
    values = dict(zip(names, scores.results["values"]))
    for row, name in zip(parameters, names):
        row["parameter"], row["value"] = name, float(row["value"])
    if known is None:
        assert callable(model)
        # The trials were run at the four digits of the table.
        values = {row["parameter"]: row["value"] for row in parameters}
        fitted: Callable[..., Any] = functools.partial(model, **values)
    else:
        fitted = Model(scores.results["model"], **known.options)
    return Fit(values, fitted, parameters, scores, scores.results.get("factor", 1))
