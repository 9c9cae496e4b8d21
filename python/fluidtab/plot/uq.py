"""The results of `fluidtab uq`, as pictures."""

import argparse
import math
import os

import numpy as np
from matplotlib.figure import Figure

from .._errors import FileError
from ._figure import INK, Values, new_figure
from ._kinds import Kinds
from ._results import Columns, Results, axis_label, read_results, shown_unit, split_heading

_BLUE, _RED = "#2a72b5", "#c2452d"
# The likelihoods, over the best, that enclose 95.4 % and 68.3 % of a normal distribution of two.
_SIGMA_LEVELS = {0.0455: "2\N{GREEK SMALL LETTER SIGMA}", 0.3173: "1\N{GREEK SMALL LETTER SIGMA}"}
_ERRORS = ("model_error", "table_error", "total_error")


def uncertainty(path: str | os.PathLike[str]) -> Figure:
    """Bands, likelihood maps or the errors between nodes, whichever the CSV file holds."""
    results = read_results(path)
    if results.has("nominal", "low", "high", "reference", *_ERRORS):
        return _bands(results)
    if all(
        math.isqrt(n := len(next(iter(part.values())))) ** 2 == n > 1
        for part in results.parts.values()
    ):
        if results.has("first_change", "second_change", "likelihood"):
            return _likelihood(results)
        if results.has("p", "T", "variance_ratio", "node_error", "table_error"):
            return _nodes(results)
    raise FileError(f"'{path}' does not have the columns and rows that `fluidtab uq` writes")


def _square(columns: Columns, name: str) -> Values:
    return columns[name].reshape(math.isqrt(len(columns[name])), -1)


def _bands(results: Results) -> Figure:
    figure = new_figure((10, 0.6 + 2.1 * len(results.parts)))
    rows = figure.subplots(len(results.parts), 2, sharex=True, squeeze=False)
    along = next(iter(results.units))
    for (band, errors), (heading, columns) in zip(rows, results.parts.items(), strict=True):
        name, unit = split_heading(heading)
        x = columns[along]
        y = {key: values / shown_unit(name, unit)[1] for key, values in columns.items()}
        band.fill_between(x, y["low"], y["high"], color=_BLUE, alpha=0.25, lw=0, label="95 %")
        band.plot(x, y["nominal"], color=_BLUE, label="Peng-Robinson")
        if np.isfinite(y["reference"]).any():
            band.plot(x, y["reference"], "--", color=INK, lw=1, label="reference")
        band.set_ylabel(axis_label(name, unit))
        for key, colour, dashes in zip(_ERRORS, (_BLUE, _RED, INK), ("-", "-", ":"), strict=True):
            if (y[key] > 0).any():
                shown = np.where(y[key] > 0, y[key], np.nan)
                errors.semilogy(x, shown, dashes, color=colour, label=key.replace("_", " "))
    for ax in rows[0]:
        if ax.lines:
            ax.legend(ncols=3, fontsize=9, frameon=False, loc="lower left", bbox_to_anchor=(0, 1))
    for ax in rows[-1]:
        ax.set_xlabel(results.label(along))
    return figure


def _likelihood(results: Results) -> Figure:
    across = min(len(results.parts), 3)
    down = math.ceil(len(results.parts) / across)
    figure = new_figure((1 + 3.4 * across, 3.1 * down))
    for n, (pair, columns) in enumerate(results.parts.items(), start=1):
        first, _, second = pair.partition(" ")
        ax = figure.add_subplot(down, across, n)
        ax.set(xlabel=axis_label(first, "% change"), ylabel=axis_label(second, "% change"))
        x, y = (100 * _square(columns, key) for key in ("first_change", "second_change"))
        likelihood = _square(columns, "likelihood")
        filled = ax.contourf(x, y, likelihood, np.linspace(0, 1, 21), cmap="Blues")
        lines = ax.contour(x, y, likelihood, list(_SIGMA_LEVELS), colors=INK, linewidths=0.8)
        ax.clabel(lines, fmt=_SIGMA_LEVELS, fontsize=8)
    figure.colorbar(filled, ax=figure.axes, label="likelihood, over the best")
    return figure


def _nodes(results: Results) -> Figure:
    name, unit = split_heading(next(iter(results.parts)))
    size = shown_unit(name, unit)[1]
    panels = {
        "variance_ratio": ("variance, over that of equal nodes", 1.0),
        "node_error": (f"deviation of {axis_label(name, unit)}", size),
        "table_error": (f"interpolation error of {axis_label(name, unit)}", size),
    }
    figure = new_figure((13, 3.8))
    T, p = _square(results.first, "T"), _square(results.first, "p")
    for ax, (key, (title, scale)) in zip(figure.subplots(1, 3), panels.items(), strict=True):
        values = _square(results.first, key) / scale
        figure.colorbar(ax.pcolormesh(T, p, values, shading="gouraud", rasterized=True))
        ax.set(xlabel=results.label("T"), ylabel=results.label("p"))
        ax.set_title(title, loc="left", fontsize=10)
    return figure


def _draw(request: argparse.Namespace) -> Figure:
    return uncertainty(request.file)


def add_kinds(kinds: Kinds) -> None:
    parser = kinds.add("uq", "the CSV file of fluidtab uq", _draw)
    parser.add_argument("file", nargs="?", default="uq.csv", help="by default %(default)s")
