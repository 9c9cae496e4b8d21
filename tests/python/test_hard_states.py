"""Kinds of states that property tables often get wrong, each across several fluids."""

import CoolProp.CoolProp as CP
import numpy as np
import pytest

import fluidtab
from fluidtab import Phase, Status
from reference_states import fluid, spread

# Each holds a state that another library was reported to get wrong.
SMALL_RANGES = {
    "Ammonia": {"p": (1e5, 2e6), "T": (245, 330)},
    "Nitrogen": {"p": (5e4, 1e6), "T": (70, 120)},
    "n-Hexane": {"p": (5e3, 1e5), "T": (275, 330)},
    "Air": {"p": (5e4, 1e6), "T": (200, 400)},
    "R410A": {"p": (2e5, 2e6), "T": (250, 340)},
    "MM": {"p": (5e4, 5e5), "T": (360, 450)},
    "MDM": {"p": (5e4, 5e5), "T": (410, 500)},
}
REFERENCE = ["CO2", "Water", "R134a"]
BOILING = [*REFERENCE, "Ammonia", "Nitrogen", "n-Hexane"]


@pytest.fixture(scope="module")
def table_of(reference_table, shared_table):
    def get(name):
        if name in REFERENCE:
            return reference_table(name)
        return shared_table(name, **SMALL_RANGES[name], tol=1e-6, pairs="p,h")

    return get


def along_saturation(table, count=200):
    """The source, and temperatures of saturation inside the range and below the critical box."""
    source = fluid(table.info.fluid)
    low, high = source.dome(table.info)
    return source, np.linspace(low + 1, min(high - 1, 0.997 * source.Tc), count)


@pytest.mark.parametrize(
    ("name", "p", "T", "phase"),
    [
        ("Ammonia", 1350770, 308, Phase.liquid),
        ("Ammonia", 243647.9, 259.2201, Phase.vapour),
        ("Nitrogen", 2e5, 78, Phase.liquid),
        ("CO2", 101325, 300, Phase.vapour),
        ("Air", 101325, 298, Phase.vapour),
    ],
)
def test_reported_states(table_of, name, p, T, phase):
    state = table_of(name).state(p=p, T=T)
    assert state.phase is phase
    assert state.rho == pytest.approx(CP.PropsSI("D", "P", p, "T", T, name), rel=2e-6)


@pytest.mark.parametrize("name", BOILING)
@pytest.mark.parametrize("excess", [1e-2, 1e-4, 3e-6, -3e-6, -1e-4, -1e-2])
def test_states_beside_the_saturation_line_keep_their_side(table_of, name, excess):
    table = table_of(name)
    source, T = along_saturation(table)
    states = source.single_phase(source.p_sat(T) * (1 + excess), T)
    rho, phase = table.eval(["rho", "phase"], **states.inputs("p,T"))
    assert np.all(phase == (Phase.liquid if excess > 0 else Phase.vapour))
    states.assert_within("rho", rho, states["rho"], states.limit("rho", 1e-6, "p,T"))
    states.assert_within("T", table.eval("T", **states.inputs("p,h")), T, 1e-6 * T)


@pytest.mark.parametrize("name", BOILING)
@pytest.mark.parametrize("Q", [0, 1])
def test_there_is_one_saturation_curve(table_of, name, Q):
    table = table_of(name)
    source, T = along_saturation(table, 2000)
    p = source.p_sat(T)
    h, s, T = table.eval(["h", "s", "T"], p=p, Q=Q)
    np.testing.assert_allclose(table.eval("Q", p=p, h=h), Q, atol=1e-12)
    np.testing.assert_allclose(table.eval("Q", p=p, s=s), Q, atol=1e-12)
    np.testing.assert_allclose(table.eval("p", T=T, Q=Q), p, rtol=1e-11)


@pytest.mark.parametrize("name", BOILING)
def test_saturation_pressure_and_surface_tension(table_of, name):
    table = table_of(name)
    source, T = along_saturation(table)
    T = np.append(T, 283.15) if name == "n-Hexane" else T
    p, sigma = table.eval(["p", "sigma"], T=T, Q=0.3)
    np.testing.assert_allclose(p, source.p_sat(T), rtol=1e-6)
    np.testing.assert_allclose(sigma, CP.PropsSI("I", "T", T, "Q", 0.3, name), rtol=1e-3)


