"""The look that all pictures share, and saving them."""

import io
import os
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter
from numpy.typing import NDArray

from .. import _core
from .._errors import RequestError

Values = NDArray[np.float64]

FORMATS = ("png", "svg", "pdf")
DEFAULT_DPI = 130
INK = "#222222"

# The units that charts are drawn in, with their size in SI.
_CHART_UNITS = {"Pa": ("bar", 1e5), "J/kg": ("kJ/kg", 1e3), "J/(kg K)": ("kJ/(kg K)", 1e3)}


def unit_for_charts(unit: str) -> tuple[str, float]:
    return _CHART_UNITS.get(unit, (unit.replace("m3", "m³").replace("m2", "m²"), 1.0))


def chart_unit(name: str) -> tuple[str, float]:
    return unit_for_charts(_core.unit(name))


def in_chart_units(name: str, values: Any) -> Values:
    return np.asarray(values, dtype=np.float64) / chart_unit(name)[1]


def label(name: str) -> str:
    """Such as "enthalpy h, kJ/kg"."""
    words = _core.properties.get(name, name)
    return ", ".join(
        filter(None, [name if words == name else f"{words} {name}", chart_unit(name)[0]])
    )


def new_figure(size: tuple[float, float] = (7.5, 5.2)) -> Figure:
    return Figure(figsize=size, layout="constrained")


def open_axes(ax: Axes | None, title: str) -> tuple[Figure, Axes]:
    ax = ax or new_figure().add_subplot()
    ax.set_title(title, parse_math=False, loc="left", fontsize=11)
    return ax.figure.figure, ax


def plain_ticks(ax: Axes) -> None:
    """Writes 0.1 and 100 on a logarithmic y axis, not powers of ten."""
    ax.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    low, high = ax.get_ylim()
    if high < 10 * low:
        ax.yaxis.set_minor_formatter(ax.yaxis.get_major_formatter())


def format_of(path: str | os.PathLike[str]) -> str:
    suffix = Path(path).suffix.lower().removeprefix(".")
    if suffix not in FORMATS:
        raise RequestError(f"cannot tell the format of '{path}'; end it in .png, .svg or .pdf")
    return suffix


def save(figure: Figure, path: str | os.PathLike[str], dpi: float = DEFAULT_DPI) -> None:
    """Writes a PNG, SVG or PDF file, by its name. A failure leaves the old file."""
    if not 20 <= dpi <= 1200:
        raise RequestError(f"cannot draw at {dpi:g} dots per inch; choose from 20 to 1200")
    picture = io.BytesIO()
    figure.savefig(picture, format=format_of(path), dpi=dpi)
    _core.write_file(os.fspath(path), picture.getvalue())
