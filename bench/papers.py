"""Reproduces the test cases of the papers behind the table methods, as Markdown tables.

    python bench/papers.py [madan] [praneeth] [steam]

Everything runs on one thread and is timed by CPU time. Exits with 1 if a case misses its aim.
"""

import json
import math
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
from steam import P_RANGE, T_RANGE, if97, largest_error, region_2

import fluidtab

Array = NDArray[np.float64]
States = dict[str, Array]
Range = tuple[float, float]

KEYS = {"p": "P", "T": "T", "rho": "D", "u": "U", "h": "H", "s": "S"}
KEYS |= {"c": "A", "cp": "C", "cv": "O", "Z": "Z"}

# The thesis shows its ranges only in a figure. These are gas near the critical point, with its Z.
MADAN_RANGES = {"MDM": ((3e5, 9e5), (560.0, 600.0)), "CO2": ((6e6, 7.5e6), (330.0, 350.0))}
MADAN_NODES = (150, 850, 4785)
MADAN_PAIRS = (("rho", "s"), ("p", "T"), ("h", "s"), ("p", "s"))
MADAN_OUTPUTS = ["p", "T", "h", "s", "c", "u", "cv", "cp"]
MADAN_SPEED_UPS = {  # its tables 4.1 and 4.2, in the order of MADAN_PAIRS
    ("MDM", "shepard"): (32.21, 33.37, 32.98, 33.81),
    ("MDM", "bicubic"): (21.95, 22.35, 22.22, 22.61),
    ("CO2", "shepard"): (38.97, 39.22, 39.13, 39.00),
    ("CO2", "bicubic"): (23.64, 25.82, 24.89, 24.43),
}
INTERPOLATIONS = ("shepard", "linear", "rbf", "bicubic")

OXYGEN_RANGE = ((6e6, 2e7), (100.0, 400.0))  # transcritical: from liquid to gas, above pc
OXYGEN_TOLERANCE = 1e-4
OXYGEN_TREES: tuple[tuple[str, dict[str, object]], ...] = (
    ("quadtree", {"criterion": "density"}),
    ("quadtree", {"criterion": "density", "patches": 12_648}),
    ("quadtree", {"criterion": "density", "depth": 7}),
    ("quadtree", {}),
    ("bezier", {"criterion": "density"}),
    ("bezier", {}),
)

STEAM_GRID = {"x": "611.213:100:1e4:100:1e5:100:1e7:100:1e8", "y": "2500.9e3:50:2810e3:100:4161e3"}


def print_table(title: str, header: str, rows: Iterable[Iterable[object]]) -> None:
    print(f"\n{title}\n\n| {header} |\n|{'---|' * (header.count('|') + 1)}")
    for row in rows:
        cells = (f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in row)
        print(f"| {' | '.join(cells)} |", flush=True)


def build(fluid: str, p: Range, T: Range, method: str, **settings: Any) -> fluidtab.Table:
    with warnings.catch_warnings():  # a fixed size need not meet a tolerance
        warnings.simplefilter("ignore", fluidtab.AccuracyWarning)
        return fluidtab.build(fluid, p, T, method=method, threads=1, **settings)


def seconds(*works: Callable[[], object]) -> list[float]:
    """The quickest call of each. They take turns, so that a busy spell slows all of them."""
    least = [math.inf] * len(works)
    for _ in range(5):
        for n, work in enumerate(works):
            deadline = time.process_time() + 0.03
            while (start := time.process_time()) < deadline:
                work()
                least[n] = min(least[n], time.process_time() - start)
    return least


def flash(fluid: str, outputs: list[str], inputs: dict[str, list[float]]) -> Callable[[], object]:
    """CoolProp's own flash, over all the states in one call. That gives one row per state."""
    (a, first), (b, second) = inputs.items()
    keys = [KEYS[name] for name in outputs]
    return partial(CP.PropsSImulti, keys, KEYS[a], first, KEYS[b], second, "HEOS", [fluid], [1])


def random_states(fluid: str, p: Range, T: Range, count: int) -> States:
    random = np.random.default_rng(1)
    inputs = {"p": random.uniform(*p, count).tolist(), "T": random.uniform(*T, count).tolist()}
    columns = np.array(flash(fluid, list(KEYS), inputs)()).T.copy()
    return dict(zip(KEYS, columns, strict=True))


def relative_errors(table: fluidtab.Table, name: str, pair: Iterable[str], truth: States) -> Array:
    inputs: dict[str, Any] = {key: truth[key] for key in pair}
    return np.asarray(np.abs(table.eval(name, **inputs) / truth[name] - 1))


def mean_percent_error(
    truth: States, table: fluidtab.Table, name: str, pair: Iterable[str]
) -> float:
    return 100 * float(relative_errors(table, name, pair, truth).mean())


