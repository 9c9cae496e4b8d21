"""Fluid properties in nanoseconds, from small tables of verified accuracy. SI units per kilogram.

>>> co2 = fluidtab.build("CO2", p=(1e5, 5e7), T=(220, 1000))
>>> co2.state(p=8e6, h=4e5).T
>>> T, rho = co2.eval(["T", "rho"], p=p_array, h=h_array)
"""

from collections.abc import Mapping
from types import MappingProxyType

from . import _core, mixture
from ._build import build, load
from ._cache import cache_dir, cached
from ._core import Phase, State, Status, Table, kernel_name, unit
from ._errors import (
    AccuracyWarning,
    Error,
    FileError,
    InvalidInputError,
    MissingPropertyError,
    NotCoveredError,
    OutsideRangeError,
    PhaseWarning,
    RequestError,
    SourceError,
    StateError,
    UnsupportedPairError,
    UnverifiedError,
)
from ._info import Accuracy, FlowState, FluidConstants, Info, Measurement
from ._source import Model, SourceInfo, SourcePoint, SourceState

__version__ = _core.version

PROPERTIES: Mapping[str, str] = MappingProxyType(_core.properties)
"""The name and description of every property."""

__all__ = [
    "PROPERTIES",
    "Accuracy",
    "AccuracyWarning",
    "Error",
    "FileError",
    "FlowState",
    "FluidConstants",
    "Info",
    "InvalidInputError",
    "Measurement",
    "MissingPropertyError",
    "Model",
    "NotCoveredError",
    "OutsideRangeError",
    "Phase",
    "PhaseWarning",
    "RequestError",
    "SourceError",
    "SourceInfo",
    "SourcePoint",
    "SourceState",
    "State",
    "StateError",
    "Status",
    "Table",
    "UnsupportedPairError",
    "UnverifiedError",
    "build",
    "cache_dir",
    "cached",
    "kernel_name",
    "load",
    "mixture",
    "unit",
]
