"""Sparse solvers of A x = b. A is an array, a sparse matrix, an Operator or a LinearOperator."""
from __future__ import annotations

import dataclasses
import math
from typing import Any, Callable, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._inputs import Floats, floats, real_array
from ._messages import Progress, Watcher, call, warn
from ._numbers import numbers_of
from ._operators import Operator, image_shape
from ._options import checks_keywords
from ._stamp import Stamped

Method = Literal["automatic", "fista", "working_sets"]
_METHODS = ("automatic", "fista", "working_sets")


@dataclasses.dataclass(eq=False)
class Solution(Stamped):
    """An answer to A x = b. One that falls short of its goal comes with a PerceptWarning.

    For several signals or lambdas, x has a column for each, and the numbers are arrays.

    stop : converged, max_iterations, max_atoms, no_useful_atom or bound_unreachable. Of several,
        it is the first that is not converged.
    iterations : steps taken, or atoms chosen.
    residual : |A x - b| / |b|.
    gap : from l1, the duality gap over the objective.
    stops : the stop of each.
    """

    x: Floats
    stop: str
    iterations: Any
    residual: Any
    gap: Any = None
    stops: tuple[str, ...] = ()


def _signals(b: ArrayLike, rows: int) -> Floats:
    """A lone row or column is one signal, as MATLAB stores vectors."""
    array = real_array(b, "b")
    many = array.ndim == 2 and array.shape[1] != 1 and (array.shape[0] != 1 or rows == 1)
    return floats(array, "b", 2 if many else 1)


def _solve(solver: Callable[..., Any], options: dict[str, Any], matrix: Operator, b: Floats,
           progress: Progress, *more: object, many: bool = False) -> Solution:
    with Watcher(progress) as report:
        x, stops, iterations, residuals, gaps, code, doubt = call(
            solver, options, matrix._operands(), b, report, *more)
    if doubt:
        warn(code, doubt)
    stop = next((stop for stop in stops if stop != "converged"), "converged")
    if many or b.ndim == 2:
        return Solution(x.T, stop, iterations.astype(int), residuals, gaps if len(gaps) else None,
                        tuple(stops))
    return Solution(x[0], stop, int(iterations[0]), float(residuals[0]),
                    float(gaps[0]) if len(gaps) else None, (stop,))


def _l1_options(weights: ArrayLike | None, method: str, **numbers: Any) -> dict[str, Any]:
    if method not in _METHODS:
        raise ValueError(f"method is {method!r}; it must be one of {', '.join(_METHODS)}")
    return {**numbers_of(numbers), "method": _METHODS.index(method),
            "weights": np.empty(0) if weights is None else floats(weights, "weights", 1)}


@checks_keywords
def omp(matrix: Any, b: ArrayLike, *, atoms: int | None = None, tolerance: float = 1e-10,
        normalise: bool = False, max_gigabytes: float = 1, progress: Progress = None) -> Solution:
    """Orthogonal matching pursuit (Pati, Rezaiifar & Krishnaprasad 1993).

    matrix : an array, a SciPy sparse matrix, an Operator or a LinearOperator.
    b : a signal, or one in each column.
    atoms : columns to choose; by default 0.3 for each row.
    tolerance : stop at this relative residual.
    normalise : compare the columns at unit length.
    max_gigabytes : refuse to store more than this for the chosen columns.
    """
    options = numbers_of(dict(atoms=atoms, tolerance=tolerance, normalise=normalise,
                              max_gigabytes=max_gigabytes))
    op = Operator(matrix)
    return _solve(_core.omp, options, op, _signals(b, op.shape[0]), progress)


@checks_keywords
def l1(matrix: Any, b: ArrayLike, *, lambda_: float = 3e-4, weights: ArrayLike | None = None,
       residual_bound: float | None = None, max_iterations: int = 10000,
       tolerance: float = 1e-6, norm: float | None = None, absolute: bool = False,
       non_negative: bool = False, method: Method = "automatic", start: ArrayLike | None = None,
       progress: Progress = None) -> Solution:
    """The lasso: minimises |A x - b|^2 / 2 + lambda max|A' b| sum w |x|.

    matrix : an array, a SciPy sparse matrix, an Operator or a LinearOperator.
    b : a signal, or one in each column.
    lambda_ : relative, so that x is 0 from 1 on.
    weights : w, one for each column; by default all 1.
    residual_bound : search for the largest lambda whose relative residual is at most this.
    max_iterations : for each lambda tried.
    tolerance : of the duality gap against the objective; for FISTA, of a step against x.
    norm : for FISTA, the matrix's largest singular value, if known.
    absolute : leave out max|A' b|. scikit-learn's Lasso(alpha) is then lambda_ = alpha * rows.
    non_negative : no x goes below 0.
    method : "working_sets" or "fista". By default an array gets the first, and all else starts
        with the second.
    start : a guess of x.
    """
    options = _l1_options(weights, method, lambda_=lambda_, residual_bound=residual_bound,
                          max_iterations=max_iterations, tolerance=tolerance, norm=norm,
                          absolute=absolute, non_negative=non_negative)
    op = Operator(matrix)
    data = _signals(b, op.shape[0])
    guess = None if start is None else floats(start, "start", data.ndim)
    return _solve(_core.l1, options, op, data, progress, guess, None)


@checks_keywords
def l1_path(matrix: Any, b: ArrayLike, lambdas: ArrayLike, *, weights: ArrayLike | None = None,
            max_iterations: int = 10000, tolerance: float = 1e-6, norm: float | None = None,
            absolute: bool = False, non_negative: bool = False, method: Method = "automatic",
            progress: Progress = None) -> Solution:
    """l1 of one signal at each of `lambdas`, with a column of x for each, in their order.

    It goes from the largest to the smallest, and starts each from the one before.
    """
    options = _l1_options(weights, method, lambda_=0, residual_bound=None,
                          max_iterations=max_iterations, tolerance=tolerance, norm=norm,
                          absolute=absolute, non_negative=non_negative)
    return _solve(_core.l1, options, Operator(matrix), floats(b, "b", 1), progress, None,
                  floats(lambdas, "lambdas", 1).tolist(), many=True)


@checks_keywords
def total_variation(matrix: Any, b: ArrayLike, shape: tuple[int, int], *, lambda_: float = 2e-3,
                    lower: float = -math.inf, upper: float = math.inf, max_iterations: int = 300,
                    tolerance: float = 1e-6, start: ArrayLike | None = None,
                    progress: Progress = None) -> Solution:
    """Minimises |A x - b|^2 / 2 + lambda rms(A' b) sum |grad x| (Pock & Chambolle 2011).

    matrix : an array, a SciPy sparse matrix, an Operator or a LinearOperator, for x.ravel().
    shape : of the image x.
    lambda_ : relative, so that scaling b scales x.
    lower, upper : bounds on each pixel.
    max_iterations : where it gives up.
    tolerance : of the steps, against x.
    start : a guess of x.
    """
    size = image_shape(shape)
    guess = None if start is None else floats(start, "start", 2)
    if guess is not None and guess.shape != size:
        raise ValueError(f"start has the shape {guess.shape}; it must be {size}")
    options = numbers_of(dict(lambda_=lambda_, lower=lower, upper=upper,
                              max_iterations=max_iterations, tolerance=tolerance))
    found = _solve(_core.total_variation, options, Operator(matrix), floats(b, "b", 1), progress,
                   guess, size)
    return dataclasses.replace(found, x=found.x.reshape(size))
