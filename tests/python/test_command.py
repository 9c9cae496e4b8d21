"""The command line as Python hosts it."""

import json
import shlex
import shutil
import subprocess
import sys

import pytest

import fluidtab
from fluidtab.__main__ import main


def test_python_dash_m_runs_the_commands(co2, co2_file):
    command = [sys.executable, "-X", "importtime", "-m", "fluidtab", "eval", co2_file]
    done = subprocess.run([*command, "p=80bar", "h=400kJ/kg", "--json"], capture_output=True)
    assert done.returncode == 0
    assert json.loads(done.stdout)["T"] == pytest.approx(co2.state(p=8e6, h=4e5).T, rel=1e-9)
    assert b"numpy" not in done.stderr
    assert b"CoolProp" not in done.stderr


def test_commands_reach_coolprop(capfd, tmp_path):
    path = tmp_path / "table.ftab"
    request = ["-p", "10bar:20bar", "-T", "400K:420K", "--tol", "1e-3", "--pairs", "p,h"]
    assert main(["build", "R744", *request, "-o", str(path)]) == 0
    assert fluidtab.load(path).info.fluid == "CarbonDioxide"
    assert main(["build", "Watr", "-o", str(path)]) == 2
    assert "Water" in capfd.readouterr().err


def test_the_help_lists_the_commands_of_both_languages(capfd):
    assert main(["--help"]) == 0
    assert {"build", "config"} <= set(capfd.readouterr().out.split())
    assert main(["config", "--help"]) == 0
    assert main(["config", "--nonsense"]) == 2
    assert "--nonsense" in capfd.readouterr().err


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_config_prints_flags_that_compile_a_solver(capfd, tmp_path):
    source = tmp_path / "solver.c"
    source.write_text(
        "#include <stdio.h>\n#include <fluidtab/fluidtab.h>\n"
        'int main(void) { printf("%s", fluidtab_version()); }\n'
    )
    assert main(["config", "--cflags", "--libs"]) == 0
    flags = shlex.split(capfd.readouterr().out)
    subprocess.run(["cc", source, *flags, "-o", tmp_path / "solver"], check=True)
    assert subprocess.check_output(tmp_path / "solver", text=True) == fluidtab.__version__
