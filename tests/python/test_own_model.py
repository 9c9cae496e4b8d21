"""A user's equation of state as a Python object."""

import math
import runpy
from pathlib import Path

import CoolProp.CoolProp as CP
import numpy as np
import pytest

import fluidtab

EXAMPLE = Path(__file__).parents[2] / "examples" / "python" / "own_model.py"
Gas = runpy.run_path(EXAMPLE)["AbelNobleGas"]
SMALL = {"p": (1e6, 1e7), "T": (250, 350), "tol": 1e-4, "pairs": "p,h"}


def test_the_example_matches_the_analytic_solution(capsys):
    table = runpy.run_path(EXAMPLE, run_name="__main__")["hydrogen"]
    assert "kg/m3" in capsys.readouterr().out
    random = np.random.default_rng(1)
    p, T = random.uniform(1e6, 9e7, 5000), random.uniform(220, 400, 5000)
    h = (Gas.cv + Gas.R) * T + Gas.b * p
    found_T, v, mu = table.eval(["T", "v", "mu"], p=p, h=h)
    np.testing.assert_allclose(found_T, T, rtol=1e-6)
    np.testing.assert_allclose(v, Gas.b + Gas.R * T / p, rtol=1e-6)
    np.testing.assert_allclose(mu, 8.9e-6 * (T / 300) ** 0.68, rtol=1e-3)
    assert "k" not in table.info.properties
    assert table.check(1000, source=Gas())
    with pytest.raises(fluidtab.RequestError, match="source="):
        table.check()


class Argon:
    """A fluid that condenses, through CoolProp's Python interface."""

    def __init__(self):
        self.fluid = CP.AbstractState("HEOS", "Argon")

    def info(self):
        f = self.fluid
        constants = fluidtab.FluidConstants(
            f.molar_mass(),
            f.gas_constant() / f.molar_mass(),
            f.T_critical(),
            f.p_critical(),
            f.rhomass_critical(),
        )
        return fluidtab.SourceInfo(constants=constants, T_min=84, T_max=500, p_max=1e8, version=2)

    def state(self, point):
        f = self.fluid
        f.specify_phase(CP.iphase_liquid if point.side == "liquid" else CP.iphase_gas)
        f.update(CP.DmassT_INPUTS, point.rho, point.T)
        dp_drho = f.first_partial_deriv(CP.iP, CP.iDmass, CP.iT)
        dp_dT = f.first_partial_deriv(CP.iP, CP.iT, CP.iDmass)
        return fluidtab.SourceState(
            f.p(), point.T, point.rho, f.umass(), f.smass(), f.cvmass(), dp_drho, dp_dT
        )

    def saturated(self, T, side):
        self.fluid.unspecify_phase()
        self.fluid.update(CP.QT_INPUTS, side == "vapour", T)
        return self.state(fluidtab.SourcePoint(self.fluid.rhomass(), T, self.fluid.p(), side))

    def surface_tension(self, T):
        return 0.037 * (1 - T / 150.687) ** 1.25


def test_a_model_that_condenses():
    table = fluidtab.build("Ar", p=(5e5, 2e6), T=(100, 140), tol=1e-4, pairs="p,h", source=Argon())
    assert (table.info.fluid, table.info.source, table.info.source_version) == ("Ar", "python", "2")
    state = table.state(p=1e6, h=CP.PropsSI("H", "P", 1e6, "Q", 0.25, "Argon"))
    assert state.T == pytest.approx(CP.PropsSI("T", "P", 1e6, "Q", 0, "Argon"), rel=1e-4)
    assert state.Q == pytest.approx(0.25, abs=1e-4)
    assert state.sigma == pytest.approx(Argon().surface_tension(state.T), rel=1e-2)


class VanDerWaals:
    """With Tc = 300 K, pc = 3 MPa and R = 200 J/(kg K)."""

    R, a, b = 200, 506.25, 2.5e-3

    def info(self):
        constants = fluidtab.FluidConstants(8.314 / self.R, self.R, 300, 3e6, 1 / (3 * self.b))
        return fluidtab.SourceInfo(constants=constants, T_min=200, T_max=500, p_max=1e8)

    def state(self, point):
        R, a, rho, T = self.R, self.a, point.rho, point.T
        free, cv = 1 - self.b * rho, 3 * R
        p, u = rho * R * T / free - a * rho**2, cv * T - a * rho
        s = cv * math.log(T) + R * math.log(free / rho)
        return fluidtab.SourceState(
            p, T, rho, u, s, cv, R * T / free**2 - 2 * a * rho, rho * R / free
        )


def test_the_saturation_line_is_solved_for_a_model_without_one():
    request = {"p": (1.5e6, 2.5e6), "T": (250, 300), "tol": 1e-4, "pairs": "p,h"}
    p, v = fluidtab.build("vdW", **request, source=VanDerWaals()).eval(["p", "v"], T=270, Q=[0, 1])
    # The textbook solution at 0.9 Tc.
    assert p / 3e6 == pytest.approx([0.6470, 0.6470], rel=2e-4)
    assert v / (3 * VanDerWaals.b) == pytest.approx([0.6034, 2.349], rel=2e-4)


@pytest.mark.parametrize("fault", ["raises", "nan"])
def test_a_few_failures_do_not_spoil_the_table(fault):
    class Flaky(Gas):
        failures = 0

        def state(self, point):
            if hash((point.rho, point.T)) % 500:
                return super().state(point)
            self.failures += 1
            if fault == "raises":
                raise ArithmeticError("no convergence")
            return super().state(point)._replace(u=math.nan)

    model = Flaky()
    table = fluidtab.build("flaky", **SMALL, source=model)
    assert model.failures > 10
    assert table.check(2000, source=Gas())


def test_a_model_that_fails_over_a_region_is_quoted():
    class Cold(Gas):
        def state(self, point):
            if point.T > 300:
                raise ArithmeticError("too hot for me")
            return super().state(point)

    with pytest.raises(fluidtab.SourceError, match=r"T = 3.*ArithmeticError: too hot for me"):
        fluidtab.build("cold", **SMALL, source=Cold())


def test_a_missed_tolerance_warns_with_the_place():
    class Stepped(Gas):
        def viscosity(self, rho, T):
            return 1e-5 if T < 300 else 2e-5

    with pytest.warns(fluidtab.AccuracyWarning, match=r"mu from .* T = (299|300)"):
        table = fluidtab.build("stepped", **SMALL, source=Stepped())
    assert not table.info.accuracy.met


def test_ctrl_c_inside_the_model_stops_the_build():
    class Interrupted(Gas):
        calls = 0

        def state(self, point):
            self.calls += 1
            if self.calls == 1000:
                raise KeyboardInterrupt
            return super().state(point)

    model = Interrupted()
    with pytest.raises(KeyboardInterrupt):
        fluidtab.build("gas", **SMALL, source=model)
    assert model.calls == 1000


def test_an_incomplete_model_is_refused():
    class Stateless(Gas):
        state = None

    with pytest.raises(TypeError, match=r"no method state\(\)"):
        fluidtab.build("Ar", source=Stateless())
    with pytest.raises(TypeError, match=r"no method info\(\)"):
        fluidtab.build("Ar", source=42)
