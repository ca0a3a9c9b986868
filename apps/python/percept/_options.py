"""The catalogue's options as keywords, signatures and docstrings."""
from __future__ import annotations

import difflib
import functools
import inspect
import numbers
import os
import tempfile
import textwrap
from collections.abc import Iterable, Mapping
from typing import Any, Callable, NamedTuple, Optional, TypeVar, Union, cast

import numpy as np

from . import _core
from ._inputs import is_path, one_ppd, path_bytes, source
from ._messages import call, keyword_of, reworded
from ._numbers import unitless

Settings = list[tuple[str, Union[str, bytes]]]
Function = TypeVar("Function", bound=Callable[..., Any])


class Option(NamedTuple):
    name: str
    help: str
    form: str  # N, X, FILE, a|b, ROW,COL and so on; empty for a flag.
    repeats: bool
    default: Any
    presets: list[str]
    preset_defaults: list[tuple[str, str]]
    written: bool

    def takes_arrays(self) -> bool:
        return self.form == "FILE" and not self.written

    def annotation(self) -> str:
        kind = {"": "bool", "N": "int", "X": "float", "DIR": "PathLike",
                "FILE": "PathLike"}.get(self.form, "str")
        if self.takes_arrays():
            kind += " | ArrayLike | Network"
        elif self.form.startswith("X|") or self.name == "resize":
            kind = "float | str"
        elif "|" in self.form:
            kind = f"Literal[{', '.join(map(repr, self.form.split('|')))}]"
        elif "," in self.form:
            kind = "ArrayLike"
        return kind + " | None" if self.default in (None, []) else kind

    def documentation(self) -> str:
        notes = [f"{value} under {preset}" for preset, value in self.preset_defaults]
        default = "" if self.default in (None, []) else f", default {self.default!r}"
        kind = self.annotation().removesuffix(" | None")
        if "," in self.form:
            kind = f"({self.form.lower().replace(',', ', ')})" + ", or a list" * self.repeats
        text = reworded(self.help) + "."
        if self.presets:
            text += f" Only with the preset {' or '.join(self.presets)}."
        return (f"{keyword_of(self.name)} : {kind}{default}"
                + (f" ({'; '.join(notes)})" if notes else "") + "\n"
                + textwrap.fill(text, 96, initial_indent="    ", subsequent_indent="    "))


Options = dict[str, Option]


@functools.lru_cache(maxsize=None)
def options_of(kind: str, name: str = "") -> Options:
    """By keyword. Those of "run" are a model's, and those for reading its image."""
    if kind == "run":
        return {**options_of("model", name), **options_of("readers")}
    return {keyword_of(row[0]): Option(*row) for row in call(_core.describe, kind, name)
            if row[0] != "vary"}


def unknown(owner: str, name: str, valid: Iterable[str]) -> ValueError:
    valid = list(valid)
    close = difflib.get_close_matches(name, valid, 1)
    return ValueError(f"{owner} has no option {name!r}"
                      + (f" (did you mean {close[0]!r}?)" if close else "")
                      + f"; it has {', '.join(valid)}")


def find(options: Options, name: str, owner: str) -> Option:
    option = options.get(name) or options.get(keyword_of(str(name)))
    if option is None:
        raise unknown(owner, str(name), options)
    return option


def _text(value: Any, form: str) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, numbers.Real):
        whole = isinstance(value, numbers.Integral) or (form == "N" and float(value).is_integer())
        return str(int(cast(int, value))) if whole else repr(float(value))
    if isinstance(value, np.ndarray):
        return _text(value.tolist(), form)
    if isinstance(value, (list, tuple)):
        return ",".join(_text(part, form) for part in value)
    return repr(value)


def _count(value: Any) -> int:
    listed = isinstance(value, (list, tuple)) or np.ndim(value) > 0
    return sum(map(_count, value)) if listed else 1


def texts(option: Option, value: Any) -> list[str]:
    """What the program would be given, once for each time that the flag appears."""
    if option.name == "ppd" and isinstance(value, (tuple, list)):
        value = one_ppd(value)
    if option.repeats and isinstance(value, (list, tuple, np.ndarray)):
        if all(isinstance(item, str) or _count(item) == option.form.count(",") + 1
               for item in value):
            return [_text(item, option.form) for item in value]
    return [_text(value, option.form)]


class Files:
    """Turns keywords into settings. Arrays and networks go through files that last as it does."""

    def __init__(self) -> None:
        self.folder: Optional[tempfile.TemporaryDirectory[str]] = None

    def __enter__(self) -> Files:
        return self

    def __exit__(self, *_: object) -> None:
        if self.folder is not None:
            self.folder.cleanup()

    def settings(self, options: Options, given: Mapping[str, Any], owner: str) -> Settings:
        found: Settings = []
        for name, value in given.items():
            option = find(options, name, owner)
            if value is None or (option.form == "" and value is option.default):
                continue
            if option.form in ("FILE", "DIR"):
                several = option.repeats and isinstance(value, (list, tuple))
                found += [(option.name, self.path(option, one))
                          for one in (value if several else [value])]
            else:
                found += [(option.name, text) for text in texts(option, unitless(value, name))]
        return found

    def path(self, option: Option, value: Any) -> bytes:
        name = keyword_of(option.name)
        if is_path(value) or not option.takes_arrays() or np.isscalar(value):
            return path_bytes(value, name)
        if self.folder is None:
            self.folder = tempfile.TemporaryDirectory(prefix="percept-")
        path = os.path.join(self.folder.name, f"{name}-{len(os.listdir(self.folder.name))}")
        with open(path, "wb") as file:
            if hasattr(value, "__bytes__") and not hasattr(value, "dtype"):
                file.write(bytes(value))
            else:
                np.save(file, np.asarray(source(value, name, labels=True)[1]))
        return os.fsencode(path)


def document(function: Function, options: Options) -> Function:
    """Spells out the **options of `function` in its signature and docstring."""
    signature = inspect.signature(function)
    own = [p for p in signature.parameters.values() if p.kind != p.VAR_KEYWORD]
    added = [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, annotation=option.annotation(),
                               default=None if option.default == [] else option.default)
             for name, option in options.items()]
    setattr(function, "__signature__", signature.replace(parameters=own + added))
    function.__doc__ = "\n".join([inspect.cleandoc(function.__doc__ or ""), "\nOptions\n-------",
                                  *(option.documentation() for option in options.values())])
    return function


def with_options(kind: str) -> Callable[[Function], Function]:
    return lambda function: document(function, options_of(kind))


def checks_keywords(function: Function) -> Function:
    """An unknown keyword then lists the valid ones, as it does for a model."""
    valid = [name for name in inspect.signature(function).parameters if name != "self"]

    @functools.wraps(function)
    def checked(*arguments: Any, **keywords: Any) -> Any:
        for name in keywords:
            if name not in valid:
                raise unknown(function.__qualname__.removesuffix(".__init__"), name, valid)
        return function(*arguments, **keywords)

    return cast(Function, checked)
