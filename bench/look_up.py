"""Times look-ups and builds beside CoolProp, and writes the figures into docs/performance.md.

python bench/look_up.py LIBRARY FOLDER

LIBRARY is the compiled harness.cpp. FOLDER keeps the tables between runs.
"""

import hashlib
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import CoolProp.CoolProp as CP
import numpy as np
from builds import RANGES, Built, built, keep_coolprop_tables_in
from harness import Array, Harness, Run, nanoseconds
from pages import machine, markdown_table, replace_figures, shown

import fluidtab

STATES = 100_000
FLASH_STATES = 2_000  # of those, for the equation of state
ROUNDS = 7
NAMES = ["p", "T", "rho", "u", "h", "s"]
BY_P_H = "p h T rho s c"
BY_RHO_U = "rho u p T s c"
States = dict[str, Array]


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
    answers = [fast_evaluate(peer, fluid, states)[1] for peer in ("TTSE", "BICUBIC", "SVDSBTL")]
    kept = np.flatnonzero(np.isfinite(answers).all(axis=0))[:STATES]
    return {name: values[kept] for name, values in states.items()}


def two_phase(table: fluidtab.Table) -> States:
    """Random in ln p and Q."""
    random = np.random.default_rng(2)
    lowest = 1.001 * table.eval("p", T=table.info.T[0], Q=0, outside="clamp")
    p = lowest * (table.info.constants.pc / lowest) ** random.random(STATES)
    return dict(zip(NAMES, table.eval(NAMES, p=p, Q=random.uniform(0, 1, STATES)), strict=True))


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
    harness: Harness, narrow: Harness, builds: dict[str, Built], fluid: str
) -> dict[str, float]:
    both = builds["both"]
    table = fluidtab.load(both.path)
    subject = harness.open(both.path)
    dry, wet = single_phase(table, fluid), two_phase(table)
    p, h = dry["p"], dry["h"]

    def coolprop(backend: str, keys: Sequence[int], first: str, second: str, count: int) -> Run:
        inputs = dry[first][:count], dry[second][:count]
        keys = [*keys, CP.iT, CP.iSmass, CP.ispeed_sound]
        return harness.coolprop(CP._capi, f"{backend}::{fluid}", keys, *inputs)

    def resized(count: int) -> Run:
        return harness.batch(subject, BY_P_H, {"p": np.resize(p, count), "h": np.resize(h, count)})

    by_h_p = [CP.HmassP_INPUTS, CP.iDmass]
    runs = {
        "p,h": harness.batch(subject, BY_P_H, dry),
        "TTSE": fast_evaluate("TTSE", fluid, dry)[0],
        "BICUBIC": fast_evaluate("BICUBIC", fluid, dry)[0],
        "SVDSBTL": fast_evaluate("SVDSBTL", fluid, dry)[0],
        "p,h flash": coolprop("HEOS", by_h_p, "h", "p", FLASH_STATES),
        "bare": harness.bare_kernel(subject, p, h),
        "p,h wet": harness.batch(subject, BY_P_H, wet),
        "p,T": harness.batch(subject, "p T h rho s c", dry),
        "p,s": harness.batch(subject, "p s T rho h c", dry),
        "h,s": harness.batch(subject, "h s p T rho c", dry),
        "rho,u": harness.batch(subject, BY_RHO_U, dry),
        "rho,u wet": harness.batch(subject, BY_RHO_U, wet),
        "rho,u flash": coolprop("HEOS", [CP.DmassUmass_INPUTS, CP.iP], "rho", "u", FLASH_STATES),
        "single": harness.one_by_one(subject, p, h),
        "NumPy": Run(lambda: table.eval(["T", "rho", "s", "c"], p=p, h=h), len(p)),
        "1e4": resized(10**4),
        "1e7": resized(10**7),
        "open": Run(lambda: fluidtab.load(both.path), 1),
    }
    for peer in ("TTSE", "BICUBIC", "SVDSBTL"):
        runs[f"{peer} update"] = coolprop(f"{peer}&HEOS", by_h_p, "h", "p", 10 * FLASH_STATES)
    if narrow.kernels != harness.kernels:
        runs["AVX2"] = narrow.batch(narrow.open(both.path), BY_P_H, dry)
    for name in ("tol 0.0001", "tol 1e-08"):
        runs[name] = harness.batch(harness.open(builds[name].path), BY_P_H, dry)

    figures = nanoseconds(runs, ROUNDS)
    figures["update"] = min(time for name, time in figures.items() if name.endswith("update"))
    figures["threads"] = two_thread_gain([resized(STATES), resized(STATES)])
    figures["cores"] = two_thread_gain([Run(partial(hashlib.sha512, bytes(2**21)), 1)] * 2)
    for name, table_built in builds.items():
        figures[f"{name} s"] = table_built.seconds
        figures[f"{name} CPU s"] = table_built.cpu_seconds
        figures[f"{name} MB"] = table_built.file_bytes / 1e6
        figures[f"{name} peak MB"] = table_built.peak_bytes / 1e6
    return figures


