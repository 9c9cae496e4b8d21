"""CoolProp's names for quantities, and how each follows from a table's outputs.

Every formula takes numbers or arrays. A result that is not finite sends the state to CoolProp.
"""

import functools
import math
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from .._core import Phase
from .._info import FluidConstants

# By CoolProp's numbers.
PHASES = (
    "liquid",
    "supercritical",
    "supercritical_gas",
    "supercritical_liquid",
    "critical_point",
    "gas",
    "twophase",
)


class Quantity(NamedTuple):
    needs: tuple[str, ...]  # the table's outputs
    formula: Callable[..., Any] | None = None  # of the constants and those outputs; else the first
    molar: int = 0  # the power of the molar mass that turns it into CoolProp's unit


def _choose(condition: Any, chosen: Any, other: Any) -> Any:
    if isinstance(condition, bool):
        return chosen if condition else other
    import numpy as np

    return np.where(condition, chosen, other)


def _singular(
    *needs: str, formula: Callable[..., Any] = lambda value: value, in_dome: bool = False
) -> Quantity:
    """One with no limit on its error at the critical point, and unless `in_dome`, of one phase."""

    def guarded(fluid: FluidConstants, p: Any, T: Any, Q: Any, *values: Any) -> Any:
        doubtful = fluid.in_critical_box(p, T)
        if not in_dome:
            doubtful = doubtful | ((Q > 0) & (Q < 1))
        return _choose(doubtful, math.nan, formula(*values))

    return Quantity(("p", "T", "Q", *needs), guarded)


def _phase(fluid: FluidConstants, phase: Any, p: Any, T: Any) -> Any:
    number = PHASES.index
    liquid = _choose(p >= fluid.pc, number("supercritical_liquid"), number("liquid"))
    vapour = _choose(T >= fluid.Tc, number("supercritical_gas"), number("gas"))
    result = _choose(phase == Phase.supercritical, number("supercritical"), math.nan)
    result = _choose(phase == Phase.two_phase, number("twophase"), result)
    return _choose(phase == Phase.liquid, liquid, _choose(phase == Phase.vapour, vapour, result))


def _quality(_: FluidConstants, Q: Any, T: Any) -> Any:
    return _choose(Q >= 0, Q, 0 * T - 1)  # -1 in one phase, but NaN where there is no state


def _free_energy(_: FluidConstants, energy: Any, T: Any, s: Any) -> Any:
    return energy - T * s


def _per_mass_and_mole() -> dict[str, Quantity]:
    per_mass = {
        "D": Quantity(("rho",)),
        "H": Quantity(("h",)),
        "S": Quantity(("s",)),
        "U": Quantity(("u",)),
        "G": Quantity(("h", "T", "s"), _free_energy),
        "Helmholtz": Quantity(("u", "T", "s"), _free_energy),
        "Cp": _singular("cp"),
        "Cv": _singular("cv"),
    }
    return {f"{stem}mass": quantity for stem, quantity in per_mass.items()} | {
        f"{stem}molar": quantity._replace(molar=-1 if stem == "D" else 1)
        for stem, quantity in per_mass.items()
    }


# By the short names of CoolProp's parameters.
QUANTITIES = _per_mass_and_mole() | {
    "T": Quantity(("T",)),
    "P": Quantity(("p",)),
    "Q": Quantity(("Q", "T"), _quality),
    "Qmass": Quantity(("Q",)),
    "Phase": Quantity(("phase", "p", "T"), _phase),
    "surface_tension": _singular("sigma", in_dome=True),
    "speed_of_sound": _singular("c"),
    "viscosity": _singular("mu"),
    "conductivity": _singular("k"),
    "Z": _singular("Z"),
    "Prandtl": _singular("cp", "mu", "k", formula=lambda cp, mu, k: cp * mu / k),
    "fundamental_derivative_of_gas_dynamics": _singular("Gamma"),
    "isothermal_compressibility": _singular("drho/dp|T", "rho", formula=lambda d, rho: d / rho),
    "isobaric_expansion_coefficient": _singular("dv/dT|p", "v", formula=lambda d, v: d / v),
    "isentropic_expansion_coefficient": _singular(
        "rho", "c", "p", formula=lambda rho, c, p: rho * c * c / p
    ),
}

_LETTERS = {
    "A": "speed_of_sound",
    "C": "Cpmass",
    "D": "Dmass",
    "G": "Gmass",
    "H": "Hmass",
    "I": "surface_tension",
    "L": "conductivity",
    "O": "Cvmass",
    "S": "Smass",
    "U": "Umass",
    "V": "viscosity",
}
_SPELLINGS = {name.upper(): name for name in QUANTITIES} | _LETTERS


def find_input(name: str) -> tuple[str, int] | None:
    """The table's property for an input, and the power of the molar mass in its unit."""
    name = _SPELLINGS.get(name, name)
    quantity = QUANTITIES.get("Qmass" if name == "Q" else name)
    if quantity is None or quantity.formula is not None:
        return None
    return quantity.needs[0], quantity.molar


def find_output(name: str) -> Quantity | None:
    """An output of PropsSI, such as "Hmolar" or "d(Dmass)/d(P)|Hmass"."""
    if derivative := re.fullmatch(r"d\((\w+)\)/d\((\w+)\)\|(\w+)", name):
        return find_derivative(*derivative.groups())
    return QUANTITIES.get(_SPELLINGS.get(name, name))


@functools.cache
def find_derivative(of: str, by: str, constant: str) -> Quantity | None:
    """A first derivative; along saturation if `constant` is "sigma"."""
    top, bottom = find_input(of), find_input(by)
    held = ("Q", 0) if constant == "sigma" else find_input(constant)
    if not (top and bottom and held) or bottom[0] == held[0] or "Q" in (top[0], bottom[0]):
        return None
    quantity = _singular(f"d{top[0]}/d{bottom[0]}|{held[0]}", in_dome=True)
    return quantity._replace(molar=top[1] - bottom[1])
