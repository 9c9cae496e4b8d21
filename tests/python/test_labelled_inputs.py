"""Inputs that carry units or labelled axes."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import fluidtab


def density(p, T):
    return pytest.approx(PropsSI("D", "P", p, "T", T, "CO2"), rel=1e-5)


@pytest.fixture(scope="module")
def quantity():
    return pytest.importorskip("pint").Quantity


def test_pint_quantities_are_converted(co2, quantity):
    hot = density(8e6, 573.15)
    assert co2.state(p=8e6, T=quantity(300, "degC")).rho == hot
    assert co2.eval("rho", p=quantity([80.0], "bar"), T=[quantity(300, "degC")])[0] == hot
    assert co2.eval("rho", p=8e6, s=quantity(1.9, "kJ/kg/K")) == co2.eval("rho", p=8e6, s=1900)
    assert co2.eval("p", rho=quantity(0.1, "g/cm**3"), T=400) == pytest.approx(
        PropsSI("P", "D", 100, "T", 400, "CO2"), rel=1e-5
    )
    assert co2.eval("Q", T=280, Q=quantity(25, "percent")) == 0.25
    with pytest.raises(fluidtab.RequestError, match="T needs a unit like K"):
        co2.state(p=8e6, T=quantity(300, "bar"))


def test_a_range_may_be_a_pint_quantity(quantity):
    T = quantity(100, "degC"), quantity(120, "degC")
    gas = {"source": "ideal", "parameters": {"M": 0.029, "gamma": 1.4}, "pairs": "p,h"}
    info = fluidtab.build("gas", p=quantity([1, 2], "bar"), T=T, tol=1e-3, **gas).info
    assert [*info.p, *info.T] == pytest.approx([1e5, 2e5, 373.15, 393.15])


def test_another_library_s_unit_is_never_dropped(co2):
    class Measured(np.ndarray):
        unit = object()

    with pytest.raises(fluidtab.RequestError, match="plain numbers in K"):
        co2.eval("rho", p=8e6, T=np.array([300.0]).view(Measured))


def test_xarray_inputs_are_aligned_or_refused(co2, quantity):
    xr = pytest.importorskip("xarray")
    p = xr.DataArray([[1e6, 2e6], [3e6, 4e6]], dims=("x", "y"), coords={"y": [0, 1]})
    T = xr.DataArray([[300.0, 350], [400, 450]], dims=("y", "x"), coords={"y": [0, 1]})
    for other in T, T.isel(y=0), T.T.isel(y=[1, 0]):
        with pytest.raises(fluidtab.RequestError, match=r"xarray\.broadcast\(p, T\)"):
            co2.eval("rho", p=p, T=other)
    p, T = xr.broadcast(p, T)
    assert co2.eval("rho", p=p, T=T)[0, 1] == density(2e6, 400)
    assert co2.eval("rho", p=p, T=T.isel(x=0))[1, 1] == density(4e6, 400)
    celsius = xr.DataArray(quantity([300.0], "degC"))
    assert co2.eval("rho", p=8e6, T=celsius)[0] == density(8e6, 573.15)
    with pytest.raises(fluidtab.RequestError, match="units='degC'"):
        co2.eval("rho", p=p, T=T.assign_attrs(units="degC"))


def test_pandas_inputs_in_different_orders_are_refused(co2):
    frame = pytest.importorskip("pandas").DataFrame({"p": [1e6, 2e6], "T": [400.0, 300]})
    assert co2.eval("rho", p=frame["p"], T=frame["T"])[1] == density(2e6, 300)
    with pytest.raises(fluidtab.RequestError, match="different orders"):
        co2.eval("rho", p=frame["p"], T=frame["T"].sort_values())


def test_properties_may_be_named_in_words(co2):
    assert co2.eval("density", pressure=8e6, temperature=320) == density(8e6, 320)
    with pytest.raises(fluidtab.RequestError, match=r"cp_cv.*Gamma"):
        co2.eval("gamma", p=8e6, T=320)
    with pytest.raises(fluidtab.OutsideRangeError, match=r"80 bar is 8e\+06 Pa"):
        co2.state(p=80, T=320)


@pytest.mark.filterwarnings("error")
def test_a_phase_that_was_not_used_gives_a_warning(co2):
    for ask in (
        lambda p: co2.state(p=p, T=298, phase="vapour").rho,
        lambda p: co2.eval("rho", p=p, T=298, phase="vapour"),
        lambda p: co2.eval("rho", p=[6e6, p], T=298, phase="vapour")[1],
    ):
        with pytest.warns(fluidtab.PhaseWarning, match="stable state is liquid"):
            assert ask(6.5e6) == pytest.approx(PropsSI("D", "P", 6.5e6, "T", 298, "CO2"), rel=1e-4)
        assert ask(5e6) == density(5e6, 298)
