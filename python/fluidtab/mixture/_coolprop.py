"""CoolProp's Helmholtz and cubic mixtures."""

import difflib
import functools
import itertools
import math
from collections.abc import Callable, Sequence
from typing import Any

import CoolProp.CoolProp as CP

from .. import _core
from .._errors import RequestError, SourceError
from .._source import SourceState, coolprop_fluids, simplified
from ._composition import Composition
from ._model import Fractions, Model, Recipe, Split, Substance

# Its flash by vapour fraction grows with the cube of their number, and the one by T more slowly.
_MOST_COMPONENTS_BY_FRACTION = 6
_PAIRS_SHOWN = 12
_TRANSPORT_FLAWS = (
    "CoolProp averages the pure components' viscosity and conductivity at the mixture's density, "
    "which fails or jumps in liquids and dense gases; the parameter transport=thermo gives smooth "
    "ones, and a surface tension"
)


@functools.cache
def _own_names() -> dict[str, str]:
    own = {simplified(alias): fluid for alias, fluid in coolprop_fluids(CP).items()}
    return _core.common_names() | own


def own_name(name: str) -> str | None:
    return _own_names().get(simplified(name))


def cas_number(fluid: str) -> str:
    return str(CP.get_fluid_param_string(fluid, "CAS"))


def _hint(name: str, known: dict[str, str]) -> str:
    near = difflib.get_close_matches(simplified(name), known, n=3, cutoff=0.75)
    spellings = dict.fromkeys(known[key] for key in near)
    return f" (did you mean {' or '.join(spellings)}?)" if near else ""


def identify(names: Sequence[str]) -> list[Substance]:
    if unknown := [name for name in names if own_name(name) is None]:
        listed = ", ".join(f"{name!r}{_hint(name, _own_names())}" for name in unknown)
        raise RequestError(
            f"CoolProp has no component {listed}; the source thermo has thousands more"
        )
    return [_substance(_own_names()[simplified(name)]) for name in names]


def _substance(fluid: str) -> Substance:
    pure = CP.AbstractState("HEOS", fluid)
    if CP.get_fluid_param_string(fluid, "pure") != "true":
        raise RequestError(f"{fluid} is a mixture itself; list its components in its place")
    return Substance(
        name=fluid,
        cas=cas_number(fluid),
        M=pure.molar_mass(),
        Tc=pure.T_critical(),
        pc=pure.p_critical(),
        Vc=1 / pure.rhomolar_critical(),
        omega=pure.acentric_factor(),
        T_min=pure.Tmin(),
        T_max=pure.Tmax(),
    )


def _blends() -> dict[str, str]:
    listed = CP.get_global_param_string("predefined_mixtures").split(",")
    return {simplified(one): one for one in listed if one.endswith(".mix")}


def is_blend(name: str) -> bool:
    return simplified(name) in _blends()


def blend(name: str) -> tuple[str, Composition]:
    """A predefined blend's own spelling, and its composition."""
    known = _blends()
    if (spelling := known.get(simplified(name))) is None:
        raise RequestError(
            f"CoolProp has no blend {name!r}{_hint(name, known)}; give its components instead"
        )
    try:
        state = CP.AbstractState("HEOS", spelling)
    except ValueError as error:
        raise RequestError(
            f"CoolProp lacks a component or interaction data of {spelling} ({error}); give its "
            "components after PR::, or with the source thermo"
        ) from None
    fractions = state.get_mole_fractions()
    total = math.fsum(fractions)
    return spelling, Composition(state.fluid_names(), [x / total for x in fractions], "mole")


def _has_pair(first: Substance, second: Substance) -> bool:
    try:
        CP.AbstractState("HEOS", f"{first.name}&{second.name}")
    except ValueError:
        return False
    return True


def _require_pairs(substances: Sequence[Substance]) -> None:
    pairs = itertools.combinations(substances, 2)
    if missing := [f"{a.name} with {b.name}" for a, b in pairs if not _has_pair(a, b)]:
        more = len(missing) - _PAIRS_SHOWN
        raise RequestError(
            f"CoolProp has no interaction data for {', '.join(missing[:_PAIRS_SHOWN])}"
            f"{f' and {more} more pairs' if more > 0 else ''}; put PR:: before the mixture for a "
            "cubic equation, or use the source thermo"
        )


def _or_nan(method: Callable[[], float]) -> float:
    try:
        return method()
    except (ValueError, RuntimeError):
        return math.nan


