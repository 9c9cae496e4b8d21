"""fluidtab.coolprop against CoolProp itself."""

import math

import CoolProp.CoolProp as CP
import numpy as np
import pytest

import fluidtab.coolprop as FT
from fluidtab import _identity, cached
from fluidtab.coolprop import _props, _tables

# CO2 as liquid, compressed liquid, gas, hot gas and supercritical fluid.
ONE_PHASE = [(5e6, 260), (2e7, 280), (1e6, 280), (3e6, 500), (1.2e7, 330)]
OUTPUTS = """T P D Dmolar H HMOLAR Smass Smolar U Umolar G Gmolar Helmholtzmass Helmholtzmolar
    Q Phase""".split()  # noqa: SIM905
DERIVED = """C Cpmolar O Cvmolar A speed_of_sound V L Z Prandtl isothermal_compressibility
    isobaric_expansion_coefficient isentropic_expansion_coefficient
    fundamental_derivative_of_gas_dynamics d(Hmass)/d(T)|P d(Dmolar)/d(P)|Hmolar
    d(P)/d(Umolar)|D d(Smolar)/d(Dmolar)|T""".split()  # noqa: SIM905


@pytest.fixture(autouse=True)
def _tables_in_use(co2):
    FT.use_table(co2)
    yield
    _tables.forget_tables()


@pytest.fixture
def table_only(monkeypatch):
    """Makes PropsSI fail if it turns to CoolProp."""
    monkeypatch.setattr(_props, "coolprop", lambda: pytest.fail("PropsSI asked CoolProp"))


def new_states():
    return FT.AbstractState("HEOS", "CO2"), CP.AbstractState("HEOS", "CO2")


@pytest.mark.usefixtures("table_only")
@pytest.mark.parametrize("output", OUTPUTS + DERIVED)
def test_outputs_in_one_phase(output):
    p, T = np.transpose(ONE_PHASE)
    h = CP.PropsSI("H", "P", p, "T", T, "CO2")
    expected = pytest.approx(
        CP.PropsSI(output, "P", p, "T", T, "CO2"), rel=1e-5 if output in OUTPUTS else 2e-3, abs=0
    )
    assert FT.PropsSI(output, "P", p, "H", h, "CO2") == expected
    assert np.array([FT.PropsSI(output, "P", *at, "R744") for at in each(p, "H", h)]) == expected


def each(first, name, second):
    return [(a, name, b) for a, b in zip(first.tolist(), second.tolist(), strict=True)]


@pytest.mark.usefixtures("table_only")
@pytest.mark.parametrize("output", [*OUTPUTS, "Qmass", "I", "d(P)/d(T)|sigma"])
@pytest.mark.parametrize("Q", [0, 0.3, 1])
def test_outputs_in_the_dome(output, Q):
    call = output, "T", 270, "Q", Q, "HEOS::CO2"
    assert FT.PropsSI(*call) == pytest.approx(CP.PropsSI(*call), rel=1e-4)


@pytest.mark.usefixtures("table_only")
def test_slopes_along_saturation_follow_the_lever_rule():
    output = "d(Hmolar)/d(P)|sigma"
    liquid, vapour = CP.PropsSI(output, "T", 270, "Q", [0, 1], "CO2")
    found = FT.PropsSI(output, "T", 270, "Q", [0, 0.3, 1], "CO2")
    assert found == pytest.approx([liquid, 0.7 * liquid + 0.3 * vapour, vapour], rel=1e-3)


@pytest.mark.usefixtures("table_only")
@pytest.mark.parametrize(
    "names", ["Hmolar P", "P Smolar", "Dmolar Umolar", "S H", "T Dmolar", "D P", "Dmolar H", "S D"]
)
def test_inputs_in_either_order_and_unit(names):
    first, second = names.split()
    a, b = CP.PropsSI([first, second], "P", 3e6, "T", 350, "CO2")
    found = FT.PropsSI(["P", "T"], first, a, second, b, "CO2")
    assert found == pytest.approx([3e6, 350], rel=2e-5)


@pytest.mark.parametrize(
    "call",
    [
        ("D", "P", 1e8, "T", 400, "CO2"),
        ("Cp0mass", "P", 1e6, "T", 400, "CO2"),
        ("C", "P", 3e6, "Q", 0.5, "CO2"),
        ("C", "P", 7.38e6, "T", 304.2, "CO2"),
        ("D", "P|liquid", 4e6, "T", 280, "CO2"),
        ("D", "P", 1e6, "T", 400, "PR::CO2"),
        ("D", "P", 1e5, "T", 300, "INCOMP::MEG-20%"),
        ("D", "P", 1e5, "T", 300, "Methane[0.5]&Ethane[0.5]"),
        ("Tcrit", "", 0, "", 0, "CO2"),
        ("Tcrit", "CO2"),
    ],
)
def test_what_the_table_lacks_is_exactly_coolprops(call):
    assert FT.PropsSI(*call) == CP.PropsSI(*call)


