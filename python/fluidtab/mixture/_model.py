"""What the builder asks of a library of mixtures. It mirrors fluidtab/mixture_source.hpp."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from .._source import SourceState
from . import Component

Fractions = tuple[float, ...]  # by mole


class Substance(NamedTuple):
    """A component as a library knows it."""

    name: str
    cas: str
    M: float  # kg/mol
    Tc: float  # K
    pc: float  # Pa
    Vc: float  # m3/mol
    omega: float
    T_min: float  # K
    T_max: float  # K


class Recipe(NamedTuple):
    """A request, checked and with its names resolved."""

    fluid: str  # a spelling that gives this mixture again
    equation: str  # HEOS, PR or SRK
    substances: Sequence[Substance]
    fractions: Fractions
    kij: dict[tuple[int, int], float]  # with i < j
    correlations: bool  # whether transport comes from thermo's correlations
    parameters: dict[str, str]  # for the table to record


class Split(NamedTuple):
    p: float  # Pa
    T: float  # K
    Q_mole: float
    rho_liquid: float  # kg/m3
    rho_vapour: float  # kg/m3
    liquid: Fractions
    vapour: Fractions


@dataclass(kw_only=True)
class Description:
    fluid: str
    source: str
    version: str
    parameters: dict[str, str]
    components: list[Component]
    molar_mass: float  # kg/mol
    gas_constant: float  # J/(kg K)
    Tc: float  # K; this and the next two are means, and the builder finds the true ones
    pc: float  # Pa
    rhoc: float  # kg/m3
    T_min: float  # K
    T_max: float  # K
    p_max: float = 1e9  # Pa
    has_viscosity: bool
    has_conductivity: bool
    has_surface_tension: bool
    slow_by_fraction: bool = False
    known_flaws: str = ""
    notes: list[str] = field(default_factory=list)


def mean(values: Sequence[float], fractions: Sequence[float]) -> float:
    return math.fsum(value * fraction for value, fraction in zip(values, fractions, strict=True))


class Model(ABC):
    def __init__(self, recipe: Recipe, source: str, version: str, R: float) -> None:
        self._overall = recipe.fractions
        self._masses = [substance.M for substance in recipe.substances]
        self._correlations = None
        if recipe.correlations:
            from ._correlations import Correlations

            self._correlations = Correlations(recipe.substances, recipe.equation)

        def overall(constant: str) -> float:
            return mean([getattr(one, constant) for one in recipe.substances], recipe.fractions)

        self.description = Description(
            fluid=recipe.fluid,
            source=source,
            version=version,
            parameters=recipe.parameters,
            components=[
                Component(substance.name, fraction, substance.M)
                for substance, fraction in zip(recipe.substances, recipe.fractions, strict=True)
            ],
            molar_mass=overall("M"),
            gas_constant=R / overall("M"),
            Tc=overall("Tc"),
            pc=overall("pc"),
            rhoc=overall("M") / overall("Vc"),
            T_min=overall("T_min"),
            T_max=overall("T_max"),
            has_viscosity=recipe.correlations,
            has_conductivity=recipe.correlations,
            has_surface_tension=recipe.correlations,
        )

    @abstractmethod
    def at_fraction(self, p: float, Q_mole: float, guess: Split | None) -> Split: ...

    @abstractmethod
    def at_temperature(self, p: float, T: float, guess: Split | None) -> Split | None:
        """None if one phase is stable."""

    @abstractmethod
    def phase(self, rho: float, T: float, p: float, liquid: bool, x: Fractions) -> SourceState:
        """One phase, at (rho, T) or at (p, T), whichever suits the library."""

    @abstractmethod
    def ideal_cp(self, T: float, x: Fractions) -> float:
        """J/(mol K)"""

    def transport(self, rho: float, T: float, x: Fractions) -> tuple[float, float]:
        """Viscosity and conductivity."""
        if self._correlations is None:
            return math.nan, math.nan
        return self._correlations.transport(rho, T, x, self.ideal_cp(T, x))

    def surface_tension(self, split: Split) -> float:
        return self._correlations.surface_tension(split) if self._correlations else math.nan

    def _molar_mass(self, x: Sequence[float]) -> float:
        return mean(self._masses, x)
