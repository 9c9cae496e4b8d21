"""States of CoolProp's fluids that a pair does not fix by itself."""

import CoolProp.CoolProp as CP
import numpy as np
import pytest

import fluidtab


@pytest.mark.parametrize("method", ["bezier", "mesh"])
def test_cold_water_gives_the_warmer_of_two_states(method):
    table = fluidtab.build("Water", (1e5, 1e6), (273.2, 330), 1e-5, method=method, threads=1)
    T = np.linspace(278, 283, 40)
    rho = CP.PropsSI("D", "P", 2e5, "T", T, "Water")
    assert table.eval("T", rho=rho, p=2e5) == pytest.approx(T, abs=0.3)
    assert table.state(rho=rho[5], p=2e5).T == pytest.approx(T[5], abs=0.3)


def test_barely_boiling_air_is_found_by_h_and_s():
    table = fluidtab.build("Air", (1e3, 1e5), (60, 90), 1e-3, method="bezier", threads=1)
    h, s = (CP.PropsSI(key, "T", 61, "Q", 0, "Air") for key in "HS")
    assert table.state(h=h, s=s).T == pytest.approx(61, rel=1e-3)


def test_refinement_sees_a_liquids_compressibility():
    table = fluidtab.build("Nitrogen", (2e4, 1e6), (64, 100), 1e-3, method="mesh", threads=1)
    p, T = np.geomspace(3e4, 1e6, 50), 65
    h, c = (CP.PropsSI(key, "P", p, "T", T, "Nitrogen") for key in "HA")
    assert table.eval("dp/drho|s", p=p, h=h) == pytest.approx(c**2, rel=1000 * 1e-3)
