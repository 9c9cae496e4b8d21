"""Tables of real mixtures, against their libraries' own flashes."""

import json

import CoolProp.CoolProp as CP
import numpy as np
import pyfas
import pytest

import fluidtab
from fluidtab import Phase, Status, mixture
from fluidtab.__main__ import main

CORRELATIONS = {"transport": "thermo"}
QUICKLY = {"verify": 60}


@pytest.fixture(scope="module")
def r407c():
    request = {"parameters": CORRELATIONS, "options": {"verify": 200}}
    return fluidtab.build("R407C.mix", p=(1e5, 6e6), T=(220, 400), **request)


@pytest.fixture(scope="module")
def r407c_file(r407c, table_file):
    return str(table_file(r407c))


def test_a_blend_inside_its_glide_has_the_sources_quality(r407c):
    p, h = 751054.4, 240476.5
    source = CP.AbstractState("HEOS", "R407C.mix")
    source.update(CP.HmassP_INPUTS, h, p)
    state = r407c.state(p=p, h=h)
    assert state.phase == Phase.two_phase
    assert state.Q_mole == pytest.approx(source.Q(), abs=1e-4)
    assert (state.T, state.rho) == pytest.approx((source.T(), source.rhomass()), rel=1e-4)
    liquid, vapour = mixture.compositions(r407c, p=p, h=h)
    assert liquid == pytest.approx(source.mole_fractions_liquid(), abs=1e-4)
    assert vapour == pytest.approx(source.mole_fractions_vapor(), abs=1e-4)
    assert state.Q == pytest.approx(state.Q_mole * state.M_vapour / state.M, abs=1e-4)
    assert state.cp_liquid == pytest.approx(source.saturated_liquid_keyed_output(CP.iCpmass), 1e-3)


@pytest.mark.parametrize(("T", "phase"), [(240, CP.iphase_liquid), (350, CP.iphase_gas)])
def test_single_phases_agree_with_coolprop(r407c, T, phase):
    source = CP.AbstractState("HEOS", "R407C.mix")
    source.specify_phase(phase)
    source.update(CP.PT_INPUTS, 1.2e6, T)
    state = r407c.state(p=1.2e6, T=T)
    assert (state.rho, state.h, state.s, state.Z) == pytest.approx(
        (source.rhomass(), source.hmass(), source.smass(), source.compressibility_factor()), 1e-4
    )
    mu_JT = source.first_partial_deriv(CP.iT, CP.iP, CP.iHmass)
    assert (state.c, state.alpha, state.mu_JT) == pytest.approx(
        (source.speed_sound(), source.isobaric_expansion_coefficient(), mu_JT), 1e-2
    )


def test_the_critical_point_is_the_published_one(r407c):
    fluid = r407c.info.constants
    assert fluid.pc == pytest.approx(CP.PropsSI("pcrit", "R407C"), rel=0.01)
    assert fluid.Tc == pytest.approx(CP.PropsSI("Tcrit", "R407C"), abs=0.5)


def test_the_correlations_are_near_the_blends_own(r407c):
    state = r407c.state(T=280, Q=0)
    for name, key in ("mu", "V"), ("k", "L"), ("sigma", "I"):
        assert state[name] == pytest.approx(CP.PropsSI(key, "T", 280, "Q", 0, "R407C"), rel=0.4)


@pytest.mark.parametrize("blend", ["R404A.mix", "R449A.mix"])
def test_bubble_points_lie_below_dew_points_near_230_K(blend):
    table = fluidtab.build(blend, p=(7e4, 2e5), T=(210, 260), options=QUICKLY)
    p = np.linspace(7e4, 2e5, 500)
    bubble, dew = table.eval("T", p=p, Q=[[0], [1]])
    assert bubble.min() < 230 < bubble.max()
    assert (bubble < dew).all()
    assert table.state(T=230, Q=0).p > table.state(T=230, Q=1).p
    with pytest.raises(fluidtab.MissingPropertyError, match="surface tension"):
        table.eval("sigma", p=1e5, Q=0.5)


def test_what_is_not_covered_has_its_own_status(r407c, r407c_file, capfd):
    assert mixture.covered_pressures(r407c)[1] > 0.8 * r407c.info.constants.pc
    assert r407c.eval("status", p=5e6, T=300, outside="nan") == Status.not_covered
    with pytest.raises(fluidtab.NotCoveredError):
        mixture.compositions(r407c, p=[1e6, 5e6], T=300)
    assert main(["info", r407c_file, "--json"]) == 0
    assert "to 6e+06 Pa" in json.loads(capfd.readouterr().out)["details"]["not covered"]


