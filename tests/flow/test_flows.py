"""The commands duct, nozzle, flow and uq on the shipped cases, against CoolProp's own calls."""

import csv
import re
import shlex
from pathlib import Path

import CoolProp.CoolProp as CP
import numpy as np
import pytest

from fluidtab.__main__ import main

CASES = Path(__file__).parents[2] / "examples" / "flows"
AIR = "--fluid Air --source ideal --param R=287 --param gamma=1.4"


@pytest.fixture
def run(run):
    """Returns the JSON report, or the error's text. A word that ends in .case names an example."""

    def run_line(line, status=0):
        words = [CASES / word if word.endswith(".case") else word for word in shlex.split(line)]
        return run(*words, *(["--json"] if status < 2 else []), status=status)

    return run_line


def columns(path, label):
    with Path(path).open() as file:
        header, *rows = csv.reader(file)
    values = np.array(
        [[float(cell or "nan") for cell in row[:-1]] for row in rows if row[-1] == label]
    )
    return dict(zip((heading.split()[0] for heading in header[:-1]), values.T, strict=True))


def draw(kind, *files):
    pytest.importorskip("matplotlib")
    assert main(["plot", kind, *files, "--dpi", "30"]) == 0
    assert Path(f"{kind}.png").read_bytes().startswith(b"\x89PNG")


def test_the_mdm_duct_keeps_coolprops_entropy_and_total_enthalpy(run):
    report = run("duct mdm-duct.case --compare")
    assert report["total_Z"] == pytest.approx(0.4884, abs=5e-5)
    assert max(report["models"][1][f"largest_difference_{name}"] for name in "VMcTp") < 1e-5
    duct = columns("duct.csv", "spline")
    h0, s0 = CP.PropsSI(["H", "S"], "P", 1256847.5, "T", 558.6, "MDM")
    p, h, s = CP.PropsSI(["P", "H", "S"], "D", duct["rho"], "T", duct["T"], "MDM").T
    assert len(p) == 1000
    assert p == pytest.approx(duct["p"], rel=1e-5)
    assert s == pytest.approx(s0, rel=1e-6)
    assert h + duct["V"] ** 2 / 2 == pytest.approx(h0, rel=1e-6)
    assert duct["rho"] * duct["V"] * duct["A"] == pytest.approx(20)
    assert "the maximum is 24.28" in run("duct mdm-duct.case --on direct --mass-flow 25", 2)
    draw("duct")


def test_the_toluene_nozzle_has_the_one_dimensional_exit(run):
    table, direct = run("nozzle toluene-nozzle.case --compare")["models"]
    assert table["area_ratio"] == pytest.approx(2.400, rel=2e-3)
    assert table["area_ratio"] == pytest.approx(direct["area_ratio"], rel=1e-5)
    assert [table["sonic_p"], table["exit_p"]] == pytest.approx([1.276e6, 0.2562e6], rel=2e-4)
    net = columns("nozzle-net.csv", "spline")
    c = CP.PropsSI("A", "D", net["rho"][::50], "T", net["T"][::50], "Toluene")
    assert np.hypot(net["u"], net["v"])[::50] / c == pytest.approx(net["M"][::50], rel=1e-5)
    draw("nozzle", "nozzle.csv", "nozzle-net.csv")


def test_the_oxygen_wave_runs_at_coolprops_speeds_of_sound(run):
    direct, cubic = run("flow oxygen-wave.case --on direct --against pr --time 5ms")["models"]
    for model, fluid, limit in [(direct, "Oxygen", 1e-5), (cubic, "PR::Oxygen", 2e-3)]:
        c = CP.PropsSI("A", "P", 6e6, "T", 170, fluid)
        assert model["wave_speed"] == pytest.approx(c, rel=limit)
        assert model["mass_drift"] + model["energy_drift"] < 1e-14


def test_the_mm_nozzle_holds_its_shock_and_writes_vtk(run):
    report = run("flow mm-nozzle.case --on pr --cells 60 --rows 4 --vtk mm.vtk")
    assert report["shock_x"] == pytest.approx(report["shock_x_1d"], abs=0.24 / 60)
    lines = Path("mm.vtk").read_text().splitlines()
    assert "DIMENSIONS 61 5 1" in lines
    pressures = np.array(lines[lines.index("p 1 240 double") + 1 :], dtype=float)
    assert pressures == pytest.approx(columns("flow-field.csv", "pr")["p"])
    draw("flow", "flow.csv", "flow-field.csv", "flow-history.csv")


