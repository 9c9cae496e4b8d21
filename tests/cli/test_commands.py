import os
import pty
import signal

import pytest
from CoolProp.CoolProp import PropsSI

import fluidtab
from fluidtab.__main__ import main

GAS = ["--source", "ideal", "--param", "M=28.96g/mol", "--param", "gamma=1.4"]
GAS_RANGE = ["-p", "1bar:10bar", "-T", "0degC:500K", "--tol", "1e-4", "--threads", "1"]
GAS_CONSTANT = 8.314462618 / 0.02896


@pytest.fixture
def gas_file(shared_table, table_file):
    request = {"p": (1e5, 1e6), "T": (273.15, 500), "tol": 1e-4}
    constants = {"M": 0.02896, "gamma": 1.4}
    return table_file(shared_table("my gas", source="ideal", parameters=constants, **request))


def test_version_and_help(command):
    assert command("--version")[0] == f"fluidtab {fluidtab.__version__}\n"
    overview, _ = command("--help")
    assert all(f"\n  {name} " in overview for name in ["build", "eval", "info", "check", "bench"])
    assert "--tol" in command("build", "--help")[0]
    assert "did you mean build?" in command("biuld", status=2)[1]


def test_build_writes_the_bytes_that_python_does(command, gas_file):
    report = command.json("build", "my gas", *GAS, *GAS_RANGE)
    assert (report["file"], report["met"], report["T"]) == ("my_gas.ftab", True, [273.15, 500])
    assert (command.folder / "my_gas.ftab").read_bytes() == gas_file.read_bytes()
    assert len(list(command.folder.iterdir())) == 1


def test_build_and_check_with_coolprop(tmp_path, capfd):
    # In this process, which has already spent seconds on loading CoolProp.
    path = str(tmp_path / "n2.ftab")
    request = ["-p", "1bar:5bar", "-T", "300K:400K", "--tol", "1e-4", "--pairs", "p,h"]
    assert main(["build", "N2", *request, "-o", path]) == 0
    assert "every limit met" in capfd.readouterr().out
    density = PropsSI("D", "P", 2e5, "T", 350, "N2")
    assert fluidtab.load(path).state(p=2e5, T=350).rho == pytest.approx(density, rel=1e-4)
    assert main(["check", path, "--states", "500"]) == 0
    assert "every limit met on 500" in capfd.readouterr().out


def test_json_is_valid_for_a_name_that_is_not_utf8(command):
    name = os.fsdecode(b'a"\xff\\')
    report = command.json("build", "gas", *GAS, *GAS_RANGE, "--pairs", "p,h", "-o", name)
    assert report["file"] == 'a"\ufffd\\'


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["-p", "10bar:1bar"], 2, "reversed"),
        (["--method", "magic"], 2, "unknown method 'magic'"),
        (["--option", "a=1"], 2, "no option 'a'"),
        # The tolerance is bad too, but the output is looked at first.
        (["--tol", "1", "-o", "absent/gas.ftab"], 3, "folder does not exist"),
        (["--tol", "1", "-o", "."], 3, "it is a folder"),
    ],
)
def test_build_refuses(command, words, status, message):
    assert message in command("build", "gas", *GAS, *words, status=status)[1]
    assert not list(command.folder.iterdir())


