"""IAPWS-IF97 as a source."""

import CoolProp.CoolProp as CP
import numpy as np
import pytest

import fluidtab

STEAM = "IF97::Water"
# Around the boundary between regions 2 and 3, where its jump is largest.
ACROSS_REGIONS = {"p": (4.5e7, 6.5e7), "T": (740, 900), "tol": 1e-5, "pairs": "p,h"}


def boundary_23(T):
    return 1e6 * (348.05185628969 - 1.1671859879975 * T + 1.0192970039326e-3 * T**2)


@pytest.fixture(scope="module")
def low_pressure(shared_table):
    return shared_table(STEAM, p=(3e3, 3.2e6), T=(273.15, 720), tol=1e-5)


@pytest.mark.parametrize(
    ("p", "T", "v", "h", "s", "c"),
    [  # IAPWS-IF97's check values for regions 1 and 2
        (3e6, 300, 0.100215168e-2, 115331.273, 392.294792, 1507.73921),
        (3e6, 500, 0.120241800e-2, 975542.239, 2580.41912, 1240.71337),
        (3500, 300, 39.4913866, 2549911.45, 8522.38967, 427.920172),
        (3500, 700, 92.3015898, 3335683.75, 10174.9996, 644.289068),
    ],
)
def test_it_gives_the_standards_check_values(low_pressure, p, T, v, h, s, c):
    state = low_pressure.state(p=p, h=h)
    assert (state.T, state.v, state.s) == pytest.approx((T, v, s), rel=1.2e-5)
    assert state.c == pytest.approx(c, rel=1e-3)
    assert low_pressure.state(v=v, u=h - p * v).T == pytest.approx(T, rel=1e-5)


def test_cold_water_shrinks_on_heating(low_pressure):
    T = np.array([273.2, 275, 276, 278, 280, 290])
    warmer, colder = (CP.PropsSI("D", "P", 1e6, "T", T + d, STEAM) for d in (0.01, -0.01))
    slope = low_pressure.eval("drho/dT|p", p=1e6, T=T)
    assert list(slope > 0) == [True] * 3 + [False] * 3
    np.testing.assert_allclose(slope, (warmer - colder) / 0.02, atol=5e-3)


def test_region_3_follows_its_fundamental_equation():
    table = fluidtab.build(STEAM, p=(2.5e7, 2.6e7), T=(649, 651), tol=1e-6, pairs="p,h")
    state = table.state(p=25.5837018e6, h=1863430.19)  # a check value of the standard
    assert (state.rho, state.T, state.s) == pytest.approx((500, 650, 4054.27273), rel=1e-6)


def test_the_lowest_pressure_is_named():
    with pytest.raises(fluidtab.RequestError, match=r"611\.213"):
        fluidtab.build(STEAM, p=(100, 1e5))


def test_a_jump_between_regions_is_reported_at_its_place():
    with pytest.warns(fluidtab.AccuracyWarning, match="IF97 itself jumps"):
        table = fluidtab.build(STEAM, **ACROSS_REGIONS)
    misses = [worst for worst in table.info.accuracy.worst if worst.missed]
    assert misses
    assert all(worst.p == pytest.approx(boundary_23(worst.T), rel=0.1) for worst in misses)
    assert len(table.to_bytes()) < 2e6


def test_with_a_gap_region_2_is_met_up_to_its_boundary():
    table = fluidtab.build(STEAM, **ACROSS_REGIONS | {"T": (700, 1000)}, parameters={"gap": 4})
    assert "left out by the parameter gap" in " ".join(table.info.accuracy.notes)
    assert table.info.source_parameters == {"gap": "4"}

    T = np.linspace(748, 795, 200)
    p = boundary_23(T) * (1 - 1e-9)
    h = CP.PropsSI("H", "P", p, "T", T, STEAM)
    found = table.eval("T", p=p, h=h)
    np.testing.assert_allclose(found, T, rtol=1e-5)
    np.testing.assert_allclose(table.eval("h", p=p, T=found), h, rtol=1e-12)
