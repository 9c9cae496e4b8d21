"""fluidtab.cached()."""

import os
import subprocess
import sys
import tempfile

import pytest

import fluidtab
from fluidtab import _cache

GAS = {"source": "ideal", "parameters": {"M": 0.029, "gamma": 1.4}}
SMALL = {"p": (1e5, 2e5), "T": (400, 420), "tol": 1e-3, "pairs": "p,h"}


@pytest.fixture(autouse=True)
def folder(monkeypatch, tmp_path):
    monkeypatch.setenv("FLUIDTAB_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return tmp_path / "cache"


@pytest.fixture
def builds(monkeypatch, shared_table):
    """The fluids that were built. One real table stands in for them all."""
    fluids = []

    def fit(fluid, *_):
        fluids.append(fluid)
        return shared_table("gas", **GAS, **SMALL)

    monkeypatch.setattr(_cache, "fit", fit)
    return fluids


def test_twelve_processes_build_one_table_once(folder):
    script = f"""
import hashlib, sys, fluidtab
stages = []
print(flush=True)
sys.stdin.read()
table = fluidtab.cached(sys.argv[1], **{SMALL}, progress=stages.append)
print(hashlib.sha256(table.to_bytes()).hexdigest(), bool(stages), "CoolProp" in sys.modules)
"""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    names = ["CO2", "R744", "CarbonDioxide"] * 4
    workers = [subprocess.Popen([sys.executable, "-c", script, name], **pipes) for name in names]
    for worker in workers:
        worker.stdout.readline()
    for worker in workers:
        worker.stdin.close()  # they start together
    digests, built, imported = zip(*(w.stdout.read().split() for w in workers), strict=True)
    assert [worker.wait() for worker in workers] == [0] * 12
    assert len(set(digests)) == built.count("True") == 1
    assert imported.count("True") <= 2
    kept = sorted(path.suffix for path in folder.iterdir() if path.suffix != ".lock")
    assert kept == [".ftab", ".json"]

    import CoolProp  # noqa: F401  # a process that has it finds the same entry

    fluidtab.cached("co2", **SMALL, progress=pytest.fail)


@pytest.mark.parametrize(
    ("fluid", "source", "change"),
    [
        ("R407C.mix", "coolprop", "CP.set_reference_state('R32', 'NBP')"),
        ("R32", "pr", "CP.set_reference_state('R32', 'NBP')"),
        (
            "Helium[0.001]&R32[0.999]",
            "coolprop",
            "CP.set_config_bool(CP.OVERWRITE_BINARY_INTERACTION, True);"
            "CP.apply_simple_mixing_rule('Helium', 'R32', sys.argv[1])",
        ),
    ],
)
def test_a_change_to_coolprop_changes_the_key(fluid, source, change):
    script = f"""
import sys, CoolProp.CoolProp as CP
from fluidtab._identity import fingerprint
for sys.argv[1:] in ["linear"], ["linear"], ["Lorentz-Berthelot"]:
    if "Helium" in {fluid!r} or sys.argv[1] != "linear":
        {change}
    print(fingerprint({fluid!r}, {source!r}, {{}}).values)
"""
    first, again, changed = subprocess.check_output([sys.executable, "-c", script]).split()
    assert first == again != changed


def test_a_clean_process_never_gets_the_table_of_a_changed_one():
    request = {"source": "pr", "p": (1e5, 2e5), "T": (400, 420), "tol": 1e-4, "pairs": "p,h"}
    script = f"""
import sys, fluidtab
if sys.argv[1] == "changed":
    import CoolProp.CoolProp as CP
    CP.set_reference_state("R32", "NBP")
print(fluidtab.cached("R32", **{request}).eval("h", p=1e5, T=410), "CoolProp" in sys.modules)
"""
    changed, clean, later = (
        subprocess.check_output([sys.executable, "-c", script, kind], text=True).split()
        for kind in ("changed", "clean", "clean")
    )
    from CoolProp.CoolProp import PropsSI

    assert float(clean[0]) == pytest.approx(PropsSI("H", "P", 1e5, "T", 410, "R32"), rel=2e-3)
    assert float(changed[0]) != pytest.approx(float(clean[0]), rel=0.1)
    assert later == [clean[0], "False"]


def test_a_composition_file_is_read_again(builds, tmp_path):
    for heading in "mol %", "mass %", "mole fraction":
        (tmp_path / "gas.csv").write_text(f"name,{heading}\nMethane,50\nPropane,50\n")
        fluidtab.cached(str(tmp_path / "gas.csv"))
    assert len(builds) == 2


def test_each_request_has_its_own_entry(builds, folder):
    for _ in range(2):
        fluidtab.cached("gas", **GAS, **SMALL)
        fluidtab.cached("gas", **GAS, **SMALL | {"p": [100_000, 200_000]}, threads=1)
        fluidtab.cached("gas", **GAS, **SMALL | {"tol": 1e-4})
        fluidtab.cached("gas", **GAS | {"parameters": {"M": 0.004, "gamma": 1.4}}, **SMALL)
        fluidtab.cached("../gas", **GAS, **SMALL)
    assert len(builds) == len(list(folder.glob("*.ftab"))) == 4


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-9], lambda data: data[:-200] + b"?" * 200]
)
def test_a_damaged_entry_is_rebuilt(builds, folder, damage):
    whole = fluidtab.cached("gas", **GAS, **SMALL).to_bytes()
    (entry,) = folder.glob("*.ftab")
    entry.write_bytes(damage(whole))
    assert fluidtab.cached("gas", **GAS, **SMALL).to_bytes() == entry.read_bytes() == whole
    assert len(builds) == 2


@pytest.fixture
def home_with_no_room(monkeypatch, tmp_path):
    """A home in which nothing can be created, even by the superuser."""
    home = tmp_path / "home"
    home.touch()
    monkeypatch.setenv("HOME", str(home))
    monkeypatch.delenv("FLUIDTAB_CACHE")
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    assert fluidtab.cache_dir().is_relative_to(home)
    return home


@pytest.mark.usefixtures("home_with_no_room")
def test_a_read_only_home_gives_way_to_a_temporary_folder(builds, tmp_path):
    assert all(fluidtab.cached("gas", **GAS, **SMALL).info.fluid == "gas" for _ in range(2))
    assert len(builds) == len(list(tmp_path.glob("fluidtab-*/*.ftab"))) == 1


@pytest.mark.usefixtures("home_with_no_room")
def test_a_folder_that_others_can_write_is_not_trusted(builds, tmp_path):
    shared = tmp_path / f"fluidtab-{os.getuid()}"
    shared.mkdir()
    shared.chmod(0o777)
    assert fluidtab.cached("gas", **GAS, **SMALL).info.fluid == "gas"
    assert builds == ["gas"]
    assert not list(shared.iterdir())


def test_a_failed_build_leaves_no_entry_and_no_lock(folder):
    for _ in range(2):
        with pytest.raises(fluidtab.RequestError, match="reversed"):
            fluidtab.cached("gas", **GAS, p=(2e5, 1e5))
    assert not list(folder.glob("*.ftab"))
