"""Errors, warnings and progress, as Python expects them."""
from __future__ import annotations

import functools
import keyword
import re
import sys
import warnings
from typing import Any, Callable, Optional, Protocol, Union

from . import _core


class PerceptWarning(UserWarning):
    """A guess about an input, or a reason to doubt a result.

    `code` names its kind, as `warning_codes` does in the results.
    """

    def __init__(self, message: str = "", code: str = "") -> None:
        super().__init__(message)
        self.code = code


class ProgressBar(Protocol):
    """Such as tqdm's."""

    def update(self, n: Any) -> Any: ...


Progress = Union[Callable[[int, int], object], ProgressBar, None]
Reporter = Optional[Callable[[str, int, int], object]]


def keyword_of(name: str) -> str:
    name = name.replace("-", "_")
    return name + "_" if keyword.iskeyword(name) else name


@functools.lru_cache(maxsize=None)
def _choices() -> set[tuple[str, str]]:
    owners = [("model", name) for name in _core.models()]
    owners += [(kind, "") for kind in ("readers", "score", "fit", "train")]
    return {("range", "auto")} | {(name, choice) for owner in owners
                                  for name, _, form, *_ in _core.describe(*owner)
                                  if "|" in form for choice in form.split("|")}


def reworded(message: str) -> str:
    """The catalogue spells its options as flags, which here are keywords."""
    def replace(match: re.Match[str]) -> str:
        name, value = keyword_of(match[1]), match[2]
        if value is None:
            return name
        if re.fullmatch(r"[-+.\de,]*\d|[A-Z\d,]+", value):
            return f"{name}=({value.replace(',', ', ')})" if "," in value else f"{name}={value}"
        return f'{name}="{value}"' if (match[1], value) in _choices() else f"{name} {value}"

    message = message.replace("NAME=LOW:HIGH", "{name: (low, high)}")
    return re.sub(r"(?<![^\s(])--([a-z][a-z\d-]*)(?: (?!--)([-+.,\w]*\w))?", replace, message)


def warn(code: str, message: str) -> None:
    """Blames the first line outside this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(PerceptWarning(reworded(message), code), stacklevel=level)


def call(function: Callable[..., Any], *arguments: object) -> Any:
    try:
        return function(*arguments)
    except _core.Error as error:
        raise ValueError(reworded(str(error))) from None


def call_and_warn(function: Callable[..., Any], *arguments: object,
                  said: list[tuple[str, str]] | None = None) -> Any:
    """For a function that takes, last, a list for the code and the text of each warning."""
    said = [] if said is None else said
    try:
        return call(function, *arguments, said)
    finally:
        for code, message in said:
            warn(code, message)


class Watcher:
    """Passes the library's reports to a function of (done, total), or to a bar."""

    def __init__(self, progress: Progress) -> None:
        bar = hasattr(progress, "update") and hasattr(progress, "n")
        if not (progress is None or bar or callable(progress)):
            raise ValueError("progress must be a function of (done, total), or a tqdm bar")
        self.target: Any = progress
        self.is_bar = bar
        self.last = ("", 0, 0)

    def report(self, stage: str, done: int, total: int) -> None:
        if self.is_bar:
            if stage != self.last[0] and hasattr(self.target, "set_postfix_str"):
                self.target.set_postfix_str(stage, refresh=False)
            self.target.total = total
            self.target.update(done - self.target.n)
        else:
            self.target(done, total)
        self.last = (stage, done, total)

    def __enter__(self) -> Reporter:
        return None if self.target is None else self.report

    def __exit__(self, error: object, *_: object) -> None:
        stage, done, total = self.last
        if error is None and done < total:  # It converged early, or did not report its last step.
            self.report(stage, total, total)
