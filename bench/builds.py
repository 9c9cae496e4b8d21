"""The tables that the benchmark times. Each is built once, in a process of its own."""

import json
import resource
import subprocess
import sys
import time
import warnings
from pathlib import Path
from typing import NamedTuple

import CoolProp.CoolProp as CP

import fluidtab

RANGES = {
    "CO2": ((1e5, 5e7), (220.0, 1000.0)),
    "Water": ((1e3, 1e8), (274.0, 1073.0)),
    "R134a": ((2e4, 1e7), (200.0, 450.0)),
}


class Built(NamedTuple):
    path: Path
    seconds: float
    cpu_seconds: float
    peak_bytes: int
    file_bytes: int


def keep_coolprop_tables_in(folder: Path) -> None:
    CP.set_config_string(CP.ALTERNATIVE_TABLES_DIRECTORY, f"{folder}/")
    CP.set_config_string(CP.ALTERNATIVE_SVDTABLES_DIRECTORY, f"{folder}/SVDSBTL")


def built(folder: Path, fluid: str, kind: str, tol: float = 1e-6) -> Built:
    """`kind` is "p,h", "both" or "SVDSBTL"."""
    path = folder / f"{fluid}-{kind}-{tol:g}.ftab"
    record = path.with_suffix(".json")
    if not record.exists():
        print(f"building {fluid}: {kind}", file=sys.stderr)
        subprocess.run([sys.executable, __file__, str(path), fluid, kind, str(tol)], check=True)
    return Built(path, **json.loads(record.read_text()))


def build(path: Path, fluid: str, kind: str, tol: float) -> None:
    keep_coolprop_tables_in(path.parent)
    CP.AbstractState("HEOS", fluid)  # loads the fluids
    before = set(path.parent.glob("SVDSBTL/*"))
    start, cpu_start = time.perf_counter(), time.process_time()
    if kind == "SVDSBTL":
        CP.AbstractState("SVDSBTL&HEOS", fluid).update(CP.HmassP_INPUTS, 4e5, 2e5)
        files = set(path.parent.glob("SVDSBTL/*")) - before
    else:
        warnings.simplefilter("ignore", fluidtab.AccuracyWarning)
        pairs = ["p,h", "rho,u"] if kind == "both" else [kind]
        fluidtab.build(fluid, *RANGES[fluid], tol, pairs=pairs).save(path)
        files = {path}
    record = {
        "seconds": time.perf_counter() - start,
        "cpu_seconds": time.process_time() - cpu_start,
        "peak_bytes": 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss,
        "file_bytes": sum(file.stat().st_size for file in files),
    }
    path.with_suffix(".json").write_text(json.dumps(record))


if __name__ == "__main__":
    build(Path(sys.argv[1]), sys.argv[2], sys.argv[3], float(sys.argv[4]))
