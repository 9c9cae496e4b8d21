"""The accuracy promise at tol 1e-6, against CoolProp's own calls on fresh states."""

import itertools
import re
import warnings

import CoolProp.CoolProp as CP
import numpy as np
import pytest

from fluidtab import AccuracyWarning, Phase
from reference_states import KEYS, SECOND_ORDER, TRANSPORT, spread, spread_in_dome

TOL = 1e-6
OTHER_PAIRS = ["p,T", "p,s", "h,s", "rho,T", "rho,p", "rho,h", "rho,s"]
ON_DEFAULT_RANGES = ["MDM", "MM", "Toluene", "Oxygen"]
# Below this, liquid water has two temperatures for one (rho,p).
WATER_IS_MONOTONIC = 281.5
# CoolProp's viscosity of compressed toluene has a pole below 190 K, which the builder must report.
# The spline rings beside it up to here.
TOLUENE_VISCOSITY_IS_SMOOTH = 200


@pytest.fixture(
    scope="module",
    params=[
        "CO2",
        *(
            pytest.param(name, marks=pytest.mark.slow)
            for name in ["Water", "R134a", *ON_DEFAULT_RANGES]
        ),
    ],
)
def table(request, reference_table, shared_table):
    fluid = request.param
    with warnings.catch_warnings():  # a test of its own looks at the misses
        warnings.simplefilter("ignore", AccuracyWarning)
        return (shared_table if fluid in ON_DEFAULT_RANGES else reference_table)(fluid)


@pytest.fixture(scope="module")
def one_phase(table):
    return spread(table, 90_000)


@pytest.fixture(scope="module")
def two_phase(table):
    return spread_in_dome(table, 16_000)


def look_up(table, names, states, pair):
    return zip(names, table.eval(names, outside="nan", **states.inputs(pair)), strict=True)


def without_barely_boiling_twins(table, states):
    """At a few Pa, a liquid and a mixture can have the same h and s to the tolerance."""
    p, T, Q = table.eval(["p", "T", "Q"], outside="nan", **states.inputs("h,s"))
    wet, truly_wet = Q > 0, states["Q"] > 0
    close = abs(p - states["p"]) / np.maximum(states["rho"], 500) < 2 * TOL * states.scale("h")
    twins = close & (wet != truly_wet) & (np.fmax(Q, states["Q"]) < 1e-3) & (states["p"] < 100)
    if twins.any():
        asked = states.where(twins)
        found = states.fluid.two_phase(T[twins], np.nan_to_num(Q[twins]))
        # What the error allowed in the answer's T does to a liquid's h and s.
        heat = TOL * abs(found.derivative("h", "T", "Q"))
        slack = {"h": heat * found["T"], "s": heat}
        for name in "hs":
            asked.assert_within(
                name, found[name], asked[name], asked.limit(name, TOL) + slack[name]
            )
    return states.where(~twins)


def with_one_solution(table, states, pair):
    if pair == "h,s":
        return without_barely_boiling_twins(table, states)
    if (states.fluid.name, pair) == ("Water", "rho,p"):
        return states.where((states["T"] > WATER_IS_MONOTONIC) | (states["rho"] < 990))
    return states


def test_the_builder_reports_only_the_sources_faults(table, one_phase, two_phase):
    missed = [worst for worst in table.info.accuracy.worst if not worst.error <= worst.limit]
    places = {(worst.quantity, worst.T < TOLUENE_VISCOSITY_IS_SMOOTH) for worst in missed}
    assert places == ({("mu", True)} if table.info.fluid == "Toluene" else set())
    assert one_phase["p"].size + two_phase["p"].size >= 100_000


@pytest.mark.parametrize("pair", ["p,h", "rho,u"])
def test_native_pairs_in_one_phase(table, one_phase, pair):
    for name, found in look_up(table, [*KEYS, *SECOND_ORDER], one_phase, pair):
        one_phase.assert_within(name, found, one_phase[name], one_phase.limit(name, TOL))
        assert name in ("u", "h", "s") or np.all(found > 0)


@pytest.mark.parametrize("pair", OTHER_PAIRS)
def test_other_pairs_in_one_phase(table, one_phase, pair):
    states = with_one_solution(table, one_phase, pair)
    for name, found in look_up(table, list(KEYS), states, pair):
        states.assert_within(name, found, states[name], states.limit(name, TOL, pair))


def test_second_order_properties_by_pressure_and_temperature(table, one_phase):
    for name, found in look_up(table, list(SECOND_ORDER), one_phase, "p,T"):
        one_phase.assert_within(name, found, one_phase[name], one_phase.limit(name, TOL))


