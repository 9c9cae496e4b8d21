"""The TESPy engine against TESPy's own."""

import importlib
import pickle
import runpy
from pathlib import Path

import pytest

from fluidtab.coolprop import _tables, use_table

wrappers = pytest.importorskip("tespy.tools.fluid_properties.wrappers")
FluidtabWrapper = importlib.import_module("fluidtab.tespy").FluidtabWrapper
EXAMPLE = Path(__file__).parents[2] / "examples" / "python" / "tespy_heat_pump.py"


@pytest.fixture(autouse=True)
def _tables_in_use(co2):
    use_table(co2)
    yield
    _tables.forget_tables()


def test_both_engines_solve_a_heat_pump_alike():
    sweep = runpy.run_path(EXAMPLE)["sweep"]
    expected, _ = sweep(wrappers.CoolPropWrapper, 2)
    found, _ = sweep(FluidtabWrapper, 2)
    assert found == pytest.approx(expected, rel=1e-5)
    assert found != expected, "the table was not used"


def test_a_saved_network_keeps_the_engine():
    pump = runpy.run_path(EXAMPLE)["HeatPump"](FluidtabWrapper)
    pump.solve(1e7)
    network = type(pump.network).from_dict(pump.network.export())
    network.solve("design")
    for line in network.conns["object"]:
        assert isinstance(line.fluid.wrapper["CO2"], FluidtabWrapper)


def test_a_given_table_is_used_and_pickled(water):
    engine = pickle.loads(pickle.dumps(FluidtabWrapper("Water", table=water)))
    assert engine.T_ph(1e6, 3e6) == pytest.approx(water.state(p=1e6, h=3e6).T, rel=1e-13)
    assert [engine.phase_ph(1e6, h) for h in (1e5, 1e6, 3e6)] == ["l", "tp", "g"]


def test_other_fluids_stay_with_coolprop():
    brine = "MEG[0.2]|mass", "INCOMP"
    ours, theirs = FluidtabWrapper(*brine), wrappers.CoolPropWrapper(*brine)
    assert ours.h_pT(2e5, 300) == theirs.h_pT(2e5, 300)
