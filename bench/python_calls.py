"""Times fluidtab's Python calls beside CoolProp's, on the same states in the same run.

Usage: python bench/python_calls.py [TABLE]. Without a table it takes CO2's default one from the
cache. The exit status is 1 if scalar PropsSI from (p,h) is less than 30 times as fast.
"""

import sys
import time
from collections.abc import Callable
from typing import Any

import CoolProp.CoolProp as CP
import numpy as np

import fluidtab
import fluidtab.coolprop as FT

STATES = 1000
TARGET = 30


def microseconds(work: Callable[[], object]) -> float:
    """Processor time per state, over passes that take at least 0.3 s together."""
    start, passes = time.process_time(), 0
    while (spent := time.process_time() - start) < 0.3:
        work()
        passes += 1
    return 1e6 * spent / (passes * STATES)


def compare(title: str, work: Callable[[Any], object]) -> float:
    theirs, ours = microseconds(lambda: work(CP)), microseconds(lambda: work(FT))
    print(f"{title:<44}{theirs:>10.2f}{ours:>10.3f}{theirs / ours:>8.0f}")
    return theirs / ours


def main() -> int:
    table = fluidtab.load(sys.argv[1]) if sys.argv[1:] else fluidtab.cached("CO2")
    FT.use_table(table)
    fluid, random = table.info.fluid, np.random.default_rng(1)
    low, high = np.log(table.info.p)
    p = np.exp(random.uniform(low, high, 2 * STATES))
    T = random.uniform(*table.info.T, 2 * STATES)
    h = CP.PropsSI("H", "P", p, "T", T, fluid)
    answered = np.isfinite(CP.PropsSI("T", "P", p, "H", h, fluid))
    p, T, h = (values[answered][:STATES] for values in (p, T, h))
    by_h, by_T = (list(zip(p.tolist(), other.tolist(), strict=True)) for other in (h, T))

    def update(module: Any) -> None:
        state, pair = module.AbstractState("HEOS", fluid), module.HmassP_INPUTS
        for pressure, enthalpy in by_h:
            state.update(pair, enthalpy, pressure)
            state.T()
            state.rhomass()

    print(f"{fluid + ', microseconds per state':<44}{'CoolProp':>10}{'fluidtab':>10}{'ratio':>8}")
    ratio = compare(
        "PropsSI, T from (p,h)", lambda m: [m.PropsSI("T", "P", a, "H", b, fluid) for a, b in by_h]
    )
    compare(
        "PropsSI, cp from (p,T)", lambda m: [m.PropsSI("C", "P", a, "T", b, fluid) for a, b in by_T]
    )
    compare("PropsSI on arrays, T from (p,h)", lambda m: m.PropsSI("T", "P", p, "H", h, fluid))
    compare("AbstractState, T and rho from (p,h)", update)
    own_calls: dict[str, Callable[[], object]] = {
        "table.eval('T', p=, h=)": lambda: [table.eval("T", p=a, h=b) for a, b in by_h],
        "table.state(p=, h=).T": lambda: [table.state(p=a, h=b).T for a, b in by_h],
        "table.eval(['T', 'rho'], p=, h=) on arrays": lambda: table.eval(["T", "rho"], p=p, h=h),
    }
    for title, work in own_calls.items():
        print(f"{title:<54}{microseconds(work):>10.3f}")
    return 0 if ratio >= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
