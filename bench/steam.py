"""T(p,h) and h(p,T) over region 2 of IAPWS-IF97: a table against IF97's own equations.

    python bench/steam.py [TABLE]

Builds the table, or reads TABLE if that exists and writes it if not. Both sides take whole arrays
in one call, on one thread, and are timed by CPU time. Exits with 1 if the table misses its aims.
"""

import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import CoolProp.CoolProp as CP
import numpy as np
from numpy.typing import NDArray

import fluidtab

Array = NDArray[np.float64]

STATES = 100_000
TOLERANCE = 1e-5
CONSISTENCY = 1e-12
P_RANGE = (611.657, 1e8)  # Pa
T_RANGE = (273.15, 1073.15)  # K


def steam_table(path: Path | None) -> fluidtab.Table:
    if path is not None and path.exists():
        return fluidtab.load(path)
    with warnings.catch_warnings():  # of the jumps between the other regions
        warnings.simplefilter("ignore", fluidtab.AccuracyWarning)
        table = fluidtab.build(
            "IF97::Water", P_RANGE, T_RANGE, TOLERANCE, pairs="p,h", parameters={"gap": 4}
        )
    if path is not None:
        table.save(path)
    return table


def region_2(random: np.random.Generator) -> tuple[Array, Array]:
    """Even in T and ln p, but for a tenth that lies on the region's upper boundary."""
    T = random.uniform(273.17, T_RANGE[1], STATES)
    boiling = CP.PropsSI("P", "T", np.minimum(T, 623.15), "Q", 1, "IF97::Water")
    region_3 = 1e6 * (348.05185628969 - 1.1671859879975 * T + 1.0192970039326e-3 * T**2)
    # CoolProp refuses states within 0.0033 % of saturation.
    top = np.where(T < 623.15, boiling, np.minimum(region_3, P_RANGE[1])) * (1 - 4e-5)
    height = np.minimum(random.uniform(0, 1 / 0.9, STATES), 1)
    return P_RANGE[0] * (top / P_RANGE[0]) ** height, T


def if97(pair: CP.input_pairs, first: Array, second: Array, output: int) -> Callable[[], Array]:
    state = CP.AbstractState("IF97", "Water")
    outputs = np.array([output], dtype=np.int32)
    values = np.empty((STATES, 1))
    status = np.empty(STATES, dtype=np.int32)

    def evaluate() -> Array:
        state.fast_evaluate(pair, first, second, outputs, values, status)
        return values[:, 0]

    return evaluate


def nanoseconds(call: Callable[[], object]) -> float:
    """Per state, the best of five runs."""
    times = []
    for _ in range(5):
        start = time.process_time_ns()
        call()
        times.append(time.process_time_ns() - start)
    return min(times) / STATES


def largest_error(found: Array, known: Array) -> float:
    """NaN if any state has no answer."""
    return float(np.max(np.abs(found / known - 1)))


def main() -> int:
    table = steam_table(Path(sys.argv[1]) if len(sys.argv) > 1 else None)
    p, T = region_2(np.random.default_rng(97))
    forward = if97(CP.PT_INPUTS, p, T, CP.iHmass)
    h = forward().copy()
    backward = if97(CP.HmassP_INPUTS, h, p, CP.iT)

    table_T = table.eval("T", p=p, h=h)
    error = largest_error(table_T, T)
    round_trip = largest_error(table.eval("h", p=p, T=table_T), h)
    # Near saturation the backward equation may land in the liquid, which is left out.
    if97_T = backward().copy()
    if97_h = if97(CP.PT_INPUTS, p, if97_T, CP.iHmass)()
    in_steam = if97_h > 2.4e6

    print(f"{STATES} states of region 2; CoolProp {table.info.source_version}")
    print(f"{'':28}{'table':>10}{'IF97':>10}{'ratio':>8}")
    for label, ours, theirs in [
        ("T(p,h), largest error", error, largest_error(if97_T, T)),
        ("h(p,T(p,h)), largest error", round_trip, largest_error(if97_h[in_steam], h[in_steam])),
    ]:
        print(f"{label:28}{ours:10.1e}{theirs:10.1e}")
    for label, ours, theirs in [
        ("T(p,h), ns", nanoseconds(lambda: table.eval("T", p=p, h=h)), nanoseconds(backward)),
        ("h(p,T), ns", nanoseconds(lambda: table.eval("h", p=p, T=T)), nanoseconds(forward)),
    ]:
        print(f"{label:28}{ours:10.1f}{theirs:10.1f}{theirs / ours:8.1f}")
    return 0 if error <= TOLERANCE and round_trip <= CONSISTENCY else 1


if __name__ == "__main__":
    sys.exit(main())
