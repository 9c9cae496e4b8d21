"""The cubic mixtures of the package thermo, which has constants for thousands of components."""

import functools
import itertools
import re
from collections.abc import Sequence
from typing import Any

import thermo
from chemicals.identifiers import search_chemical
from fluids.numerics import secant
from thermo.flash import flash_utils
from thermo.interaction_parameters import IPDB

from .._errors import RequestError
from .._source import SourceState, simplified
from ._coolprop import cas_number, own_name
from ._model import Fractions, Model, Recipe, Split, Substance, mean

_KIJ_TABLE = "ChemSep PR"
_SQUARED_FUGACITY_ERROR = 1e-19
_T_MAX = 1000.0  # K; about where its ideal-gas heat capacities end
_PAIRS_SHOWN = 3


@functools.lru_cache(maxsize=4)
def _data(cas_numbers: tuple[str, ...]) -> tuple[Any, Any]:
    constants, correlations = thermo.ChemicalConstantsPackage.from_IDs(list(cas_numbers))
    return constants, correlations


def _find(name: str) -> tuple[str, str] | None:
    """CoolProp's names go first: to thermo, R125 is a nitrobenzonitrile."""
    fluid = own_name(name)
    # To thermo, "C14" is a formula or a trade name. In an analysis it is the normal alkane.
    if not fluid and (short := re.fullmatch(r"(n|i|neo)?c([1-9]\d?)", simplified(name))):
        if short[1] not in (None, "n"):
            return None
        name = "smiles=" + "C" * int(short[2])
    try:
        found = search_chemical(cas_number(fluid) if fluid else name)
    except ValueError:
        return None
    return fluid or found.common_name, found.CASs


def identify(names: Sequence[str]) -> list[Substance]:
    found = {name: _find(name) for name in names}
    if unknown := [repr(name) for name in names if found[name] is None]:
        raise RequestError(
            f"thermo has no component {', '.join(unknown)}; try the systematic name, such as "
            "2-methylhexane, or the CAS number"
        )
    known = [entry for name in names if (entry := found[name])]
    data, correlations = _data(tuple(cas for _, cas in known))
    substances = []
    for n, (name, cas) in enumerate(known):
        Tc, pc, Vc, omega = constants = data.Tcs[n], data.Pcs[n], data.Vcs[n], data.omegas[n]
        if None in constants or correlations.HeatCapacityGases[n].method is None:
            raise RequestError(
                f"thermo lacks the critical constants or the heat capacity of {name}; use a "
                "similar component in its place"
            )
        T_min = data.Tms[n] or 0.35 * Tc
        substances.append(Substance(name, cas, data.MWs[n] / 1e3, Tc, pc, Vc, omega, T_min, _T_MAX))
    return substances


def _interactions(recipe: Recipe) -> tuple[list[list[float]], list[str]]:
    """The matrix kij, and the pairs that it has no value for."""
    matrix = [[0.0] * len(recipe.substances) for _ in recipe.substances]
    missing = []
    for (i, a), (j, b) in itertools.combinations(enumerate(recipe.substances), 2):
        if (i, j) in recipe.kij:
            matrix[i][j] = matrix[j][i] = recipe.kij[i, j]
        elif recipe.equation == "PR" and IPDB.has_ip_specific(_KIJ_TABLE, [a.cas, b.cas], "kij"):
            matrix[i][j] = matrix[j][i] = IPDB.get_ip_specific(_KIJ_TABLE, [a.cas, b.cas], "kij")
        else:
            missing.append(f"{a.name} with {b.name}")
    return matrix, missing


