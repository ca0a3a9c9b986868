"""Leaky integrate-and-fire neurons, simulated exactly. Times are in milliseconds."""
from __future__ import annotations

import dataclasses
import numbers
import threading
from collections.abc import Mapping, Sequence
from typing import Any, Literal, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._inputs import Floats, entries, floats, whole
from ._messages import Progress, Watcher, call, warn
from ._numbers import number, numbers_of, unitless
from ._options import checks_keywords
from ._stamp import Stamped

_READOUTS = ("rates", "intervals", "rectified")
Drive = Union[ArrayLike, Mapping[float, ArrayLike]]


@dataclasses.dataclass(eq=False)
class Activity(Stamped):
    """What a LifNetwork did.

    spikes : a row (neuron, time) for each, in order of time.
    counts, rates : of each neuron's spikes, in all and per millisecond.
    intervals : the mean time between them; 0 where there were under two.
    voltages : at the end.
    trace_times : those given to Firing.watch that were reached.
    traces : voltages, with a row for each such time and a column for each neuron watched.
    """

    spikes: Floats
    counts: Floats
    rates: Floats
    intervals: Floats
    voltages: Floats
    trace_times: Floats = dataclasses.field(default_factory=lambda: np.empty(0))
    traces: Floats = dataclasses.field(default_factory=lambda: np.empty((0, 0)))


def _each(values: ArrayLike, name: str, size: int) -> Floats:
    single = np.shape(unitless(values, name)) in ((), (1, 1))
    return floats(np.full((1, size), values) if single else values, name, 1)


def _real(value: Any, name: str) -> float:
    value = number(value, name)
    if not isinstance(value, numbers.Real):
        raise ValueError(f"{name} is {value!r}; it must be a number")
    return float(value)


class Firing:
    """A run of a LifNetwork, from its start(). It keeps the whole state, so under the same drive
    any partition of a run gives the same spikes. Times count from its start.
    """

    def __init__(self, state: Any, size: int) -> None:
        self._state, self._size, self._busy = state, size, threading.Lock()

    def _call(self, method: str, *arguments: object) -> Any:
        if not self._busy.acquire(blocking=False):
            raise ValueError("the run is in use; give each thread a copy()")
        try:
            return call(getattr(self._state, method), *arguments)
        finally:
            self._busy.release()

    @property
    def time(self) -> float:
        """Milliseconds since the start."""
        return float(self._call("time"))

    @property
    def voltages(self) -> Floats:
        """At that time."""
        return np.asarray(self._call("voltages"))

    def copy(self) -> Firing:
        """A run that goes on from here by itself."""
        return Firing(self._call("copy"), self._size)

    def __copy__(self) -> Firing:
        return self.copy()

    def __deepcopy__(self, memo: object) -> Firing:
        return self.copy()

    @checks_keywords
    def advance(self, drive: Drive, milliseconds: float, *, progress: Progress = None) -> Activity:
        """Goes on for that long, and returns what happened. If it is interrupted, the run stands
        at .time and those spikes are lost.

        drive : a number, one for each neuron, or {time from now: drive}.
        """
        steps = drive if isinstance(drive, Mapping) else {0.0: drive}
        times = sorted(unitless(list(steps), "a time of the drive"))
        drives = [(float(time), _each(steps[time], "drive", self._size)) for time in times]
        length = _real(milliseconds, "milliseconds")
        with Watcher(progress) as report:
            return Activity(*self._call("advance", drives, length, report))

    @checks_keywords
    def watch(self, times: ArrayLike, neurons: ArrayLike | None = None) -> None:
        """Asks for the voltages of these neurons, by default all, at these rising times. Each
        advance() returns those that it reaches. It replaces an earlier request.
        """
        chosen = [] if neurons is None else [whole(i, "a neuron", 0) for i in np.ravel(neurons)]
        if neurons is not None and (not chosen or np.asarray(neurons).dtype == bool):
            raise ValueError("neurons must list the numbers of some neurons")
        self._call("watch", floats(np.atleast_1d(unitless(times, "times")), "times", 1), chosen)

    @checks_keywords
    def set_poisson(self, inputs: Sequence[tuple[ArrayLike, float]], seed: int = 0) -> None:
        """From now on each neuron gets Poisson trains of its own, in place of any earlier ones.

        inputs : a list of (rates, weight). Rates are pulses per millisecond, as a number or one for
            each neuron, and the weight is the jump of each pulse.
        seed : the pulses depend on it and on the present time.
        """
        try:
            pairs = [(rates, weight) for rates, weight in inputs]
        except (TypeError, ValueError):
            raise ValueError("inputs must be a list of (rates, weight)") from None
        self._call("set_poisson", [(_each(rates, "rates", self._size), _real(weight, "weight"))
                                   for rates, weight in pairs], whole(seed, "seed", 0))


