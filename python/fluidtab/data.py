"""Tables of your own scattered states, such as measured ones.

>>> table = fluidtab.data.build({"p": p, "T": T, "rho": rho})
>>> table.state(p=8e6, T=320).rho
"""

import math
from collections.abc import Mapping

from numpy.typing import ArrayLike

from ._arrays import as_doubles
from ._build import warn_of_misses
from ._core import Table, data
from ._progress import Progress, reporter
from ._source import Settings, as_text

__all__ = ["build"]


def build(
    columns: Mapping[str, ArrayLike],
    *,
    fluid: str = "data",
    pair: str | None = None,
    tol: float | None = None,
    options: Settings | None = None,
    molar_mass: float = math.nan,
    progress: Progress = None,
) -> Table:
    """Meshes the points, and estimates the error by cross-validation. Warns if that exceeds `tol`.

    Args:
        columns: one value per point of each property, in SI units, such as a dict of arrays.
            "Q" (NaN in one phase) and "phase" keep the phases apart.
        fluid: a label.
        pair: the plane of the mesh, such as "p,T". By default the first that the columns allow.
        tol: what the estimated error is held against. By default 0.01.
        options: interpolation, neighbours, power and axes, as for the method "mesh".
        molar_mass: kg/mol. With it the table gives Z.
    """
    values = {name: as_doubles(column, name).ravel().tolist() for name, column in columns.items()}
    with reporter(progress, fluid) as report:
        table = data.build(fluid, values, pair, tol, as_text(options), molar_mass, report)
    warn_of_misses(table)
    return table
