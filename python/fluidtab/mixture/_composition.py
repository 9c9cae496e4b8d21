"""A composition as the user wrote it: inline, or in a CSV file."""

import csv
import math
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from .._errors import FileError, RequestError

MAX_COMPONENTS = 50
_MAX_FILE_BYTES = 65536
_SUM_TOLERANCE = 1e-4  # relative; an analysis is rounded
_EXAMPLE = "Methane[0.9]&Ethane[0.1]"


class Composition(NamedTuple):
    names: list[str]
    fractions: list[float]  # positive, with a sum of 1
    basis: str | None  # "mole" or "mass", if it says so itself


def parse_inline(text: str) -> Composition:
    entries = []
    for item in text.split("&"):
        if not (found := re.fullmatch(r"(.+)\[([^\[\]]*)\]", item.strip()[:200])):
            raise RequestError(
                f"{item.strip()[:200]!r} is not a name with a fraction; write a mixture like "
                f"{_EXAMPLE}"
            )
        entries.append((found[1].strip(), found[2]))
    return _checked(entries, None)


def read_csv(path: str) -> Composition:
    """Rows of a name and a fraction. A header may say that they are by mole or by mass."""
    lines = [line for line in _read_text(path).splitlines() if line.strip()[:1] not in ("", "#")]
    delimiter = next((mark for mark in ";\t" if lines and mark in lines[0]), ",")
    rows = []
    for row in csv.reader(lines, delimiter=delimiter):
        cells = [cell.strip() for cell in row if cell.strip()]
        if len(cells) == 2:
            rows.append((cells[0], cells[1].replace(",", ".")))
        elif cells:
            raise RequestError(
                f"the row {delimiter.join(row)[:80]!r} of {path!r} is not a name and a fraction; "
                "put a name that has commas in quotes"
            )
    basis = None
    if rows and not re.match(r"[-+.\d]|nan$|inf$", heading := rows[0][1].lower()):
        del rows[0]
        if re.search(r"mass|weight|wt|^w$", heading):
            basis = "mass"
        elif "mol" in heading:
            basis = "mole"
        elif "vol" in heading:
            raise RequestError(f"{path!r} gives fractions by volume; give them by mole or by mass")
    return _checked(rows, basis)


def _read_text(path: str) -> str:
    try:
        with Path(path).open("rb") as file:
            data = file.read(_MAX_FILE_BYTES + 1)
        if len(data) > _MAX_FILE_BYTES or b"\0" in data:
            raise FileError(f"{path!r} is no composition: one is text of at most 64 KiB")
        return data.decode("utf-8-sig", errors="replace")
    except FileError:
        raise
    except OSError as error:
        raise FileError(f"cannot read the composition {path!r}: {error.strerror}") from None


def _checked(entries: Iterable[tuple[str, str]], basis: str | None) -> Composition:
    """Leaves out the components whose fraction is zero, as an analysis often lists them."""
    numbers = [(name, _fraction(name, text)) for name, text in entries]
    present = [(name, fraction) for name, fraction in numbers if fraction > 0]
    if len(present) == 1:
        raise RequestError(
            f"a mixture needs a second component; for the pure fluid, give {present[0][0]}"
        )
    if not 2 <= len(present) <= MAX_COMPONENTS:
        raise RequestError(f"a mixture has 2 to {MAX_COMPONENTS} components, not {len(present)}")
    total = math.fsum(fraction for _, fraction in present)
    if not any(abs(total / whole - 1) <= 1.001 * _SUM_TOLERANCE for whole in (1, 100)):
        listed = ", ".join(f"{name} {fraction:g}" for name, fraction in present)
        raise RequestError(
            f"the fractions sum to {total:.6g}, not to 1 or 100 ({listed}); look for a missing "
            f"component, or divide each by {total:.6g}"
        )
    return Composition([name for name, _ in present], [f / total for _, f in present], basis)


def _fraction(name: str, text: str) -> float:
    try:
        fraction = float(text.strip().removesuffix("%"))
    except ValueError:
        fraction = math.nan
    if not 0 <= fraction <= 100:
        raise RequestError(f"the fraction of {name!r} is {text!r}; give a number from 0 to 100")
    return fraction