class LifNetwork:
    """tau dv/dt = -v + drive. At v = 1 neuron i fires and resets, and v[j] jumps by weights[j, i].

    weights : an array or a SciPy sparse matrix. A COO matrix may have several synapses on a pair.
    delays : one for each synapse, likewise, and in the same order if a pair has several. They add
        to `delay`.
    tau : the membrane's time constant: a number, or one for each neuron.
    threshold : likewise, in place of 1.
    duration : of a run.
    refractory : for this long after a spike, a neuron stays at 0 and ignores pulses.
    delay : from a spike to its pulses.
    max_rate : a network mean above this many spikes a millisecond is an error.
    record : keep every spike.
    """

    @checks_keywords
    def __init__(self, weights: Any, delays: Any = None, *, tau: ArrayLike = 20,
                 duration: float = 200, refractory: float = 0, delay: float = 0,
                 max_rate: float = 10, record: bool = True, threshold: ArrayLike = 1) -> None:
        jumps = entries(unitless(weights, "weights"), "weights")
        varied = np.ndim(number(tau, "tau")) > 0
        thresholds = _each(threshold, "threshold", jumps[0])
        self.__setstate__((
            jumps, None if delays is None else entries(unitless(delays, "delays"), "delays"),
            numbers_of(dict(tau=20 if varied else tau, duration=duration, refractory=refractory,
                            delay=delay, max_rate=max_rate, record=record)),
            _each(tau, "tau", jumps[0]) if varied else np.empty(0),
            np.empty(0) if np.array_equal(thresholds, np.ones(jumps[0])) else thresholds))
        for code, text in self._network.warnings():
            warn(code, text)

    def __getstate__(self) -> tuple[Any, ...]:
        return self._state

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._state = state
        self._network = call(_core.LifNetwork, *state[:3])
        if any(len(values) for values in state[3:]):
            self._network = call(self._network.with_neurons, *state[3:])

    def start(self, voltages: ArrayLike = 0) -> Firing:
        """A run at time 0, to be advanced stretch by stretch."""
        size = self._state[0][0]
        return Firing(call(self._network.start, _each(voltages, "voltages", size)), size)

    @checks_keywords
    def run(self, drive: Drive, voltages: ArrayLike = 0, *, progress: Progress = None) -> Activity:
        """Starts from the initial voltages, and advances by the duration.

        drive : a number, one for each neuron, or {time: drive} for one that changes in steps.
        """
        return self.start(voltages).advance(drive, self._state[2]["duration"], progress=progress)

    def estimate_drive(self, activity: Activity,
                       readout: Literal["rates", "intervals", "rectified"] = "rates") -> Floats:
        """The drive that would explain the activity, less the mean recurrent input.

        readout : "rates" is the paper's linear map, "intervals" is exact for a lone neuron, and
            "rectified" reads a silent neuron as 0.
        """
        if readout not in _READOUTS:
            raise ValueError(f"readout is {readout!r}; it must be one of {', '.join(_READOUTS)}")
        parts = [floats(getattr(activity, n), n, 1) for n in ("counts", "rates", "intervals")]
        drive: Floats = call(self._network.estimate_drive, *parts, _READOUTS.index(readout))
        return drive
