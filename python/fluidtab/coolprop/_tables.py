"""Which table answers for a fluid."""

import warnings
from collections.abc import Callable

from .. import _identity
from .._cache import cached
from .._core import Table
from .._errors import RequestError, SourceError

_chosen: dict[str, Table] = {}
_found: dict[str, Table | None] = {}
on_change: list[Callable[[], None]] = []


def use_table(table: Table, fluid: str | None = None) -> None:
    """Makes `table` answer for its fluid, or for the one named, in place of the default table."""
    _chosen[_own_spelling(fluid or table.info.fluid)] = table
    _reset()


def forget_tables() -> None:
    """Call it when CoolProp's fluids change."""
    _chosen.clear()
    _reset()


def table_for(fluid: str) -> Table | None:
    """The table for a fluid as PropsSI spells it, built if need be. None leaves it to CoolProp."""
    if fluid not in _found:
        name = _own_spelling(fluid)
        if name not in _found:
            _found[name] = _chosen.get(name) or _default_table(name)
        _found[fluid] = _found[name]
    return _found[fluid]


def _reset() -> None:
    _found.clear()
    for notify in on_change:
        notify()


def _pure_fluid(name: str) -> str | None:
    """The own name of a pure fluid. Mixtures and other backends need no look at the list."""
    return None if "::" in name or "[" in name else _identity.own_name(name)


def _own_spelling(fluid: str) -> str:
    bare = fluid.removeprefix("HEOS::")
    return _pure_fluid(bare) or bare


def _default_table(name: str) -> Table | None:
    if _pure_fluid(name) is None:
        return None
    try:
        return cached(name)
    except (RequestError, SourceError) as error:
        warnings.warn(f"{name} has no table, so CoolProp answers: {error}", stacklevel=2)
        return None
