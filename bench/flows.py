"""Runs the example flows on tables and equations, for the figures in docs/flow-results.md.

    python bench/flows.py [duct] [nozzle] [wave] [steps] [shock]

With names, it only prints those parts. Everything runs on one thread and is timed by CPU time.
Exits with 1 if an aim is missed.
"""

import csv
import json
import math
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import CoolProp.CoolProp as CP
from pages import machine, markdown_table, replace_figures

CASES = Path(__file__).resolve().parent.parent / "examples" / "flows"
MM_METHODS = ("spline", "mesh", "entropy", "mlp")
MM_RANGE = "-p 1.5bar:20bar -T 470K:535K"
OXYGEN_TRANSPORT = "--viscosity 2e-5 --conductivity 0.03"  # the same constants for every model
FLOOR_STEPS = 7000


class Bench:
    """Each public method returns a section of the page."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.misses: list[str] = []

    def _run(self, line: str) -> Any:
        words = [str(CASES / word) if word.endswith(".case") else word for word in line.split()]
        command = [sys.executable, "-m", "fluidtab", *words, "--threads", "1", "--json"]
        done = subprocess.run(command, cwd=self.folder, stdout=subprocess.PIPE, check=True)
        return json.loads(done.stdout)

    def _rows(self, name: str, model: str) -> list[dict[str, str]]:
        with (self.folder / name).open() as file:
            return [row for row in csv.DictReader(file) if row["model"] == model]

    def _mm_table(self, method: str) -> str:
        if not (self.folder / f"{method}.ftab").exists():
            pairs = "--pairs rho,u" if method == "mesh" else ""
            self._run(f"build MM {MM_RANGE} --method {method} {pairs} -o {method}.ftab")
        return f"{method}.ftab"

    def _judged(self, label: str, value: float, low: float = 0, high: float = math.inf) -> str:
        if low <= value <= high:
            return f"{value:.3g}"
        self.misses.append(label)
        return f"{value:.3g} (missed)"

    def _aim(self, label: str, value: float, low: float = 0, high: float = math.inf) -> list[str]:
        return [label, self._judged(label, value, low, high), f"≥ {low}" if low else f"≤ {high:g}"]

    def duct(self) -> str:
        direct = self._run("duct mdm-duct.case --compare")["models"][1]
        largest = max(direct[key] for key in direct if key.startswith("largest_difference"))
        return markdown_table(
            [
                ["MDM duct, 1000 stations", "Measured", "Aim"],
                self._aim("table against direct, largest of all columns", largest, high=1e-5),
                ["times as fast as direct", f"{direct['time_ratio']:.2g}", ""],
            ]
        )

    def _flash_seconds(self) -> float:
        """Of one call to CoolProp's own (h,s) flash for each point of the nozzle's net."""
        state = CP.AbstractState("HEOS", "Toluene")
        state.update(CP.PT_INPUTS, 20.4e5, 580)
        h0, s0 = state.hmass(), state.smass()
        net = self._rows("nozzle-net.csv", "direct")
        speeds = [math.hypot(float(row["u [m/s]"]), float(row["v [m/s]"])) for row in net]
        start = time.process_time()
        for speed in speeds:
            state.update(CP.HmassSmass_INPUTS, h0 - speed**2 / 2, s0)
        return time.process_time() - start

    def nozzle(self) -> str:
        rows = [["Toluene nozzle, Mach 2", "Measured", "Aim"]]
        for geometry in ("axisymmetric", "planar"):
            line = f"nozzle toluene-nozzle.case --compare --geometry {geometry}"
            table, direct = self._run(line)["models"]
            area = table["area_ratio"]
            for label, other, limit in [
                ("one dimension", direct["area_ratio_1d"], 2e-3),
                ("direct", direct["area_ratio"], 1e-5),
            ]:
                difference = abs(area / other - 1)
                rows.append(
                    self._aim(f"{geometry} area ratio against {label}", difference, 0, limit)
                )
        flashes = self._flash_seconds() / table["seconds"]
        rows += [
            ["planar design on the table, ms", f"{1e3 * table['seconds']:.2g}", ""],
            self._aim("times as fast as direct", direct["time_ratio"], 50),
            ["times as fast as one CoolProp (h,s) flash for each point", f"{flashes:.0f}", ""],
        ]
        return markdown_table(rows)

    def wave(self) -> str:
        """The paper's amplitude is so faint that round-off would hide the finest grid's error."""
        c = CP.PropsSI("A", "P", 6e6, "T", 170, "Oxygen")
        self._run("build Oxygen -p 50bar:70bar -T 165K:175K -o oxygen.ftab")
        rows = [["Oxygen wave of 1 Pa, cells", "Error of its speed", "Order", "Largest drift"]]
        before = math.nan
        for cells in (16, 32, 64, 128):
            line = f"flow oxygen-wave.case --on oxygen.ftab --amplitude 1 --cells {cells}"
            table = self._run(line)
            error = abs(table["wave_speed"] / c - 1)
            order = self._judged("order", math.log2(before / error), 3.9) if cells > 16 else ""
            drift = max(table[f"{total}_drift"] for total in ("mass", "momentum", "energy"))
            rows.append([str(cells), f"{error:.3g}", order, self._judged("drift", drift, 0, 1e-14)])
            before = error
        table, cubic = self._run("flow oxygen-wave.case --against pr")["models"]
        return (
            f"{markdown_table(rows)}\n\nThe paper's wave runs at {table['wave_speed']:.4f} m/s on "
            f"the table and at {cubic['wave_speed']:.4f} m/s on Peng-Robinson. CoolProp's speed of "
            f"sound is {c:.4f} m/s."
        )

    def steps(self) -> str:
        nozzle = f"mm-nozzle.case --on {self._mm_table('spline')} --first-order-steps 0"
        nozzle += " --steps 50 --residual 0"
        wave = f"oxygen-wave.case --amplitude 1 {OXYGEN_TRANSPORT}"
        rows = [
            [
                "The table's time per step, over",
                "ideal gas (aim ≤ 1.5)",
                "Peng-Robinson (aim < 1)",
                "ideal gas, constant cp",
                "Peng-Robinson, constant cp",
            ]
        ]
        for label, line, gamma in [
            ("MM nozzle, JST", nozzle, 1.03),
            ("MM nozzle, Roe", f"{nozzle} --flux roe", 1.03),
            ("oxygen wave, 1000 cells", f"{wave} --cells 1000 --time 1ms", 1.4),
            ("oxygen wave, 64 by 64", f"{wave} --cells 64 --rows 64 --time 10ms", 1.4),
        ]:
            ratios = []
            for cp in ("", f"--param gamma={gamma}"):
                table, *others = self._run(f"flow {line} --against ideal --against pr {cp}")[
                    "models"
                ]
                ratios += [table["seconds_per_step"] / run["seconds_per_step"] for run in others]
            judged = [
                self._judged(label, *pair) for pair in [(ratios[0], 0, 1.5), (ratios[1], 0, 1)]
            ]
            rows.append([label, *judged, *(f"{ratio:.3g}" for ratio in ratios[2:])])
        return markdown_table(rows)

    def _least_residual(self, model: str) -> float:
        return min(float(row["mass_residual"]) for row in self._rows("flow-history.csv", model))

    def shock(self) -> str:
        names = [*map(self._mm_table, MM_METHODS), "pr"]
        against = " ".join(f"--against {name}" for name in names)
        runs = self._run(f"flow mm-nozzle.case --on direct {against}")["models"]
        against = against.replace("--against", "--on", 1)
        self._run(f"flow mm-nozzle.case {against} --residual 0 --steps {FLOOR_STEPS}")
        floors = {name: self._least_residual(name) for name in names}
        self._judged("residual", floors["spline.ftab"] / floors["pr"], high=2)

        def row(label: str, key: str, scale: float = 1, form: str = ".2g") -> list[str]:
            return [label, *(f"{run[key] * scale:{form}}" if run[key] else "" for run in runs)]

        table = markdown_table(
            [
                ["MM nozzle", *(run["model"].removesuffix(".ftab") for run in runs)],
                row("centre-line M, largest difference", "largest_difference_M"),
                row("centre-line M, mean difference", "mean_difference_M"),
                row("shock, mm", "shock_x", 1e3, ".2f"),
                row("shock in one dimension, mm", "shock_x_1d", 1e3, ".2f"),
                row("steps to a residual of 1e-8", "steps", form=".0f"),
                [
                    f"least residual in {FLOOR_STEPS} steps",
                    "",
                    *(f"{floors[n]:.2g}" for n in names),
                ],
                row("table, kB", "table_bytes", 1e-3, ".0f"),
                row("time per step, ms", "seconds_per_step", 1e3, ".3g"),
            ]
        )
        line = self._run("flow mm-nozzle.case --on spline.ftab --rows 1")
        return (
            f"{table}\n\nWith one row of cells, the shock on the spline stands at "
            f"{1e3 * line['shock_x']:.2f} mm. A cell is 1.5 mm long."
        )


def main(names: list[str]) -> int:
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder))
        parts = (bench.duct, bench.nozzle, bench.wave, bench.steps, bench.shock)
        known = [part.__name__ for part in parts]
        if not set(names) <= set(known):
            sys.exit(f"the parts are {', '.join(known)}")
        sections = [machine()]
        for part in parts:
            if part.__name__ in (names or known):
                sections.append(part())
                print(sections[-1], end="\n\n", flush=True)
    if not names:
        replace_figures("flow-results.md", "\n\n".join(sections))
    print(f"missed: {', '.join(bench.misses)}" if bench.misses else "every aim met")
    return 1 if bench.misses else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
