import json

import numpy as np
import pytest

from fluidtab.__main__ import main


@pytest.fixture
def export(tmp_path, capfd, table_file):
    """export(table, "a.rgp", "--tol", 1e-2): the file and the report, or the error's message."""

    def run(table, name, *words, status=0):
        path = tmp_path / name
        line = ["export", table_file(table), "-o", path, "--json", *words]
        found = main([str(word) for word in line])
        out, err = capfd.readouterr()
        assert found == status, err or json.loads(out)["misses"]
        if status > 1:
            assert not path.exists()
            return err
        return path, json.loads(out)

    return run


@pytest.fixture
def random_states():
    """Pressures, even in their logarithm, and temperatures."""

    def draw(p, T, count=5000):
        random = np.random.default_rng(7)
        return np.exp(random.uniform(*np.log(p), count)), random.uniform(*T, count)

    return draw


@pytest.fixture
def reported():
    """The error that a report gives for a quantity, outside the critical box."""

    def find(report, quantity):
        measured = [m for m in report["measurements"] if not m["critical_box"]]
        return next(m["error"] for m in measured if m["quantity"] == quantity)

    return find


@pytest.fixture
def gas(shared_table):
    """An ideal gas, which has no dome and no transport properties."""
    request = {"p": (1e5, 1e6), "T": (273.15, 500), "tol": 1e-4}
    return shared_table(
        "my gas", source="ideal", parameters={"M": 0.02896, "gamma": 1.4}, **request
    )
