"""The equation of state that a table is fitted to: one of fluidtab's, or the user's own object."""

import math
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from types import ModuleType
from typing import Literal, NamedTuple, Protocol

from . import _core
from ._errors import RequestError
from ._info import FluidConstants

Settings = Mapping[str, object]


class SourcePoint(NamedTuple):
    """Where to evaluate. An equation in (rho,T) ignores p, and one in (p,T) ignores rho."""

    rho: float  # kg/m3
    T: float  # K
    p: float  # Pa
    side: Literal["liquid", "vapour"]  # liquid if denser than the critical point


class SourceState(NamedTuple):
    """One homogeneous state."""

    p: float  # Pa
    T: float  # K
    rho: float  # kg/m3
    u: float  # J/kg
    s: float  # J/(kg K)
    cv: float  # J/(kg K)
    dp_drho: float  # at constant T
    dp_dT: float  # at constant rho


@dataclass(frozen=True, kw_only=True)
class SourceInfo:
    """A model's constants and where it holds. The table records `version` and `parameters`."""

    constants: FluidConstants
    T_min: float  # K
    T_max: float  # K
    p_max: float  # Pa
    p_triple: float = math.nan  # Pa
    version: str = ""
    parameters: Settings = field(default_factory=dict)


class Model(Protocol):
    """A user's own equation of state, for `build(name, source=model)`.

    It may also have `viscosity(rho, T)`, `conductivity(rho, T)`, `surface_tension(T)` and
    `saturated(T, side) -> SourceState`. Without the last, the saturation line is solved from
    state(). Where there is no answer a method may raise or return NaN.
    """

    def info(self) -> SourceInfo: ...

    def state(self, point: SourcePoint, /) -> SourceState:
        """The homogeneous fluid at `point`, with no test for a phase split."""


def as_text(settings: Settings | None) -> dict[str, str]:
    """Settings as the command line would give them."""
    return {key: _text(value) for key, value in (settings or {}).items()}


def _text(value: object) -> str:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list | tuple):
        return ",".join(map(_text, value))
    return os.fsdecode(value) if isinstance(value, os.PathLike) else str(value)


def open_source(fluid: str, source: str | Model, parameters: Settings | None) -> _core.Source:
    if not isinstance(fluid, str):
        raise TypeError(f"the fluid is given by name, such as 'CO2', not as {fluid!r}")
    if isinstance(source, str):
        return _core.open_source(fluid, source, as_text(parameters))
    if parameters:
        raise RequestError("parameters are for a source given by name; a model holds its own")
    _require_method(source, "info")
    _require_method(source, "state")
    info = source.info()
    if not isinstance(info, SourceInfo):
        raise TypeError(f"a model's info() must return a fluidtab.SourceInfo, not {info!r}")
    info = replace(info, version=str(info.version), parameters=as_text(info.parameters))
    return _core.adapt_model(source, fluid, info)


def source_of(
    table: _core.Table, source: str | Model | None, parameters: Settings | None
) -> _core.Source:
    """The source to compare a table with: its own, unless another is given."""
    info = table.info
    if source is None and info.source == "python":
        raise RequestError(f"{info.fluid} was fitted to a Python object; pass that as source=")
    if source is None and not parameters:
        return _core.source_of(table)
    return open_source(info.fluid, info.source if source is None else source, parameters)


def _require_method(model: object, name: str) -> None:
    if not callable(getattr(model, name, None)):
        raise TypeError(
            f"the source, of type {type(model).__name__}, has no method {name}(); give a "
            "source's name, or an object as help(fluidtab.Model) describes"
        )


def simplified(name: str) -> str:
    """What is left of a name when spellings are compared."""
    return re.sub(r"[-_ ]", "", name.lower())


def coolprop_fluids(coolprop: ModuleType) -> dict[str, str]:
    """Every name, alias and CAS number of a fluid in CoolProp, with the fluid's own name."""
    fluids = coolprop.get_global_param_string("FluidsList").split(",")
    aliases = {
        alias: fluid
        for fluid in sorted(fluids)
        for alias in [*coolprop.get_aliases(fluid), coolprop.get_fluid_param_string(fluid, "CAS")]
        if alias
    }
    return aliases | {fluid: fluid for fluid in fluids}
