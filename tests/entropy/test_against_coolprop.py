"""The entropy models against CoolProp's own calls, on the domain of Pini et al."""

import CoolProp.CoolProp as CP
import numpy as np
import pytest

import fluidtab
from fluidtab.__main__ import main

BOX = {"rho": (1, 295), "u": (350.6e3, 479.8e3)}
GAS = ["MM", "-p", "1bar:5bar", "-T", "500K:550K", "--threads", "1"]


def single_phase_states(count):
    """Yields one CoolProp state, moved each time."""
    random = np.random.default_rng(7)
    state = CP.AbstractState("HEOS", "MM")
    while count:
        state.update(CP.DmassT_INPUTS, 295 ** random.random() ** 0.4, random.uniform(470, 575))
        if state.phase() != CP.iphase_twophase and BOX["u"][0] < state.umass() < BOX["u"][1]:
            count -= 1
            yield state


def network_through(state):
    """A network in SU2's format that has CoolProp's s and five derivatives at one state.

    It is a sum of five exponentials and a constant, whose factors solve a linear system.
    """
    rho, u, s = CP.iDmass, CP.iUmass, CP.iSmass
    centre = np.array([state.rhomass(), state.umass()])
    size = np.array([state.rhomass(), state.cvmass() * state.T()])
    wanted = [
        state.first_partial_deriv(s, rho, u) * size[0],
        state.first_partial_deriv(s, u, rho) * size[1],
        state.second_partial_deriv(s, rho, u, rho, u) * size[0] ** 2,
        state.second_partial_deriv(s, rho, u, u, rho) * size[0] * size[1],
        state.second_partial_deriv(s, u, rho, u, rho) * size[1] ** 2,
    ]
    x, y = rates = np.array([[1, -1, 0, 0, 1], [0, 0, 1, -1, 1]])
    factors = np.linalg.solve([x, y, x * x, x * y, y * y], wanted)
    width = 2.0**-10

    def rows(numbers):
        return "\n".join(" ".join(repr(float(n)) for n in np.ravel(row)) for row in numbers)

    ends = np.transpose([centre - width * size / 2, centre + width * size / 2])
    biases = [[0, 0], -width * (x + y) / 2, state.smass() - factors.sum()]
    return (
        "[number of layers]\n3\n[neurons per layer]\n2\n5\n1\n"
        "[activation function]\nlinear\nexponential\nlinear\n"
        f"[input names]\nDensity\nEnergy\n[input normalization]\n{rows(ends)}\n[output names]\ns\n"
        f"[weights per layer]\n{rows(width * rates)}\n{rows(factors)}\n"
        f"[biases per layer]\n{rows(biases)}\n"
    )


def test_the_relations_give_coolprops_derivatives(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    keys = {"p": CP.iP, "T": CP.iT, "rho": CP.iDmass, "u": CP.iUmass}
    for state in single_phase_states(25):
        (tmp_path / "exact.mlp").write_text(network_through(state))
        assert main(["import", "exact.mlp", "--tol", "1e-2"]) == 0
        expected = {"T": state.T(), "p": state.p(), "h": state.hmass(), "c": state.speed_sound()}
        expected |= {"cp": state.cpmass(), "cv": state.cvmass()}
        for of in "pT":
            for by, held in (("rho", "u"), ("u", "rho")):
                slope = state.first_partial_deriv(keys[of], keys[by], keys[held])
                expected[f"d{of}/d{by}|{held}"] = slope
        table = fluidtab.load("exact.ftab")
        for count in (1, 8):  # alone, and through the vector kernel
            found = table.eval(list(expected), rho=[state.rhomass()] * count, u=state.umass())
            assert np.array(found)[:, -1] == pytest.approx(list(expected.values()), 1e-10, 0)


@pytest.mark.filterwarnings("ignore::fluidtab.AccuracyWarning")
def test_the_spline_meets_the_papers_limits_on_its_domain():
    table = fluidtab.build("MM", method="entropy", options=BOX)
    # The domain holds the critical point, where (p,T) is singular.
    assert all("from (p,T)" in miss and "T = 518." in miss for miss in table.info.accuracy.misses)
    rho, u, *expected = np.transpose(
        [(s.rhomass(), s.umass(), s.T(), s.p(), s.speed_sound()) for s in single_phase_states(3000)]
    )
    errors = np.abs(np.divide(table.eval(["T", "p", "c"], rho=rho, u=u), expected) - 1)
    assert np.all(errors.max(axis=1) < [1e-6, 1e-6, 1e-4])
    with pytest.raises(fluidtab.NotCoveredError):
        table.state(T=500, Q=0.5)


def test_a_tiny_network_goes_to_su2_and_back(run):
    run("build", *GAS, "--method", "mlp", "--option", "layers=6,6", "--tol", "1e-3", "-o", "a.ftab")
    run("export", "a.ftab", "-o", "b.mlp")
    run("import", "b.mlp", "--fluid", *GAS, "--tol", "1e-3")
    back = fluidtab.load("b.ftab")
    assert back.info.accuracy.met
    found = back.state(p=3e5, T=520)
    assert found.rho == fluidtab.load("a.ftab").state(p=3e5, T=520).rho
    assert found.rho == pytest.approx(CP.PropsSI("D", "P", 3e5, "T", 520, "MM"), 1e-3)


def test_a_search_is_reported_and_plotted(run, tmp_path, capfd):
    options = ["--option", "samples=300", "--option", "epochs=5", "--option", "form=paper"]
    report = run("search", *GAS, "-n", "6", "--width", "4:12", "--depth", "1:2", *options, "--json")
    assert len(report["trials"]) == 12
    trials = report["trials"][:6]
    assert sorted(trial["layers"].count(",") for trial in trials) == [0, 0, 0, 1, 1, 1]
    for trial in trials:
        beaten = any(t["ns"] < trial["ns"] and t["loss"] < trial["loss"] for t in trials)
        assert not (beaten and trial["on_front"])
    assert trials[0]["on_front"]

    pytest.importorskip("matplotlib")
    from fluidtab.plot.search import cost_and_loss

    drawn = [line for line in cost_and_loss(report).axes[0].lines if line.get_marker() != "None"]
    points = sorted(tuple(point) for line in drawn for point in line.get_xydata())
    assert points == sorted((trial["ns"], trial["loss"]) for trial in trials)
    (tmp_path / "other.json").write_text('{"fluid": "MM"}')
    assert main(["plot", "search", "other.json"]) == 3
    assert "not a report that `fluidtab search" in capfd.readouterr().err


def test_compare_shows_both_models_with_their_size(run):
    report = run("compare", *GAS, "-m", "entropy", "-m", "mlp layers=6,6", "-n", "100", "--json")
    for row in report["contenders"]:
        assert row["answered"] == 100
        assert 1000 < row["bytes"] < 50_000
        assert row["maxwell_max"] < 1e-11
    assert len(report["contenders"]) == 2
