"""Times look-ups and builds beside CoolProp, and writes the figures into docs/performance.md.

python bench/look_up.py LIBRARY FOLDER

LIBRARY is the compiled harness.cpp. FOLDER keeps the tables between runs.
"""

import hashlib
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import CoolProp.CoolProp as CP
import numpy as np
from builds import RANGES, Built, built, keep_coolprop_tables_in
from harness import Array, Harness, Run, States, first_states, nanoseconds
from pages import machine, markdown_table, replace_figures, shown
from questions import PEERS, UNIT, matrix, over_limits, time_questions

import fluidtab

STATES = 100_000
FLASH_STATES = 2_000  # of those, for the equation of state
ROUNDS = 7
NAMES = ["p", "T", "rho", "u", "h", "s"]
BY_RHO_U = "rho u p T s c"


def fast_evaluate(backend: str, fluid: str, states: States) -> tuple[Run, Array]:
    """A run of a CoolProp table, and the first output, which is NaN where it has no answer."""
    peer = CP.AbstractState(f"{backend}&HEOS", fluid)
    if backend == "SVDSBTL":
        pair, h, keys = (
            CP.HmassP_INPUTS,
            states["h"],
            [CP.iT, CP.iDmass, CP.iSmass, CP.ispeed_sound],
        )
    else:  # molar, and with no speed of sound
        pair, h = CP.HmolarP_INPUTS, states["h"] * peer.molar_mass()
        keys = [CP.iT, CP.iDmolar, CP.iSmolar]
    outputs = np.array(keys, dtype=np.int32)
    out = np.zeros((len(h), len(keys)))
    status = np.zeros(len(h), dtype=np.int32)
    run = Run(lambda: peer.fast_evaluate(pair, h, states["p"], outputs, out, status), len(h))
    run.call()
    return run, np.where(status == 0, out[:, 0], np.nan)


def single_phase(table: fluidtab.Table, fluid: str) -> States:
    """Random in ln p and T, among those that all of CoolProp's tables answer."""
    random = np.random.default_rng(1)
    (p_min, p_max), (T_min, T_max) = RANGES[fluid]
    p = p_min * (p_max / p_min) ** random.random(3 * STATES)
    T = random.uniform(T_min, T_max, 3 * STATES)
    states = dict(zip(NAMES, table.eval(NAMES, p=p, T=T), strict=True))
    answers = [fast_evaluate(peer, fluid, states)[1] for peer in PEERS]
    # Around water's density maximum, neither (rho,p) nor (T,s) fixes a state.
    expands = table.eval("alpha", p=p, T=T) > 3e-5
    kept = np.flatnonzero(np.isfinite(answers).all(axis=0) & expands)[:STATES]
    return {name: values[kept] for name, values in states.items()}


def two_phase(table: fluidtab.Table) -> States:
    """Random in ln p and Q."""
    random = np.random.default_rng(2)
    lowest = 1.001 * table.eval("p", T=table.info.T[0], Q=0, outside="clamp")
    p = lowest * (table.info.constants.pc / lowest) ** random.random(STATES)
    Q = random.uniform(0, 1, STATES)
    return dict(zip(NAMES, table.eval(NAMES, p=p, Q=Q), strict=True), Q=Q)


def two_thread_gain(runs: list[Run]) -> float:
    def seconds(threads: int) -> float:
        with ThreadPoolExecutor(threads) as pool:
            start = time.perf_counter()
            list(pool.map(lambda run: [run.call() for _ in range(40)], runs))
            return time.perf_counter() - start

    one, two = np.min([(seconds(1), seconds(2)) for _ in range(ROUNDS)], axis=0)
    return float(one / two)


def tables_of(folder: Path, fluid: str) -> dict[str, Built]:
    tables = {kind: built(folder, fluid, kind) for kind in ("SVDSBTL", "p,h", "both")}
    return tables | {f"tol {tol:g}": built(folder, fluid, "p,h", tol) for tol in (1e-4, 1e-8)}


