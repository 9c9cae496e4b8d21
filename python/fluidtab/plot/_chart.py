"""Axes over two properties of a table, with its saturation line."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .._core import Table
from .._errors import RequestError
from ._figure import INK, Values, in_chart_units, label, open_axes, plain_ticks

Range = Sequence[float] | None

# Each chart's x and y.
CHARTS = {"ph": ("h", "p"), "Ts": ("s", "T"), "hs": ("s", "h"), "pT": ("T", "p")}
POINTS = 600  # along a line
_LOGARITHMIC = ("p", "rho")
_HOTTEST_SHOWN = 1.6  # times Tc, so that the dome is not lost in a wide table


def axes_of(chart: str) -> tuple[str, str]:
    if chart not in CHARTS:
        raise RequestError(f"unknown chart '{chart}'; choose from {', '.join(CHARTS)}")
    return CHARTS[chart]


def spaced(name: str, ends: Sequence[float], count: int = POINTS) -> Values:
    """Evenly spaced as that property's axis shows them."""
    low, high = ends
    return np.geomspace(low, high, count) if name in _LOGARITHMIC else np.linspace(low, high, count)


def shown_range(table: Table, name: str, wanted: Range) -> tuple[float, float]:
    low, high = getattr(table.info, name)
    if wanted is None:
        return low, high
    if not (wanted[0] < wanted[1] and wanted[0] < high and wanted[1] > low):
        raise RequestError(
            f"{name} from {wanted[0]:g} to {wanted[1]:g} leaves nothing to show; "
            f"the table runs from {low:g} to {high:g}"
        )
    return max(low, wanted[0]), min(high, wanted[1])


def around_dome(table: Table) -> tuple[float, float]:
    (low, high), fluid = table.info.T, table.info.constants
    return low, min(high, _HOTTEST_SHOWN * fluid.Tc) if fluid.condenses and low < fluid.Tc else high


class Chart:
    def __init__(
        self, table: Table, names: tuple[str, str], title: str, p: Range, T: Range, ax: Axes | None
    ) -> None:
        self.table, self.names = table, names
        self.p, self.T = shown_range(table, "p", p), shown_range(table, "T", T)
        self.figure, self.ax = open_axes(ax, f"{table.info.fluid}: {title}")
        self.limits = [self.extent(name) for name in names]  # SI
        x, y = names
        self.ax.set_yscale("log" if y in _LOGARITHMIC else "linear")
        self.ax.set(
            xlabel=label(x),
            ylabel=label(y),
            xlim=in_chart_units(x, self.limits[0]),
            ylim=in_chart_units(y, self.limits[1]),
        )
        if y in _LOGARITHMIC:
            plain_ticks(self.ax)

    def look_up(self, name: str, **inputs: Any) -> Values:
        """NaN outside the table, and for a pair that it lacks."""
        a, b = inputs
        if {f"{a},{b}", f"{b},{a}"} & set(self.table.pairs):
            return np.asarray(self.table.eval(name, outside="nan", **inputs))
        return np.full(np.broadcast(*inputs.values()).shape, np.nan)

    def extent(self, name: str) -> tuple[float, float]:
        if name in ("p", "T"):
            return self.p if name == "p" else self.T
        p, T = spaced("p", self.p, 40), spaced("T", self.T, 40)
        values = self.table.eval(name, p=p[:, None], T=T, outside="nan")
        if np.isnan(values).all():
            raise RequestError("the table has no state in the range to show")
        return float(np.nanmin(values)), float(np.nanmax(values))

    def place(self, **inputs: Any) -> tuple[Values, Values]:
        """The states' x and y."""
        x, y = (in_chart_units(name, self.look_up(name, **inputs)) for name in self.names)
        return x, y

    def saturation_pressures(self) -> Values:
        """Closest together at the critical point, where the dome turns."""
        info = self.table.info
        everywhere = spaced("p", info.p, 5 * POINTS)
        near_top = info.constants.pc * (1 - np.geomspace(1e-9, 0.05, 100))
        coldest = self.look_up("p", T=info.T[0], Q=0)
        p = np.sort(np.concatenate([everywhere, near_top, coldest.ravel()]))
        return p[np.isfinite(self.look_up("T", p=p[:, None], Q=[0, 1])).any(axis=1)]

    def draw_dome(self, color: str = INK, width: float = 1.6) -> None:
        p = self.saturation_pressures()
        for Q in (0, 1):
            self.ax.plot(*self.place(p=p, Q=Q), color=color, lw=width, zorder=4)
        if p.size and p[-1] > 0.999 * self.table.info.constants.pc:
            self.ax.plot(*self.place(p=p[-1:], Q=0.5), "o", color=color, ms=4, zorder=5)
