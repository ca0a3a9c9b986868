"""Linear operators that the solvers apply without calling back into Python."""
from __future__ import annotations

from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._inputs import Floats, entries, floats, real_array, whole
from ._messages import call


def image_shape(shape: Any) -> tuple[int, int]:
    sides = np.ravel(shape)
    if len(sides) != 2:
        raise ValueError(f"shape is {shape!r}; it must be (rows, cols)")
    return whole(sides[0], "shape[0]", 1), whole(sides[1], "shape[1]", 1)


class _Compiled:
    """One of the library's operators. It pickles as the call that made it."""

    def __init__(self, maker: str, *arguments: Any) -> None:
        self._recipe = (maker, *arguments)
        self.operand = call(getattr(_core, maker), *arguments)

    def __reduce__(self) -> tuple[Any, ...]:
        return _Compiled, self._recipe

    def multiply(self, vector: Floats, transposed: bool) -> Floats:
        product: Floats = call(self.operand.multiply, vector, transposed)
        return product


class _Dense:
    """Floats and doubles stay where they are, if their rows or their columns are contiguous."""

    def __init__(self, matrix: Any) -> None:
        array = real_array(matrix, "the matrix")
        in_lines = array.ndim == 2 and array.itemsize in array.strides and min(array.strides) > 0
        usable = array.dtype in (np.float32, np.float64) and array.flags.aligned and in_lines
        self.operand: NDArray[Any] = array if usable else floats(array, "the matrix", 2)

    def __reduce__(self) -> tuple[Any, ...]:
        return _Dense, (self.operand,)

    def multiply(self, vector: Floats, transposed: bool) -> Floats:
        return (self.operand.T if transposed else self.operand) @ vector


class _Guest:
    """Anything with matvec and rmatvec."""

    def __init__(self, matrix: Any) -> None:
        self._matrix = matrix

    @property
    def operand(self) -> tuple[Any, ...]:
        return (int(self._matrix.shape[0]), int(self._matrix.shape[1]),
                lambda x: self.multiply(x, False), lambda y: self.multiply(y, True))

    def multiply(self, vector: Floats, transposed: bool) -> Floats:
        if not transposed:
            return floats(self._matrix.matvec(vector), "the result of matvec", 1)
        try:
            return floats(self._matrix.rmatvec(vector), "the result of rmatvec", 1)
        except NotImplementedError:
            raise ValueError("the operator needs rmatvec, its adjoint") from None


_Factors = list[tuple[Union[_Compiled, _Dense, _Guest], bool]]


class Operator:
    """A matrix, or a product of matrices that is never formed.

    `a @ b` composes two operators, or one with a sparse matrix or a LinearOperator, or with an
    array on its left. With an array on its right it multiplies. `.T` is the transpose. SciPy takes
    it for a LinearOperator.

    matrix : an array, a SciPy sparse matrix or a LinearOperator. Only a sparse one is copied.
    """

    __array_ufunc__ = None  # So that NumPy leaves `array @ operator` to us.
    dtype = np.dtype(np.float64)
    shape: tuple[int, int]
    _factors: _Factors

    def __init__(self, matrix: Any) -> None:
        if isinstance(matrix, Operator):
            self._factors = matrix._factors
        elif hasattr(matrix, "tocoo"):
            self._factors = [(_Compiled("sparse_operator", entries(matrix, "the matrix")), False)]
        elif hasattr(matrix, "matvec"):
            self._factors = [(_Guest(matrix), False)]
        else:
            dense = _Dense(matrix)
            self._factors, matrix = [(dense, False)], dense.operand
        self.shape = int(matrix.shape[0]), int(matrix.shape[1])

    def _with(self, factors: _Factors, shape: tuple[int, int]) -> Operator:
        made = Operator(self)
        made._factors, made.shape = factors, shape
        return made

    def _operands(self) -> list[tuple[object, bool]]:
        return [(factor.operand, transposed) for factor, transposed in self._factors]

    @property
    def T(self) -> Operator:
        """The transpose."""
        factors = [(factor, not transposed) for factor, transposed in reversed(self._factors)]
        return self._with(factors, (self.shape[1], self.shape[0]))

    def matvec(self, x: ArrayLike) -> Floats:
        """A x"""
        vector = floats(x, "x", 1)
        if len(vector) != self.shape[1]:
            raise ValueError(f"x has {len(vector)} values; it must have {self.shape[1]}")
        for factor, transposed in reversed(self._factors):
            vector = factor.multiply(vector, transposed)
        return vector

    def rmatvec(self, y: ArrayLike) -> Floats:
        """A' y"""
        return self.T.matvec(y)

    def __matmul__(self, other: Any) -> Any:
        if hasattr(other, "tocoo") or hasattr(other, "matvec"):
            right = Operator(other)
            if self.shape[1] != right.shape[0]:
                raise ValueError(f"the shapes {self.shape} and {right.shape} do not fit")
            return self._with(self._factors + right._factors, (self.shape[0], right.shape[1]))
        if np.ndim(other) != 2:
            return self.matvec(other)
        columns = [self.matvec(column) for column in floats(other, "x", 2).T]
        return np.reshape(columns, (-1, self.shape[0])).T

    def __rmatmul__(self, other: Any) -> Any:
        vector = not hasattr(other, "tocoo") and np.ndim(other) == 1
        return self.rmatvec(other) if vector else Operator(other) @ self


class DctOperator(Operator):
    """From the coefficients of the orthonormal 2D DCT to their image, both ravelled.

    shape : (rows, cols) of the image; (1, n) for a signal.
    """

    def __init__(self, shape: tuple[int, int]) -> None:
        rows, cols = image_shape(shape)
        self._factors = [(_Compiled("dct_operator", rows, cols), False)]
        self.shape = rows * cols, rows * cols