def measure(
    harness: Harness, builds: dict[str, Built], fluid: str, dry: States
) -> dict[str, float]:
    both = builds["both"]
    table = fluidtab.load(both.path)
    subject = harness.open(both.path)
    p, h = dry["p"], dry["h"]
    few = first_states(dry, FLASH_STATES)

    def resized(count: int) -> Run:
        return harness.batch(subject, UNIT, {"p": np.resize(p, count), "h": np.resize(h, count)})

    runs = {
        "p,h": harness.batch(subject, UNIT, dry),
        **{peer: fast_evaluate(peer, fluid, dry)[0] for peer in PEERS},
        "p,h flash": harness.coolprop(f"HEOS::{fluid}", UNIT, few),
        "rho,u": harness.batch(subject, BY_RHO_U, dry),
        "rho,u flash": harness.coolprop(f"HEOS::{fluid}", BY_RHO_U, few),
        "NumPy": Run(lambda: table.eval(["T", "rho", "s", "c"], p=p, h=h), len(p)),
        "1e4": resized(10**4),
        "1e7": resized(10**7),
        "open": Run(lambda: fluidtab.load(both.path), 1),
    }
    for name in ("tol 0.0001", "tol 1e-08"):
        runs[name] = harness.batch(harness.open(builds[name].path), UNIT, dry)

    figures = nanoseconds(runs, ROUNDS)
    figures["threads"] = two_thread_gain([resized(STATES), resized(STATES)])
    figures["cores"] = two_thread_gain([Run(partial(hashlib.sha512, bytes(2**21)), 1)] * 2)
    for name, table_built in builds.items():
        figures[f"{name} s"] = table_built.seconds
        figures[f"{name} CPU s"] = table_built.cpu_seconds
        figures[f"{name} MB"] = table_built.file_bytes / 1e6
        figures[f"{name} peak MB"] = table_built.peak_bytes / 1e6
    return figures


Row = tuple[str, Callable[[dict[str, float]], float]]


def value(label: str, name: str, scale: float = 1) -> Row:
    return label, lambda figures: figures[name] * scale


def ratio(label: str, above: str, below: str) -> Row:
    return label, lambda figures: figures[above] / figures[below]


SECTIONS: dict[str, list[Row]] = {
    "A batch of (p,h) → T, rho, s, c": [
        value("**Time per state, B, in ns**", "p,h"),
        ratio("Times as fast as CoolProp's TTSE", "TTSE", "p,h"),
        ratio("as its BICUBIC", "BICUBIC", "p,h"),
        ratio("as its SVDSBTL", "SVDSBTL", "p,h"),
        ratio("as its equation of state", "p,h flash", "p,h"),
        ratio("as its equation of state, both by (rho,u)", "rho,u flash", "rho,u"),
    ],
    "Ratio of times": [
        ratio("NumPy / C++", "NumPy", "p,h"),
        ratio("10⁷ states / 10⁴", "1e7", "1e4"),
        ratio("tol 1e-8 / 1e-4", "tol 1e-08", "tol 0.0001"),
        value("one thread / two", "threads"),
        value("the same for SHA-512: what the cores allow", "cores"),
    ],
    "Building and opening": [
        value("(p,h) table, MB", "p,h MB"),
        value("its build, CPU s", "p,h CPU s"),
        value("its peak memory, MB", "p,h peak MB"),
        value("table with both surfaces, MB", "both MB"),
        value("its build, CPU s", "both CPU s"),
        value("opening it, ms", "open", 1e-6),
        value("SVDSBTL, MB", "SVDSBTL MB"),
        value("its first build, CPU s", "SVDSBTL CPU s"),
    ],
    "Growth of a (p,h) table, from tol 1e-4 to 1e-8": [
        ratio("size", "tol 1e-08 MB", "tol 0.0001 MB"),
        ratio("CPU time to build", "tol 1e-08 CPU s", "tol 0.0001 CPU s"),
        ratio("peak memory", "tol 1e-08 peak MB", "tol 0.0001 peak MB"),
    ],
}


def main(library: Path, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    keep_coolprop_tables_in(folder)
    harness, narrow = Harness(library), Harness(library, "avx2")
    # All builds come first, since a child's peak memory starts from its parent's.
    tables = {fluid: tables_of(folder, fluid) for fluid in RANGES}
    loaded = {fluid: fluidtab.load(tables[fluid]["both"].path) for fluid in RANGES}
    states = {
        fluid: (single_phase(table, fluid), two_phase(table)) for fluid, table in loaded.items()
    }
    results = [measure(harness, tables[fluid], fluid, states[fluid][0]) for fluid in RANGES]
    headline, *others = (
        markdown_table(
            [[title, *RANGES], *([label, *(shown(of(r)) for r in results)] for label, of in rows)]
        )
        for title, rows in SECTIONS.items()
    )

    parts = [machine(harness.kernels), headline]
    misses = []
    for own in [harness] if narrow.kernels == harness.kernels else [harness, narrow]:
        times = {
            fluid: time_questions(own, own.open(tables[fluid]["both"].path), fluid, *states[fluid])
            for fluid in RANGES
        }
        parts += [
            f"With {own.kernels} kernels, as batch / one state:",
            matrix(times, False),
            matrix(times, True),
        ]
        misses += [f"{own.kernels}: {miss}" for miss in over_limits(times)]
    parts += others
    print("\n\n".join(parts), "", *misses, sep="\n")
    replace_figures("performance.md", "\n\n".join(parts))


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve())
