"""CSV and OpenFOAM, and what all grid formats share."""

import re

import numpy as np
import pytest
from scipy.interpolate import RegularGridInterpolator


def read_csv(path):
    header, *lines = path.read_text().splitlines()
    rows = np.array([line.split(",") for line in lines], dtype=float)
    axes = np.unique(rows[:, 0]), np.unique(rows[:, 1])
    columns = rows.T.reshape(-1, *map(len, axes))
    assert (columns[0] == axes[0][:, None]).all()
    assert (columns[1] == axes[1]).all()
    return {
        heading.split(" [")[0]: RegularGridInterpolator(axes, column)
        for heading, column in zip(header.split(","), columns, strict=True)
    }


def read_foam(path):
    """Nested dictionaries, whose entries are lists of words and numbers."""
    tokens = iter(re.findall(r"[{}();]|[^\s{}();]+", re.sub(r"//.*", "", path.read_text())))

    def items(end):
        found = []
        while (token := next(tokens)) != end:
            if token == "{":
                return dictionary()
            found.append(items(")") if token == "(" else token)
        return found

    def dictionary():
        entries = {}
        while (key := next(tokens, "}")) != "}":
            entries[key] = items(";")
        return entries

    return dictionary()


def foam_function(table):
    low, high = (np.array(table[key][0], dtype=float) for key in ["low", "high"])
    rows, columns, values = table["values"]
    values = np.array(values, dtype=float)
    assert values.shape == (int(rows), int(columns))
    axes = [np.linspace(*ends) for ends in zip(low, high, values.shape, strict=True)]
    return RegularGridInterpolator(axes, values)


def largest_error(function, table, name, p, T):
    (exact,) = table.eval([name], p=p, T=T)
    return np.abs(function((p, T)) / exact - 1).max()


def test_csv_meets_and_reports_its_tolerance(export, co2, random_states, reported):
    p, T = random_states((8e6, 2e7), (320, 600))
    nodes = []
    for tol in [1e-2, 3e-4]:
        path, report = export(co2, "a.csv", "-p", "80bar:200bar", "-T", "320:600", "--tol", tol)
        grid = read_csv(path)
        assert list(grid) == ["p", "T", "rho", "u", "h", "s", "c", "cp", "cv", "mu", "k"]
        for name, limit in {"rho": tol, "h": tol, "cp": 10 * tol, "k": 10 * tol}.items():
            error = largest_error(grid[name], co2, name, p, T)
            assert error <= 1.05 * reported(report, name) <= 1.05 * limit
        assert largest_error(grid["rho"], co2, "rho", p, T) > tol / 5  # and is not wasteful
        nodes.append(grid["p"].values.size)
    assert nodes[1] > 5 * nodes[0]


def test_csv_across_saturation_is_right_outside_the_band(export, co2, random_states):
    words = ["-p", "10bar:60bar", "-T", "225:330", "--option", "outputs=rho,dh/dT|p"]
    path, report = export(co2, "a.csv", *words)
    assert "within 1 % of its temperature" in report["notes"][0]
    p, T = random_states((1e6, 6e6), (225, 330), 50_000)
    away = np.abs(T / co2.eval(["T"], p=p, Q=0)[0] - 1) > 0.01
    grid = read_csv(path)
    assert largest_error(grid["rho"], co2, "rho", p[away], T[away]) < 1e-3
    assert largest_error(grid["dh/dT|p"], co2, "cp", p[away], T[away]) < 1e-2


def test_a_miss_is_reported_and_the_file_written(export, co2):
    words = ["-p", "80bar:200bar", "-T", "300:600", "--tol", 1e-5, "--option", "max_nodes=2000"]
    path, report = export(co2, "a.csv", *words, status=1)
    assert any(miss.startswith("rho from (p,T) is off by") for miss in report["misses"])
    assert "max_nodes" in report["notes"][0]
    assert 1000 < read_csv(path)["p"].values.size <= 2000


@pytest.mark.parametrize(("energy", "key", "thermo"), [("h", "Hs", "h"), ("u", "Es", "e")])
def test_openfoam(export, co2, random_states, reported, energy, key, thermo):
    words = ["-p", "80bar:200bar", "-T", "330:600", "--option", f"energy={energy}"]
    path, report = export(co2, "physicalProperties", *words)
    foam = read_foam(path)
    assert foam["thermoType"]["thermo"] == [f"{thermo}Tabulated"]
    assert foam["thermoType"]["equationOfState"] == ["rhoTabulated"]
    mixture = foam["mixture"]
    assert float(mixture["specie"]["molWeight"][0]) == pytest.approx(44.0098)
    tables = mixture["equationOfState"] | mixture["thermodynamics"] | mixture["transport"]
    p, T = random_states((8e6, 2e7), (330, 600))
    names = {"rho": "rho", key: energy, "Cp": "cp", "Cv": "cv", "mu": "mu", "kappa": "k"}
    for entry, name in names.items():
        error = largest_error(foam_function(tables[entry]), co2, name, p, T)
        assert error <= 1.05 * reported(report, name)
        assert error <= (1e-3 if name in ["rho", energy] else 1e-2)


def test_openfoam_takes_constants_where_there_is_no_transport(export, gas):
    assert "options mu and k" in export(gas, "a", "--format", "openfoam", status=2)
    path, _ = export(gas, "a", "-f", "openfoam", "--option", "mu=2e-5", "--option", "k=0.03")
    transport = read_foam(path)["mixture"]["transport"]
    assert foam_function(transport["mu"])((2e5, 300)) == pytest.approx(2e-5)
    assert foam_function(transport["kappa"])((2e5, 300)) == pytest.approx(0.03)


@pytest.mark.parametrize(
    ("name", "words", "message"),
    [
        ("a.txt", [], "give --format with one of c, csv"),
        ("a.csv", ["--format", "xls"], "unknown format 'xls'"),
        ("a.csv", ["-p", "1bar:20bar"], "goes beyond the table's"),
        ("a.csv", ["-T", "400:300"], "reversed"),
        ("a.csv", ["--tol", "0"], "tolerance 0"),
        ("a.csv", ["--option", "name=a"], "no option 'name'"),
        ("a.csv", ["--option", "outputs=mu"], "no mu"),
        ("a.csv", ["--option", "max_nodes=1e9"], "from 1000 to 4e+06"),
        ("a.csv", ["--option", "phase=solid"], "one of both vapour"),
        ("a.rgp", ["--option", "name=much_too_long"], "at most 8"),
        ("a.c", ["--option", "name=a();"], "must be a letter"),
        ("a.c", ["--tol", "1e-3"], "whole table"),
        ("a.drg", ["--option", "rho=100:200"], "no single-phase states"),
    ],
)
def test_refusals(export, gas, name, words, message):
    assert message in export(gas, name, *words, status=2)
