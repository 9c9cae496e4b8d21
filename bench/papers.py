"""Reproduces the test cases of the papers behind the table methods, as Markdown tables.

    python bench/papers.py [madan] [praneeth] [steam]

Everything runs on one thread and is timed by CPU time. Exits with 1 if a case misses its aim.
"""

import json
import subprocess
import sys
import time
import warnings
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import CoolProp.CoolProp as CP
import numpy as np
from numpy.typing import NDArray
from steam import P_RANGE, T_RANGE, if97, region_2

import fluidtab

Array = NDArray[np.float64]
States = dict[str, Array]

KEYS = {"p": "P", "T": "T", "rho": "D", "u": "U", "h": "H", "s": "S"}
KEYS |= {"c": "A", "cp": "C", "cv": "O", "Z": "Z"}

# The thesis shows its ranges only in a figure. These are gas near the critical point, with its Z.
MADAN_RANGES = {"MDM": ((3e5, 9e5), (560.0, 600.0)), "CO2": ((6e6, 7.5e6), (330.0, 350.0))}
MADAN_NODES = (150, 850, 4785)
MADAN_PAIRS = (("rho", "s"), ("p", "T"), ("h", "s"), ("p", "s"))
MADAN_OUTPUTS = ["p", "T", "h", "s", "c", "u", "cv", "cp"]
MADAN_SPEED_UPS = {"shepard": {"MDM": 33.81, "CO2": 39.22}, "bicubic": {"MDM": 22.61, "CO2": 25.82}}
INTERPOLATIONS = ("shepard", "linear", "rbf", "bicubic")

OXYGEN_RANGE = ((6e6, 2e7), (100.0, 400.0))  # transcritical: from liquid to gas, above pc
OXYGEN_CONSTANTS = {"M": 0.032, "Tc": 154.58, "pc": 5.043e6, "omega": 0.0222, "gamma": 1.4}
STEAM_GRID = {"x": "611.213:100:1e4:100:1e5:100:1e7:100:1e8", "y": "2500.9e3:50:2810e3:100:4161e3"}


def print_table(title: str, header: str, rows: Iterable[Iterable[object]]) -> None:
    print(f"\n{title}\n\n| {header} |\n|{'---|' * (header.count('|') + 1)}")
    for row in rows:
        cells = (f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in row)
        print(f"| {' | '.join(cells)} |", flush=True)


def build(fluid: str, p: Any, T: Any, method: str, **settings: Any) -> fluidtab.Table:
    with warnings.catch_warnings():  # a fixed size need not meet a tolerance
        warnings.simplefilter("ignore", fluidtab.AccuracyWarning)
        return fluidtab.build(fluid, p, T, method=method, threads=1, **settings)


def seconds(work: Callable[[], object]) -> float:
    """Per call, over enough calls that the ticks of the CPU clock do not matter."""
    calls, start = 0, time.process_time()
    while (spent := time.process_time() - start) < 0.2:
        work()
        calls += 1
    return spent / calls


def flash(fluid: str, outputs: list[str], inputs: States) -> Array:
    """CoolProp's own flash, over whole arrays in one call. One row per output."""
    (a, first), (b, second) = inputs.items()
    keys = [KEYS[name] for name in outputs]
    return np.array(CP.PropsSImulti(keys, KEYS[a], first, KEYS[b], second, "HEOS", [fluid], [1])).T


def random_states(fluid: str, p: Any, T: Any, count: int) -> States:
    random = np.random.default_rng(1)
    inputs = {"p": random.uniform(*p, count), "T": random.uniform(*T, count)}
    return dict(zip(KEYS, flash(fluid, list(KEYS), inputs), strict=True))


def relative_errors(table: fluidtab.Table, name: str, pair: Iterable[str], truth: States) -> Array:
    inputs: dict[str, Any] = {key: truth[key] for key in pair}
    return np.asarray(np.abs(table.eval(name, **inputs) / truth[name] - 1))


def madan() -> bool:
    met = True
    for fluid, (p, T) in MADAN_RANGES.items():
        truth = random_states(fluid, p, T, 10_000)
        tables = {
            (kind, nodes): build(
                fluid, p, T, "mesh", pairs="T,s", options={"interpolation": kind, "nodes": nodes}
            )
            for kind in INTERPOLATIONS
            for nodes in MADAN_NODES
        }
        print_table(
            f"{fluid}, Z from {truth['Z'].min():.2f} to {truth['Z'].max():.2f}: "
            "mean relative error from (v,s), %",
            "interpolation | nodes | p | T | c | cp",
            (
                [*key]
                + [
                    100 * float(relative_errors(table, name, MADAN_PAIRS[0], truth).mean())
                    for name in ("p", "T", "c", "cp")
                ]
                for key, table in tables.items()
            ),
        )
        rows = []
        for pair in MADAN_PAIRS:
            inputs: dict[str, Any] = {name: truth[name] for name in pair}
            few = {name: values[:1000] for name, values in inputs.items()}
            reference = seconds(partial(flash, fluid, MADAN_OUTPUTS, few)) / 1000
            row = [",".join(pair), f"{1e6 * reference:.1f} us"]
            for kind in INTERPOLATIONS:
                table = tables[kind, MADAN_NODES[-1]]
                own = seconds(partial(table.eval, MADAN_OUTPUTS, **inputs)) / 10_000
                row.append(f"{reference / own:.0f} ({1e9 * own:.0f} ns)")
                met &= (
                    kind not in MADAN_SPEED_UPS or reference / own >= MADAN_SPEED_UPS[kind][fluid]
                )
            rows.append(row)
        header = "pair | CoolProp | " + " | ".join(INTERPOLATIONS)
        print_table(f"{fluid}: speed-up with {MADAN_NODES[-1]} nodes", header, rows)
    return met


