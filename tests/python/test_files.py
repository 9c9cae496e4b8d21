"""Saving, loading and pickling."""

import ast
import copy
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import fluidtab


def test_a_table_survives_a_file(co2, tmp_path):
    path = tmp_path / "CO₂ table.ftab"
    co2.save(path)
    loaded = fluidtab.load(str(path))
    assert loaded.to_bytes() == co2.to_bytes() == path.read_bytes()
    assert (loaded.info.p, loaded.info.T, loaded.info.tol) == ((1e5, 5e7), (220, 1000), 1e-6)
    assert loaded.info.constants.Tc == pytest.approx(304.1282)
    assert set(loaded.info.native_pairs) == {"p,h", "rho,u"} < set(loaded.pairs)


def test_tables_and_states_pickle(co2):
    state = co2.state(p=5.1e7, h=4e5, outside="clamp")
    table, again, info = pickle.loads(pickle.dumps((co2, state, co2.info)))
    assert table.to_bytes() == co2.to_bytes()
    assert (again.T, again.status) == (state.T, fluidtab.Status.clamped)
    assert info.fluid == "CarbonDioxide"
    assert copy.deepcopy(co2) is co2


def test_bad_files_are_refused(co2, tmp_path):
    path = tmp_path / "co2.ftab"
    with pytest.raises(FileNotFoundError, match=r"co2\.ftab"):
        fluidtab.load(path)
    path.write_bytes(co2.to_bytes()[:-100])
    with pytest.raises(fluidtab.FileError, match=r"co2\.ftab"):
        fluidtab.load(path)
    with pytest.raises(fluidtab.FileError):
        fluidtab.Table.from_bytes(b"p,h\n")
    with pytest.raises(fluidtab.FileError, match="absent"):
        co2.save(tmp_path / "absent" / "co2.ftab")


def test_looking_up_imports_neither_coolprop_nor_numpy(co2_file):
    script = (
        "import sys, fluidtab; table = fluidtab.load(sys.argv[1]);"
        "table.state(p=8e6, h=4e5).T, table.info;"
        "print({'CoolProp', 'numpy'} & set(sys.modules), end='')"
    )
    done = subprocess.run([sys.executable, "-c", script, co2_file], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "set()", "")


@pytest.mark.parametrize("enum", [fluidtab.Phase, fluidtab.Status])
def test_the_stubs_hold_the_numbers_of_the_extension(enum):
    stub = ast.parse((Path(fluidtab.__file__).parent / "_core" / "__init__.pyi").read_text())
    (body,) = (node.body for node in stub.body if getattr(node, "name", "") == enum.__name__)
    assert body
    for line in body:
        assert enum[line.targets[0].id] == line.value.value
