"""A neural field in time."""
from __future__ import annotations

import threading
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._inputs import Floats, ImageLike, floats, shown, whole
from ._messages import Progress, Watcher, call, call_and_warn


class Run:
    """What start() returns: a field that you step, look at, copy, and show new frames.

        run = percept.start("lhe2d", frames[0])
        for frame in frames:
            run.show(frame).step(3)
            seen = run.percept()
    """

    def __init__(self, name: str, core: Any) -> None:
        self.model, self._core = name, core
        self._lock = threading.RLock()

    def _advance(self, steps: int | None, progress: Progress) -> Run:
        with self._lock, Watcher(progress) as report:
            # Reports come on this thread, which holds the lock, so they may look at the run.
            call_and_warn(self._core.advance, steps, report)
        return self

    def _ask(self, method: str, *arguments: object) -> Any:
        with self._lock:
            return call(getattr(self._core, method), *arguments)

    def step(self, count: int = 1, progress: Progress = None) -> Run:
        """Takes that many steps of dt, whatever the stopping rule says."""
        return self._advance(whole(count, "count", 0), progress)

    def settle(self, progress: Progress = None) -> Run:
        """Steps until stopped()."""
        return self._advance(None, progress)

    def show(self, frame: ImageLike) -> Run:
        """Puts a frame of the same size in the place of the image. The field stays as it is."""
        with self._lock:
            call_and_warn(self._core.show, shown(frame, name="the frame").image)
        return self

    def percept(self) -> Floats:
        """The image as it is seen now."""
        seen: Floats = self._ask("percept")
        return seen

    def field(self) -> NDArray[np.float32]:
        """A copy of the state, as (channels, rows, cols)."""
        state: NDArray[np.float32] = self._ask("field")
        return state

    def set_field(self, field: ArrayLike) -> Run:
        """Replaces the state."""
        self._ask("set_field", floats(field, "the field", 3, np.float32))
        return self

    def rate(self, field: ArrayLike | None = None) -> NDArray[np.float32]:
        """The derivative in time at any state, by default the present one."""
        state = self.field() if field is None else floats(field, "the field", 3, np.float32)
        change: NDArray[np.float32] = self._ask("rate", state)
        return change

    def steps(self) -> int:
        """Steps since the start."""
        return int(self._ask("state")[0])

    def time(self) -> float:
        """Those steps times dt."""
        return float(self._ask("state")[1])

    def overshoot(self) -> float:
        """The share of the step before it that the last step undid. Above 0, dt is too long."""
        return float(self._ask("state")[2])

    def stopped(self) -> bool:
        """Whether the model's stopping rule is met, since the last show() or set_field()."""
        return bool(self._ask("state")[3])

    def converged(self) -> bool:
        """Whether the last step was small enough for that rule, and did not overshoot."""
        return bool(self._ask("state")[4])

    def copy(self) -> Run:
        """A run in the same state, which goes its own way."""
        return Run(self.model, self._ask("copy"))

    def __copy__(self) -> Run:
        return self.copy()

    def __deepcopy__(self, memo: object) -> Run:
        return self.copy()

    def __repr__(self) -> str:
        return f"Run({self.model}, steps={self.steps()})"
