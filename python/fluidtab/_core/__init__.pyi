"""Types of the extension module. Each of its submodules has a stub of its own in this folder."""

import enum
import os
from collections.abc import Callable, Sequence
from typing import Any, Literal, TypeAlias, final, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._info import Accuracy, FlowState, Info
from .._progress import Progress
from .._source import Model, Settings, SourceInfo

_Outside: TypeAlias = Literal["raise", "nan", "clamp", "extrapolate"]
_Hint: TypeAlias = Phase | Literal["liquid", "vapour", "vapor", "gas"] | None
_Report: TypeAlias = Callable[[str], object] | None
_Names: TypeAlias = list[str] | tuple[str, ...]

version: str
properties: dict[str, str]

class Phase(enum.IntEnum):
    liquid = 0
    vapour = 1
    supercritical = 2
    two_phase = 3
    unknown = 4

class Status(enum.IntEnum):
    ok = 0
    outside_range = 1
    invalid_input = 2
    unsupported_pair = 3
    missing_property = 4
    clamped = 5
    extrapolated = 6
    not_covered = 7
    unverified = 8

@final
class State:
    @property
    def phase(self) -> Phase: ...
    @property
    def status(self) -> Status: ...
    def __getattr__(self, name: str) -> float:
        """The properties in fluidtab.PROPERTIES: p, T, rho, h, s, c and so on."""
    def __getitem__(self, name: str, /) -> float: ...
    def to_dict(self) -> dict[str, float]: ...

@final
class Table:
    @property
    def info(self) -> Info: ...
    @property
    def pairs(self) -> tuple[str, ...]: ...
    def save(self, path: str | os.PathLike[str]) -> None: ...
    def to_bytes(self) -> bytes: ...
    @staticmethod
    def from_bytes(data: bytes) -> Table: ...
    def state(
        self,
        *,
        outside: _Outside = "raise",
        phase: _Hint = None,
        strict: bool = False,
        **inputs: float,
    ) -> State: ...
    @overload
    def eval(
        self,
        names: str,
        /,
        *,
        outside: _Outside = "raise",
        phase: _Hint = None,
        strict: bool = False,
        **inputs: float,
    ) -> float: ...
    @overload
    def eval(
        self,
        names: str,
        /,
        *,
        outside: _Outside = "raise",
        phase: _Hint = None,
        strict: bool = False,
        **inputs: ArrayLike,
    ) -> NDArray[np.float64]: ...
    @overload
    def eval(
        self,
        names: _Names,
        /,
        *,
        outside: _Outside = "raise",
        phase: _Hint = None,
        strict: bool = False,
        **inputs: float,
    ) -> tuple[float, ...]: ...
    @overload
    def eval(
        self,
        names: _Names,
        /,
        *,
        outside: _Outside = "raise",
        phase: _Hint = None,
        strict: bool = False,
        **inputs: ArrayLike,
    ) -> tuple[NDArray[Any], ...]: ...
    def flow(
        self, *, rho: ArrayLike, u: ArrayLike, outside: _Outside = "raise", strict: bool = False
    ) -> FlowState: ...
    def check(
        self,
        states: int | None = None,
        *,
        seed: int = 1,
        source: str | Model | None = None,
        parameters: Settings | None = None,
        threads: int | None = None,
        progress: Progress = None,
    ) -> Accuracy: ...

class Source: ...

def unit(name: str) -> str: ...
def kernel_name() -> str: ...
def open_table(path: str) -> Table: ...
def open_source(fluid: str, kind: str, parameters: dict[str, str], /) -> Source: ...
def probe(source: Source, /) -> tuple[str, str]: ...
def common_names() -> dict[str, str]: ...
def read_composition(
    contents: bytes, basis: str, /
) -> tuple[list[tuple[str, float]], str, list[str]]: ...
def source_of(table: Table, /) -> Source: ...
def adapt_model(model: Model, fluid: str, info: SourceInfo, /) -> Source: ...
def build(
    source: Source,
    p: tuple[float, float] | None,
    T: tuple[float, float] | None,
    tol: float | None,
    pairs: Sequence[str],
    method: str,
    options: dict[str, str],
    threads: int,
    report: _Report,
) -> Table: ...
def check(
    table: Table, source: Source, states: int, seed: int, threads: int, report: _Report
) -> Accuracy: ...
def knots(table: Table, pair: str, /) -> tuple[list[float], list[float]]: ...
def run_command_line(arguments: list[bytes], commands: list[Any], /) -> int: ...
def parse_interval(text: str, name: str, /) -> tuple[float, float]: ...
def write_file(path: str | os.PathLike[str], data: bytes, /) -> None: ...
def limit_factor(name: str, /) -> float: ...
def source_errors(
    table: Table, source: Source, pair: str, names: list[str], p: ArrayLike, T: ArrayLike, /
) -> NDArray[np.float64]: ...
