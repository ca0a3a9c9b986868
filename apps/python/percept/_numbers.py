"""Single numbers as users hand them in, and values that carry a unit."""
from __future__ import annotations

import datetime
from typing import Any

import numpy as np


def has_unit(value: Any) -> bool:
    if isinstance(value, (list, tuple)):
        return any(map(has_unit, value))
    if type(value) in (int, float):
        return False
    kind = getattr(getattr(value, "dtype", None), "kind", "")
    if isinstance(value, datetime.timedelta) or kind == "m":
        return True
    dimension: Any = getattr(value, "dim", None)
    if hasattr(dimension, "is_dimensionless"):  # Brian2.
        return not dimension.is_dimensionless
    # Pint, quantities, unyt and Astropy. Text there is only a label, as in xarray.
    unit = getattr(value, "units", getattr(value, "unit", ""))
    return not (unit is None or isinstance(unit, str)
                or str(unit) in ("", "dimensionless", "1.0 dimensionless"))


def unitless(value: Any, name: str) -> Any:
    """NumPy would keep just the magnitude, in whatever unit it is stored: 0.005 for 5 ms."""
    if has_unit(value):
        raise ValueError(f"{name} carries a unit; give plain numbers, as by dividing by the unit. "
                         "Times are in milliseconds, and voltages in units of the threshold")
    return value


def number(value: Any, name: str) -> Any:
    """Also from an array of one, as MATLAB stores it. A whole number becomes an int."""
    if isinstance(unitless(value, name), (np.ndarray, np.generic)) and value.size == 1:
        value = value.item()
    exact = isinstance(value, float) and value.is_integer() and abs(value) < 2**53
    return int(value) if exact else value


def numbers_of(options: dict[str, Any]) -> dict[str, Any]:
    return {name: number(value, name) for name, value in options.items()}
