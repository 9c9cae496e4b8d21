import re
from collections import Counter

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from matplotlib.tri import LinearTriInterpolator, Triangulation


class Drg:
    def __init__(self, path):
        blocks = {
            name: text.strip().splitlines()
            for name, text in re.findall(r"<(\w+)>\n(.*?)</\1>", path.read_text("ascii"), re.S)
        }
        assert list(blocks) == ["Header", "Data", "Connectivity", "Hull"]
        header = blocks["Header"]
        self.value = lambda key: header[header.index(f"[{key}]") + 1]
        first = header.index("[Variable names]") + 1
        names = header[first : first + int(self.value("Number of variables"))]
        names = [name.split(":", 1)[1] for name in names]
        self.columns = dict(zip(names, np.loadtxt(blocks["Data"]).T, strict=True))
        self.triangles = np.loadtxt(blocks["Connectivity"], dtype=int) - 1
        self.hull = np.loadtxt(blocks["Hull"], dtype=int) - 1
        assert self.value("Version") == "1.0.1"
        assert int(self.value("Number of points")) == len(blocks["Data"])
        assert int(self.value("Number of triangles")) == len(self.triangles)
        assert int(self.value("Number of hull points")) == len(self.hull)

    def states(self, rho, e):
        """p, T, s and c, which are NaN outside the triangles."""
        mesh = Triangulation(self.columns["Density"], self.columns["Energy"], self.triangles)
        s, s_r, s_e, s_rr, s_re, s_ee = (
            LinearTriInterpolator(mesh, self.columns[name])(rho, e).filled(np.nan)
            for name in ["s", "dsdrho_e", "dsde_rho", "d2sdrho2", "d2sdedrho", "d2sde2"]
        )
        slope = -s_r / s_e  # de/drho at constant s, which is p/rho^2
        curvature = -(s_rr + 2 * s_re * slope + s_ee * slope**2) / s_e
        return rho**2 * slope, 1 / s_e, s, np.sqrt(2 * rho * slope + rho**2 * curvature)

    def solve(self, p, T):
        """The densities at which SU2 8.5's iteration from (p,T) ends, in a mesh that is a box."""
        nodes = np.stack([self.columns["Density"], self.columns["Energy"]], 1)
        low, size = nodes.min(0), np.ptp(nodes, axis=0)
        mesh = Triangulation(*((nodes - low) / size).T, self.triangles)
        names = ["dsdrho_e", "dsde", "d2sdrho2", "d2sdedrho", "d2sde2"]
        columns = [LinearTriInterpolator(mesh, self.columns[name]) for name in names]

        def model(x):
            rho = low[0] + size[0] * x[:, 0]
            inside = np.clip(x, 1e-13, 1 - 1e-13).T
            s_r, s_e, s_rr, s_re, s_ee = (column(*inside).filled(np.nan) for column in columns)
            dT = -np.array([s_re, s_ee]) / s_e**2
            dp = -(rho**2) * (dT * s_r + np.array([s_rr + 2 * s_r / rho, s_re]) / s_e)
            slopes = np.array([dp, dT]).transpose(2, 0, 1) * size
            return np.stack([-(rho**2) * s_r / s_e, 1 / s_e], 1), slopes

        wanted = np.stack([p, T], 1)
        starts = np.mgrid[0:1:5j, 0:1:5j].reshape(2, -1).T
        known, _ = model(starts)
        x = starts[(((wanted[:, None] - known) / np.ptp(known, axis=0)) ** 2).sum(2).argmin(1)]
        for _ in range(49):
            values, slopes = model(x)
            step = np.linalg.solve(slopes, (wanted - values)[..., None])[..., 0]
            leaves = (x + step <= 0) | (x + step >= 1)
            share = np.where(leaves, ((step > 0) - x) / 2 / np.where(leaves, step, 1), 1)
            x = x + share.min(1, keepdims=True) * step
        return low[0] + size[0] * x[:, 0]


def test_mesh_follows_the_dome_and_meets_its_tolerance(export, co2, random_states, reported):
    tol = 3e-3
    words = ["-p", "10bar:150bar", "-T", "260:500", "--tol", tol, "--option", "unsolved=report"]
    path, report = export(co2, "a.drg", *words, status=1)
    assert ["unsolved" in miss for miss in report["misses"]] == [True]
    drg = Drg(path)

    corners = np.stack([drg.columns["Density"], drg.columns["Energy"]], 1)[drg.triangles]
    assert (np.linalg.det(corners[:, 1:] - corners[:, :1]) > 0).all()
    sides = np.sort(drg.triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2))
    uses = Counter(map(tuple, sides))
    assert max(uses.values()) == 2
    assert sorted(drg.hull) == sorted({n for side, used in uses.items() if used == 1 for n in side})

    p, T = random_states((1e6, 1.5e7), (260, 500), 20_000)
    away = (np.abs(p / 7.3773e6 - 1) > 0.02) | (np.abs(T / 304.128 - 1) > 0.002)
    p, T = p[away], T[away]
    rho, u, s, c = co2.eval(["rho", "u", "s", "c"], p=p, T=T)
    found = drg.states(rho, u + float(drg.value("Added to the energy")))
    assert np.isnan(found[0]).mean() < 1e-3
    scales = [np.maximum(p, 0.01 * rho * c**2), T, s, c]
    for name, value, exact, scale in zip("pTsc", found, [p, T, s, c], scales, strict=True):
        error = np.nanmax(np.abs(value - exact) / scale)
        assert error <= 1.1 * reported(report, name)
        assert error <= (10 * tol if name == "c" else tol)


