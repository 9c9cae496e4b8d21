"""The phase envelope of a mixture."""

import argparse

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._build import load
from .._core import Table
from .._errors import RequestError
from ..mixture import components, covered_pressures
from ._chart import POINTS, Range, shown_range
from ._figure import INK, Values, in_chart_units, label, open_axes
from ._kinds import Kinds
from ._labels import label_line

_EDGES = [(0, "bubble line", "#2a72b5"), (1, "dew line", "#c2452d")]
_FRACTIONS = (0.5, 0.1, 0.9, 0.3, 0.7)  # the first get their labels first
_GREY = "#8a8a8a"


def envelope(table: Table, *, p: Range = None, T: Range = None, ax: Axes | None = None) -> Figure:
    """The bubble and dew lines over p and T, with lines of constant molar vapour fraction."""
    info = table.info
    if not components(table):
        raise RequestError(f"{info.fluid} is no mixture; the kind pT draws its saturation line")
    figure, ax = open_axes(ax, f"{info.fluid}: phase envelope")
    lowest, highest = covered_pressures(table)
    pressures = np.union1d(
        np.geomspace(lowest, highest, POINTS), np.linspace(lowest, highest, POINTS)
    )

    def line(Q_mole: float) -> tuple[Values, Values]:
        temperatures = table.eval("T", p=pressures, Q_mole=Q_mole, outside="nan")
        return temperatures, in_chart_units("p", pressures)

    for edge, name, color in _EDGES:
        ax.plot(*line(edge), color=color, lw=1.6, label=name, zorder=4)
    for Q_mole in _FRACTIONS:
        (inner,) = ax.plot(*line(Q_mole), color=_GREY, lw=0.7)
    inner.set_label("vapour fraction by mole")
    critical = info.constants.Tc, in_chart_units("p", info.constants.pc)
    ax.plot(*critical, "o", color=INK, ms=4, label="critical point")
    ax.axhline(float(in_chart_units("p", highest)), color=INK, lw=0.7, ls=":", label="end of table")

    ax.set(xlabel=label("T"), ylabel=label("p"))
    if T:
        ax.set_xlim(*shown_range(table, "T", T))
    ax.set_ylim(tuple(in_chart_units("p", shown_range(table, "p", p))) if p else (0, None))
    ax.grid(color="#eeeeee", lw=0.6)
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.11), ncols=5, frameon=False, fontsize=8.5)

    figure.draw_without_rendering()
    taken: list[Values] = []
    for Q_mole in _FRACTIONS:
        label_line(ax, f"{Q_mole:g}", *line(Q_mole), _GREY, 0.7, taken)
    return figure


def _draw(request: argparse.Namespace) -> Figure:
    return envelope(load(request.table), p=request.p, T=request.T)


def add_kinds(kinds: Kinds) -> None:
    kinds.add_for_table("envelope", "a mixture's bubble and dew lines", _draw)
