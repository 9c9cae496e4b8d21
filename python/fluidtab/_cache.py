"""Tables that are built once and kept on disk."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from ._build import fit, load, read_request, warn_of_misses
from ._core import Table
from ._errors import RequestError
from ._progress import Progress
from ._source import Settings, as_text


def cached(
    fluid: str,
    p: Sequence[float] | None = None,
    T: Sequence[float] | None = None,
    tol: float | None = None,
    *,
    pairs: str | Iterable[str] | None = None,
    method: str = "spline",
    options: Settings | None = None,
    source: str = "coolprop",
    parameters: Settings | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Table:
    """As build(), but loads the table from cache_dir() if the same request was built before.

    Of many processes that ask at once, one builds and the others wait for it.
    """
    from . import _cache_folder, _identity

    if not isinstance(source, str):
        raise RequestError("a table of your own model cannot be cached; use build() and save()")
    request = read_request(p, T, tol, pairs, method, options)
    constants = as_text(parameters)

    name, values = _identity.fingerprint(fluid, source, constants)
    key = _identity.digest(values, request, constants, _library_stamp(constants))
    table = _cache_folder.fetch(
        f"{re.sub(r'[^A-Za-z0-9]+', '-', name)[:60]}-{key}.ftab",
        load,
        lambda: fit(fluid, request, source, parameters, threads, progress),
        Table.save,
    )
    warn_of_misses(table)
    return table


def cache_dir() -> Path:
    """Where cached tables live: FLUIDTAB_CACHE, or else the platform's cache folder."""
    from . import _cache_folder

    return _cache_folder.main_folder()


def _library_stamp(parameters: dict[str, str]) -> tuple[int, int] | None:
    """Changes when a plug-in is compiled again, even where no probe would show it."""
    with suppress(KeyError, OSError):
        found = Path(parameters["library"]).stat()
        return found.st_size, found.st_mtime_ns
    return None