def test_a_rectangle_of_an_ideal_gas_has_the_analytic_columns(export, gas):
    u = gas.eval(["u"], p=3e5, T=np.array([320, 400]))[0]
    words = ["--option", "rho=2:5", "--option", f"u={u[0]}:{u[1]}", "--option", "energy_offset=1e6"]
    columns = Drg(export(gas, "a.drg", *words)[0]).columns
    rho, e = columns["Density"], columns["Energy"] - 1e6
    assert (rho.min(), rho.max(), e.min(), e.max()) == pytest.approx((2, 5, *u))
    R = 8.314462618 / 0.02896
    T = 320 + (e - u[0]) / (2.5 * R)
    assert columns["dsde_rho"] == pytest.approx(1 / T, rel=2e-4)
    assert list(columns["dsde"]) == list(columns["dsde_rho"])
    assert columns["dsdrho_e"] == pytest.approx(-R / rho, rel=2e-4)
    assert columns["d2sdrho2"] == pytest.approx(R / rho**2, rel=1e-2)
    assert columns["d2sde2"] == pytest.approx(-1 / (2.5 * R * T**2), rel=1e-2)


@pytest.mark.parametrize(("phase", "T"), [("vapour", 285), ("liquid", 245)])
def test_a_range_that_the_dome_parts(export, co2, phase, T):
    words = ["-p", "20bar:50bar", "-T", "240:290", "--option", f"phase={phase}"]
    path, report = export(co2, "a.drg", *words)
    assert "see the option phase" in report["notes"][-1]
    state = co2.state(p=3e6, T=T)
    assert Drg(path).states(np.array([state.rho]), np.array([state.u]))[1] == pytest.approx(T, 1e-3)


def test_water_from_its_density_maximum_up(export, water):
    path, _ = export(water, "a.drg", "--tol", 1e-2, "--option", "unsolved=report", status=1)
    T = np.array([280, 400, 690])
    found = Drg(path).states(*water.eval(["rho", "u"], p=np.array([1e5, 5e6, 1e4]), T=T))
    assert found[1] == pytest.approx(T, rel=1e-2)


def test_liquid_with_vapour_is_refused_and_the_ranges_named_work(export, co2, random_states):
    words = ["-p", "10bar:150bar", "-T", "260:500", "--tol", 3e-3]
    message = export(co2, "refused.drg", *words, status=2)
    assert "SU2 would end on wrong states" in message
    ranges = re.findall(r"(\S+) to (\S+) Pa at (\S+) to (\S+) K(, for the vapour)?", message)
    assert len(ranges) >= 2
    for p_min, p_max, T_min, T_max, vapour in ranges:
        words = ["-p", f"{p_min}Pa:{p_max}Pa", "-T", f"{T_min}:{T_max}", "--tol", 3e-3]
        path, _ = export(co2, "a.drg", *words)
        p, T = random_states((float(p_min), float(p_max)), (float(T_min), float(T_max)), 300)
        rho = PropsSI("D", "P", p, "T", T, "CO2")
        held = rho < (467 if vapour else np.inf)
        assert Drg(path).solve(p[held], T[held]) == pytest.approx(rho[held], rel=2e-2)


def test_states_reported_as_unsolved_are_so(export, co2):
    words = ["-p", "10bar:150bar", "-T", "260:500", "--tol", 3e-3, "--option", "unsolved=report"]
    path, report = export(co2, "a.drg", *words, status=1)
    (miss,) = (m for m in report["measurements"] if m["missed"])
    (rho,) = Drg(path).solve([miss["p"]], [miss["T"]])
    assert abs(rho / PropsSI("D", "P", miss["p"], "T", miss["T"], "CO2") - 1) > 0.1


@pytest.mark.parametrize(
    ("words", "p", "T"),
    [
        (["-p", "1bar:66bar", "-T", "220:1000"], 40e5, 300),
        (["-p", "50bar:200bar", "-T", "350:500"], 150e5, 492),
        (["-p", "50bar:200bar", "-T", "350:500"], 50e5, 500),
    ],
)
def test_the_iteration_reaches_states_near_the_edges(export, co2, words, p, T):
    path, report = export(co2, "a.drg", *words)
    drg = Drg(path)
    assert drg.solve([p], [T]) == pytest.approx(PropsSI("D", "P", p, "T", T, "CO2"), rel=2e-3)

    assert any("extrapolated" in note for note in report["notes"])
    own = {name: values[drg.columns["Extrapolated"] == 0] for name, values in drg.columns.items()}
    u = own["Energy"] - float(drg.value("Added to the energy"))
    assert 1 / own["dsde"] == pytest.approx(co2.eval("T", rho=own["Density"], u=u), rel=1e-8)
