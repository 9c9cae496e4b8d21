import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from scipy.interpolate import RegularGridInterpolator

SUPERHEAT = ["h", "c", "v", "cv", "cp", "dp/dv|T", "s", "mu", "k"]
SATURATED = ["H", "C", "D", "d(D)/d(P)|T", "S", "O", "A", "V", "L"]  # CoolProp's names


class Rgp:
    def __init__(self, path):
        self.lines = iter(path.read_text("ascii").splitlines())
        assert next(self.lines) == "$$$$HEADER"
        self.parameters = self.material()
        assert next(self.lines) == "$$$$DATA"
        assert self.material() == self.parameters
        assert next(self.lines) == "$$SUPER_TABLE"
        self.tables = [self.table(n + 1) for n in range(int(next(self.lines)))]
        self.saturation = None
        if "SAT_TABLE" in self.parameters:
            assert next(self.lines) == "$$SAT_TABLE"
            sizes = next(self.lines)
            assert sizes == self.parameters["SAT_TABLE"]
            count, first, each = map(int, sizes.split())
            self.saturation = [self.array(count) for _ in range(first + 2 * each)]
        assert next(self.lines, None) is None

    def material(self):
        key, _, marker, count = (next(self.lines) for _ in range(4))
        entries = [(next(self.lines), next(self.lines)) for _ in range(int(count))]
        assert (key, marker) == ("$$$" + dict(entries)["NAME"], "$$PARAM")
        return dict(entries)

    def array(self, count):
        numbers = []
        while len(numbers) < count:
            numbers += next(self.lines).split()
        assert len(numbers) == count
        return np.array(numbers, dtype=float)

    def table(self, number):
        assert next(self.lines) == f"$TABLE_{number}"
        sizes = next(self.lines)
        assert sizes == self.parameters[f"TABLE_{number}"]
        nt, n_p = map(int, sizes.split())
        T, p, values = self.array(nt), self.array(n_p), self.array(nt * n_p).reshape(n_p, nt)
        assert np.isfinite(values).all()
        return RegularGridInterpolator((p, T), values), self.array(n_p), self.array(n_p)

    def look_up(self, name, p, T, critical_pressure):
        """Bilinear, and clipped to the saturated vapour, as CFX does by default."""
        function, T_clip, clipped = self.tables[SUPERHEAT.index(name)]
        cold = (p < critical_pressure) & (np.interp(p, function.grid[0], T_clip) > T)
        return np.where(cold, np.interp(p, function.grid[0], clipped), function((p, T)))


def test_vapour_and_supercritical_states(export, co2, random_states):
    tol = 1e-2
    path, report = export(co2, "a.rgp", "-p", "20bar:150bar", "-T", "240:450", "--tol", tol)
    rgp = Rgp(path)
    pc = float(rgp.parameters["P_CRITICAL"])
    assert pc == pytest.approx(7.3773e6, rel=1e-5)
    assert float(rgp.parameters["GAS_CONSTANT"]) == pytest.approx(188.924, rel=1e-5)
    assert (len(rgp.parameters), rgp.parameters["MODEL"]) == (28, "3")
    assert "vapour only" in report["notes"][0]

    p, T = random_states((2e6, 1.5e7), (240, 450), 50_000)
    (T_dew,) = co2.eval(["T"], p=p, Q=1, outside="nan")
    T[::5] = np.fmax(T_dew[::5] + 0.01, 240)
    critical = (np.abs(p / pc - 1) < 0.02) & (np.abs(T / 304.128 - 1) < 0.002)
    promised = ~(T_dew > T) & ~critical & (np.abs(p / pc - 1) > 1e-4)
    p, T = p[promised], T[promised]
    for name, exact in zip(SUPERHEAT, co2.eval(SUPERHEAT, p=p, T=T), strict=True):
        error = np.abs(rgp.look_up(name, p, T, pc) / exact - 1).max()
        assert error < (tol if name in "hvs" else 10 * tol), name

    dew = PropsSI("H", "P", 5e6, "Q", 1, "CO2")
    assert rgp.look_up("h", np.array(5e6), np.array(250), pc) == pytest.approx(dew, rel=1e-3)


def test_saturation_table_agrees_with_coolprop(export, co2):
    path, _ = export(co2, "a.rgp", "-p", "10bar:60bar", "-T", "220:320", "--tol", 1e-2)
    rgp = Rgp(path)
    p, T, zeros, more_zeros, *sides = rgp.saturation
    assert (p[0], p[-1], zeros.any(), more_zeros.any()) == (1e6, 6e6, False, False)
    assert PropsSI("T", "P", p, "Q", 0, "CO2") == pytest.approx(T, rel=1e-6)
    assert float(rgp.parameters["TMAX_SATURATION"]) == T[-1]
    for n, values in enumerate(sides):
        phase = "P|liquid" if n < 9 else "P|gas"
        assert values == pytest.approx(PropsSI(SATURATED[n % 9], phase, p, "T", T, "CO2"), rel=2e-3)


def test_a_liquid_range_holds_liquid(export, co2):
    path, report = export(co2, "a.rgp", "-p", "50bar:70bar", "-T", "230:270")
    assert "prop interp option" in report["notes"][0]
    volume, _, _ = Rgp(path).tables[2]
    assert volume((6e6, 250)) == pytest.approx(1 / PropsSI("D", "P", 6e6, "T", 250, "CO2"), 1e-3)


def test_a_gas_with_no_dome_and_no_transport(export, gas):
    path, _ = export(gas, "a.rgp", "--option", "name=Air")
    rgp = Rgp(path)
    assert (rgp.parameters["NAME"], len(rgp.tables), rgp.saturation) == ("Air", 7, None)
    assert rgp.tables[2][0]((3e5, 333)) == pytest.approx(287.1 * 333 / 3e5, rel=1e-3)


@pytest.fixture
def supercritical(shared_table):
    return shared_table("CO2", p=(1e7, 2e7), T=(400, 500), tol=1e-3)


def test_stand_ins_for_the_triple_point_are_named_and_subcritical(export, co2, supercritical):
    for table in co2, supercritical:
        path, report = export(table, "a.rgp", "-p", "100bar:200bar", "-T", "400:500")
        constants = Rgp(path).parameters
        for key in "Tp":
            triple, critical = (constants[f"{key.upper()}_{end}"] for end in ("TRIPLE", "CRITICAL"))
            assert 0 < float(triple) < float(critical)
            assert sum(f"stands in for {key}_triple" in note for note in report["notes"]) == 1


def test_the_triple_point_as_options(export, supercritical):
    words = ["--option", "T_triple=216.592", "--option", "p_triple=517964"]
    path, report = export(supercritical, "a.rgp", *words)
    constants = Rgp(path).parameters
    assert (float(constants["T_TRIPLE"]), float(constants["P_TRIPLE"])) == (216.592, 517964)
    assert not any("triple" in note for note in report["notes"])
    for option in "T_triple=310", "p_triple=8e6":
        assert "below the critical" in export(supercritical, "b.rgp", "--option", option, status=2)
