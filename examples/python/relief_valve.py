"""The flashing flow of boiling R407C through a relief valve, by table and by CoolProp.

In the homogeneous equilibrium model both phases move together along an isentrope. The mass flux
G = rho sqrt(2 (h0 - h)) grows as the pressure in the throat falls, until the flow chokes.
"""

import math
import time
from collections.abc import Callable

import CoolProp.CoolProp as CP

import fluidtab

FLUID = "R407C.mix"
VESSEL_PRESSURE = 20e5  # Pa
BACK_PRESSURE = 5e5  # Pa

Isentrope = Callable[[float], tuple[float, float]]  # from p to density and enthalpy


def choke(h0: float, isentrope: Isentrope) -> tuple[float, float]:
    """The pressure in the throat and the largest mass flux, by golden-section search."""

    def flux(p: float) -> float:
        rho, h = isentrope(p)
        return rho * math.sqrt(2 * (h0 - h))

    golden = (3 - math.sqrt(5)) / 2
    near, far = VESSEL_PRESSURE, BACK_PRESSURE
    best = near + golden * (far - near)
    most = flux(best)
    while abs(far - near) > 1e-3 * VESSEL_PRESSURE:
        trial = best + golden * (far - best)
        if (found := flux(trial)) > most:
            near, best, most = best, trial, found
        else:
            near, far = trial, near
    return best, most


def by_table(table: fluidtab.Table) -> tuple[float, float]:
    vessel = table.state(p=VESSEL_PRESSURE, Q=0)

    def isentrope(p: float) -> tuple[float, float]:
        rho, h = table.eval(["rho", "h"], p=p, s=vessel.s)
        return rho, h

    return choke(vessel.h, isentrope)


def by_source() -> tuple[float, float]:
    state = CP.AbstractState("HEOS", FLUID)
    state.update(CP.PQ_INPUTS, VESSEL_PRESSURE, 0)
    h0, s0 = state.hmass(), state.smass()

    def isentrope(p: float) -> tuple[float, float]:
        state.update(CP.PSmass_INPUTS, p, s0)
        return state.rhomass(), state.hmass()

    return choke(h0, isentrope)


def main() -> None:
    table = fluidtab.build(
        FLUID, p=(BACK_PRESSURE, VESSEL_PRESSURE), T=(260, 340), parameters={"transport": "thermo"}
    )
    for label in "table", "CoolProp":
        start = time.process_time()
        p, flux = by_table(table) if label == "table" else by_source()
        seconds = time.process_time() - start
        print(
            f"{label:9} chokes at {p / 1e5:.2f} bar, {flux:.1f} kg/(m2 s); {1e3 * seconds:.2f} ms"
        )


if __name__ == "__main__":
    main()