class CoolPropMixture(Model):
    def __init__(self, recipe: Recipe) -> None:
        version = CP.get_global_param_string("version")
        cubic = recipe.equation != "HEOS"
        if cubic and version.startswith("8.0."):
            raise SourceError(
                f"the entropy of CoolProp {version}'s cubic equations breaks du = T ds; install "
                "'coolprop>=8.1', or use the source thermo"
            )
        self._flash, self._phase = self._state(recipe), self._state(recipe)
        super().__init__(recipe, "CoolProp", version, self._flash.gas_constant())

        about = self.description
        about.slow_by_fraction = len(recipe.substances) > _MOST_COMPONENTS_BY_FRACTION
        if cubic and (left_out := math.comb(len(recipe.substances), 2) - len(recipe.kij)):
            about.notes.append(f"kij is 0 for {left_out} pair(s); the parameter kij sets them")
        if not cubic and not recipe.correlations:
            mu, k = self.transport(0.1, about.T_max, recipe.fractions)
            about.has_viscosity, about.has_conductivity = mu > 0, k > 0
            about.known_flaws = _TRANSPORT_FLAWS

    @staticmethod
    def _state(recipe: Recipe) -> Any:
        try:
            state = CP.AbstractState(recipe.equation, "&".join(s.name for s in recipe.substances))
        except ValueError as error:
            if recipe.equation == "HEOS":
                _require_pairs(recipe.substances)
            raise RequestError(
                f"CoolProp cannot open {recipe.fluid}: {error}; try the source thermo"
            ) from None
        for (i, j), value in recipe.kij.items():
            state.set_binary_interaction_double(i, j, "kij", value)
        state.set_mole_fractions(list(recipe.fractions))
        return state

    def at_fraction(self, p: float, Q_mole: float, guess: Split | None) -> Split:
        # CoolProp takes a guess only on the bubble and dew lines.
        if guess is None or 0 < Q_mole < 1:
            self._flash.update(CP.PQ_INPUTS, p, Q_mole)
            return self._split()
        start = CP.GuessesStructure()
        start.p, start.T = p, guess.T
        start.x = list(guess.liquid if Q_mole == 1 else self._overall)
        start.y = list(guess.vapour if Q_mole == 0 else self._overall)
        start.rhomolar_liq = guess.rho_liquid / self._molar_mass(guess.liquid)
        start.rhomolar_vap = guess.rho_vapour / self._molar_mass(guess.vapour)
        self._flash.update_with_guesses(CP.PQ_INPUTS, p, Q_mole, start)
        return self._split()

    def at_temperature(self, p: float, T: float, guess: Split | None) -> Split | None:
        self._flash.update(CP.PT_INPUTS, p, T)
        return self._split() if self._flash.phase() == CP.iphase_twophase else None

    def _split(self) -> Split:
        state = self._flash
        x, y = tuple(state.mole_fractions_liquid()), tuple(state.mole_fractions_vapor())
        rho_liquid = state.saturated_liquid_keyed_output(CP.iDmolar) * self._molar_mass(x)
        rho_vapour = state.saturated_vapor_keyed_output(CP.iDmolar) * self._molar_mass(y)
        return Split(state.p(), state.T(), state.Q(), rho_liquid, rho_vapour, x, y)

    def _move_to(self, rho: float, T: float, x: Fractions) -> float:
        """Returns the molar mass. Any imposed phase will do: it only stops the test for a split."""
        M = self._molar_mass(x)
        self._phase.set_mole_fractions(list(x))
        self._phase.specify_phase(CP.iphase_gas)
        self._phase.update(CP.DmolarT_INPUTS, rho / M, T)
        return M

    def phase(self, rho: float, T: float, p: float, liquid: bool, x: Fractions) -> SourceState:
        M, state = self._move_to(rho, T, x), self._phase
        return SourceState(
            p=state.p(),
            T=T,
            rho=rho,
            u=state.umolar() / M,
            s=state.smolar() / M,
            cv=state.cvmolar() / M,
            dp_drho=state.first_partial_deriv(CP.iP, CP.iDmolar, CP.iT) / M,
            dp_dT=state.first_partial_deriv(CP.iP, CP.iT, CP.iDmolar),
        )

    def ideal_cp(self, T: float, x: Fractions) -> float:
        self._move_to(1e-3, T, x)
        return float(self._phase.cp0molar())

    def transport(self, rho: float, T: float, x: Fractions) -> tuple[float, float]:
        if self._correlations is not None:
            return super().transport(rho, T, x)
        self._move_to(rho, T, x)
        return _or_nan(self._phase.viscosity), _or_nan(self._phase.conductivity)