@pytest.mark.parametrize(
    "call",
    [
        ("D", "P", -1, "T", 300, "CO2"),
        ("D", "P", math.nan, "T", 300, "CO2"),
        ("D", "P", [-1, -2], "T", 300, "CO2"),
        ("D", "P", [1e6] * 2, "T", [300] * 3, "CO2"),
        ("D", "P", 1e6, "T", 300, "CO3"),
        ("D", "P", 1e6, "P", 1e6, "CO2"),
        ("rho", "P", 1e6, "T", 300, "CO2"),
        ("A", "P", 3e6, "Q", 0.5, "CO2"),
        ("I", "P", 1e6, "T", 300, "CO2"),
        ("D", "P", 3e6, "Q", 1.5, "CO2"),
        ("D", "P", None, "T", 300, "CO2"),
        ("D", "P", 1e6, "T", 300),
    ],
)
def test_errors_are_coolprops(call):
    with pytest.raises((TypeError, ValueError)) as expected:
        CP.PropsSI(*call)
    with pytest.raises(expected.type) as found:
        FT.PropsSI(*call)
    assert str(found.value) == str(expected.value)


@pytest.mark.parametrize("output", ["D", "Q", ["D"], ["D", "H"], ["D", "Cp0mass"]])
@pytest.mark.parametrize(
    "p", [1e6, np.array(1e6), [1e6], (1e6, 2e6), [1e6, 1e8], [1e6, -1], [1e6, 1e8, -1]]
)
def test_arrays_have_coolprops_shapes_and_infinities(output, p):
    found, expected = (module.PropsSI(output, "P", p, "T", 400, "CO2") for module in (FT, CP))
    assert type(found) is type(expected)
    np.testing.assert_allclose(found, expected, rtol=1e-5, strict=True)


def test_phase_names():
    for p, T in [*ONE_PHASE, (1e8, 400), (-1, 300)]:
        assert FT.PhaseSI("P", p, "T", T, "CO2") == CP.PhaseSI("P", p, "T", T, "CO2")
    assert FT.PhaseSI("P", 3e6, "H", 3e5, "CO2") == "twophase"


def test_other_names_are_coolprops():
    names = {}
    exec("from fluidtab.coolprop import *", names)
    assert names["PropsSI"] is FT.CoolProp.PropsSI is FT.PropsSI
    assert names["HAPropsSI"] is CP.HAPropsSI
    assert FT.PT_INPUTS == CP.PT_INPUTS
    assert not hasattr(FT, "nonsense")


@pytest.mark.parametrize("pair", [p for p in CP.input_pairs if p.name.endswith("_INPUTS")])
def test_every_input_pair_of_abstract_state(pair):
    ours, theirs = new_states()
    if "Q" in pair.name:
        theirs.update(CP.QT_INPUTS, 1 if "S" in pair.name[:-7] or "H" in pair.name else 0.4, 290)
    else:
        theirs.update(CP.PT_INPUTS, 3e6, 350)
    name = pair.name.removesuffix("_INPUTS")
    split = next(n for n in range(1, len(name)) if name[n].isupper())
    inputs = [theirs.keyed_output(getattr(CP, f"i{part}")) for part in (name[:split], name[split:])]
    try:
        theirs.update(pair, *inputs)
    except ValueError:  # CoolProp lacks this pair, and the table may have it
        expected = 290 if "Q" in name else 350
        try:
            ours.update(int(pair), *inputs)
        except ValueError:
            return
        assert ours.T() == pytest.approx(expected, rel=1e-5)
    else:
        ours.update(int(pair), *inputs)
        assert (ours.T(), ours.p()) == pytest.approx((theirs.T(), theirs.p()), rel=2e-5)


def test_every_method_that_the_table_answers():
    ours, theirs = new_states()
    methods = [n for n, f in vars(FT.AbstractState).items() if "_output." in repr(f)]
    assert len(methods) > 25
    for inputs in [(CP.PT_INPUTS, 1.2e7, 330), (CP.PQ_INPUTS, 3e6, 1)]:
        ours.update(*inputs)
        theirs.update(*inputs)
        for method in methods:
            if inputs[0] == CP.PQ_INPUTS or method not in ("Qmass", "surface_tension"):
                assert getattr(ours, method)() == pytest.approx(getattr(theirs, method)(), 2e-3)
        assert ours.phase() is theirs.phase()
        assert ours.keyed_output(CP.iHmolar) == pytest.approx(theirs.hmolar(), 1e-5)
        assert ours.keyed_output(CP.iT_critical) == ours.T_critical() == theirs.T_critical()
        assert ours._pending, "CoolProp was asked"


