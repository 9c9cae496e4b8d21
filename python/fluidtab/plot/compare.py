"""The report of `fluidtab compare`, as a picture."""

import argparse
import math
from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._errors import RequestError
from ._figure import chart_unit, new_figure
from ._kinds import Kinds
from ._reports import Record, add_report_argument, draw_report

_MARKS = (("#2a72b5", "o"), ("#c2452d", "D"))
_FLOOR = 1e-16  # what is exact is drawn here
_MOST_CONTENDERS = 100


def comparison(report: Record, quantity: str | None = None) -> Figure:
    """One panel per measure, from the JSON of `fluidtab compare`.

    The errors are those of `quantity`: by default rho, or p where rho is an input.
    """
    contenders = report["contenders"]
    if not 0 < len(contenders) <= _MOST_CONTENDERS:
        raise RequestError(
            f"cannot draw {len(contenders)} contenders; give 1 to {_MOST_CONTENDERS}"
        )
    known = list(dict.fromkeys(row["quantity"] for row in report["errors"]))
    quantity = quantity or ("rho" if "rho" in known or not known else known[0])
    if quantity not in known:
        raise RequestError(f"the report has no errors of {quantity}; it has {', '.join(known)}")
    by_name = {row["name"]: row for row in report["errors"] if row["quantity"] == quantity}
    errors = [by_name.get(contender["name"], {}) for contender in contenders]
    unexplained = [{"1 - R²": 1 - row["R2"]} if row.get("R2") is not None else {} for row in errors]
    unit, size = chart_unit(quantity)
    residuals = [{"SAR": row["SAR"] / size} if row.get("SAR") is not None else {} for row in errors]

    panels: list[tuple[str, Sequence[Record], dict[str, str]]] = [
        (f"error of {quantity}", errors, {"max": "max", "mean": "mean"}),
        (f"relative error of {quantity}, %", errors, {"AARE": "AARE", "ARE": "|ARE|"}),
        (f"SAR of {quantity}, {unit}", residuals, {"SAR": ""}),
        (f"1 - R² of {quantity}", unexplained, {"1 - R²": ""}),
        ("round-trip error", contenders, {"round_trip_max": "max", "round_trip_mean": "mean"}),
        ("Maxwell-relation error", contenders, {"maxwell_max": "max", "maxwell_mean": "mean"}),
        ("size, bytes", contenders, {"bytes": ""}),
        ("build time, s", contenders, {"build_seconds": ""}),
        ("look-up time, ns", contenders, {"ns": ""}),
    ]
    figure = new_figure((12, 3.5 + 0.65 * len(contenders)))
    axes = figure.subplots(3, 3, sharey=True, squeeze=False)
    for ax, panel in zip(axes.flat, panels, strict=True):
        _draw_panel(ax, *panel)
    names = [str(contender["name"])[:60] for contender in contenders]
    for ax in axes[:, 0]:
        ax.set_yticks(range(len(names)), names, parse_math=False)
        ax.set_ylim(len(names) - 0.5, -0.5)
    figure.suptitle(
        f"{report['fluid']} from ({report['pair']}) against {report['reference']}, "
        f"on {report['states']} states",
        parse_math=False,
    )
    return figure


def _draw_panel(ax: Axes, title: str, rows: Sequence[Record], series: dict[str, str]) -> None:
    drawn = []
    for (key, legend), (colour, marker) in zip(series.items(), _MARKS, strict=False):
        values = [math.nan if row.get(key) is None else max(abs(row[key]), _FLOOR) for row in rows]
        ax.plot(values, range(len(rows)), marker, color=colour, ms=5, label=legend)
        drawn += [value for value in values if math.isfinite(value)]
    # Whole decades, so that at least two ticks have labels.
    ax.set_xlim(
        10.0 ** math.floor(math.log10(min(drawn, default=1) / 1.5)),
        10.0 ** math.ceil(math.log10(max(drawn, default=1) * 1.5)),
    )
    ax.set_xscale("log")
    ax.tick_params(which="minor", labelbottom=False)
    ax.set_title(title, parse_math=False, loc="left", fontsize=10)
    ax.grid(color="#e4e4e4")
    if len(series) > 1:
        ax.legend(
            fontsize=8,
            ncols=2,
            frameon=False,
            loc="lower right",
            bbox_to_anchor=(1, 1),
            borderaxespad=0,
            handletextpad=0,
            columnspacing=0.3,
        )


def _draw(request: argparse.Namespace) -> Figure:
    return draw_report(request.report, "compare", lambda own: comparison(own, request.quantity))


def add_kinds(kinds: Kinds) -> None:
    parser = kinds.add("compare", "the report of fluidtab compare --json", _draw)
    add_report_argument(parser)
    parser.add_argument("--quantity", help="whose errors to show (rho)")
