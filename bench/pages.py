"""Writes measured figures into the docs."""

import math
import platform
import re
from collections.abc import Sequence
from pathlib import Path

import CoolProp

START = "<!-- figures: written by a make target -->"
END = "<!-- end of figures -->"


def shown(number: float) -> str:
    return "" if math.isnan(number) else f"{float(f'{number:.3g}'):,g}"


def machine(kernels: str = "") -> str:
    listing = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", listing.read_text()) if listing.exists() else None
    processor = named[1] if named else platform.processor()
    return f"{processor}, {kernels and f'{kernels} kernels, '}CoolProp {CoolProp.__version__}."


def markdown_table(rows: Sequence[Sequence[str]]) -> str:
    """The first row is the header."""

    def line(cells: Sequence[str]) -> str:
        return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"

    return "\n".join([line(rows[0]), "|---" * len(rows[0]) + "|", *map(line, rows[1:])])


def replace_figures(page: str, figures: str) -> None:
    path = Path(__file__).parent.parent / "docs" / page
    before, rest = path.read_text().split(START)
    draft = path.with_suffix(".new")
    draft.write_text(f"{before}{START}\n{figures}\n{END}{rest.split(END)[1]}")
    draft.replace(path)