class ThermoMixture(Model):
    """With a guess it calls thermo's solvers directly: its flash() is some twenty times slower,
    and converges less far."""

    def __init__(self, recipe: Recipe) -> None:
        constants, correlations = _data(tuple(one.cas for one in recipe.substances))
        kij, missing = _interactions(recipe)
        self._heat_capacities = correlations.HeatCapacityGases
        arguments = (
            thermo.PRMIX if recipe.equation == "PR" else thermo.SRKMIX,
            {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas, "kijs": kij},
            self._heat_capacities,
        )
        self._liquid, self._gas = thermo.CEOSLiquid(*arguments), thermo.CEOSGas(*arguments)
        self._flasher = thermo.FlashVL(constants, correlations, gas=self._gas, liquid=self._liquid)
        super().__init__(recipe, "thermo", thermo.__version__, self._gas.R)

        self.description.slow_by_fraction = True
        if missing:
            self.description.notes.append(
                f"kij is 0 for {len(missing)} pair(s) without data, such as "
                f"{', '.join(missing[:_PAIRS_SHOWN])}; the parameter kij sets them"
            )

    def at_fraction(self, p: float, Q_mole: float, guess: Split | None) -> Split:
        solve = self._inside if 0 < Q_mole < 1 else self._on_line
        if guess is not None:
            try:
                return solve(p, Q_mole, guess)
            except Exception:  # thermo's have no common base
                if solve == self._on_line:
                    raise  # a shorter step will do there, and costs less
        rough = self._flasher.flash(P=p, VF=Q_mole, zs=list(self._overall))
        return solve(p, Q_mole, self._split(Q_mole, rough.liquid0, rough.gas))

    def at_temperature(self, p: float, T: float, guess: Split | None) -> Split | None:
        if guess is None:
            rough = self._flasher.flash(P=p, T=T, zs=list(self._overall))
            if rough.phase_count == 1:
                return None
            gas, liquid = sorted(rough.phases, key=lambda phase: phase.rho_mass())
            guess = self._split(gas.beta, liquid, gas)
        split = self._substitute(p, T, guess)
        return split if 0 <= split.Q_mole <= 1 else None

    def _on_line(self, p: float, Q_mole: float, guess: Split) -> Split:
        _, _, incipient, whole, *_ = flash_utils.dew_bubble_Michelsen_Mollerup(
            guess.T, p, list(self._overall), self._liquid, self._gas, V_over_F=Q_mole,
            comp_guess=list(guess.liquid if Q_mole else guess.vapour), xtol=1e-10,
        )  # fmt: skip
        return self._split(Q_mole, *((incipient, whole) if Q_mole else (whole, incipient)))

    def _inside(self, p: float, Q_mole: float, guess: Split) -> Split:
        """As thermo does it, a search over flashes by T; but each starts from the one before."""

        def excess(T: float) -> float:
            nonlocal guess
            guess = self._substitute(p, T, guess)
            return guess.Q_mole - Q_mole

        T = guess.T
        excess(
            secant(excess, T, x1=T * (1 + 1e-5), xtol=None, ytol=2e-8, maxiter=20, bisection=True)
        )
        return guess

    def _substitute(self, p: float, T: float, guess: Split) -> Split:
        """Its vapour fraction passes 0 and 1 smoothly."""
        Q_mole, _, _, liquid, gas, *_ = flash_utils.sequential_substitution_2P(
            T, p, None, list(self._overall), list(guess.liquid), list(guess.vapour),
            self._liquid, self._gas, tol=_SQUARED_FUGACITY_ERROR,
            V_over_F_guess=min(max(guess.Q_mole, 0.0), 1.0),
        )  # fmt: skip
        return self._split(Q_mole, liquid, gas)

    def _split(self, Q_mole: float, liquid: Any, gas: Any) -> Split:
        rho_liquid, rho_gas = (self._molar_mass(one.zs) / one.V() for one in (liquid, gas))
        return Split(gas.P, gas.T, Q_mole, rho_liquid, rho_gas, tuple(liquid.zs), tuple(gas.zs))

    def phase(self, rho: float, T: float, p: float, liquid: bool, x: Fractions) -> SourceState:
        phase = (self._liquid if liquid else self._gas).to(list(x), T=T, P=p)
        M, V = self._molar_mass(x), phase.V()
        return SourceState(
            p=p,
            T=T,
            rho=M / V,
            u=phase.U() / M,
            s=phase.S() / M,
            cv=phase.Cv() / M,
            dp_drho=-phase.dP_dV_T() * V * V / M,
            dp_dT=phase.dP_dT_V(),
        )

    def ideal_cp(self, T: float, x: Fractions) -> float:
        return mean([heat_capacity(T) for heat_capacity in self._heat_capacities], x)
