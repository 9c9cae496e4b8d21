"""The pair (p,u), the outputs that follow from the stored ones, and second derivatives.

All are compared with CoolProp's own calls.
"""

import math

import pytest
from CoolProp.CoolProp import PropsSI

import fluidtab

SINGLE_PHASE = [("CO2", 1e7, 330), ("CO2", 5e6, 260), ("Water", 1e6, 350), ("Water", 2e5, 600)]
BOILING = [("CO2", 260), ("Water", 400), ("R134a", 300)]
SPELLING = {"p": "P", "T": "T", "rho": "Dmass", "u": "Umass", "h": "Hmass", "s": "Smass"}


@pytest.mark.parametrize(("fluid", "p", "T"), SINGLE_PHASE)
def test_outputs_of_one_phase(reference_table, fluid, p, T):
    def coolprop(name):
        return PropsSI(name, "P", p, "T", T, fluid)

    state = reference_table(fluid).state(p=p, u=coolprop("Umass"))
    assert (state.T, state.rho) == pytest.approx((T, coolprop("Dmass")), rel=3e-6)
    expected = {
        "alpha": coolprop("isobaric_expansion_coefficient"),
        "mu_JT": coolprop("d(T)/d(P)|Hmass"),
        "kappa": coolprop("isentropic_expansion_coefficient"),
        "M": coolprop("molar_mass"),
        "Pr": coolprop("Prandtl"),
        "cp_cv": coolprop("Cpmass") / coolprop("Cvmass"),
    }
    assert {name: state[name] for name in expected} == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(("fluid", "T"), BOILING)
def test_each_saturated_phase_has_its_own_outputs(reference_table, fluid, T):
    p, u = (PropsSI(name, "T", T, "Q", 0.3, fluid) for name in ("P", "Umass"))
    state = reference_table(fluid).state(p=p, u=u)
    assert (state.T, state.Q) == pytest.approx((T, 0.3), rel=1e-6)
    assert math.isnan(state.alpha)
    for Q, side in enumerate(["liquid", "vapour"]):
        for name, spelling, limit in [
            ("rho", "Dmass", 1e-6),
            ("h", "Hmass", 1e-6),
            ("c", "A", 1e-4),
            ("cp", "Cpmass", 1e-4),
            ("mu", "V", 1e-3),
            ("k", "L", 1e-3),
            ("alpha", "isobaric_expansion_coefficient", 1e-3),
        ]:
            expected = PropsSI(spelling, "T", T, "Q", Q, fluid)
            assert state[f"{name}_{side}"] == pytest.approx(expected, rel=limit), (name, side)


@pytest.mark.parametrize(("fluid", "p", "T"), SINGLE_PHASE)
@pytest.mark.parametrize("names", ["rho p h h p", "T h p h p", "p rho s rho s", "s T rho T rho"])
def test_second_derivatives(reference_table, fluid, p, T, names):
    spelled = (SPELLING[name] for name in names.split())
    expected = PropsSI("d(d({})/d({})|{})/d({})|{}".format(*spelled), "P", p, "T", T, fluid)
    output = "d(d{}/d{}|{})/d{}|{}".format(*names.split())
    # A liquid's derivatives by rho are ill-conditioned on the surface over (p,h).
    by_density = "rho" in names.split()[1:]
    first = {"rho": PropsSI("Dmass", "P", p, "T", T, fluid)} if by_density else {"p": p}
    found = reference_table(fluid).eval(output, **first, T=[T] * 9)
    assert found == pytest.approx(expected, rel=1e-2)


def test_the_command_gives_them_only_when_asked(run, co2_file):
    state = [co2_file, "p=100bar", "u=300kJ/kg"]
    assert "Pr" not in run("eval", *state)
    printed = run("eval", *state, "--get", "Pr,d(drho/dp|h)/dh|p")
    assert "Pr" in printed
    assert "((kg/m3)/Pa)/(J/kg)" in printed


def test_another_method_refuses_second_derivatives():
    table = fluidtab.build("CO2", (1e6, 2e6), (300, 350), 1e-3, method="uniform")
    with pytest.raises(fluidtab.MissingPropertyError, match="derivative of that order"):
        table.eval("d(drho/dp|h)/dh|p", p=1.5e6, T=320)


def test_what_has_no_limit_is_not_verified(run, co2, co2_file):
    near_critical = {"p": 7.4e6, "T": 304.3}
    assert co2.eval(["rho", "verified"], **near_critical)[1] == 1
    assert co2.eval(["cp", "verified"], **near_critical)[1] == 0
    assert co2.state(T=270, Q=0.5, strict=True).verified == 1
    with pytest.raises(fluidtab.UnverifiedError, match="not known to keep their limits"):
        co2.eval("cp", **near_critical, strict=True)
    statuses = co2.eval(["cp", "status"], p=7.4e6, T=[304.3, 350], strict=True, outside="nan")[1]
    assert list(statuses) == [fluidtab.Status.unverified, fluidtab.Status.ok]

    words = ["eval", co2_file, "p=74bar", "T=304.3", "--get", "cp"]
    assert "cp" in run(*words)
    assert "not known to keep their limits" in run(*words, "--strict", status=1)
