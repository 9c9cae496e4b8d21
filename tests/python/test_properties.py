"""What must hold for any input, searched by Hypothesis."""

import math

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from fluidtab import Phase, Status

FLUIDS = st.sampled_from(["CO2", "Water", "R134a"])
SHARES = st.floats(0, 1)
PAIRS = st.sampled_from(
    ["p,h", "rho,u", "p,T", "p,s", "p,u", "h,s", "rho,T", "rho,p", "v,h", "v,s", "T,Q"]
)


def state_in(table, pressure_share, enthalpy_share):
    """Any state of the range, the dome included."""
    info = table.info
    p = min(info.p[0] * (info.p[1] / info.p[0]) ** pressure_share, info.p[1])
    coldest, hottest = table.eval("h", p=p, T=info.T)
    return table.state(p=p, h=coldest + enthalpy_share * (hottest - coldest))


@given(FLUIDS, PAIRS, st.floats(), st.floats(), st.sampled_from(["nan", "clamp", "extrapolate"]))
def test_any_two_doubles_give_an_answer_or_a_status(reference_table, name, pair, a, b, outside):
    inputs = dict(zip(pair.split(","), (a, b), strict=True))
    *values, status = reference_table(name).eval(
        ["p", "T", "c", "status"], outside=outside, **inputs
    )
    assert (status is Status.invalid_input) == (not (math.isfinite(a) and math.isfinite(b)))
    if status in (Status.ok, Status.clamped, Status.extrapolated):
        assert all(0 < value < math.inf for value in values)
    else:
        assert all(map(math.isnan, values))


@given(FLUIDS, SHARES, SHARES, st.sampled_from(["T", "s"]))
def test_round_trips_close(reference_table, name, x, y, other):
    table = reference_table(name)
    state = state_in(table, x, y)
    assume(other == "s" or state.phase is not Phase.two_phase)
    hint = state.phase if state.phase in (Phase.liquid, Phase.vapour) else None
    h = table.eval("h", p=state.p, phase=hint, **{other: state[other]})
    assert table.eval(other, p=state.p, h=h) == pytest.approx(state[other], rel=1e-12, abs=1e-9)


@given(FLUIDS, SHARES, SHARES)
def test_thermodynamic_identities(reference_table, name, x, y):
    table = reference_table(name)
    state, fluid = state_in(table, x, y), table.info.constants
    assert state.h - state.u == pytest.approx(state.p * state.v, rel=1e-9, abs=1e-8)
    assert state.Z * fluid.gas_constant * state.T == pytest.approx(state.p / state.rho)
    assume(abs(state.T / fluid.Tc - 1) > 0.002 or abs(state.p / fluid.pc - 1) > 0.02)
    assert state["dh/ds|p"] == pytest.approx(state.T, rel=1e-3)
    assert state["dp/drho|s"] == pytest.approx(state.c**2, rel=1e-3)
    assert state.cp >= state.cv * (1 - 2e-4) > 0


@given(FLUIDS, st.floats(0.01, 0.99), st.floats(0.01, 0.99), st.sampled_from(["T", "rho", "s"]))
def test_derivatives_are_those_of_the_values(reference_table, name, x, y, of):
    table = reference_table(name)
    state = state_in(table, x, y)
    step = 0.01  # J/kg
    below, above = (table.state(p=state.p, h=state.h + change) for change in (-step, step))
    assume(below.phase is above.phase)
    slope = (above[of] - below[of]) / (2 * step)
    assert state[f"d{of}/dh|p"] == pytest.approx(slope, rel=1e-6, abs=1e-12 * abs(state[of]))
