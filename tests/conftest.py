"""Tables that every folder of tests shares. Each is built once a run, when first asked for.

FLUIDTAB_TEST_TABLES may name a folder of ready tables at the reference ranges, such as CO2.ftab,
to use in place of building them.
"""

import functools
import json
import os
from pathlib import Path

import pytest
from hypothesis import settings

import fluidtab
from fluidtab.__main__ import main

settings.register_profile("repeatable", derandomize=True, deadline=None, database=None)
settings.load_profile("repeatable")

REFERENCE_RANGES = {
    "CO2": {"p": (1e5, 5e7), "T": (220, 1000)},
    "Water": {"p": (1e3, 1e8), "T": (274, 1073)},
    "R134a": {"p": (2e4, 1e7), "T": (200, 450)},
}


@pytest.fixture(scope="session", autouse=True)
def _environment(tmp_path_factory):
    """Keeps the user's cache out of the tests, and lets child processes import this fluidtab."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FLUIDTAB_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("PYTHONPATH", str(Path(fluidtab.__file__).absolute().parents[1]))
        yield


@pytest.fixture(scope="session")
def reference_table():
    """reference_table("Water"): CO2, Water or R134a on its reference range, at tol 1e-6."""

    @functools.cache
    def get(fluid):
        ready = os.environ.get("FLUIDTAB_TEST_TABLES")
        if ready and (path := Path(ready, f"{fluid}.ftab")).exists():
            return fluidtab.Table.from_bytes(path.read_bytes())
        return fluidtab.build(fluid, **REFERENCE_RANGES[fluid], tol=1e-6)

    return get


@pytest.fixture(scope="session")
def shared_table():
    """shared_table("MM", tol=1e-4): fluidtab.build(), once for equal arguments."""
    tables = {}

    def get(fluid, **request):
        key = repr((fluid, sorted(request.items())))
        if key not in tables:
            tables[key] = fluidtab.build(fluid, **request)
        return tables[key]

    return get


@pytest.fixture(scope="session")
def table_file(tmp_path_factory):
    """table_file(table): the path of a file that holds it. Do not change the file."""

    @functools.cache
    def get(table):
        path = tmp_path_factory.mktemp("table") / "table.ftab"
        table.save(path)
        return path

    return get


@pytest.fixture(scope="session")
def co2(reference_table):
    return reference_table("CO2")


@pytest.fixture(scope="session")
def water(reference_table):
    return reference_table("Water")


@pytest.fixture(scope="session")
def r134a(reference_table):
    return reference_table("R134a")


@pytest.fixture(scope="session")
def co2_file(table_file, co2):
    return table_file(co2)


@pytest.fixture
def run(capfd, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*words, status=0):
        found = main([str(word) for word in words])
        out, err = capfd.readouterr()
        assert found == status, err
        return json.loads(out) if "--json" in words else out + err

    return run