@pytest.mark.parametrize("name", TRANSPORT)
def test_transport(table, one_phase, name):
    if name not in one_phase.values:
        pytest.skip("the source has no such model")
    if (table.info.fluid, name) == ("Toluene", "mu"):
        one_phase = one_phase.where(one_phase["T"] > TOLUENE_VISCOSITY_IS_SMOOTH)
    for pair in ("p,h", "rho,u", "p,T"):
        found = table.eval(name, **one_phase.inputs(pair))
        one_phase.assert_within(name, found, one_phase[name], one_phase.limit(name, TOL))


def test_cold_water_gives_a_true_solution_for_density_and_pressure(water):
    states = spread(water, 5000)
    cold = states.where((states["T"] < WATER_IS_MONOTONIC) & (states["rho"] > 990))
    T, Q = water.eval(["T", "Q"], **cold.inputs("rho,p"))
    liquid = np.isnan(Q)
    found = cold.fluid.single_phase(cold["p"][liquid], T[liquid])
    np.testing.assert_allclose(found["rho"], cold["rho"][liquid], rtol=TOL)
    assert liquid.sum() > 100


@pytest.mark.parametrize("pair", ["p,h", "rho,u", "p,Q", "T,Q", *OTHER_PAIRS[1:]])
def test_two_phases_and_the_saturation_line(table, two_phase, pair):
    states = with_one_solution(table, two_phase, pair)
    for name, found in look_up(table, list(KEYS), states, pair):
        limit = states.limit(name, TOL, None if "Q" in pair else pair)
        if name == "p" and "rho" in pair:  # boiling liquid has the pressure scale of a liquid
            boiling = states["Q"] <= TOL
            c = CP.PropsSI("A", "T", states["T"][boiling], "Q", 0, states.fluid.name)
            limit[boiling] += TOL * 0.01 * states["rho"][boiling] * c**2
        states.assert_within(name, found, states[name], limit)


@pytest.mark.parametrize("pair", ["p,h", "rho,u"])
def test_quality_and_equilibrium_sound_speed(table, two_phase, pair):
    inside = two_phase.where((abs(two_phase["Q"] - 0.5) < 0.49) & ~two_phase.in_critical_box())
    Q, c, phase = table.eval(["Q", "c", "phase"], **inside.inputs(pair))
    assert np.all(phase == Phase.two_phase)
    inside.assert_within("Q", Q, inside["Q"], inside.limit("Q", TOL, pair))
    inside.assert_within("c", c, inside["c"], inside.limit("c", TOL))


def assert_derivatives(table, states, pair, triples):
    for of, by, constant in triples:
        name = f"d{of}/d{by}|{constant}"
        expected = states.derivative(of, by, constant)
        natural = np.maximum(abs(expected), states.scale(of) / states.scale(by))
        found = table.eval(name, **states.inputs(pair))
        states.assert_within(name, found, expected, 1000 * TOL * natural)


@pytest.mark.parametrize("pair", ["p,h", "rho,u"])
def test_derivatives_in_one_phase(table, one_phase, pair):
    states = one_phase.where(~one_phase.in_critical_box())
    a, b = pair.split(",")
    triples = [(of, *order) for of in KEYS if of not in (a, b) for order in [(a, b), (b, a)]]
    assert_derivatives(table, states, pair, triples)


@pytest.mark.parametrize("name", ["dh/dT|p", "du/dT|rho", "dp/drho|s", "drho/dp|T"])
def test_derivatives_across_the_surfaces(table, one_phase, name):
    states = one_phase.where(~one_phase.in_critical_box())
    for pair in ("p,h", "rho,u"):
        assert_derivatives(table, states, pair, [re.fullmatch(r"d(.+)/d(.+)\|(.+)", name).groups()])


@pytest.mark.parametrize("pair", ["p,h", "rho,u"])
def test_equilibrium_derivatives_in_the_dome(table, two_phase, pair):
    states = two_phase.where((abs(two_phase["Q"] - 0.5) < 0.49) & ~two_phase.in_critical_box())
    orders = [*itertools.permutations(pair.split(","))]
    assert_derivatives(table, states, pair, [(of, *order) for of in KEYS for order in orders])


def test_slopes_along_saturation(table, two_phase):
    states = two_phase.where(~two_phase.in_critical_box())
    assert_derivatives(table, states, "T,Q", [(of, "T", "Q") for of in KEYS])