def test_derivatives_of_abstract_state():
    ours, theirs = new_states()

    def assert_same(method, *keys):
        assert getattr(ours, method)(*keys) == pytest.approx(getattr(theirs, method)(*keys), 1e-3)
        assert ours._pending, "CoolProp was asked"

    for state in (ours, theirs):
        state.update(CP.PT_INPUTS, 1.2e7, 330)
    assert_same("first_partial_deriv", CP.iDmolar, CP.iHmolar, CP.iP)
    for state in (ours, theirs):
        state.update(CP.PQ_INPUTS, 3e6, 0)
    assert_same("first_saturation_deriv", CP.iHmass, CP.iP)
    for state in (ours, theirs):
        state.update(CP.PQ_INPUTS, 3e6, 0.3)
    assert_same("first_two_phase_deriv", CP.iDmass, CP.iP, CP.iHmass)
    assert_same("saturated_liquid_keyed_output", CP.iCpmass)
    assert_same("saturated_vapor_keyed_output", CP.iDmolar)
    keys = CP.iDmass, CP.iP, CP.iHmass
    assert ours.first_partial_deriv(*keys) == ours.first_two_phase_deriv(*keys)


def test_coolprop_takes_over_at_the_same_state():
    ours, theirs = new_states()
    ideal_cp = ours.cp0mass  # kept across updates
    for p, T in [(1e6, 400), (1e8, 500), (2e6, 300)]:
        ours.update(CP.PT_INPUTS, p, T)
        theirs.update(CP.PT_INPUTS, p, T)
        assert ideal_cp() == theirs.cp0mass()
        assert ours.keyed_output(CP.ialphar) == theirs.alphar()
        assert ours.rhomass() == pytest.approx(theirs.rhomass(), rel=1e-5)
    ours.update_QT_pure_superanc(0, 250)
    assert ours.T() == 250
    with pytest.raises(ValueError, match="not a valid"):
        ours.update(CP.PQ_INPUTS, -1, 0)


@pytest.mark.filterwarnings("error::fluidtab.PhaseWarning")
def test_an_imposed_phase_gives_metastable_states():
    ours, theirs = new_states()
    for p in (4e6, 6e6):  # saturation is at 4.16 MPa
        for state in (ours, theirs):
            state.specify_phase(CP.iphase_liquid)
            state.update(CP.PT_INPUTS, p, 280)
            state.unspecify_phase()
        assert ours.rhomass() == pytest.approx(theirs.rhomass(), rel=1e-5)
        assert ours.alphar() == theirs.alphar()
    ours.update(CP.PT_INPUTS, 4e6, 280)
    assert ours.phase() == CP.iphase_gas


def test_mixtures_and_tabular_backends():
    states = [module.AbstractState("HEOS", "Methane&Ethane") for module in (FT, CP)]
    for state in states:
        state.set_mole_fractions([0.4, 0.6])
        state.update(CP.PT_INPUTS, 1e5, 300)
    assert states[0].hmass() == states[1].hmass()
    tabular = FT.AbstractState("BICUBIC&HEOS", "CO2")
    tabular.update(CP.PT_INPUTS, 1e6, 300)
    assert tabular.hmass() == pytest.approx(FT.PropsSI("H", "P", 1e6, "T", 300, "CO2"), rel=1e-12)


def test_a_new_reference_state_gets_a_table_of_its_own(monkeypatch):
    def small(fluid):
        return cached(fluid, p=(1e5, 2e5), T=(350, 400), tol=1e-4, pairs="p,h")

    monkeypatch.setattr(_tables, "cached", small)
    call = "H", "P", 1.5e5, "T", 370, "Propane"
    before, marks = FT.PropsSI(*call), _identity.fingerprint("Propane", "coolprop", {})
    FT.set_reference_state("Propane", "NBP")
    try:
        assert _identity.fingerprint("Propane", "coolprop", {}) != marks
        assert FT.PropsSI(*call) == pytest.approx(CP.PropsSI(*call), rel=1e-4)
        assert FT.PropsSI(*call) != pytest.approx(before, rel=1e-2)
    finally:
        FT.set_reference_state("Propane", "DEF")
    assert FT.PropsSI(*call) == before
