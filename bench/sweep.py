"""Builds and checks every CoolProp fluid on its default range, and writes docs/fluids.md.

python bench/sweep.py FOLDER [FLUID ...]

FOLDER keeps each fluid's result, so a stopped sweep resumes, and named fluids are done afresh.
Exits with 1 if fewer than 130 fluids meet every thermodynamic limit.
"""

import json
import multiprocessing
import sys
import warnings
from functools import partial
from pathlib import Path
from typing import Any

import CoolProp.CoolProp as CP
import numpy as np
from pages import markdown_table, replace_figures

import fluidtab

CHECK_STATES = 20_000  # beyond those that the builder verifies on
REQUIRED = 130
TRANSPORT = ("mu", "k")
Result = dict[str, Any]


def worst_miss(measurements: list[fluidtab.Measurement], table: fluidtab.Table) -> str:
    missed = [m for m in measurements if not m.error <= m.limit]
    if not missed:
        return "met"
    refusals = [m for m in missed if m.quantity == "status"]
    m = refusals[0] if refusals else max(missed, key=lambda m: m.error / m.limit)
    what = f"no answer for {m.error:.2%}" if refusals else f"{m.quantity} off by {m.error:.1e}"
    reduced = m.T / table.info.constants.Tc
    return f"({m.pair}): {what} at {m.p:.3g} Pa, {m.T:.5g} K ({reduced:.3f} Tc)"


def unverified_share(table: fluidtab.Table, fresh: fluidtab.Accuracy) -> str:
    """Of states that are even in ln p and T, with a word if a miss counts as verified."""
    random = np.random.default_rng(0)
    (p_min, p_max), (T_min, T_max) = table.info.p, table.info.T
    p = p_min * (p_max / p_min) ** random.random(100_000)
    verified = table.eval("verified", p=p, T=random.uniform(T_min, T_max, p.size), outside="nan")
    surprised = any("as verified" in note for note in fresh.notes)
    return f"{1 - verified.mean():.2%}{'; some misses count as verified' if surprised else ''}"


def examine(folder: Path, fluid: str) -> Result:
    record = folder / f"{fluid}.json"
    if record.exists():
        return dict(json.loads(record.read_text()))
    warnings.simplefilter("ignore", fluidtab.AccuracyWarning)
    try:
        table = fluidtab.build(fluid, threads=1, progress=False)
        fresh = table.check(states=CHECK_STATES, threads=1)
        worst = [*table.info.accuracy.worst, *fresh.worst]
        transport = [m for m in worst if m.quantity in TRANSPORT]
        result = {
            "p": "{:.3g} to {:.3g}".format(*table.info.p),
            "T": "{:.5g} to {:.5g}".format(*table.info.T),
            "MB": f"{len(table.to_bytes()) / 1e6:.1f}",
            "thermodynamic": worst_miss([m for m in worst if m.quantity not in TRANSPORT], table),
            "transport": worst_miss(transport, table) if transport else "none",
            "unverified": unverified_share(table, fresh),
        }
    except fluidtab.Error as error:
        result = {
            "p": "",
            "T": "",
            "MB": "",
            "thermodynamic": str(error),
            "transport": "",
            "unverified": "",
        }
    record.write_text(json.dumps(result))
    print(fluid, *result.values(), sep=" | ", flush=True)
    return result


def main(folder: Path, afresh: list[str]) -> int:
    folder.mkdir(parents=True, exist_ok=True)
    for fluid in afresh:
        (folder / f"{fluid}.json").unlink(missing_ok=True)
    fluids = sorted(CP.get_global_param_string("FluidsList").split(","), key=str.lower)
    with multiprocessing.Pool() as pool:
        results = pool.map(partial(examine, folder), fluids, chunksize=1)

    met = sum(result["thermodynamic"] == "met" for result in results)
    transport = [result["transport"] for result in results if result["transport"] != "none"]
    summary = (
        f"Of the {len(fluids)} fluids of CoolProp {CP.get_global_param_string('version')}, "
        f"**{met}** meet every thermodynamic limit. Of the {len(transport)} with a transport "
        f"model, {transport.count('met')} meet its limits."
    )
    header = ["Fluid", "p, Pa", "T, K", "MB", "Thermodynamic", "Transport", "Not verified"]
    rows = [[fluid, *result.values()] for fluid, result in zip(fluids, results, strict=True)]
    print(summary)
    replace_figures("fluids.md", f"{summary}\n\n{markdown_table([header, *rows])}")
    return 0 if met >= REQUIRED else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
