"""`fluidtab compare`, its plot, and tables of data from Python."""

import json

import numpy as np
import pytest

import fluidtab
import fluidtab.data
from fluidtab.plot.compare import comparison

R = 8.314462618 / 0.032
CONSTANTS = {"M": 0.032, "Tc": 154.58, "pc": 5.043e6, "gamma": 1.4}
PARAMETERS = [f"--param={key}={value}" for key, value in CONSTANTS.items()]
COMPARE = ["compare", "O2", "--source=vdw", *PARAMETERS, "-p", "10bar:40bar", "-T", "250:400"]


def test_compare_measures_what_theory_predicts(run):
    ideal = "ideal M=0.032 gamma=1.4"
    same = "vdw " + " ".join(f"{key}={value}" for key, value in CONSTANTS.items())
    coarse, fine = "uniform nodes=9x9", "biquadratic tol=1e-6"
    entries = ["-e", ideal, "-e", same, "-m", coarse, "-m", fine]
    report = run(*COMPARE, *entries, "-n", 4000, "--json")
    summary = {row["name"]: row for row in report["contenders"]}
    density = {row["name"]: row for row in report["errors"] if row["quantity"] == "rho"}

    random = np.random.default_rng(0)
    p, T = 1e6 * 4 ** random.random(50_000), random.uniform(250, 400, 50_000)
    a, b = 27 * (R * 154.58) ** 2 / (64 * 5.043e6), R * 154.58 / (8 * 5.043e6)
    rho = p / (R * T)
    for _ in range(20):
        rho = (p + a * rho**2) * (1 - b * rho) / (R * T)
    miss = rho - p / (R * T)
    expected = {
        "max": np.max(np.abs(miss / rho)),
        "mean": np.mean(np.abs(miss / rho)),
        "ARE": 100 * np.mean(miss / rho),
        "AARE": 100 * np.mean(np.abs(miss / rho)),
        "SAR": 4000 * np.mean(np.abs(miss)),
    }
    assert {key: density[ideal][key] for key in expected} == pytest.approx(expected, rel=0.08)
    assert 1 - density[ideal]["R2"] == pytest.approx(np.mean(miss**2) / np.var(rho), rel=0.15)
    assert density[same]["max"] < 1e-12
    assert density[fine]["max"] < 1e-6 < density[coarse]["max"] < 1e-2

    assert summary[same]["maxwell_max"] < 1e-7 < summary[fine]["maxwell_max"] < 1e-3
    assert summary[coarse]["maxwell_max"] > 1e-2
    assert all(row["round_trip_max"] < 1e-9 and row["ns"] > 0 for row in summary.values())
    assert all(row["answered"] == 4000 for row in summary.values())
    assert summary[coarse]["details"]["nodes"] == "9 x 9"
    assert summary[coarse]["bytes"] < summary[fine]["bytes"]

    figure = comparison(report)
    assert list(figure.axes[0].lines[0].get_xdata()[2:]) == [
        density[n]["max"] for n in (coarse, fine)
    ]


def test_compare_prints_and_plots(run, tmp_path):
    words = [*COMPARE, "-m", "spline,bezier", "--pair", "v,u", "-n", 100]
    assert all(word in run(*words) for word in ["bezier", "AARE [%]", "Maxwell", "rho,u"])
    (tmp_path / "o2.json").write_text(json.dumps(run(*words, "--json")))
    run("plot", "compare", "o2.json", "-o", "o2.svg")
    assert "<svg" in (tmp_path / "o2.svg").read_text()
    (tmp_path / "o2.json").write_text("[1]")
    assert "not a report" in run("plot", "compare", "o2.json", status=3)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["-m", "spline,nope"], "unknown method 'nope'"),
        (["-m", "mesh depth=3"], "no option 'depth'"),
        (["-m", "mesh nodes=3"], "from 50"),
        (["-e", "nope"], "unknown source"),
        (["--pair", "p,Q"], "single-phase"),
    ],
)
def test_compare_names_a_bad_entry(run, words, message):
    assert message in run(*COMPARE, *words, status=2)


def test_python_builds_from_arrays():
    random = np.random.default_rng(1)
    p, T = random.uniform(1e5, 2e5, 1500), random.uniform(300, 400, 1500)
    columns = {"p": p, "T": T, "v": R * T / p}
    table = fluidtab.data.build(columns, tol=1e-3, options={"interpolation": "rbf"})
    assert table.state(p=1.5e5, T=350).rho == pytest.approx(1.5e5 / (R * 350), rel=1e-6)
    with pytest.warns(fluidtab.AccuracyWarning, match="rho from"):
        fluidtab.data.build(columns, tol=1e-9)
    with pytest.raises(fluidtab.RequestError, match="one per point"):
        fluidtab.data.build({**columns, "c": p[:3]})