Row = tuple[str, Callable[[dict[str, float]], float], str]


def value(label: str, name: str, aim: str = "", scale: float = 1) -> Row:
    return label, lambda figures: figures[name] * scale, aim


def ratio(label: str, above: str, below: str, aim: str = "") -> Row:
    return label, lambda figures: figures.get(above, np.nan) / figures.get(below, np.nan), aim


SECTIONS: dict[str, list[Row]] = {
    "Time per state, ns": [
        value("**(p,h) → T, rho, s, c**", "p,h"),
        value("the same in two phases", "p,h wet"),
        value("the same, one state at a time", "single"),
        value("the bare kernel", "bare"),
        value("(rho,u) → p, T, s, c", "rho,u"),
        value("the same in two phases", "rho,u wet"),
        value("(p,T)", "p,T"),
        value("(p,s)", "p,s"),
        value("(h,s)", "h,s"),
        value("CoolProp TTSE → T, rho, s", "TTSE"),
        value("CoolProp BICUBIC → T, rho, s", "BICUBIC"),
        value("CoolProp SVDSBTL", "SVDSBTL"),
        value("CoolProp's quickest table, by `update`", "update"),
        value("CoolProp's equation of state, (p,h)", "p,h flash"),
        value("CoolProp's equation of state, (rho,u)", "rho,u flash"),
    ],
    "Times as fast as CoolProp": [
        ratio("(p,h), against TTSE", "TTSE", "p,h", "≥ 12"),
        ratio("the bare kernel, against TTSE", "TTSE", "bare"),
        ratio("(p,h), against SVDSBTL", "SVDSBTL", "p,h", "≥ 35"),
        ratio("(p,h), against the equation of state", "p,h flash", "p,h", "≥ 1000"),
        ratio("(rho,u), against the equation of state", "rho,u flash", "rho,u", "≥ 600"),
        ratio("one state at a time, against `update`", "update", "single", "≥ 15"),
        ratio("building (p,h), against SVDSBTL, in CPU time", "SVDSBTL CPU s", "p,h CPU s", "≥ 10"),
    ],
    "Ratio of times": [
        ratio("(p,h) / the bare kernel", "p,h", "bare", "≤ 1.5"),
        ratio("two phases / one, (p,h)", "p,h wet", "p,h", "≤ 2"),
        ratio("two phases / one, (rho,u)", "rho,u wet", "rho,u", "≤ 4"),
        ratio("(p,T) / (p,h)", "p,T", "p,h", "≤ 4"),
        ratio("(p,s) / (p,h)", "p,s", "p,h", "≤ 4"),
        ratio("(h,s) / (p,h)", "h,s", "p,h", "≤ 8"),
        ratio("AVX2 / AVX-512", "AVX2", "p,h", "≤ 1.6"),
        ratio("NumPy / C++", "NumPy", "p,h", "≤ 1.2"),
        ratio("10⁷ states / 10⁴", "1e7", "1e4", "≈ 1"),
        ratio("tol 1e-8 / 1e-4", "tol 1e-08", "tol 0.0001", "≤ 2"),
        value("one thread / two", "threads", "≥ 1.8"),
        value("the same for SHA-512: what the cores allow", "cores"),
    ],
    "Building and opening": [
        value("(p,h) table, MB", "p,h MB", "≤ 3"),
        value("its build, CPU s", "p,h CPU s"),
        value("its peak memory, MB", "p,h peak MB", "≤ 1000"),
        value("table with both surfaces, MB", "both MB", "≤ 6"),
        value("its build, CPU s", "both CPU s"),
        value("opening it, ms", "open", "≤ 5", 1e-6),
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
    results = [measure(harness, narrow, tables[fluid], fluid) for fluid in RANGES]
    parts = [machine(harness.kernels)]
    for title, rows in SECTIONS.items():
        lines = [[label, *(shown(of(r)) for r in results), aim] for label, of, aim in rows]
        table = [[title, *RANGES, "Aim"], *lines]
        parts.append(
            markdown_table(table if any(row[2] for row in rows) else [r[:-1] for r in table])
        )
    print("\n\n".join(parts))
    replace_figures("performance.md", "\n\n".join(parts))


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve())
