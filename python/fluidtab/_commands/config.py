"""Print the flags to compile a solver against this package's library."""

import argparse
import json
import shlex
import sys
from pathlib import Path

from .._errors import FileError

_PREFIX = Path(__file__).absolute().parents[1]

# Each option's help, and the part of the package that it needs.
_OPTIONS = {
    "cflags": ("the compiler's flags; C++ also needs -std=c++20", "include"),
    "libs": ("the linker's flags, for C++, C or Fortran", "lib"),
    "prefix": ("the folder to add to CMAKE_PREFIX_PATH", "."),
    "include-dir": ("the folder of the headers", "include"),
    "lib-dir": ("the folder of libfluidtab.a", "lib"),
    "cmake-dir": ("the value for fluidtab_DIR", "lib/cmake/fluidtab"),
    "pkgconfig-dir": ("the folder to add to PKG_CONFIG_PATH", "lib/pkgconfig"),
    "fortran-module": ("the source of the Fortran module", "share/fluidtab/fluidtab.f90"),
}


def _value(option: str) -> str:
    path = _PREFIX / _OPTIONS[option][1]
    if not path.exists():
        raise FileError(f"this copy of the package has no '{path}'; install it with pip")
    runtime = "-lc++" if sys.platform == "darwin" else "-lstdc++"
    flags = {"cflags": [f"-I{path}"], "libs": [f"-L{path}", "-lfluidtab", runtime, "-lm"]}
    return shlex.join(flags[option]) if option in flags else str(path)


def run(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        "fluidtab config",
        description=f"{__doc__} With no option, list everything.",
        epilog="example: c++ -std=c++20 solver.cpp $(fluidtab config --cflags --libs)",
    )
    for option, (text, _) in _OPTIONS.items():
        parser.add_argument(
            f"--{option}", dest="chosen", action="append_const", const=option, help=text
        )
    parser.add_argument("--json", action="store_true", help="print a JSON object")
    request = parser.parse_args(arguments)

    present = [option for option, (_, part) in _OPTIONS.items() if (_PREFIX / part).exists()]
    values = {option: _value(option) for option in request.chosen or present}
    if request.json:
        print(json.dumps({key.replace("-", "_"): text for key, text in values.items()}, indent=2))
    elif request.chosen:
        print(*values.values())
    else:
        print(*(f"--{option:<16}{text}" for option, text in values.items()), sep="\n")
    return 0
