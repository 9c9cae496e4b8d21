"""Diagrams with the dome and isolines."""

import argparse
import functools

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from .._build import load
from .._core import Table
from ._chart import CHARTS, POINTS, Chart, Range, around_dome, axes_of, spaced
from ._figure import Values, chart_unit, in_chart_units, label
from ._kinds import Kinds
from ._labels import label_line

_ISOLINES = {"ph": ("T", "s", "Q"), "Ts": ("p", "h", "Q"), "hs": ("p", "T", "Q"), "pT": ("rho",)}
_COLORS = {
    "T": "#c2452d",
    "s": "#2a72b5",
    "p": "#2a72b5",
    "h": "#c2452d",
    "rho": "#2e8b57",
    "Q": "#8a8a8a",
}
# How far along a line its label would best sit, so that the families keep apart.
_LABEL_AT = {"T": 0.1, "s": 0.9, "p": 0.93, "h": 0.9, "rho": 0.85, "Q": 0.1}


def diagram(
    table: Table, chart: str = "ph", *, p: Range = None, T: Range = None, ax: Axes | None = None
) -> Figure:
    """The "ph", "Ts", "hs" or "pT" diagram. `p` and `T` are the ranges to show, in SI."""
    names = axes_of(chart)
    view = Chart(table, names, f"{chart[0]}-{chart[1]} diagram", p, T or around_dome(table), ax)
    view.ax.grid(color="#eeeeee", lw=0.6)
    view.draw_dome()
    lines = [
        (name, value, *_isoline(view, name, value))
        for name in _ISOLINES[chart]
        for value in _levels(view, name)
    ]
    for name, _, x, y in lines:
        view.ax.plot(x, y, color=_COLORS[name], lw=0.7)
    drawn = dict.fromkeys(name for name, _, x, _ in lines if np.isfinite(x).any())
    view.ax.legend(
        handles=[Line2D([], [], color=_COLORS[name], lw=1, label=label(name)) for name in drawn],
        loc="upper center",
        bbox_to_anchor=(0.5, -0.11),
        ncols=3,
        frameon=False,
        fontsize=8.5,
    )

    view.figure.draw_without_rendering()  # labels follow their lines in the final layout
    taken: list[Values] = []
    for name, value, x, y in lines:
        text = f"{in_chart_units(name, value):.6g}"
        label_line(view.ax, text, x, y, _COLORS[name], _LABEL_AT[name], taken)
    return view.figure


def _levels(view: Chart, name: str) -> Values:
    """Round values in the chart's units, given in SI."""
    if name == "Q":
        return np.arange(1, 5) / 5
    low, high = in_chart_units(name, view.extent(name))
    if name in ("p", "rho") and high > 20 * low:
        steps = [1] if high > 1e7 * low else [1, 3] if high > 1e4 * low else [1, 2, 5]
        powers = np.arange(np.floor(np.log10(low)), np.ceil(np.log10(high)))
        levels = np.outer(10**powers, steps).ravel()
    else:
        levels = np.asarray(MaxNLocator(15, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high))
    return np.asarray(levels[(levels > low) & (levels < high)] * chart_unit(name)[1])


def _isoline(view: Chart, name: str, value: float) -> tuple[Values, Values]:
    info = view.table.info
    if name == "Q":
        return view.place(p=view.saturation_pressures(), Q=value)
    if name == "rho":
        return view.place(rho=value, T=spaced("T", view.T))
    if name == "p":
        coldest, hottest = view.look_up("h", p=value, T=info.T)
        h = np.linspace(coldest, hottest, 3 * POINTS)
        corners = view.look_up("h", p=value, Q=[0, 1])
        return view.place(p=value, h=np.sort(np.append(h, corners)))
    p = spaced("p", info.p, 2 * POINTS)
    if name != "T":
        return view.place(p=p, **{name: value})

    # An isotherm crosses the dome between its vapour and its liquid.
    Q = np.linspace(1, 0, 100)
    dew, bubble = view.look_up("p", T=value, Q=[1, 0])
    parts = [
        view.place(p=p[~(p >= dew)], T=value),
        view.place(T=value, Q=Q),
        view.place(p=p[p > bubble], T=value),
    ]
    x, y = np.concatenate(parts, axis=1)
    return x, y


def _draw(chart: str, request: argparse.Namespace) -> Figure:
    return diagram(load(request.table), chart, p=request.p, T=request.T)


def add_kinds(kinds: Kinds) -> None:
    for chart in CHARTS:
        spellings = {chart.lower(), "-".join(chart), "-".join(chart.lower())} - {chart}
        summary = f"the {'-'.join(chart)} diagram, with the saturation line and isolines"
        kinds.add_for_table(chart, summary, functools.partial(_draw, chart), *sorted(spellings))
