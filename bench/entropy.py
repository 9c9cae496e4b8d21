"""Measures the entropy spline and the networks, and writes the figures into docs/entropy.md.

python bench/entropy.py LIBRARY

LIBRARY is the compiled harness.cpp. Exits with 1 if an aim is missed.
"""

import sys
import tempfile
import time
import warnings
from pathlib import Path
from typing import Any, NamedTuple

import CoolProp.CoolProp as CP
import numpy as np
from harness import Array, Harness, first_states, nanoseconds
from pages import machine, markdown_table, replace_figures, shown

import fluidtab

STATES = 50_000
FLASH_STATES = 2_000
MM_BOX = {"rho": (1.0, 295.0), "u": (350.6e3, 479.8e3)}
SMALL = {"layers": "16,8"}
CO2_RANGE = {"p": (7.5e6, 3e7), "T": (305.0, 700.0)}
SPLINE_AIMS = {"T max": 1e-6, "p max": 1e-6, "c max": 1e-4, "Maxwell": 1e-10, "speed": 200}
NETWORK_AIMS = {"T mean": 1e-4, "p mean": 1e-4, "c mean": 1e-3, "Maxwell": 1e-10, "speed": 25}
NETWORK_AIMS |= {"kB": 50, "build": 600}


class Model(NamedTuple):
    label: str
    fluid: str
    request: dict[str, Any]
    aims: dict[str, float]


MODELS = [
    Model("Spline, MM", "MM", {"method": "entropy", "options": MM_BOX}, SPLINE_AIMS),
    Model("Spline, CO2", "CO2", {"method": "entropy", **CO2_RANGE}, SPLINE_AIMS),
    Model("Network, MM", "MM", {"method": "mlp", "options": MM_BOX}, NETWORK_AIMS),
    Model("Network 16,8, MM", "MM", {"method": "mlp", "options": MM_BOX | SMALL}, NETWORK_AIMS),
    Model("Paper's form, MM", "MM", {"method": "mlp", "options": MM_BOX | {"form": "paper"}}, {}),
]
ROWS = {
    **{f"{name} {of}": f"{name}, {of} error" for name in "Tpc" for of in ("mean", "max")},
    "Maxwell": "Maxwell residual, max",
    "kB": "file, kB",
    "build": "build, CPU s",
    "ns": "(rho,u) → p, T, s, c, ns",
    "flash": "CoolProp's (rho,u) flash, ns",
    "speed": "times as fast",
}


def fresh_states(fluid: str) -> dict[str, Array]:
    """Single-phase states: for MM even over the box in rho and T, and for CO2 in p and T."""
    random = np.random.default_rng(11)
    state = CP.AbstractState("HEOS", fluid)
    rows: list[list[float]] = []
    while len(rows) < STATES:
        if fluid == "MM":
            state.update(CP.DmassT_INPUTS, random.uniform(*MM_BOX["rho"]), random.uniform(470, 575))
            lowest, highest = MM_BOX["u"]
            if state.phase() == CP.iphase_twophase or not lowest < state.umass() < highest:
                continue
        else:
            state.update(CP.PT_INPUTS, *(random.uniform(*CO2_RANGE[name]) for name in "pT"))
        rows.append([state.rhomass(), state.umass(), state.T(), state.p(), state.speed_sound()])
    return dict(zip(["rho", "u", "T", "p", "c"], np.array(rows).T.copy(), strict=True))


def measure(
    harness: Harness, model: Model, truth: dict[str, Array], path: Path
) -> dict[str, float]:
    start = time.process_time()
    with warnings.catch_warnings():  # the paper's form has no aim to meet
        warnings.simplefilter("error" if model.aims else "ignore", fluidtab.AccuracyWarning)
        table = fluidtab.build(model.fluid, **model.request)
    figures = {"build": time.process_time() - start}
    table.save(path)
    figures["kB"] = path.stat().st_size / 1e3

    inputs: dict[str, Any] = {"rho": truth["rho"], "u": truth["u"], "outside": "nan"}
    answered = np.isfinite(table.eval("T", **inputs))
    if model.aims and not answered.all():
        raise RuntimeError(f"{model.label} refused {(~answered).sum()} states")
    for name in "Tpc":
        errors = np.abs(table.eval(name, **inputs) / truth[name] - 1)[answered]
        figures |= {f"{name} mean": errors.mean(), f"{name} max": errors.max()}
    by_volume, by_temperature = table.eval(["ds/dv|T", "dp/dT|v"], **inputs)
    figures["Maxwell"] = np.abs(by_volume / by_temperature - 1)[answered].max()

    timed = {name: truth[name][answered] for name in ("rho", "u")}
    runs = {
        "ns": harness.batch(harness.open(path), "rho u p T s c", timed),
        "flash": harness.coolprop(
            f"HEOS::{model.fluid}", "rho u p T s c", first_states(timed, FLASH_STATES)
        ),
    }
    figures |= nanoseconds(runs, 7)
    return figures | {"speed": figures["flash"] / figures["ns"]}


def misses_aim(model: Model, key: str, figure: float) -> bool:
    if key not in model.aims:
        return False
    return not (figure >= model.aims[key] if key == "speed" else figure <= model.aims[key])


def main(library: Path) -> int:
    harness = Harness(library)
    truths = {fluid: fresh_states(fluid) for fluid in ("MM", "CO2")}
    rows = [[label] for label in ROWS.values()]
    with tempfile.TemporaryDirectory() as folder:
        for n, model in enumerate(MODELS):
            figures = measure(harness, model, truths[model.fluid], Path(folder) / f"{n}.ftab")
            for row, key in zip(rows, ROWS, strict=True):
                row.append(shown(figures[key]) + " (missed)" * misses_aim(model, key, figures[key]))
    table = markdown_table([["", *(model.label for model in MODELS)], *rows])
    print(table)
    replace_figures("entropy.md", f"{machine(harness.kernels)}\n\n{table}")
    return 1 if "missed" in table else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()))