def test_leaving_a_table_names_the_place_and_a_range_that_works(run):
    duct = f"duct {AIR} --on spline --total 5bar,400K --area 0,2 --area 1,1 --area 2,3"
    error = run(f"{duct} -p 1bar:6bar -T 250K:410K", 2)
    assert re.search(r"at x = 1\.\d+ m", error)
    assert not Path("duct.csv").exists()
    report = run(f"{duct} {error.split('run it again with')[1]}")
    assert report["exit_M"] == pytest.approx(2.6374, abs=1e-4)  # as tabulated for A/A* = 3


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("duct absent.case", 3, "absent.case"),
        ("duct sod.case", 3, "line 6: unknown key 'problem'"),
        ("duct mdm-duct.case --on splien", 2, "spline"),
        ("flow sod.case --cells 1e9", 2, "from 8 to 2000000"),
        ("flow sod.case --total 1bar,300K", 2, "is for a nozzle"),
        ("flow sod.case --cfl 5", 2, "at t = "),
        ("nozzle toluene-nozzle.case --mach 0.8", 2, "1.05 to 10"),
        ("uq duct mdm-duct.case --vary Tb=1%", 2, "Tc, pc, omega and kappa"),
        ("uq duct mdm-duct.case --vary Tc=3", 2, "0 to 50 %"),
        ("uq nodes oxygen-isobar.case", 2, "is not for 'uq nodes'"),
    ],
)
def test_bad_requests_name_their_cause(run, line, status, message):
    assert message in run(line, status)


def test_an_uncertain_critical_pressure_gives_coolprops_band(run):
    """rho(p, pc) = f rho(p / f, pc / f) on any cubic, so the band's edges are known."""
    run("uq properties oxygen-isobar.case --on direct --vary Tc=0 --vary omega=0 --vary kappa=0")
    band = columns("uq.csv", "rho [kg/m3]")
    liquid = band["T"] < 140
    for edge, f in [("low", 1 - 0.0475), ("nominal", 1), ("high", 1 + 0.0475)]:
        expected = f * CP.PropsSI("D", "P", 6e6 / f, "T", band["T"][liquid], "PR::Oxygen")
        assert band[edge][liquid] == pytest.approx(expected, rel=2e-3)
    assert band["reference"] == pytest.approx(CP.PropsSI("D", "P", 6e6, "T", band["T"], "Oxygen"))
    draw("uq")


def test_a_ducts_budget_keeps_model_and_table_apart(run):
    coarse = "toluene-duct.case --stations 20 --on uniform --option nodes=8x8"
    tabled, direct = run(f"duct {coarse} --compare")["models"]
    report = run(f"uq duct {coarse} --samples 20")
    flow = next(result for result in report["results"] if result["name"] == "mass_flow")
    assert flow["table_error"] == pytest.approx(abs(tabled["mass_flow"] - direct["mass_flow"]))
    assert flow["low"] < flow["nominal"] < flow["high"]
    assert flow["total_error"] == pytest.approx(np.hypot(flow["model_error"], flow["table_error"]))
    assert run(f"uq duct {coarse} --samples 20") == report
    assert run(f"uq duct {coarse} --samples 20 --seed 2")["results"] != report["results"]


def test_samples_that_condense_are_counted(run):
    report = run("uq duct mdm-duct.case --on none --stations 20", 1)
    assert 0 < report["failed"] < report["samples"]
    assert "two phases" in report["notes"][0]


def test_the_likelihood_finds_the_constants_behind_the_data(run):
    T = np.linspace(110, 250, 15)
    rho = 1.02 * CP.PropsSI("D", "P", 8e6 / 1.02, "T", T, "PR::Oxygen")  # pc is 2 % higher
    rows = [f"80;{T[n]};{rho[n]}".replace(".", ",") for n in range(len(T))]
    Path("data.csv").write_text("\n".join(["p [bar];T [K];rho [kg/m3]", *rows]))
    report = run(
        "uq likelihood --fluid Oxygen --data data.csv --noise 0.5% --points 7 --vary omega=0"
    )
    best = {parameter["name"]: parameter["best"] for parameter in report["parameters"]}
    assert best == pytest.approx({"Tc": 0, "pc": 0.02, "kappa": 0}, abs=2e-3)
    assert columns("uq.csv", "Tc pc")["likelihood"].argmax() == 24  # the middle
    draw("uq")


def test_the_variance_between_nodes_falls_to_a_quarter(run):
    report = run(f"uq nodes {AIR} -p 1bar:2bar -T 300K:400K --nodes 2 --points 2")
    assert report["variance_ratio"] == pytest.approx([0.25, 1])
    corners = np.outer([1e5, 2e5], [1 / 300, 1 / 400]) / 287
    centre = {name: values[4] for name, values in columns("uq.csv", "rho [kg/m3]").items()}
    assert centre["node_error"] == pytest.approx(0.02 * np.linalg.norm(corners) / 4)
    assert centre["table_error"] == pytest.approx(corners.mean() - 1.5e5 / (287 * 350))
    draw("uq")


@pytest.mark.parametrize("kind", ["flow", "uq"])
@pytest.mark.parametrize(
    "text", ["", "x,y\n1,2\n", "x,model\n1\n", "x,model\nfar,a\n", "x,model\n1,a\n"]
)
def test_other_files_are_not_drawn(tmp_path, capfd, kind, text):
    pytest.importorskip("matplotlib")
    (tmp_path / "other.csv").write_text(text)
    assert main(["plot", kind, str(tmp_path / "other.csv"), "-o", str(tmp_path / "a.png")]) == 3
    assert "other.csv" in capfd.readouterr().err
