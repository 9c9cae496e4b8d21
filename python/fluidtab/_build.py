"""Building, checking and opening tables."""

import operator
import os
import warnings
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from . import _core
from ._core import Table
from ._errors import AccuracyWarning, FileError, MissingFileError, RequestError
from ._info import Accuracy
from ._progress import Progress, reporter
from ._source import Model, Settings, as_text, open_source, source_of
from ._units import in_si

_MISSES_SHOWN = 3


def build(
    fluid: str,
    p: Sequence[float] | None = None,
    T: Sequence[float] | None = None,
    tol: float | None = None,
    *,
    pairs: str | Iterable[str] | None = None,
    method: str = "spline",
    options: Settings | None = None,
    source: str | Model = "coolprop",
    parameters: Settings | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Table:
    """Fits a table to a source and verifies it. Warns if it misses the tolerance.

    Args:
        fluid: as CoolProp spells it, such as "CO2" or "PR::Oxygen"; any name for other sources.
        p: the lowest and highest pressure, Pa. By default, a wide range.
        T: the lowest and highest temperature, K. By default, all of the source's.
        tol: the largest relative error of T, rho, p, h, u and s. By default the method's: 1e-6.
        pairs: the pairs that need no inversion. By default "p,h" and "rho,u".
        method: how the table is fitted, and `options` that method's settings.
        source: a source's name, with its `parameters`, or your own `Model`.
        threads: by default, all cores. The table does not depend on it.
        progress: whether to show progress (by default, on a terminal), or a function that takes
            each stage as text.
    """
    request = read_request(p, T, tol, pairs, method, options)
    table = fit(fluid, request, source, parameters, threads, progress)
    warn_of_misses(table)
    return table


class Request(NamedTuple):
    """All that decides a table's contents, but for its source."""

    p: tuple[float, float] | None
    T: tuple[float, float] | None
    tol: float | None
    pairs: list[str]
    method: str
    options: dict[str, str]


def read_request(
    p: Sequence[float] | None,
    T: Sequence[float] | None,
    tol: float | None,
    pairs: str | Iterable[str] | None,
    method: str,
    options: Settings | None,
) -> Request:
    return Request(
        _bounds("p", p),
        _bounds("T", T),
        None if tol is None else float(tol),
        [pairs] if isinstance(pairs, str) else list(pairs or ()),
        method,
        as_text(options),
    )


def fit(
    fluid: str,
    request: Request,
    source: str | Model,
    parameters: Settings | None,
    threads: int | None,
    progress: Progress,
) -> Table:
    threads = _count("threads", threads or 0)
    opened = open_source(fluid, source, parameters)
    with reporter(progress, fluid) as report:
        return _core.build(opened, *request, threads, report)


def load(path: str | os.PathLike[str]) -> Table:
    """Maps a table file into memory, and verifies its checksum."""
    try:
        return _core.open_table(os.fspath(path))
    except FileError as error:
        if not os.path.lexists(path):
            raise MissingFileError(*error.args) from None
        raise


def check(
    self: Table,
    states: int | None = None,
    *,
    seed: int = 1,
    source: str | Model | None = None,
    parameters: Settings | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Accuracy:
    """Compares the table with its source on fresh states. The result is true if all limits are met.

    `source` and `parameters` are as in build(). A table of your own model or library needs them.
    """
    if states is None:
        states = 1000 if self.info.method == "mixture" else 100_000  # a flash takes milliseconds
    request = _count("states", states), _count("seed", seed, 64), _count("threads", threads or 0)
    opened = source_of(self, source, parameters)
    with reporter(progress, self.info.fluid) as report:
        return _core.check(self, opened, *request, report)


Table.check = check  # type: ignore[method-assign]


def _bounds(name: str, given: Sequence[float] | None) -> tuple[float, float] | None:
    if given is None:
        return None
    numbers: Sequence[float] = () if isinstance(given, str) else in_si(given, name)
    try:
        low, high = numbers
        return float(low), float(high)
    except (TypeError, ValueError):
        raise RequestError(
            f"{name}={given!r} is no range; give the lowest and highest value in "
            f"{_core.unit(name)}, as two numbers"
        ) from None


def _count(name: str, given: int, bits: int = 32) -> int:
    if not 0 <= operator.index(given) < 2**bits:
        raise RequestError(f"{name}={given} is {'negative' if given < 0 else 'too large'}")
    return operator.index(given)


def warn_of_misses(table: Table) -> None:
    """Warns the caller of the function that calls this."""
    info = table.info
    if info.accuracy.met:
        return
    misses = info.accuracy.misses
    lines = [f"the table of {info.fluid} misses its tolerance of {info.tol:g}:"]
    lines += misses[:_MISSES_SHOWN]
    if len(misses) > _MISSES_SHOWN:
        lines.append(f"and {len(misses) - _MISSES_SHOWN} more; see table.info.accuracy.misses")
    warnings.warn("\n  ".join([*lines, *info.accuracy.notes]), AccuracyWarning, stacklevel=3)
