"""Python versions of what the benchmarks time. Each module matches a program bench_<module>."""
from dataclasses import dataclass
from typing import Any, Callable, Optional

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Load = Callable[[str], Array]


@dataclass
class Timed:
    """The result of a peer that keeps its own time, to leave out its compilation."""

    values: Array
    seconds: float


@dataclass
class Case:
    """One ratio: the benchmark `name` against `peer`."""

    name: str
    peer: str
    run: Callable[[], Array | Timed]
    target: Optional[float] = None
    # The most that the two results may differ, as a share of the peer's largest value. None where
    # the peer computes something else, and the tests hold our accuracy instead.
    tolerance: Optional[float] = 1e-3
    # For work that is bound by matrix products: what it needs, to be set against their peak.
    flops: Optional[float] = None
    # For work that is bound by FFTs: how many of those that its program times as `fftw`.
    ffts: Optional[float] = None


def difference(ours: Array, theirs: Array) -> float:
    return float(np.abs(ours.ravel() - theirs.ravel()).max() / np.abs(theirs).max())
