"""Which percept made a result."""
from __future__ import annotations

import json
import os
from collections.abc import Iterable
from typing import Union

from . import _core


class Stamped:
    """A result. Its `version` and `commit` are those that made it, also after pickling."""

    version: str = "unknown"
    commit: str = "unknown"

    def __post_init__(self) -> None:
        self.version, self.commit = _core.version, _core.commit


def record(command: str, settings: Iterable[tuple[str, Union[str, bytes]]], seed: int) -> str:
    """What a folder of results keeps as run.json. It lists each option that was given."""
    given: dict[str, list[str]] = {}
    for name, value in settings:
        given.setdefault(name.lower().replace("-", "_"), []).append(os.fsdecode(value))
    return json.dumps({"command": command, "language": "Python", "parameters": given, "seed": seed,
                       "version": _core.version, "commit": _core.commit}, indent=2) + "\n"
