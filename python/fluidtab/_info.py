"""What a table records about itself, and what flow() returns."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple


@dataclass(frozen=True)
class FluidConstants:
    """A fluid's constants. For a gas with no liquid, Tc, pc and rhoc only set scales."""

    molar_mass: float  # kg/mol
    gas_constant: float  # specific, J/(kg K)
    Tc: float  # K
    pc: float  # Pa
    rhoc: float  # kg/m3
    condenses: bool = True

    def in_critical_box(self, p: Any, T: Any) -> Any:
        """Whether T is within 0.2 % of Tc and p within 2 % of pc, for numbers or arrays."""
        near = (abs(T - self.Tc) <= 0.002 * self.Tc) & (abs(p - self.pc) <= 0.02 * self.pc)
        return near & self.condenses


@dataclass(frozen=True)
class Measurement:
    """The state where one quantity, looked up by one pair, came closest to its limit."""

    pair: str
    quantity: str  # an output's name, or "status" for the share of refused states
    critical_box: bool
    error: float  # on the quantity's scale
    limit: float  # infinite where the error is only reported
    p: float  # Pa
    T: float  # K
    Q: float
    missed: bool


@dataclass(frozen=True)
class Accuracy:
    """A comparison with the source on states that the fit never saw. True if it is met."""

    met: bool
    states: int
    misses: tuple[str, ...]  # one sentence per missed limit
    notes: tuple[str, ...]
    worst: tuple[Measurement, ...] = field(repr=False)

    def __bool__(self) -> bool:
        return self.met


@dataclass(frozen=True)
class Info:
    """Where a table came from, what it covers and how accurate it was measured to be."""

    fluid: str
    source: str
    source_version: str
    source_parameters: dict[str, str]
    method: str
    tol: float  # as requested; `accuracy` holds what was measured
    p: tuple[float, float]  # the range, Pa
    T: tuple[float, float]  # the range, K
    rho: tuple[float, float]  # extremes over the range, kg/m3
    s: tuple[float, float]  # extremes over the range, J/(kg K)
    constants: FluidConstants
    native_pairs: tuple[str, ...]  # those that need no inversion
    properties: tuple[str, ...]  # the outputs that the table has
    accuracy: Accuracy
    details: dict[str, str]  # facts that depend on the method


class FlowState(NamedTuple):
    """What a compressible flow solver needs. The members are numbers or arrays, as the inputs."""

    p: Any
    T: Any
    c: Any
    dp_drho: Any  # at constant u
    dp_du: Any  # at constant rho
    dT_drho: Any  # at constant u
    dT_du: Any  # at constant rho
    status: Any
