"""What people type, and the files that other programs write."""

import csv
from pathlib import Path

import pytest
from CoolProp.CoolProp import PropsSI

import fluidtab
from fluidtab._source import open_source

RHO = pytest.approx(PropsSI("D", "P", 8e6, "T", 320, "CO2"), rel=1e-5)


def test_words_and_a_range_with_one_unit(run):
    run(
        "build", "steam", "-p", "1:2bar", "-T", "200:220C", "--tol", "1e-4", "--pairs", "P,enthalpy"
    )
    info = fluidtab.load("steam.ftab").info
    assert (info.fluid, info.p, info.T) == ("Water", (1e5, 2e5), (473.15, 493.15))
    state = run("eval", "steam.ftab", "pressure=1.5bar", "temp=480", "-g", "density", "--json")
    assert state["rho"] == pytest.approx(PropsSI("D", "P", 1.5e5, "T", 480, "Water"), rel=1e-4)


@pytest.mark.parametrize(
    ("typed", "parameters", "meant"),
    [
        ("R454B", {}, "R454B.mix"),
        ("r-454b", {"transport": "coolprop"}, "R454B.mix"),
        ("R407C", {}, "R407C"),
        ("IF97::steam", {}, "IF97::Water"),
        ("C1", {}, "Methane"),
    ],
)
def test_common_names_open_their_fluid(typed, parameters, meant):
    assert fluidtab._core.probe(open_source(typed, "coolprop", parameters))[0] == meant


def test_every_common_name_leads_to_a_fluid_of_coolprop():
    assert all(PropsSI("M", fluid) > 0 for fluid in fluidtab._core.common_names().values())


def test_a_number_with_no_unit_gets_a_hint(run, co2_file):
    assert "80 bar is 8e+06 Pa" in run("eval", co2_file, "p=80", "T=320", status=1)
    assert "40 degC is 313.15 K" in run("eval", co2_file, "p=80bar", "T=40", status=1)
    assert "SI units" not in run("eval", co2_file, "p=0.9bar", "T=320", status=1)
    assert "like 20:80degC" in run("build", "CO2", "-p", "1:80", "-T", "20:80", status=2)


def test_gamma_is_not_guessed(run, co2_file):
    state = "eval", co2_file, "p=80bar", "T=320"
    assert "cp_cv, the ratio" in run(*state, "-g", "gamma", status=2)
    found = run(*state, "-g", "Gamma,cp/cv", "--json")
    cp, cv, Gamma = PropsSI(
        ["Cpmass", "Cvmass", "fundamental_derivative_of_gas_dynamics"], "P", 8e6, "T", 320, "CO2"
    )
    assert [found["cp_cv"], found["Gamma"]] == pytest.approx([cp / cv, Gamma], rel=1e-2)


def test_a_phase_that_was_not_used_is_said(run, co2_file):
    hint = "--phase", "vapour"
    assert "the stable state is liquid" in run("eval", co2_file, "p=65bar", "T=298", *hint)
    assert "not used" not in run("eval", co2_file, "p=60bar", "T=298", *hint)
    p = fluidtab.load(co2_file).eval("p", T=280, Q=1)
    assert "not used" not in run("eval", co2_file, f"p={p!r}", "T=280", *hint)
    Path("states.csv").write_text("p,T\n65e5,298\n60e5,298\n")
    assert "1 row(s) are in another phase" in run("eval", co2_file, "-i", "states.csv", *hint)


def test_fluids_lists_what_can_be_built(run):
    found = run("fluids", "r744", "--json")
    (co2,) = found["fluids"]
    assert (co2["name"], co2["Tc"]) == ("CarbonDioxide", PropsSI("Tcrit", "CO2"))
    assert "R454B.mix" in run("fluids", "454")
    assert "Water" in run("fluids", "steam")
    assert "'kryptonite'" in run("fluids", "kryptonite", status=2)


def evaluate(run, table, text, *options, status=0):
    Path("states.dat").write_text(text)
    words = "eval", table, "-i", "states.dat", "-g", "rho", "-o", "out.csv"
    return run(*words, *options, status=status)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ('"Static Pressure (Pa)","Static Temperature (K)","X (m)"\n8e6,320,0\n', ""),
        ("Total Pressure,AbsolutePressure,T_static\n9e6,8e6,320\n", ""),
        ("p_abs [bar],T\n80,320\n", ""),
        ("Pressure (abs) [bar],T\n80,320\n", ""),
        ("pressure,absolute-pressure,temperature\n2e5,8e6,320\n", "--column p=absolute-pressure"),
        ("p [kPag],T\n7898.675,320\n", ""),
        ("p [kg/cm2],T\n81.5773,320\n", ""),
        ("p,T,T_r\n8e6,320,1.05\n", ""),
        ("p [bar]  T\n-------  ---\n80  320\n", ""),
        ("8e6 320\n", "--pair p,T"),
        ("# run 3\n320, 8e6\n", "--pair T,p"),
        ("80bar;320,0\n", "--pair p,T"),
        ('TITLE = "x"\nVARIABLES = "X", "P", "T"\nZONE I=1\n0 8e6 320\nZONE\n1 8e6 320\n', ""),
        ('variables="p [bar]"\n"T"\nZONE T="a"\n I=1, DATAPACKING=POINT\n80, 320\n', ""),
    ],
)
def test_other_programs_files_are_read(run, co2_file, text, options):
    evaluate(run, co2_file, text, *options.split())
    header, *rows = Path("out.csv").read_text().splitlines()
    separator = header[-len(",status")]
    densities = [row[-2].replace(",", ".") for row in csv.reader(rows, delimiter=separator)]
    assert densities
    assert all(float(rho) == RHO for rho in densities)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("pressure,absolute-pressure,T\n2e5,8e6,320\n", "", "'pressure' and 'absolute-pressure'"),
        ("p [bar],T_r\n80,500\n", "", "'subscript r' is not a unit"),
        ("8e6 320\n", "", "names the columns"),
        ("0 8e6 320\n", "--pair p,T", "no line is a header"),
        ("Druck Temperatur\n80 320\n", "--pair p,T", "no line is a header"),
        ("VARIABLES = p T\nZONE I=2 F=BLOCK\n8e6 9e6\n320 330\n", "", "packed in blocks"),
        ("VARIABLES = p T\nZONE ZONETYPE=FELINESEG\n8e6 320\n9e6 330\n1 2\n", "", "has elements"),
    ],
)
def test_a_file_in_doubt_is_refused_with_its_cause(run, co2_file, text, options, cause):
    assert cause in evaluate(run, co2_file, text, *options.split(), status=3)


def test_a_total_is_no_measurement(run, co2_file):
    rows = "run,p [bar],T,rho\na,60,200,157\nb,60,250,102\nc,80,300,107\nd,20,280,28.6\n"
    oxygen = ["--param=M=0.032", "--param=Tc=154.6", "--param=pc=5.043e6", "--param=omega=0.022"]
    study = "uq", "likelihood", "--fluid=O2", "--source=pr", *oxygen, "--param=gamma=1.4"
    reports = []
    for total in "", "Total,220,1030,394.6\n":
        Path("data.csv").write_text(rows + total)
        reports.append(run(*study, "--data=data.csv", "--points=3").splitlines())
    (added,) = set(reports[1]) - set(reports[0])
    assert added.endswith("line 6 is a total, and was left out")
    states = "case,p,T\na,4e6,300\nb,4e6,300\nTotal,8e6,600\n"
    assert "line 4 is labelled 'Total'" in evaluate(run, co2_file, states)
