"""The report of `fluidtab search`: each network's cost against its loss."""

import argparse
from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, ScalarFormatter

from .._errors import RequestError
from ._figure import INK, new_figure
from ._kinds import Kinds
from ._reports import Record, add_report_argument, draw_report

_MARKS = {
    "tanh": ("#2a72b5", "o"),
    "sigmoid": ("#c2452d", "s"),
    "swish": ("#2e8b57", "^"),
    "gelu": ("#8456a8", "D"),
    "exponential": ("#c98a12", "v"),
    "relu": ("#6b6b6b", "P"),
    "elu": ("#1a9aa3", "X"),
    "selu": ("#c2578f", "p"),
}
_MOST_TRIALS = 2000
_MOST_PANELS = 2


def cost_and_loss(report: Record) -> Figure:
    """One panel for each side of the density split, from the JSON of `fluidtab search`."""
    panels: dict[tuple[float, ...], list[Record]] = {}
    for trial in report["trials"]:
        if trial["loss"] is not None:  # it diverged
            panels.setdefault(tuple(trial["rho"]), []).append(trial)
    if not 0 < len(panels) <= _MOST_PANELS or len(report["trials"]) > _MOST_TRIALS:
        raise RequestError(
            f"cannot draw this search; it needs 1 to {_MOST_TRIALS} trials with a finite loss, "
            f"over at most {_MOST_PANELS} ranges of density"
        )
    figure = new_figure((2 + 5.5 * len(panels), 5))
    axes = figure.subplots(1, len(panels), squeeze=False)[0]
    for ax, ((low, high), trials) in zip(axes, panels.items(), strict=True):
        title = f"{report['fluid']}, {low:.4g} to {high:.4g} kg/m³: {len(trials)} networks"
        ax.set_title(title, parse_math=False, loc="left", fontsize=11)
        _draw_trials(ax, trials)
    return figure


def _draw_trials(ax: Axes, trials: Sequence[Record]) -> None:
    front = sorted((t["ns"], t["loss"], str(t["layers"])) for t in trials if t["on_front"])
    times, losses, _ = zip(*front, strict=True)
    ax.step(times, losses, where="post", color=INK, lw=1, label="best for the time")
    for time, loss, layers in front:
        ax.annotate(
            layers[:40],
            (time, loss),
            (-5, -4),
            textcoords="offset points",
            ha="right",
            va="top",
            fontsize=8,
            parse_math=False,
        )
    for activation, (colour, marker) in _MARKS.items():
        if own := [(t["ns"], t["loss"]) for t in trials if t["activation"] == activation]:
            ax.plot(*zip(*own, strict=True), marker, color=colour, ms=6, label=activation)
    ax.set(xscale="log", yscale="log")
    ax.set(xlabel="time per state, ns", ylabel="loss on the development set")
    ax.margins(0.12, 0.08)
    ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    ax.xaxis.set_major_formatter(ScalarFormatter())
    ax.xaxis.set_minor_formatter(NullFormatter())
    ax.grid(color="#e4e4e4")
    ax.legend(fontsize=8, frameon=False, loc="upper left", bbox_to_anchor=(1, 1))


def _draw(request: argparse.Namespace) -> Figure:
    return draw_report(request.report, "search", cost_and_loss)


def add_kinds(kinds: Kinds) -> None:
    add_report_argument(kinds.add("search", "the report of fluidtab search --json", _draw))