def praneeth() -> bool:
    p, T = OXYGEN_RANGE
    truth = random_states("Oxygen", p, T, 20_000)
    settings: dict[str, Any] = {"tol": 1e-4, "options": {"axes": "linear"}}
    bezier = build("Oxygen", p, T, "bezier", **settings)
    # So many patches take minutes to sample from CoolProp.
    quadtree = build("O2", p, T, "quadtree", source="pr", parameters=OXYGEN_CONSTANTS, **settings)
    tables = [bezier.info, quadtree.info]
    print_table(
        "Oxygen at tolerance 1e-4, on linear axes",
        "method | source | patches | depth | every limit met",
        (
            [
                info.method,
                info.source,
                info.details["patches"],
                info.details["depth"],
                info.accuracy.met,
            ]
            for info in tables
        ),
    )
    error = relative_errors(bezier, "rho", ("p", "T"), truth).max()
    print(f"\nlargest error of rho on Bezier patches: {error:.2g}")
    met = all(info.accuracy.met for info in tables)

    words = f"compare Oxygen -p {p[0]}:{p[1]} -T {T[0]}:{T[1]} -e pr,srk,rk"
    words += " -m spline,mesh,bezier,biquadratic --threads 1 --json"
    run = subprocess.run(
        [sys.executable, "-m", "fluidtab", *words.split()], check=True, stdout=subprocess.PIPE
    )
    report = json.loads(run.stdout)
    density = {row["name"]: row for row in report["errors"] if row["quantity"] == "rho"}

    def row(own: dict[str, Any]) -> list[object]:
        errors = density[own["name"]]
        return [
            *(errors[key] for key in ("name", "AARE", "ARE", "SAR")),
            f"{errors['R2']:.6f}",
            errors["max"],
            *(own[key] for key in ("round_trip_max", "maxwell_max", "bytes", "build_seconds")),
            round(own["ns"]),
            own["met"],
        ]

    print_table(
        f"fluidtab {words}: the reference takes {report['reference_ns']:.0f} ns",
        "name | AARE | ARE | SAR | R2 | max | round trip | Maxwell | bytes | build | ns | met",
        map(row, report["contenders"]),
    )
    return met


def steam() -> bool:
    source = {"parameters": {"gap": 12}}
    table = build("IF97::Water", P_RANGE, T_RANGE, "biquadratic", options=STEAM_GRID, **source)
    p, T = region_2(np.random.default_rng(1))
    h = CP.PropsSI("H", "P", p, "T", T, "IF97::Water")
    forward = table.eval("T", p=p, h=h)
    errors = np.abs(forward / T - 1)
    error = float(errors.max())
    # On the saturation line the table's T may lie in the liquid, where this grid has no answer.
    back = table.eval("h", p=p, T=forward, phase="vapour", outside="nan")
    round_trip = float(np.nanmax(np.abs(back / h - 1)))
    times = [
        1e9 * seconds(work) / len(p)
        for work in (
            partial(table.eval, "T", p=p, h=h),
            if97(CP.HmassP_INPUTS, h, p, CP.iT),
            partial(table.eval, "h", p=p, T=T),
            if97(CP.PT_INPUTS, p, T, CP.iHmass),
        )
    ]
    print_table(
        f"IF97 region 2 on {table.info.details['nodes']} nodes, {len(p)} states",
        "error of T(p,h) | at p | over 1e-5 | round trip of h | no way back | "
        " T(p,h) ns | IF97 ns | h(p,T) ns | IF97 ns",
        [
            [
                error,
                p[errors.argmax()],
                (errors > 1e-5).sum(),
                round_trip,
                np.isnan(back).sum(),
                *map(round, times),
            ]
        ],
    )
    return error <= 1e-5 and round_trip <= 1e-13


def main(names: list[str]) -> int:
    cases = {case.__name__: case for case in (madan, praneeth, steam)}
    if not set(names) <= set(cases):
        sys.exit(f"the cases are {', '.join(cases)}")
    missed = [name for name in names or cases if not cases[name]()]
    print(f"\nmissed: {', '.join(missed)}" if missed else "\nevery aim met")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
