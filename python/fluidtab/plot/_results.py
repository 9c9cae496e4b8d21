"""Reads the CSV files that the commands duct, nozzle, flow and uq write."""

import csv
import math
import os
from array import array
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .._errors import FileError
from ._figure import Values, unit_for_charts

MOST_PARTS = 16
_LABEL_HEADINGS = ("model", "quantity", "pair")

Columns = dict[str, Values]


def split_heading(heading: str) -> tuple[str, str]:
    """The name and the unit in "p [Pa]"."""
    name, _, unit = heading.partition("[")
    return name.strip(), unit.strip().removesuffix("]")


def shown_unit(name: str, unit: str) -> tuple[str, float]:
    """A chart's unit with its size in SI. A wave's pressure dp is too faint for bar."""
    return (unit, 1.0) if name == "dp" else unit_for_charts(unit)


def axis_label(name: str, unit: str = "") -> str:
    """With $ escaped, so that a file's text is not read as mathematics."""
    return ", ".join(filter(None, [name, shown_unit(name, unit)[0]]))[:60].replace("$", r"\$")


@dataclass(frozen=True)
class Results:
    units: dict[str, str]  # of each column, as in the file
    parts: dict[str, Columns]  # by the label in the last column, and in chart units

    def has(self, *names: str) -> bool:
        return all(name in self.units for name in names)

    def label(self, name: str) -> str:
        return axis_label(name, self.units[name])

    @property
    def first(self) -> Columns:
        return next(iter(self.parts.values()))


def read_results(path: str | os.PathLike[str]) -> Results:
    with Path(path).open(encoding="utf-8-sig", errors="replace", newline="") as file:
        rows = csv.reader(file)
        numbers: dict[str, array[float]] = {}
        try:
            filled = (row for row in rows if "".join(row).strip())
            header = next(filled, [""])
            if header[-1].strip() not in _LABEL_HEADINGS:
                raise ValueError("it is not as duct, nozzle, flow or uq wrote it")
            for row in filled:
                if len(row) != len(header):
                    raise ValueError(f"it has {len(row)} cells, and the header {len(header)}")
                part = numbers.setdefault(row[-1].strip(), array("d"))
                part.extend(float(cell) if cell.strip() else math.nan for cell in row[:-1])
                if len(numbers) > MOST_PARTS:
                    raise ValueError(f"there are more than {MOST_PARTS} labels")
            if not numbers or len(header) < 2:
                raise ValueError("no rows of numbers follow")
        except (ValueError, csv.Error) as error:
            raise FileError(f"cannot read '{path}': line {rows.line_num}: {error}") from None

    headings = [split_heading(heading) for heading in header[:-1]]
    sizes = [shown_unit(*heading)[1] for heading in headings]
    names = [name for name, _ in headings]
    parts = {
        label: dict(zip(names, (np.reshape(part, (-1, len(names))) / sizes).T, strict=True))
        for label, part in numbers.items()
    }
    return Results(dict(headings), parts)
