"""Tables of data with saturated rows, against CoolProp between the rows."""

import CoolProp.CoolProp as CP
import numpy as np
import pytest

import fluidtab

# Isobars in bar, and temperatures in K.
GRIDS = {
    "Water": ([0.1, 0.5, 1, 2, 5, 10, 20, 40, 70, 100, 140, 180, 210], range(280, 900, 10)),
    "R134a": ([1, 2, 3, 5, 8, 12, 16, 20, 25, 30], range(230, 420, 10)),
}
# The last column's heading, and its cells for the liquid, both saturated rows, and the vapour.
STYLES = {
    "quality": ("Q", "", "0", "1", ""),
    "clipped": ("Q", "0", "0", "1", "1"),
    "webbook": ("Phase", "liquid", "liquid", "vapor", "vapor"),
    "refprop": ("Quality", "Subcooled", "0", "1", "Superheated"),
    "words": ("State", "compressed liquid", "Sat. liquid", "Sat. vapor", "superheated"),
    "bare": ("remark", "", "", "", ""),
}


def listing(fluid, style):
    heading, *marks = STYLES[style]
    lines = [f"p [Pa],T [K],rho,h,s,cp,{heading}"]
    for p in 1e5 * np.array(GRIDS[fluid][0]):
        boiling = CP.PropsSI("T", "P", p, "Q", 0, fluid)
        rows = [("T", T, marks[0 if boiling > T else 3]) for T in GRIDS[fluid][1]]
        for key, value, mark in [*rows, ("Q", 0, marks[1]), ("Q", 1, marks[2])]:
            values = CP.PropsSI(["T", "D", "H", "S", "C"], "P", p, key, value, fluid)
            lines.append(",".join([f"{x:.6g}" for x in (p, *values)] + [mark]))
    return lines


@pytest.fixture
def build(run, tmp_path):
    def build(lines, *words):
        (tmp_path / "rows.csv").write_text("\n".join(lines))
        report = run("build", "--data", "rows.csv", "--json", *words)
        return fluidtab.load(tmp_path / "rows.ftab"), report

    return build


@pytest.mark.parametrize("style", STYLES)
def test_steam_tables_build_with_no_option(build, style):
    table, _ = build(listing("Water", style))
    assert table.eval(["rho", "T"], p=1e5, h=2e6) == pytest.approx((0.8419, 372.76), rel=2e-4)
    assert table.eval("Q", p=1e5, h=2.6e6) == pytest.approx(0.9668, abs=2e-4)
    assert table.eval("rho", p=1e5, T=349.15) == pytest.approx(974.24, rel=2e-4)
    assert table.eval("p", T=400, Q=0.5) == pytest.approx(245770, rel=1e-3)


@pytest.mark.parametrize("plane", ["p,h", "p,T"])
@pytest.mark.parametrize("fluid", GRIDS)
def test_phases_and_the_reported_error_hold_between_the_rows(build, fluid, plane):
    table, report = build(listing(fluid, "webbook"), "--pairs", plane)
    bars, temperatures = GRIDS[fluid]
    random = np.random.default_rng(1)
    p = 1e5 * np.exp(random.uniform(np.log(bars[0]), np.log(bars[-1]), 1500))
    boiling = CP.PropsSI("T", "P", p, "Q", 0, fluid)
    T = random.uniform(temperatures[0], temperatures[-1], p.size)
    T[::2] = (boiling + random.choice([-1, 1], p.size) * random.uniform(0.1, 2, p.size))[::2]
    rho, h = (CP.PropsSI(key, "P", p, "T", T, fluid) for key in "DH")
    reported = max(m["error"] for m in report["measurements"] if m["quantity"] == "rho")
    for given in ({"T": T}, {"h": h}):
        found, status = table.eval(["rho", "status"], p=p, outside="nan", **given)
        ok = status == fluidtab.Status.ok
        assert ok.mean() > 0.99
        assert np.abs(found / rho - 1)[ok].max() < min(1.5 * reported, 0.1)

    Q = random.uniform(0.05, 0.95, p.size)
    rho, h = (CP.PropsSI(key, "P", p, "Q", Q, fluid) for key in "DH")
    assert table.eval("rho", p=p, h=h) == pytest.approx(rho, rel=5e-3)
    assert table.eval("T", p=p, h=h) == pytest.approx(boiling, abs=0.05)
    s = CP.PropsSI("S", "P", p, "Q", Q, fluid)
    inner = (p > 1.1e5 * bars[0]) & (p < 0.9e5 * bars[-1])
    assert table.eval("Q", h=h[inner], s=s[inner]) == pytest.approx(Q[inner], abs=0.01)


def test_the_dome_above_the_last_saturated_rows_gets_no_answer(build):
    lines = listing("Water", "quality")
    for T in range(280, 900, 10):
        values = CP.PropsSI(["D", "H", "S", "C"], "P", 250e5, "T", T, "Water")
        lines.append(f"250e5,{T}," + ",".join(map(str, values)) + ",")
    table, _ = build(lines)
    h = CP.PropsSI("H", "P", 215e5, "Q", np.linspace(0.01, 0.99, 20), "Water")
    assert np.isnan(table.eval("T", p=215e5, h=h, outside="nan")).all()
    assert table.eval("rho", p=215e5, T=800) == pytest.approx(
        CP.PropsSI("D", "P", 215e5, "T", 800, "Water"), rel=0.01
    )


def gas_rows():
    return [f"{p},{T},{p + T / 100},{T + p},x" for p in (1, 2, 3) for T in (300, 320, 340)]


HEADER = "Pressure (bar),Temperature (K),Density (kg/m3),Sound Spd. (m/s),label"


def test_a_gap_costs_that_value_alone(build):
    rows = gas_rows()
    rows[0], rows[4] = "1,300,4,,x", "2,320,5.2,undefined,x"
    table, report = build([HEADER, *rows])
    assert "c has no value in line 2, line 6" in " ".join(report["notes"])
    assert table.eval("c", p=3e5, T=339) == pytest.approx(342)
    assert table.eval("rho", p=1.1e5, T=301) == pytest.approx(4.11)
    with pytest.raises(fluidtab.StateError):
        table.eval("c", p=1.1e5, T=301)


@pytest.mark.parametrize("row", ["18,2880,46.8,2898,", "2,330,9,9,Mean", "9,300,,,"])
def test_dropped_rows_and_columns_are_named(build, row):
    table, report = build([HEADER, *gas_rows(), row])
    assert all(word in " ".join(report["notes"]) for word in ["line 11", "'label'"])
    assert table.eval("rho", p=2e5, T=330) == pytest.approx(5.3)


def test_molar_columns_ask_for_the_molar_mass(run, build):
    lines = [HEADER.replace("kg/m3", "mol/l"), *gas_rows()]
    table, _ = build(lines, "--param", "M=40g/mol")
    assert table.eval("rho", p=2e5, T=330) == pytest.approx(5.3 * 40)
    assert "molar mass" in run("build", "--data", "rows.csv", status=3)
