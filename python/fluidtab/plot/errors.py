"""A table's errors against its source, in one phase."""

import argparse
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from .. import _core
from .._build import load
from .._core import Table
from .._errors import RequestError
from .._source import Model, Settings, source_of
from ._chart import Chart, Range, shown_range, spaced
from ._figure import Values, in_chart_units, new_figure
from ._kinds import Kinds

MAX_STATES = 10_000_000
_INPUTS = ("p", "T", "rho", "u", "h", "s")
_COMPARED = (*_INPUTS, "c", "cp", "cv", "mu", "k")
_ROUND_OFF = 1e-16
_MISS = "#e0261c"


def error_map(
    table: Table,
    name: str | None = None,
    *,
    pair: str | None = None,
    states: int = 100_000,
    source: str | Model | None = None,
    parameters: Settings | None = None,
    p: Range = None,
    T: Range = None,
    ax: Axes | None = None,
) -> Figure:
    """The error of one output over p and T. `source` and `parameters` are as in Table.check()."""
    pair, names = _read(table, pair, [name] if name else None, states)
    name = "rho" if "rho" in names else names[0]
    view = Chart(table, ("T", "p"), f"error of {name} from ({pair})", p, T, ax)
    side = max(2, math.isqrt(states))
    pressures, temperatures = spaced("p", view.p, side), spaced("T", view.T, side)
    opened = source_of(table, source, parameters)
    errors = _core.source_errors(table, opened, pair, [name], pressures[:, None], temperatures)

    limit = table.info.tol * _core.limit_factor(name)
    mesh = view.ax.pcolormesh(
        temperatures,
        in_chart_units("p", pressures),
        np.clip(errors[..., 0], _ROUND_OFF, 1),
        cmap=colormaps["YlGnBu"].with_extremes(over=_MISS),
        norm=LogNorm(1e-4 * limit, limit),
        rasterized=True,
    )
    view.draw_dome(width=1)
    text = f"scaled error; red is over {limit:g}"
    view.figure.colorbar(mesh, ax=view.ax, label=text, extend="both")
    return view.figure


def error_histogram(
    table: Table,
    names: Sequence[str] | None = None,
    *,
    pair: str | None = None,
    states: int = 100_000,
    source: str | Model | None = None,
    parameters: Settings | None = None,
    p: Range = None,
    T: Range = None,
) -> Figure:
    """The errors of outputs on random states outside the critical box; by default, of all."""
    pair, names = _read(table, pair, names, states)
    random = np.random.default_rng(1)
    low, high = np.log(shown_range(table, "p", p))
    pressures = np.exp(random.uniform(low, high, states))
    temperatures = random.uniform(*shown_range(table, "T", T), states)
    kept = ~table.info.constants.in_critical_box(pressures, temperatures)
    opened = source_of(table, source, parameters)
    errors = _core.source_errors(table, opened, pair, names, pressures[kept], temperatures[kept])

    columns = min(3, len(names))
    rows = math.ceil(len(names) / columns)
    figure = new_figure((1.5 + 2.4 * columns, 1 + 1.9 * rows))
    title = f"{table.info.fluid}: errors from ({pair}), {kept.sum():,} states"
    figure.suptitle(title, parse_math=False, fontsize=11)
    figure.supxlabel("scaled error; the red line is the limit", fontsize=10)
    figure.supylabel("states", fontsize=10)
    for n, name in enumerate(names):
        limit = table.info.tol * _core.limit_factor(name)
        _histogram(figure.add_subplot(rows, columns, n + 1), name, errors[:, n], limit)
    return figure


def _histogram(ax: Axes, name: str, errors: Values, limit: float) -> None:
    refused = int(np.isinf(errors).sum())
    errors = errors[np.isfinite(errors)]
    largest = errors.max(initial=0)
    bins = np.geomspace(1e-6 * limit, 3 * max(limit, largest), 50)
    ax.hist(np.maximum(errors, bins[0]), bins.tolist(), color="#2a72b5", log=errors.size > 0)
    ax.axvline(limit, color=_MISS, lw=1)
    ax.set_xscale("log")
    ax.minorticks_off()
    ax.tick_params(labelsize=8)
    note = f", {refused} refused" if refused else ""
    ax.set_title(f"{name}: at most {largest:.1e}{note}", fontsize=9)


def _read(
    table: Table, pair: str | None, names: Sequence[str] | None, states: int
) -> tuple[str, list[str]]:
    if not 1 <= states <= MAX_STATES:
        raise RequestError(f"cannot compare {states} states; choose from 1 to {MAX_STATES}")
    pairs = [known for known in table.pairs if set(known.split(",")) <= set(_INPUTS)]
    wanted = set((pair or next(iter(table.info.native_pairs), "p,h")).replace(" ", "").split(","))
    found = [known for known in pairs if set(known.split(",")) == wanted]
    if not found:
        raise RequestError(f"cannot compare by ({pair}); choose from {' '.join(pairs)}")
    outputs = [name for name in _COMPARED if name in table.info.properties and name not in wanted]
    names = [names] if isinstance(names, str) else list(names or outputs)
    for name in names:
        if name not in outputs:
            raise RequestError(f"cannot compare '{name}'; choose from {' '.join(outputs)}")
    return found[0], names


def _keywords(request: argparse.Namespace) -> dict[str, Any]:
    if malformed := [text for text in request.param if "=" not in text]:
        raise RequestError(f"--param {malformed[0]} has no value; write it like Tc=304.13")
    shared = {key: getattr(request, key) for key in ("pair", "states", "source", "p", "T")}
    return shared | {"parameters": dict(text.split("=", 1) for text in request.param)}


def add_kinds(kinds: Kinds) -> None:
    on_map = kinds.add_for_table(
        "error",
        "a map of one output's error against the source",
        lambda request: error_map(load(request.table), request.name, **_keywords(request)),
    )
    on_map.add_argument("name", nargs="?", help="the output (rho)")
    counted = kinds.add_for_table(
        "histogram",
        "histograms of the errors against the source",
        lambda request: error_histogram(load(request.table), request.names, **_keywords(request)),
    )
    counted.add_argument("names", nargs="*", help="the outputs (all)")
    for parser in (on_map, counted):
        parser.add_argument("--pair", help="the inputs to look states up by (p,h)")
        parser.add_argument("--states", type=int, default=100_000, help="how many (%(default)s)")
        parser.add_argument("--source", help="a source other than the table's own")
        parser.add_argument(
            "--param", action="append", default=[], metavar="KEY=VALUE", help="of that source"
        )