def test_progress_shows_on_a_terminal_and_ctrl_c_keeps_the_old_file(command):
    (command.folder / "old.ftab").write_text("old")
    constants = ["M=0.044", "Tc=304K", "pc=74bar", "omega=0.22", "gamma=1.3"]
    source = ["--source", "pr", *(word for c in constants for word in ["--param", c])]
    screen, terminal = pty.openpty()
    process = command.start(
        *["build", "x", *source, "--tol", "1e-8", "--threads", "1", "-o", "old.ftab"],
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(terminal)
    assert b" s] " in os.read(screen, 1000)
    process.send_signal(signal.SIGINT)
    process.communicate(timeout=120)
    os.close(screen)
    assert process.returncode == 130
    assert {path.name: path.read_text() for path in command.folder.iterdir()} == {"old.ftab": "old"}


def test_eval_agrees_with_coolprop(command, co2_file):
    state = command.json("eval", co2_file, "h=400kJ/kg", "P=80 bar")
    for name, key in {"T": "T", "rho": "D", "s": "S"}.items():
        assert state[name] == pytest.approx(PropsSI(key, "P", 8e6, "H", 4e5, "CO2"), rel=1e-6)
    assert (state["phase"], state["Q"], state["status"]) == ("supercritical", None, "ok")


def test_eval_gives_chosen_outputs_in_chosen_units(command, co2_file):
    out, _ = command("eval", co2_file, "p=80bar", "h=400kJ/kg", "--get", "T[degC],drho/dp|h")
    temperature, slope = (line.split() for line in out.splitlines())
    expected = PropsSI("T", "P", 8e6, "H", 4e5, "CO2") - 273.15
    assert (float(temperature[1]), temperature[2]) == (pytest.approx(expected, abs=4e-4), "degC")
    expected = PropsSI("d(D)/d(P)|H", "P", 8e6, "H", 4e5, "CO2")
    assert float(slope[1]) == pytest.approx(expected, rel=1e-3)


def test_eval_takes_a_side_of_the_saturation_line(command, co2_file):
    p = PropsSI("P", "T", 280, "Q", 0, "CO2")
    for side in ["liquid", "vapour"]:
        assert command.json("eval", co2_file, f"p={p}", "T=280", "--phase", side)["phase"] == side


def test_eval_outside_the_range(command, gas_file):
    out, err = command("eval", gas_file, "p=2bar", "T=600K", status=1)
    assert out == ""
    assert "outside the table's range" in err
    state = command.json("eval", gas_file, "p=2bar", "T=600K", "--outside", "clamp")
    assert state["status"] == "clamped"
    assert state["rho"] == pytest.approx(2e5 / (GAS_CONSTANT * 500), rel=1e-3)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["p=2bar", "T=300", "--get", "mu"], "no viscosity model for my gas"),
        (["p=2bar"], "needs two inputs"),
        (["p=2bar", "cp=1000"], "cannot be asked by p,cp; it accepts p,h"),
        (["p=2bar", "T=300", "rho"], "--get"),
        (["p=2K", "T=300"], "p: 'K' is not a unit of pressure"),
    ],
)
def test_eval_refuses(command, gas_file, words, message):
    assert message in command("eval", gas_file, *words, status=2)[1]


def test_info(command, co2_file):
    info = command.json("info", co2_file)
    assert (info["p"], info["bytes"]) == ([1e5, 5e7], co2_file.stat().st_size)
    assert info["critical_point"]["T"] == pytest.approx(304.1282)
    assert {"p,h", "rho,u", "p,T"} <= set(info["pairs"])
    assert {"T", "rho", "cp"} <= {m["quantity"] for m in info["measurements"]}
    assert "CarbonDioxide" in command("info", co2_file)[0]


def test_a_damaged_table_is_refused(command, gas_file):
    (command.folder / "cut.ftab").write_bytes(gas_file.read_bytes()[:-100])
    assert "cannot open 'cut.ftab'" in command("info", "cut.ftab", status=3)[1]


def test_check_fails_against_another_equation(command, gas_file):
    assert command.json("check", gas_file, "-n", "1e3")["states"] == 1000
    report = command.json("check", gas_file, "-n", "1000", "--param", "gamma=1.41", status=1)
    assert not report["met"]
    assert any(miss.startswith("T from (p,h) is off by") for miss in report["misses"])


def test_bench_times_each_pair_beside_the_source(command, gas_file):
    times = command.json("bench", gas_file, "-n", "200", "--pairs", "h,p rho,u")["times"]
    assert [row["pair"] for row in times] == ["p,h", "rho,u"]
    for row in times:
        assert row["single_ns"] > 0
        assert row["speed_up"] == pytest.approx(row["source_ns"] / row["batch_ns"])
