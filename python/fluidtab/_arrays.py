"""Turns inputs into arrays. Imported on first use, so that single states do without NumPy."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import RequestError
from ._units import in_si


def as_doubles(value: ArrayLike, label: str) -> NDArray[np.float64]:
    """`value` as aligned doubles, copied only if it must be. Masked entries become NaN."""
    if type(value) is not np.ndarray:
        value = in_si(value, label)
    array = np.asarray(value)
    if array.dtype.kind not in "fiuO" or value is None:
        found = f"an array of {array.dtype}" if array.ndim else repr(value)
        raise TypeError(
            f"{label} must be a real number or an array of them in SI units, not {found}"
        )
    if array is not value and hasattr(value, "filled") and np.ma.is_masked(value):
        array = np.where(np.ma.getmaskarray(np.asanyarray(value)), np.nan, array)
    return array.astype(np.float64, copy=not array.flags.aligned)


def require_aligned(first_name: str, first: Any, second_name: str, second: Any) -> None:
    """Refuses arrays of xarray or pandas whose labels would pair them otherwise than NumPy does."""
    both = f"{first_name} and {second_name}"
    if hasattr(first, "dims") and hasattr(second, "dims"):
        remedy = f"pass the results of xarray.broadcast({first_name}, {second_name})"
        for a, b in zip(reversed(first.dims), reversed(second.dims), strict=False):
            if a != b:
                raise RequestError(
                    f"{both} have the dimensions {first.dims} and {second.dims}, but are paired "
                    f"by position; {remedy}"
                )
            labels = [getattr(array, "indexes", {}).get(a) for array in (first, second)]
            if labels[0] is not None and labels[1] is not None and not labels[0].equals(labels[1]):
                raise RequestError(f"{both} have different coordinates along {a!r}; {remedy}")
    elif hasattr(first, "axes") and hasattr(second, "axes"):
        for a, b in zip(reversed(first.axes), reversed(second.axes), strict=False):
            if len(a) == len(b) and not a.equals(b) and set(a) == set(b):
                raise RequestError(
                    f"{both} have the same labels in different orders, but are paired by position; "
                    f"pass the results of {first_name}.align({second_name})"
                )
