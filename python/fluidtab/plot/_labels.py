"""Labels that follow their lines and keep apart."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke

from ._figure import Values


def label_line(
    ax: Axes, text: str, x: Values, y: Values, color: str, place: float, taken: list[Values]
) -> None:
    """Writes `text` on the line, at the free spot nearest to the share `place` of its length.

    The figure must have its final layout. `taken` collects the labels' spots, in pixels.
    """
    pixels = ax.transData.transform(np.column_stack([x, y]))
    em = ax.figure.dpi * 7 / 72
    box = ax.bbox.padded(-1.3 * em)
    inside = np.flatnonzero(((pixels > box.min) & (pixels < box.max)).all(axis=1))
    if inside.size < 3:
        return
    steps = np.diff(pixels[inside], axis=0)
    along = np.cumsum(np.hypot(*steps.T))
    if along[-1] < 3 * em:
        return
    free = np.ones(along.size, dtype=bool)
    for other in taken:
        free &= np.hypot(*(pixels[inside[1:]] - other).T) > 2.2 * em
    distance = np.where(free, abs(along / along[-1] - place), np.inf)
    best = int(np.argmin(distance))
    if not free[best]:
        return
    spot = inside[best + 1]
    taken.append(pixels[spot])
    angle = np.degrees(np.arctan2(steps[best, 1], steps[best, 0]))
    ax.text(
        x[spot],
        y[spot],
        text,
        color=color,
        fontsize=7,
        ha="center",
        va="center",
        rotation=(angle + 89) % 180 - 89,
        rotation_mode="anchor",
        path_effects=[withStroke(linewidth=2.5, foreground="white")],
        in_layout=False,
        zorder=6,
    )
