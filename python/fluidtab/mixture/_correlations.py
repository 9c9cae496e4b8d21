"""Transport and surface tension from critical constants, by the correlations that come with thermo.

Each is one smooth function of temperature, density and composition, for liquid and vapour alike.
Rules that mix the pure components' values kink wherever a component passes its own critical point.
"""

from collections.abc import Sequence

from chemicals.interface import Miqueu, Weinaug_Katz
from chemicals.thermal_conductivity import Chung_dense
from chemicals.viscosity import Lorentz_Bray_Clarke
from chemicals.volume import Yamada_Gunn

from ._model import Fractions, Split, Substance, mean

_R = 8.314462618  # J/(mol K)
_DILUTE = 1e9  # m3/mol
# Peneloux's shift of a cubic's volume is a R Tc / pc (b - Z_RA). These are a and b.
_PENELOUX = {"HEOS": (0.0, 0.0), "PR": (0.50033, 0.25969), "SRK": (0.40768, 0.29441)}


def _volume_shift(one: Substance, equation: str) -> float:
    a, b = _PENELOUX[equation]
    Z_RA = 0.29056 - 0.08775 * one.omega
    return a * _R * one.Tc / one.pc * (b - Z_RA)


def _parachor(one: Substance) -> float:
    T = 0.6 * one.Tc  # where the vapour's density is negligible
    sigma = Miqueu(T, one.Tc, one.Vc, one.omega)
    return float(sigma**0.25 * Yamada_Gunn(T, one.Tc, one.pc, one.omega))


class Correlations:
    def __init__(self, substances: Sequence[Substance], equation: str) -> None:
        self._grams = [1e3 * one.M for one in substances]
        self._Tc = [one.Tc for one in substances]
        self._pc = [one.pc for one in substances]
        self._Vc = [one.Vc for one in substances]
        self._VcTc = [one.Vc * one.Tc for one in substances]
        self._omega = [one.omega for one in substances]
        self._shifts = [_volume_shift(one, equation) for one in substances]
        self._parachors = [_parachor(one) for one in substances]

    def _volume(self, rho: float, x: Fractions) -> float:
        """m3/mol. The correlations would magnify a cubic's error in a liquid's density."""
        return mean(self._grams, x) / (1e3 * rho) - mean(self._shifts, x)

    def transport(self, rho: float, T: float, x: Fractions, ideal_cp: float) -> tuple[float, float]:
        """Viscosity after Lohrenz, Bray and Clark, and conductivity after Chung."""
        V, Vc = self._volume(rho, x), mean(self._Vc, x)
        mu, dilute_mu = (
            Lorentz_Bray_Clarke(T, 0.0, volume, x, self._grams, self._Tc, self._pc, self._Vc)
            for volume in (V, _DILUTE)
        )
        pseudo_fluid = mean(self._grams, x), mean(self._VcTc, x) / Vc, Vc, mean(self._omega, x)
        return mu, Chung_dense(T, *pseudo_fluid, ideal_cp - _R, V, dilute_mu, dipole=0.0)

    def surface_tension(self, split: Split) -> float:
        """After Weinaug and Katz."""
        liquid = self._volume(split.rho_liquid, split.liquid)
        vapour = self._volume(split.rho_vapour, split.vapour)
        return float(Weinaug_Katz(self._parachors, liquid, vapour, split.liquid, split.vapour))