@pytest.mark.parametrize("name", REFERENCE)
@pytest.mark.parametrize("reduced", [1.021, 1.1, 9e6 / 7.3773e6, 2])
def test_supercritical_isobars_are_smooth_and_monotonic(table_of, name, reduced):
    table = table_of(name)
    source = fluid(table.info.fluid)
    states = source.single_phase(reduced * source.pc, source.Tc * np.linspace(0.95, 1.09, 1000))
    rho, h = table.eval(["rho", "h"], **states.inputs("p,T"))
    assert np.all(np.diff(rho) < 0)
    assert np.all(np.diff(h) > 0)
    states.assert_within("rho", rho, states["rho"], states.limit("rho", 1e-6, "p,T"))
    np.testing.assert_allclose(table.eval("dh/dT|p", **states.inputs("p,T")), states["cp"], 1e-3)


@pytest.fixture(scope="module")
def thin_co2(shared_table):
    return shared_table("CO2", p=(1e3, 2e5), T=(220, 400), tol=1e-6)


def test_thin_gas_is_inverted_to_the_right_root(thin_co2, water, r134a):
    assert thin_co2.state(rho=1, T=315).p == pytest.approx(59.3e3, rel=1e-2)
    for table in (thin_co2, water, r134a):
        info = table.info
        p, T = np.geomspace(info.p[0], 4 * info.p[0], 20), np.linspace(330, info.T[1], 20)
        states = fluid(info.fluid).single_phase(p[:, None], T)
        np.testing.assert_allclose(table.eval("p", **states.inputs("rho,T")), states["p"], 3e-6)


def test_gas_below_the_triple_point_pressure(co2, thin_co2):
    assert co2.state(p=101325, T=300).rho == pytest.approx(1.7966, abs=1e-4)
    for table in (co2, thin_co2):
        p = np.geomspace(table.info.p[0], min(table.info.p[1], 5.1e5), 30)
        states = fluid("CO2").single_phase(p[:, None], np.linspace(220, 400, 30))
        np.testing.assert_allclose(table.eval("rho", **states.inputs("p,h")), states["rho"], 1e-6)


@pytest.mark.parametrize("name", ["CO2", "Water", "Nitrogen"])
def test_default_ranges_reach_below_the_triple_point_pressure(name):
    table = fluidtab.build(name, T=(600, 700), tol=1e-3, pairs="p,h")
    p = 0.9 * CP.PropsSI("p_triple", name)
    assert table.state(p=p, T=650).rho == pytest.approx(
        CP.PropsSI("D", "P", p, "T", 650, name), 1e-3
    )


def test_enthalpy_and_entropy_are_a_pair(co2):
    state = co2.state(h=4.7423e5, s=2019.6)
    expected = CP.PropsSI(["T", "P"], "H", 4.7423e5, "S", 2019.6, "CO2")
    assert [state.T, state.p] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("name", ["Air", "R410A"])
def test_pseudo_pure_fluids(table_of, name):
    table = table_of(name)
    random = np.random.default_rng(3)
    p, T = random.uniform(*table.info.p, 500), random.uniform(*table.info.T, 500)
    if name == "R410A":  # leave its glide out
        clear = abs(T - CP.PropsSI("T", "P", p, "Q", 0, name)) > 0.3
        p, T = p[clear], T[clear]
    rho, h = CP.PropsSI(["D", "H"], "P", p, "T", T, name).T
    np.testing.assert_allclose(table.eval(["rho", "T"], p=p, h=h), [rho, T], rtol=1e-6)


@pytest.mark.filterwarnings("ignore::fluidtab.AccuracyWarning")  # R404A's wet and dry overlap
@pytest.mark.parametrize(
    ("name", "p", "T"), [("Acetone", (1.2, 1e5), (178.5, 190)), ("R404A", (1e4, 1e6), (200, 215))]
)
def test_barely_boiling_states_on_the_lowest_tie_lines_by_h_and_s(shared_table, name, p, T):
    table = shared_table(name, p=p, T=T, tol=1e-6, pairs="p,h")
    lowest = CP.PropsSI("P", "T", T[0], "Q", 0, name)
    p, Q = np.meshgrid(lowest * np.geomspace(1.0005, 1.05, 30), np.geomspace(1e-3, 0.03, 100))
    h, s = table.eval(["h", "s"], p=p, Q=Q)
    found = table.eval("p", h=h, s=s)
    np.testing.assert_allclose(table.eval("s", p=found, h=h), s, rtol=2e-6)


