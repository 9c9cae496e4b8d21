"""Any property or derivative in colour."""

import argparse
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, Colormap, ListedColormap, LogNorm, Normalize
from matplotlib.figure import Figure

from .._build import load
from .._core import Phase, Status, Table
from .._errors import RequestError
from ._chart import CHARTS, Chart, Range, around_dome, axes_of, spaced
from ._figure import Values, in_chart_units, label
from ._kinds import Kinds

_PHASE_COLORS = ["#7fb2dd", "#f2c98a", "#d98f8f", "#a9d3ab"]


def property_map(
    table: Table,
    name: str,
    chart: str = "ph",
    *,
    p: Range = None,
    T: Range = None,
    ax: Axes | None = None,
) -> Figure:
    """An output, such as "c" or "drho/dp|h", over the "ph", "Ts", "hs" or "pT" chart."""
    x_name, y_name = names = axes_of(chart)
    view = Chart(table, names, label(name).split(",")[0], p, T or around_dome(table), ax)
    x, y = spaced(x_name, view.limits[0], 560), spaced(y_name, view.limits[1], 420)
    inputs: dict[str, Any] = {x_name: x, y_name: y[:, None]}
    if chart == "Ts":  # much of this chart is outside the range, which is slow to find out
        edges = view.look_up("s", p=table.info.p, T=y[:, None])
        margin = 0.01 * (x[-1] - x[0])
        inputs["s"] = np.where((x > edges[:, :1] + margin) | (x < edges[:, 1:] - margin), np.nan, x)
    found, status = table.eval([name, "status"], outside="nan", **inputs)
    values = np.where(
        (status == Status.ok) & np.isfinite(found), in_chart_units(name, found), np.nan
    )
    if np.isnan(values).all():
        raise RequestError(f"{name} has no value in the range to show")

    colors, norm = _phase_colors() if name == "phase" else _colors_for(values)
    mesh = view.ax.pcolormesh(
        in_chart_units(x_name, x),
        in_chart_units(y_name, y),
        values,
        cmap=colors,
        norm=norm,
        rasterized=True,
    )
    view.draw_dome()
    if name == "phase":
        phases = list(Phase)[: len(_PHASE_COLORS)]
        bar = view.figure.colorbar(mesh, ax=view.ax)
        bar.set_ticks(phases, labels=[phase.name.replace("_", "-") for phase in phases])
    else:
        view.figure.colorbar(mesh, ax=view.ax, label=label(name), extend="both")
    return view.figure


def _phase_colors() -> tuple[Colormap, Normalize]:
    count = len(_PHASE_COLORS)
    return ListedColormap(_PHASE_COLORS), BoundaryNorm(np.arange(count + 1) - 0.5, count)


def _colors_for(values: Values) -> tuple[Colormap, Normalize]:
    # Percentiles, or a peak at the critical point would take the whole scale.
    low, high = np.nanpercentile(values, [0.2, 99.8])
    if low > 0 and high > 30 * low:
        return colormaps["viridis"], LogNorm(low, high)
    return colormaps["viridis"], Normalize(low, high)


def _draw(request: argparse.Namespace) -> Figure:
    return property_map(load(request.table), request.name, request.on, p=request.p, T=request.T)


def add_kinds(kinds: Kinds) -> None:
    parser = kinds.add_for_table("map", "a property or derivative in colour", _draw)
    parser.add_argument("name", help="such as c, phase or 'drho/dp|h'")
    parser.add_argument("--on", choices=CHARTS, default="ph", help="the chart (%(default)s)")
