"""What the table of a mixture has beyond a pure fluid's. Build one with fluidtab.build().

>>> blend = fluidtab.build("R407C.mix")
>>> liquid, vapour = fluidtab.mixture.compositions(blend, p=1e6, Q=0.5)
"""

from typing import Any, NamedTuple

from .._core import Table
from .._core import mixture as _native
from .._errors import RequestError

__all__ = ["Component", "Compositions", "components", "compositions", "covered_pressures"]


class Component(NamedTuple):
    name: str
    mole_fraction: float
    molar_mass: float  # kg/mol


class Compositions(NamedTuple):
    """Arrays of mole fractions, whose last axis follows components(). NaN for an absent phase."""

    liquid: Any
    vapour: Any


def components(table: Table) -> tuple[Component, ...]:
    """What the mixture is made of; nothing for a pure fluid."""
    return tuple(Component(*fields) for fields in _native.components(table))


def compositions(table: Table, /, *, outside: str = "raise", **inputs: Any) -> Compositions:
    """Each phase's composition at two inputs, which are numbers or arrays as in Table.eval()."""
    if not _native.components(table):
        raise RequestError(f"{table.info.fluid} is no mixture, so its phases have no composition")
    return Compositions(*_native.compositions(table, outside=outside, **inputs))


def covered_pressures(table: Table) -> tuple[float, float]:
    """The pressures that have answers, Pa. From there to the end of info.p is not_covered."""
    return _native.covered_pressures(table)
