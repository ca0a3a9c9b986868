"""Leaky integrate-and-fire neurons, simulated exactly. Times are in milliseconds."""
from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._inputs import Floats, entries, floats
from ._messages import Progress, Watcher, call, warn
from ._numbers import numbers_of, unitless
from ._options import checks_keywords

_READOUTS = ("rates", "intervals", "rectified")


@dataclasses.dataclass(eq=False)
class Activity:
    """What a LifNetwork did.

    spikes : a row (neuron, time) for each, in order of time.
    counts, rates : of each neuron's spikes, in all and per millisecond.
    intervals : the mean time between them; 0 where there were under two.
    voltages : at the end.
    """

    spikes: Floats
    counts: Floats
    rates: Floats
    intervals: Floats
    voltages: Floats


class LifNetwork:
    """tau dv/dt = -v + drive. At v = 1 neuron i fires and resets, and v[j] jumps by weights[j, i].

    weights : an array or a SciPy sparse matrix. A COO matrix may have several synapses on a pair.
    delays : one for each synapse, likewise, and in the same order if a pair has several. They add
        to `delay`.
    tau : the membrane's time constant.
    duration : of a run.
    refractory : for this long after a spike, a neuron stays at 0 and ignores pulses.
    delay : from a spike to its pulses.
    max_rate : a network mean above this many spikes a millisecond is an error.
    record : keep every spike.
    """

    @checks_keywords
    def __init__(self, weights: Any, delays: Any = None, *, tau: float = 20, duration: float = 200,
                 refractory: float = 0, delay: float = 0, max_rate: float = 10,
                 record: bool = True) -> None:
        self.__setstate__((
            entries(unitless(weights, "weights"), "weights"),
            None if delays is None else entries(unitless(delays, "delays"), "delays"),
            numbers_of(dict(tau=tau, duration=duration, refractory=refractory, delay=delay,
                            max_rate=max_rate, record=record))))
        for code, text in self._network.warnings():
            warn(code, text)

    def __getstate__(self) -> tuple[Any, ...]:
        return self._state

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._state = state
        self._network = call(_core.LifNetwork, *state)

    def _each(self, values: ArrayLike, name: str) -> Floats:
        size = self._state[0][0]
        single = np.shape(unitless(values, name)) in ((), (1, 1))
        return floats(np.full((1, size), values) if single else values, name, 1)

    @checks_keywords
    def run(self, drive: ArrayLike | Mapping[float, ArrayLike], voltages: ArrayLike = 0, *,
            progress: Progress = None) -> Activity:
        """Runs from the initial voltages.

        drive : a number, one for each neuron, or {time: drive} for one that changes in steps.
        """
        steps = drive if isinstance(drive, Mapping) else {0.0: drive}
        times = sorted(unitless(list(steps), "a time of the drive"))
        drives = [(float(time), self._each(steps[time], "drive")) for time in times]
        with Watcher(progress) as report:
            return Activity(*call(self._network.run, drives, self._each(voltages, "voltages"),
                                  report))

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
