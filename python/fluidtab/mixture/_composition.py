"""A composition as the user wrote it: inline, or in a CSV file."""

import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from .. import _core
from .._errors import FileError, RequestError

MAX_COMPONENTS = 50
_MAX_FILE_BYTES = 65536
_SUM_ROUNDING = 1e-4  # relative; an analysis is rounded
_SUM_TOLERANCE = 1e-2  # relative; a chromatograph's raw total is this far off
_EXAMPLE = "Methane[0.9]&Ethane[0.1]"


class Composition(NamedTuple):
    names: list[str]
    fractions: list[float]  # positive, with a sum of 1
    basis: str  # "mole" or "mass"
    notes: Sequence[str] = ()


def parse_inline(text: str, basis: str | None) -> Composition:
    entries = []
    for item in text.split("&"):
        if not (found := re.fullmatch(r"(.+)\[([^\[\]]*)\]", item.strip()[:200])):
            raise RequestError(
                f"{item.strip()[:200]!r} is not a name with a fraction; write a mixture like "
                f"{_EXAMPLE}"
            )
        name = found[1].strip()
        entries.append((name, _fraction(name, found[2])))
    return _checked(entries, basis or "mole", [])


def read_csv(path: str, basis: str | None) -> Composition:
    """`basis` is the one that the user names, if any."""
    try:
        with Path(path).open("rb") as file:
            contents = file.read(_MAX_FILE_BYTES + 1)
    except OSError as error:
        raise FileError(f"cannot read the composition {path!r}: {error.strerror}") from None
    if len(contents) > _MAX_FILE_BYTES:
        raise FileError(f"{path!r} is no composition: one is text of at most 64 KiB")
    try:
        return _checked(*_core.read_composition(contents, basis or ""))
    except (FileError, RequestError) as error:
        raise type(error)(f"cannot use the composition {path!r}: {error}") from None


def is_plus_fraction(name: str) -> bool:
    """Whether it is a lump of heavy ends, such as C6+ or "Hexanes plus"."""
    return re.search(r"[a-z\d] ?(\+|plus)$", name.lower()) is not None


def _checked(entries: Iterable[tuple[str, float]], basis: str, notes: list[str]) -> Composition:
    """Leaves out the components whose fraction is zero, as an analysis often lists them."""
    present = [(name, fraction) for name, fraction in entries if fraction > 0]
    if len(present) == 1:
        raise RequestError(
            f"a mixture needs a second component; for the pure fluid, give {present[0][0]}"
        )
    if not 2 <= len(present) <= MAX_COMPONENTS:
        raise RequestError(f"a mixture has 2 to {MAX_COMPONENTS} components, not {len(present)}")
    total = math.fsum(fraction for _, fraction in present)
    off = min(abs(total / whole - 1) for whole in (1, 100))
    if off > 1.001 * _SUM_TOLERANCE:
        listed = ", ".join(f"{name} {fraction:g}" for name, fraction in present)
        lost = [note for note in notes if note.endswith("left out")]
        raise RequestError(
            f"the fractions sum to {total:.6g}, not to 1 or 100 ({listed}); look for a missing "
            f"component, or divide each by {total:.6g}{''.join(f'; {note}' for note in lost)}"
        )
    if off > 1.001 * _SUM_ROUNDING:
        notes.append(f"the fractions sum to {total:.6g}, and were normalised")
    names, fractions = [name for name, _ in present], [share / total for _, share in present]
    return Composition(names, fractions, basis, notes)


def _fraction(name: str, text: str) -> float:
    try:
        fraction = float(text.strip().removesuffix("%"))
    except ValueError:
        fraction = math.nan
    if not 0 <= fraction <= 100:
        raise RequestError(f"the fraction of {name!r} is {text!r}; give a number from 0 to 100")
    return fraction
