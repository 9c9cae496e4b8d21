from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import Table

def components(table: Table, /) -> list[tuple[str, float, float]]: ...
def compositions(
    table: Table, /, **keywords: Any
) -> tuple[NDArray[np.float64], NDArray[np.float64]]: ...
def covered_pressures(table: Table, /) -> tuple[float, float]: ...