def madan_mesh(fluid: str, kind: str, nodes: int, axes: str = "linear") -> fluidtab.Table:
    """Linear axes interpolate p and rho themselves, as the thesis does."""
    options = {"interpolation": kind, "nodes": nodes, "axes": axes}
    return build(fluid, *MADAN_RANGES[fluid], "mesh", pairs="T,s", options=options)


def madan_speed_ups(fluid: str, tables: dict[str, fluidtab.Table], truth: States) -> bool:
    met = True
    rows = []
    for n, pair in enumerate(MADAN_PAIRS):
        inputs: dict[str, Any] = {name: truth[name] for name in pair}
        few = {name: values[:1000].tolist() for name, values in inputs.items()}
        flashes, *look_ups = seconds(
            flash(fluid, MADAN_OUTPUTS, few),
            *(partial(table.eval, MADAN_OUTPUTS, **inputs) for table in tables.values()),
        )
        reference = flashes / 1000
        row = [",".join(pair), f"{1e6 * reference:.1f} us"]
        for kind, spent in zip(tables, look_ups, strict=True):
            own = spent / len(truth["p"])
            row.append(f"{reference / own:.0f} ({1e9 * own:.0f} ns)")
            if aims := MADAN_SPEED_UPS.get((fluid, kind)):
                met &= reference / own >= aims[n]
        rows.append(row)
    header = " | ".join(["pair", "CoolProp", *tables])
    print_table(f"{fluid}: speed-up with {MADAN_NODES[-1]} nodes", header, rows)
    return met


def madan() -> bool:
    met = True
    for fluid, (p, T) in MADAN_RANGES.items():
        truth = random_states(fluid, p, T, 10_000)
        percent = partial(mean_percent_error, truth)
        tables = {
            (kind, nodes): madan_mesh(fluid, kind, nodes)
            for kind in INTERPOLATIONS
            for nodes in MADAN_NODES
        }
        finest = {kind: tables[kind, MADAN_NODES[-1]] for kind in INTERPOLATIONS}
        finest["bicubic, axes=log"] = madan_mesh(fluid, "bicubic", MADAN_NODES[-1], "log")
        print_table(
            f"{fluid}, Z from {truth['Z'].min():.2f} to {truth['Z'].max():.2f}: "
            "mean relative error from (v,s), %",
            "interpolation | nodes | p | T | c | cp",
            (
                [*key, *(percent(table, name, MADAN_PAIRS[0]) for name in ("p", "T", "c", "cp"))]
                for key, table in tables.items()
            ),
        )
        print_table(
            f"{fluid}: mean relative error of c with {MADAN_NODES[-1]} nodes, %",
            " | ".join(["pair", *finest]),
            (
                [",".join(pair), *(percent(table, "c", pair) for table in finest.values())]
                for pair in MADAN_PAIRS
            ),
        )
        met &= madan_speed_ups(fluid, finest, truth)
    return met


def praneeth_patches() -> bool:
    truth = random_states("Oxygen", *OXYGEN_RANGE, 20_000)
    met = True
    rows = []
    for method, options in OXYGEN_TREES:
        linear = {"axes": "linear", **options}
        table = build("Oxygen", *OXYGEN_RANGE, method, tol=OXYGEN_TOLERANCE, options=linear)
        error = float(relative_errors(table, "rho", ("p", "T"), truth).max())
        if not options:
            met &= table.info.accuracy.met and error <= OXYGEN_TOLERANCE
        label = " ".join(f"{key}={value}" for key, value in options.items())
        details = table.info.details
        rows.append([method, label, details["patches"], details["depth"], error])
    print_table(
        f"Oxygen at tolerance {OXYGEN_TOLERANCE}, on linear axes",
        "method | options | patches | depth | largest error of rho",
        rows,
    )
    return met


def praneeth() -> bool:
    met = praneeth_patches()
    p, T = OXYGEN_RANGE
    words = f"compare Oxygen -p {p[0]}:{p[1]} -T {T[0]}:{T[1]} -e pr,srk,rk"
    words += " -m spline,mesh,uniform,quadtree,bezier,biquadratic --threads 1 --json"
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
    error = largest_error(forward, T)
    round_trip = largest_error(table.eval("h", p=p, T=forward, phase="vapour"), h)
    times = seconds(
        partial(table.eval, "T", p=p, h=h),
        if97(CP.HmassP_INPUTS, h, p, CP.iT),
        partial(table.eval, "h", p=p, T=T),
        if97(CP.PT_INPUTS, p, T, CP.iHmass),
    )
    print_table(
        f"IF97 region 2 on {table.info.details['nodes']} nodes, {len(p)} states",
        "error of T(p,h) | round trip of h | T(p,h) ns | IF97 ns | h(p,T) ns | IF97 ns",
        [[error, round_trip, *(round(1e9 * spent / len(p)) for spent in times)]],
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
