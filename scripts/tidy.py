"""Runs clang-tidy on C++ files, through the unity translation units of a configured build.

Most of clang-tidy's time goes into the standard headers, which a unity unit reads once for all of
its files. A file that the build does not compile is checked alone.
"""

import argparse
import json
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
COMMAND = [
    "clang-tidy-22",  # skips system headers, so it takes less than half as long as 14
    "--quiet",
    f"--config-file={ROOT / '.clang-tidy'}",
]
OWN_FLAGS = [
    "-std=c++20",
    f'-DFLUIDTAB_SOURCE_DIR="{ROOT}"',
    *(f"-I{ROOT / folder}" for folder in ("include", "src", "tests")),
]


@dataclass
class Unit:
    files: set[Path]
    arguments: list[str]


def compiled_units(build: Path) -> list[Unit]:
    units = []
    entries = json.loads((build / "compile_commands.json").read_text())
    for main in sorted({Path(entry["file"]) for entry in entries}):
        files = [main]
        if main.parent.name == "Unity":
            files = [Path(name) for name in re.findall(r'#include "(.+)"', main.read_text())]
        units.append(Unit({file.resolve() for file in files}, ["-p", str(build), str(main)]))
    return units


def check(unit: Unit) -> bool:
    start = time.monotonic()
    result = subprocess.run([*COMMAND, *unit.arguments], capture_output=True, text=True)
    others = f" and {len(unit.files) - 1} more" if len(unit.files) > 1 else ""
    first = max(unit.files)
    label = first.relative_to(ROOT) if first.is_relative_to(ROOT) else first
    report = f"{time.monotonic() - start:4.0f} s  {label}{others}\n{result.stdout}"
    print(report + (result.stderr if result.returncode != 0 else ""), end="", flush=True)
    return result.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("files", type=Path, nargs="+", help="the .cpp files to check")
    arguments = parser.parse_args()

    wanted = {file.resolve() for file in arguments.files}
    units = [unit for unit in compiled_units(arguments.build) if unit.files & wanted]
    for file in sorted(wanted.difference(*(unit.files for unit in units))):
        units.append(Unit({file}, [str(file), "--", *OWN_FLAGS]))
    units.sort(key=lambda unit: len(unit.files), reverse=True)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        return 0 if all(list(pool.map(check, units))) else 1


if __name__ == "__main__":
    sys.exit(main())
