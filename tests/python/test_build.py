"""Building and checking from Python."""

import os
import signal
import sys
import time

import pytest

import fluidtab

SMALL = {"p": (1e6, 5e6), "T": (250, 320), "tol": 1e-4}
CUBIC = {"Tc": 304.13, "pc": 7.3773e6, "omega": 0.224, "M": 0.04401, "cp": 850}


def test_the_bytes_do_not_depend_on_the_threads(shared_table):
    one = shared_table("CO2", **SMALL, threads=1)
    assert fluidtab.build("R744", **SMALL, threads=2).to_bytes() == one.to_bytes()


def test_check_passes_the_right_source_and_fails_another(shared_table):
    table = shared_table("CO2", **SMALL, threads=1)
    accuracy = table.check(2000)
    assert accuracy
    assert accuracy.states >= 1900
    assert not any(measurement.missed for measurement in accuracy.worst)

    other = table.check(2000, source="pr", parameters=CUBIC)
    assert not other
    assert "rho" in " ".join(other.misses)


@pytest.mark.parametrize(
    ("fluid", "request_", "message"),
    [
        ("Watr", {}, "Water"),
        ("CO2", {"p": (5e6, 1e6)}, "reversed"),
        ("CO2", {"p": (1e6, 1e6)}, "empty"),
        ("CO2", {"T": (10, 300)}, "not possible"),
        ("CO2", {"T": (250, float("nan"))}, "not finite"),
        ("CO2", {"p": 1e6}, "no range"),
        ("CO2", {"p": ("1bar", "2bar")}, "in Pa"),
        ("CO2", {"tol": 1e-15}, "tolerance"),
        ("CO2", {"pairs": "ph"}, "p,h"),
        ("CO2", {"method": "splines"}, "spline"),
        ("CO2", {"options": {"knots": 3}}, "knots"),
        ("CO2", {"source": "nist"}, "nist"),
        ("CO2", {"threads": -1}, "negative"),
    ],
)
def test_bad_requests_name_the_cause(fluid, request_, message):
    with pytest.raises(fluidtab.RequestError, match=message):
        fluidtab.build(fluid, **request_)


@pytest.mark.parametrize("terminal", [False, True])
def test_progress_shows_on_a_terminal_only(capsys, monkeypatch, terminal):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    table = fluidtab.build("CO2", p=(1e6, 2e6), T=(400, 420), tol=1e-3, pairs="p,h")
    assert table.info.native_pairs == ("p,h",)
    assert ("CO2: " in capsys.readouterr().err) == terminal


def test_ctrl_c_stops_a_build():
    stages = []

    def interrupt(stage):
        stages.append(stage)
        os.kill(os.getpid(), signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job has none
    try:
        with pytest.raises(KeyboardInterrupt):
            fluidtab.build("CO2", progress=interrupt)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert len(stages) == 1


def test_ctrl_c_stops_a_silent_build():
    gas = {"source": "pr", "parameters": CUBIC}
    previous = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.1)
    started = time.process_time()
    try:
        with pytest.raises(KeyboardInterrupt):
            fluidtab.build("gas", **gas, tol=1e-9, threads=1, progress=False)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
    assert time.process_time() - started < 2  # it did not wait for the end of the build


def test_an_error_in_the_progress_function_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        fluidtab.build("CO2", progress=lambda stage: 1 / 0)
