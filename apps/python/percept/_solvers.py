"""Sparse solvers of A x = b. A is an array, a SciPy sparse matrix or a LinearOperator."""
from __future__ import annotations

import dataclasses
import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._inputs import Floats, entries, floats, whole
from ._messages import Progress, Watcher, call, warn
from ._numbers import numbers_of
from ._options import checks_keywords


@dataclasses.dataclass(eq=False)
class Solution:
    """An answer to A x = b. One that falls short of its goal comes with a PerceptWarning.

    stop : converged, max_iterations, max_atoms, no_useful_atom or bound_unreachable.
    iterations : steps taken, or atoms chosen.
    residual : |A x - b| / |b|.
    """

    x: Floats
    stop: str
    iterations: int
    residual: float


def _operand(matrix: Any) -> object:
    if hasattr(matrix, "tocoo"):
        return entries(matrix, "the matrix")
    if not hasattr(matrix, "matvec"):
        return floats(matrix, "the matrix", 2)

    def adjoint(y: Floats) -> Floats:
        try:
            return floats(matrix.rmatvec(y), "the result of rmatvec", 1)
        except NotImplementedError:
            raise ValueError("the operator needs rmatvec, its adjoint") from None

    return (int(matrix.shape[0]), int(matrix.shape[1]),
            lambda x: floats(matrix.matvec(x), "the result of matvec", 1), adjoint)


def _solve(kind: str, matrix: Any, b: ArrayLike, progress: Progress,
           shape: tuple[int, int] = (0, 0), weights: ArrayLike | None = None,
           **options: Any) -> Solution:
    options = {**numbers_of(options),
               "weights": np.empty(0) if weights is None else floats(weights, "weights", 1)}
    with Watcher(progress) as report:
        *fields, code, doubt = call(_core.solve, kind, options, _operand(matrix),
                                    floats(b, "b", 1), shape, report)
    if doubt:
        warn(code, doubt)
    return Solution(*fields)


@checks_keywords
def omp(matrix: Any, b: ArrayLike, *, atoms: int | None = None, tolerance: float = 1e-10,
        normalise: bool = False, max_gigabytes: float = 1, progress: Progress = None) -> Solution:
    """Orthogonal matching pursuit (Pati, Rezaiifar & Krishnaprasad 1993).

    matrix : an array, a SciPy sparse matrix or a LinearOperator.
    atoms : columns to choose; by default 0.3 for each row.
    tolerance : stop at this relative residual.
    normalise : compare the columns at unit length.
    max_gigabytes : refuse to store more than this for the chosen columns.
    """
    return _solve("omp", matrix, b, progress, atoms=atoms, tolerance=tolerance,
                  normalise=normalise, max_gigabytes=max_gigabytes)


@checks_keywords
def l1(matrix: Any, b: ArrayLike, *, lambda_: float = 3e-4, weights: ArrayLike | None = None,
       residual_bound: float | None = None, max_iterations: int = 10000,
       tolerance: float = 1e-6, norm: float | None = None, progress: Progress = None) -> Solution:
    """Minimises |A x - b|^2 / 2 + lambda max|A' b| sum w |x|, by FISTA (Beck & Teboulle 2009).

    matrix : an array, a SciPy sparse matrix or a LinearOperator.
    lambda_ : relative, so that x is 0 from 1 on.
    weights : w, one for each column; by default all 1.
    residual_bound : search for the largest lambda whose relative residual is at most this.
    max_iterations : for each lambda tried.
    tolerance : of a step against x.
    norm : the matrix's largest singular value, if known.
    """
    return _solve("l1", matrix, b, progress, lambda_=lambda_, residual_bound=residual_bound,
                  weights=weights, max_iterations=max_iterations, tolerance=tolerance, norm=norm)


@checks_keywords
def total_variation(matrix: Any, b: ArrayLike, shape: tuple[int, int], *, lambda_: float = 2e-3,
                    lower: float = -math.inf, upper: float = math.inf, max_iterations: int = 300,
                    tolerance: float = 1e-6, progress: Progress = None) -> Solution:
    """Minimises |A x - b|^2 / 2 + lambda rms(A' b) sum |grad x| (Pock & Chambolle 2011).

    matrix : an array, a SciPy sparse matrix or a LinearOperator, which acts on x.ravel().
    shape : of the image x.
    lambda_ : relative, so that scaling b scales x.
    lower, upper : bounds on each pixel.
    max_iterations : where it gives up.
    tolerance : of the steps, against x.
    """
    sides = np.ravel(shape)
    if len(sides) != 2:
        raise ValueError(f"shape is {shape!r}; it must be (rows, cols)")
    size = whole(sides[0], "shape[0]", 1), whole(sides[1], "shape[1]", 1)
    found = _solve("tv", matrix, b, progress, size, lambda_=lambda_, lower=lower, upper=upper,
                   max_iterations=max_iterations, tolerance=tolerance)
    return dataclasses.replace(found, x=found.x.reshape(size))
