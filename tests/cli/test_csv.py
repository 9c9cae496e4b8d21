import csv
import io
import signal

import pytest
from CoolProp.CoolProp import PropsSI


def rows_of(text, separator=","):
    return list(csv.reader(io.StringIO(text), delimiter=separator))


def test_other_columns_are_kept_and_bad_rows_marked(command, co2_file):
    states = 'id,p [bar],T (°C),status\n"a, b",80,40,new\nc,80,hot,\nd,9000,40,\ne,1,20,=1+1\n'
    out, err = command("eval", co2_file, "--get", "rho,phase", stdin=states.encode(), status=1)
    header, first, second, third, fourth = rows_of(out)
    assert header == ["id", "p [bar]", "T (°C)", "status", "rho [kg/m3]", "phase", "status_table"]
    assert first[:4] + first[5:] == ["a, b", "80", "40", "new", "supercritical", "ok"]
    assert float(first[4]) == pytest.approx(PropsSI("D", "P", 8e6, "T", 313.15, "CO2"), rel=1e-5)
    assert second == ["c", "80", "hot", "", "", "", "line 3: T = 'hot' is not a number"]
    assert third[-1].startswith("line 4: p = 900000000 Pa, T = 313.15 K: the state is outside")
    assert (fourth[3], fourth[-1]) == ("'=1+1", "ok")
    assert "line 3: T = 'hot'" in err


def test_a_spreadsheet_gets_its_own_dialect_back(command, co2_file):
    states = "Messung 3\r\n\r\nStelle;p;h\r\n;bar;kJ/kg\r\nDüse;80,5;400\r\n"
    (command.folder / "in.csv").write_bytes(states.encode("utf-16"))
    report = command.json("eval", co2_file, "-i", "in.csv", "-g", "T[°C]", "-o", "out.csv")
    assert (report["rows"], report["bad_rows"]) == (1, 0)
    written = (command.folder / "out.csv").read_text("utf-8")
    header, row = rows_of(written, ";")
    assert header == ["\ufeffStelle", "p [bar]", "h [kJ/kg]", "T [°C]", "status"]
    whole, fraction = row[3].split(",")
    expected = PropsSI("T", "P", 8.05e6, "H", 4e5, "CO2") - 273.15
    assert (row[0], float(f"{whole}.{fraction}")) == ("Düse", pytest.approx(expected, abs=4e-4))


def test_inputs_can_be_chosen_named_and_fixed(command, co2, co2_file):
    states = b"p,T,h,inlet\n2e6,300,5e5,30\n"
    for words, expected in [
        (["--pair", "p,h"], co2.state(p=2e6, h=5e5)),
        (["--pair", "p,T", "--column", "p[bar]=inlet"], co2.state(p=3e6, T=300)),
        (["p=40bar", "--pair", "p,T"], co2.state(p=4e6, T=300)),
    ]:
        out, _ = command(
            "eval", co2_file, *words, "-i", "-", "-g", "s", "--digits", 17, stdin=states
        )
        assert float(rows_of(out)[1][4]) == pytest.approx(expected.s, rel=1e-12)
    assert "choose with --pair" in command("eval", co2_file, stdin=states, status=3)[1]


def test_files_are_never_lost(command, co2_file):
    (command.folder / "in.csv").write_text("p,T\n2e6,300\n")
    (command.folder / "out.csv").write_text("old")
    for words, status, message in [
        (["-i", "in.csv", "-o", "./in.csv"], 2, "is an input too"),
        (["-i", "absent.csv", "-o", "out.csv"], 3, "cannot read 'absent.csv'"),
        (["-i", ".", "-o", "out.csv"], 3, "cannot read '.': it is a folder"),
    ]:
        assert message in command("eval", co2_file, *words, status=status)[1]
    contents = {path.name: path.read_text() for path in command.folder.iterdir()}
    assert contents == {"in.csv": "p,T\n2e6,300\n", "out.csv": "old"}


def test_rows_come_out_before_the_input_ends(command, co2_file):
    process = command.start("eval", co2_file, "--get", "T")
    # More than the reader takes at once, and less than it and the pipe can hold.
    process.stdin.write(b"p,h\n" + b"8000000,400000\n" * 6000)
    process.stdin.flush()
    assert process.stdout.readline() == b"p,h,T [K],status\n"
    process.stdin.close()
    assert len(process.stdout.readlines()) == 6000
    assert process.wait() == 0
    process.stdout.close()
    process.stderr.close()


def test_ctrl_c_leaves_no_file(command, co2_file):
    process = command.start(
        *["eval", co2_file, "-g", "T", "-o", "out.csv"],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    process.stdin.write(b"p,h\n" + b"8000000,400000\n" * 20_000)  # returns once most is read
    process.stdin.flush()
    process.send_signal(signal.SIGINT)
    process.communicate(timeout=60)
    assert process.returncode == 130
    assert not list(command.folder.iterdir())
