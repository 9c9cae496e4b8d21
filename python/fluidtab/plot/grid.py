"""Where the builder put the knots."""

import argparse

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .. import _core
from .._build import load
from .._core import Table
from ._chart import Chart, Range, spaced
from ._figure import in_chart_units
from ._kinds import Kinds


def knots(
    table: Table,
    pair: str | None = None,
    *,
    p: Range = None,
    T: Range = None,
    ax: Axes | None = None,
) -> Figure:
    """The knots of the spline surface over "p,h" or "rho,u"; by default the table's first."""
    pair = (pair or next(iter(table.info.native_pairs), "p,h")).replace(" ", "")
    y_knots, x_knots = _core.knots(table, pair)
    y_name, x_name = pair.split(",")
    title = f"knots of the ({pair}) surface, {len(y_knots) - 1} by {len(x_knots) - 1} intervals"
    view = Chart(table, (x_name, y_name), title, p, T, ax)

    # Each line is drawn only through the table's states.
    x, y = spaced(x_name, view.limits[0]), spaced(y_name, view.limits[1])
    for xs, ys in [(x[:, None], y_knots), (x_knots, y[:, None])]:
        inside = np.isfinite(view.look_up("T", **{x_name: xs, y_name: ys}))
        view.ax.plot(
            np.where(inside, in_chart_units(x_name, xs), np.nan),
            np.where(inside, in_chart_units(y_name, ys), np.nan),
            color="#2a72b5",
            lw=0.3,
        )
    view.draw_dome(color="#c2452d")
    return view.figure


def _draw(request: argparse.Namespace) -> Figure:
    return knots(load(request.table), request.pair, p=request.p, T=request.T)


def add_kinds(kinds: Kinds) -> None:
    parser = kinds.add_for_table("knots", "the knots of a spline surface", _draw)
    parser.add_argument("--pair", help="p,h or rho,u")
