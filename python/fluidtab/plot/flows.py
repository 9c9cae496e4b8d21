"""The results of `fluidtab duct`, `nozzle` and `flow`, as pictures."""

import argparse
import itertools
import os
from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure

from .._errors import FileError, RequestError
from ._figure import INK, new_figure
from ._kinds import Kinds
from ._results import Results, axis_label, read_results

_MOST_FILES = 6
_MOST_LINES = 60  # of a nozzle's net
_DASHES = ("-", "--", "-.", ":")


def flow_results(*paths: str | os.PathLike[str]) -> Figure:
    """One row of panels for each CSV file. The columns tell what a file holds."""
    if not 0 < len(paths) <= _MOST_FILES:
        raise RequestError(f"cannot draw {len(paths)} files; give 1 to {_MOST_FILES}")
    files = [read_results(path) for path in paths]
    painters = [_painter(results, path) for results, path in zip(files, paths, strict=True)]
    heights = [5.5 if painter is _profiles else 3.0 for painter in painters]
    figure = new_figure((10, sum(heights)))
    rows = figure.subfigures(len(files), squeeze=False, height_ratios=heights)
    for row, painter, results in zip(rows.flat, painters, files, strict=True):
        painter(row, results)
    return figure


def _painter(results: Results, path: object) -> Callable[[SubFigure, Results], None]:
    if results.has("step", "mass_residual", "energy_residual"):
        return _history
    if results.has("x", "y", "M", "line"):
        return _net
    if results.has("x", "y", "M", "u"):
        x = results.first["x"]
        columns = len(np.unique(x))
        if columns == len(x):
            return _wall
        if len(x) % columns == 0:
            return _field
    elif results.has("x", "M", "p", "T", "rho"):
        return _profiles
    raise FileError(f"'{path}' does not have the columns and rows of a duct, a nozzle or a flow")


def _curves(axes: Sequence[Axes], results: Results, x: str, names: Sequence[str]) -> None:
    """One curve for each model, in each of the axes."""
    for ax, name in zip(axes, names, strict=True):
        for dashes, columns in zip(itertools.cycle(_DASHES), results.parts.values()):
            ax.plot(columns[x], columns[name], dashes, lw=1.4)
        ax.set(xlabel=results.label(x), ylabel=results.label(name))
        ax.grid(color="#e4e4e4")
    axes[0].legend(axes[0].lines, [axis_label(model) for model in results.parts], frameon=False)


def _profiles(row: SubFigure, results: Results) -> None:
    if results.has("dp", "u"):  # a faint wave shows in nothing else
        _curves(row.subplots(2), results, "x", ["dp", "u"])
    else:
        _curves(list(row.subplots(2, 2).flat), results, "x", ["M", "p", "T", "rho"])


def _history(row: SubFigure, results: Results) -> None:
    axes = row.subplots(1, 2, sharey=True, subplot_kw={"yscale": "log"})
    _curves(axes, results, "step", ["mass_residual", "energy_residual"])


def _wall(row: SubFigure, results: Results) -> None:
    _curves(row.subplots(1, 2), results, "x", ["y", "M"])


def _plane(row: SubFigure, results: Results) -> Axes:
    ax = row.add_subplot(xlabel=results.label("x"), ylabel=results.label("y"))
    ax.set_title(axis_label(next(iter(results.parts))), loc="left", fontsize=11)
    return ax


def _net(row: SubFigure, results: Results) -> None:
    ax, net = _plane(row, results), results.first
    starts = np.flatnonzero(np.diff(net["line"], prepend=-1))
    x, y = np.split(net["x"], starts[1:]), np.split(net["y"], starts[1:])
    for n in range(0, len(starts), 1 + len(starts) // _MOST_LINES):
        ax.plot(x[n], y[n], color="#b0b0b0", lw=0.4, zorder=0)
    row.colorbar(ax.scatter(net["x"], net["y"], 3, net["M"], linewidths=0), label="M")
    ax.plot(net["x"][starts], net["y"][starts], color=INK)  # the start line, and then the wall
    ax.set_aspect("equal")


def _field(row: SubFigure, results: Results) -> None:
    ax, cells = _plane(row, results), results.first
    name = "u" if results.has("dp") else "M"
    x, y, values = (cells[key].reshape(-1, len(np.unique(cells["x"]))) for key in ("x", "y", name))
    mesh = ax.pcolormesh(x, y, values, shading="gouraud", rasterized=True)
    row.colorbar(mesh, label=results.label(name))


def _draw(request: argparse.Namespace) -> Figure:
    return flow_results(*request.files or [f"{request.kind}.csv"])


def add_kinds(kinds: Kinds) -> None:
    for name in ("duct", "nozzle", "flow"):
        parser = kinds.add(name, f"the CSV files of fluidtab {name}", _draw)
        parser.add_argument("files", nargs="*", help=f"by default {name}.csv")
