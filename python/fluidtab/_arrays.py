"""Turns inputs into arrays. Imported on first use, so that single states do without NumPy."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def as_doubles(value: ArrayLike, label: str) -> NDArray[np.float64]:
    """`value` as aligned doubles, copied only if it must be. Masked entries become NaN."""
    array = np.asarray(value)
    if array.dtype.kind not in "fiuO" or value is None:
        found = f"an array of {array.dtype}" if array.ndim else repr(value)
        raise TypeError(
            f"{label} must be a real number or an array of them in SI units, not {found}"
        )
    if array is not value and hasattr(value, "filled") and np.ma.is_masked(value):
        array = np.where(np.ma.getmaskarray(np.asanyarray(value)), np.nan, array)
    return array.astype(np.float64, copy=not array.flags.aligned)
