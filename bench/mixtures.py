"""Accuracy, size and speed of mixture tables, as the Markdown tables of docs/mixtures.md.

Times are CPU times of this process. Name mixtures to run only those.
"""

import argparse
import random
import time
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

import CoolProp.CoolProp as CP
import numpy as np

import fluidtab
from fluidtab import mixture


class Case(NamedTuple):
    fluid: str
    source: str = "coolprop"
    stretch: str = ""  # for the paper's mixtures: the coordinate that suits its traces

    def build(self, **request: Any) -> fluidtab.Table:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", fluidtab.AccuracyWarning)  # the rows show misses
            return fluidtab.build(
                self.fluid, source=self.source, parameters={"transport": "thermo"}, **request
            )


CASES = {
    "1": Case("Methane[0.3]&Ethane[0.3]&Propane[0.4]", stretch="both"),
    "2": Case(
        "Methane[22.75]&Propane[7.2]&2-methyl-1-butene[3.22]&Ethane[4.9]&Nitrogen[3.33]&CO2[0.6]"
        "&Pentane[58]",
        "thermo",
        "light",
    ),
    "3": Case("Ethane[96.88]&Methane[2.04]&Propane[0.93]&CO2[0.15]", stretch="both"),
    "4": Case(
        "Methane[2]&Ethane[1]&Propane[15]&Butane[15]&Isobutane[15]&Isopentane[12]&Pentane[15]"
        "&Hexane[15]&Methanol[10]",
        "thermo",
        "light",
    ),
    "5": Case(str(Path(__file__).with_name("rich_gas.csv")), "thermo", "heavy"),
    "R407C": Case("R407C.mix"),
    "R449A": Case("R449A.mix"),
    "CO2-stream": Case("CO2[95]&Nitrogen[2.5]&Oxygen[0.5]&Argon[1]&Methane[1]"),
}
TIGHT = {"T", "rho", "h", "s", "u", "Z", "M", "Q", "x"}
TRANSPORT = {"mu", "k", "sigma"}
GRID_OUTPUTS = [
    "T",
    "rho",
    "rho_liquid",
    "rho_vapour",
    "M_liquid",
    "M_vapour",
    "cp_liquid",
    "kappa",
]


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    start = time.process_time()
    return work(), time.process_time() - start


def show_accuracy(name: str, table: fluidtab.Table, seconds: float) -> None:
    """The builder's verification, whose states the fit never saw."""
    info = table.info

    def share(wanted: Callable[[str], bool]) -> str:
        worst = [m for m in info.accuracy.worst if wanted(m.quantity.split("_")[0])]
        return f"{max(m.error / m.limit for m in worst if m.limit):.2f}"

    row(
        name,
        f"{len(mixture.components(table))}, {info.source}",
        f"{info.constants.pc / 1e6:.2f}",
        f"{info.T[0]:.0f} to {info.T[1]:.0f}",
        share(lambda quantity: quantity in TIGHT),
        share(lambda quantity: quantity not in TIGHT | TRANSPORT),
        share(lambda quantity: quantity in TRANSPORT),
        "yes" if info.accuracy.met else info.accuracy.misses[0],
        f"{len(table.to_bytes()) / 1e6:.2f}",
        info.details["flashes"].split(",")[0],
        f"{seconds:.0f}",
    )


def dome_states(table: fluidtab.Table, p: tuple[float, float], count: int) -> tuple[Any, Any]:
    """Random p and Q, even in ln p and in Q."""
    generator = np.random.default_rng(1)
    pressures = np.exp(generator.uniform(np.log(p[0]), np.log(p[1]), count))
    Q = generator.uniform(0, 1, count)
    inside = np.isfinite(table.eval("T", p=pressures, Q=Q, outside="nan"))
    return pressures[inside], Q[inside]


def show_speed(name: str, table: fluidtab.Table, build_seconds: float) -> None:
    p, Q = dome_states(table, mixture.covered_pressures(table), 200_000)
    h, T = table.eval(["h", "T"], p=p, Q=Q)
    look_up = (
        min(timed(lambda: table.eval(["T", "rho", "Q"], p=p, h=h))[1] for _ in range(3)) / p.size
    )

    parts = mixture.components(table)
    state = CP.AbstractState("HEOS", "&".join(part.name for part in parts))
    state.set_mole_fractions([part.mole_fraction for part in parts])
    times = []
    for n in random.Random(1).sample(range(p.size), 12):
        try:
            _, seconds = timed(lambda n=n: state.update(CP.HmassP_INPUTS, h[n], p[n]))  # type: ignore[misc]
        except ValueError:
            continue
        if abs(state.T() / T[n] - 1) < 1e-3:  # a flash that went wrong is no yardstick
            times.append(seconds)
    flash = float(np.median(times))
    row(
        name,
        f"{1e9 * look_up:.0f}",
        f"{1e3 * flash:.0f}",
        f"{flash / look_up:,.0f}",
        f"{build_seconds / flash:.0f}",
    )


def show_grids(name: str, case: Case, refined: fluidtab.Table, interpolants: Iterable[str]) -> None:
    """The paper's grids in the dome, against the refined table, which is within 0.01 %."""
    pc, T_min = refined.info.constants.pc, refined.info.T[0]
    first_bubble = refined.eval("p", T=1.02 * T_min, Q=0, outside="nan")
    p_range = (float(np.fmax(0.05 * pc, first_bubble)), 0.8 * pc)
    p, Q = dome_states(refined, p_range, 20_000)
    truth = np.array(refined.eval(GRID_OUTPUTS, p=p, Q=Q))
    for interpolant in interpolants:
        for stretch in "none", case.stretch:
            cells = []
            for grid in 10, 15, 20:
                options = {
                    "grid": grid,
                    "interpolant": interpolant,
                    "stretch": stretch,
                    "verify": 10,
                }
                table = case.build(p=p_range, T=refined.info.T, pairs="p,Q_mole", options=options)
                errors = 100 * abs(np.array(table.eval(GRID_OUTPUTS, p=p, Q=Q)) / truth - 1)
                cells.append(f"{errors[:-1].max():.2g} ({errors[-1].max():.2g})")
            row(name, interpolant, stretch, *cells)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="MIXTURE", help=", ".join(CASES))
    parser.add_argument("--keep", type=Path, help="a folder to save the tables in")
    parser.add_argument("--no-grids", action="store_true", help="leave the paper's grids out")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(CASES):
        parser.error(f"unknown mixture {unknown.pop()}")

    built = {}
    heading(
        "Mixture", "Components", "pc, MPa", "T, K", "State", "Responses", "Transport", "Met",
        "MB", "Flashes", "Build, s",
    )  # fmt: skip
    for name in arguments.names or CASES:
        built[name] = timed(CASES[name].build)
        show_accuracy(name, *built[name])
        if arguments.keep:
            built[name][0].save(arguments.keep / f"{name}.ftab")

    heading("Mixture", "Look-up, ns", "Flash, ms", "Ratio", "Build, in flashes")
    for name, (table, seconds) in built.items():
        if CASES[name].source == "coolprop" and len(mixture.components(table)) == 3:
            show_speed(name, table, seconds)

    heading("Mixture", "Cubic", "Stretch", "10 x 10", "15 x 15", "20 x 20")
    for name, (table, _) in built.items():
        if CASES[name].stretch and not arguments.no_grids:
            cubics = ["not-a-knot", "makima"] if name == "1" else ["not-a-knot"]
            show_grids(name, CASES[name], table, cubics)


if __name__ == "__main__":
    main()
