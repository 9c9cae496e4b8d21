"""Every module of the package imports, unless another project's package is missing."""

import importlib
import importlib.util
import re
from pathlib import Path

import pytest

import fluidtab

PACKAGE = Path(__file__).parents[2] / "python" / "fluidtab"
MODULES = sorted(
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")
    for path in PACKAGE.rglob("*.py")
)
EXTRAS = {
    "fluidtab.plot": "matplotlib",
    "fluidtab.tespy": "tespy",
    "fluidtab.mixture._thermo": "thermo",
    "fluidtab.mixture._correlations": "thermo",
}


@pytest.mark.parametrize("name", MODULES)
def test_the_module_imports(name):
    for start, extra in EXTRAS.items():
        if name.startswith(start) and importlib.util.find_spec(extra) is None:
            pytest.skip(f"{extra} is not installed")
    assert importlib.import_module(name).__name__ == name


def test_no_test_skips_when_our_own_import_fails():
    skips = re.compile(rf"importorskip\(\s*[\"']{fluidtab.__name__}")
    tests = Path(__file__).parents[1].rglob("*.py")
    assert not [path.name for path in tests if skips.search(path.read_text())]