@pytest.mark.parametrize("name", BOILING)
def test_the_dome_gives_the_equilibrium_derivative(table_of, name):
    table = table_of(name)
    source, T = along_saturation(table, 20)
    states = source.two_phase(T[:, None], [0.05, 0.5, 0.95])
    reported = [(3e6, 1.1e6)] if name == "Water" else []
    for p, h in [*zip(states["p"], states["h"], strict=True), *reported]:
        source.state.update(CP.HmassP_INPUTS, h, p)
        expected = source.state.first_two_phase_deriv(CP.iDmass, CP.iP, CP.iHmass)
        assert table.eval("drho/dp|h", p=p, h=h) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("name", REFERENCE)
def test_leaving_the_range_gives_a_status(table_of, name):
    table = table_of(name)
    (p_min, p_max), (_, T_max) = table.info.p, table.info.T
    p, T = np.geomspace(p_min, p_max, 30), np.linspace(0.8 * T_max, T_max, 30)
    states = fluid(table.info.fluid).single_phase(
        np.concatenate([p, np.full(30, 0.98 * p_min), np.full(30, 1.02 * p_max)]),
        np.concatenate([np.full(30, 1.02 * T_max), T, T]),
    )
    for pair in (pair for pair in table.pairs if "Q" not in pair):
        c, status = table.eval(["c", "status"], outside="nan", **states.inputs(pair))
        assert np.all(status == Status.outside_range), pair
        assert np.all(np.isnan(c))
        c, status = table.eval(["c", "status"], outside="extrapolate", **states.inputs(pair))
        assert np.all(status == Status.extrapolated), pair
        np.testing.assert_allclose(c, states["c"], rtol=0.05, err_msg=pair)


def test_cold_water_just_below_the_lowest_pressure_is_clamped_beside_it(water):
    T = np.linspace(274.5, 279.5, 21)  # each isochore meets the edge on both sides of 4 C
    edge = fluid("Water").single_phase(np.full_like(T, water.info.p[0]), T)
    inputs = {"rho": edge["rho"] * (1 - 1e-7), "u": edge["u"]}
    found, status = water.eval(["T", "status"], outside="clamp", **inputs)
    assert np.all(status == Status.clamped)
    np.testing.assert_allclose(found, T, atol=0.15)


def test_a_liquid_whose_pressure_comes_out_below_the_range_keeps_its_viscosity():
    table = fluidtab.build("n-Nonane")
    T = np.linspace(220, 224, 21)  # boils at 0.5 to 0.8 Pa, which (rho,h) cannot tell from 1 Pa
    rho, h, mu = (CP.PropsSI(key, "P", 1, "T", T, "n-Nonane") for key in "DHV")
    np.testing.assert_allclose(table.eval("mu", rho=rho, h=h), mu, rtol=1e-3)


@pytest.mark.filterwarnings("ignore::fluidtab.AccuracyWarning")
def test_helium_is_answered_at_the_lambda_point_temperature():
    table = fluidtab.build("Helium", p=(1e3, 2.2e6), T=(2.1768, 300), pairs="p,h")
    p = np.linspace(1e5, 2.2e6, 200)
    h = CP.PropsSI("H", "P", p, "T", 2.1768, "Helium")
    known = np.isfinite(h)
    assert known.sum() > 100
    np.testing.assert_allclose(table.eval("T", p=p[known], h=h[known]), 2.1768, rtol=1e-4)


@pytest.mark.parametrize("name", ["MM", "MDM"])
def test_a_fluid_without_transport_builds_and_says_so(table_of, name):
    table = table_of(name)
    states = spread(table, 1000)
    np.testing.assert_allclose(table.eval("rho", **states.inputs("p,h")), states["rho"], rtol=1e-6)
    p, h = states["p"][0], states["h"][0]
    with pytest.raises(fluidtab.MissingPropertyError, match="no mu"):
        table.eval(["T", "mu"], p=p, h=h, outside="nan")
    with pytest.raises(fluidtab.MissingPropertyError, match="viscosity"):
        _ = table.state(p=p, h=h).mu