def test_the_commands_check_a_table_and_show_its_phases(r407c, r407c_file, capfd):
    assert main(["check", r407c_file, "--states", "50"]) == 0
    capfd.readouterr()
    assert main(["phases", r407c_file, "p=10bar", "Q=0.5", "--json"]) == 0
    rows = json.loads(capfd.readouterr().out)["mole_fractions"]
    assert [row["name"] for row in rows] == ["R32", "R125", "R134a"]
    vapour = mixture.compositions(r407c, p=1e6, Q=0.5).vapour
    assert [row["vapour"] for row in rows] == pytest.approx(vapour)


def test_an_independent_reader_gets_the_olga_table_back(r407c, r407c_file, tmp_path):
    path = tmp_path / "blend.tab"
    grid = ["--option", "pressures=7", "--option", "temperatures=40"]
    assert main(["export", r407c_file, "-o", str(path), *grid]) == 0
    reader = pyfas.Tab(str(path))
    reader.export_all()
    data = reader.data[reader.metadata["fluids"][0]]
    columns = {name: np.array(data[name], dtype=float) for name in data.index}
    assert all(values.shape == (280,) and np.isfinite(values).all() for values in columns.values())
    assert min(columns["ROG"].min(), columns["ROHL"].min(), columns["SIGGHL"].min()) > 0

    p = np.clip(columns["PT"], *mixture.covered_pressures(r407c))
    T = np.clip(columns["TM"] + 273.15, 220, 400)
    Q, phase = r407c.eval(["Q", "phase"], p=p, T=T)
    assert set(phase) == {Phase.liquid, Phase.vapour, Phase.two_phase}
    assert columns["RS"] == pytest.approx(np.where(np.isnan(Q), phase == Phase.vapour, Q), abs=1e-6)
    for column, name in {
        "RO": "rho",
        "VIS": "mu",
        "CP": "cp",
        "TC": "k",
        "H": "h",
        "SE": "s",
    }.items():
        for suffix, side in ("G", "vapour"), ("HL", "liquid"):
            values = r407c.eval(f"{name}_{side}", p=p, T=T)
            present = np.isfinite(values)
            assert columns[column + suffix][present] == pytest.approx(values[present], rel=1e-6)
    gas = phase == Phase.vapour
    for column, slope in ("DROGDP", "drho/dp|T"), ("DROGDT", "drho/dT|p"):
        assert columns[column][gas] == pytest.approx(r407c.eval(slope, p=p, T=T)[gas], rel=1e-2)


def test_thermo_gives_components_that_coolprop_lacks():
    import thermo

    fluid = "Propane[0.4]&2-methyl-1-butene[0.6]"
    table = fluidtab.build(fluid, p=(2e5, 2e6), T=(240, 450), source="thermo", options=QUICKLY)
    assert "kij is 0" in " ".join(table.info.accuracy.notes)
    assert table.check(20)

    constants, correlations = thermo.ChemicalConstantsPackage.from_IDs(["74-98-6", "563-46-2"])
    equation = {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas}
    gas, liquid = (
        kind(thermo.PRMIX, equation, correlations.HeatCapacityGases)
        for kind in (thermo.CEOSGas, thermo.CEOSLiquid)
    )
    flasher = thermo.FlashVL(constants, correlations, gas=gas, liquid=liquid)
    truth = flasher.flash(P=1e6, T=350, zs=[0.4, 0.6])
    state = table.state(p=1e6, h=truth.H_mass())
    assert (state.T, state.rho, state.Q_mole) == pytest.approx(
        (350, truth.rho_mass(), truth.VF), 2e-4
    )


def test_the_envelope_is_drawn_where_coolprop_has_it(r407c):
    pytest.importorskip("matplotlib")
    from fluidtab import plot

    (ax,) = plot.envelope(r407c).axes
    lines = {line.get_label(): line.get_xydata() for line in ax.lines}
    for name, Q in ("bubble line", 0), ("dew line", 1):
        T, p = lines[name][len(lines[name]) // 2]
        assert T == pytest.approx(CP.PropsSI("T", "P", 1e5 * p, "Q", Q, "R407C.mix"), rel=1e-4)


@pytest.mark.parametrize("kind", ["envelope", "ph", "map Q"])
def test_the_plot_command_draws_a_mixture(r407c_file, tmp_path, kind):
    name, *rest = kind.split()
    picture = tmp_path / "picture.png"
    assert main(["plot", name, r407c_file, *rest, "-o", str(picture), "--dpi", "40"]) == 0
    assert picture.read_bytes().startswith(b"\x89PNG")


def test_an_error_map_covers_both_single_phases_and_leaves_out_the_glide(r407c):
    pytest.importorskip("matplotlib")
    from fluidtab import plot

    figure = plot.error_map(r407c, "rho", p=(1e6, 1.01e6), T=(264, 324), states=9)
    liquid, glide, vapour = figure.axes[0].collections[0].get_array()[0].filled(np.nan)
    assert max(liquid, vapour) < 1e-4
    assert min(liquid, vapour) > 0
    assert np.isnan(glide)
