"""CoolProp's cubic backends and pseudo-pure fluids, and the built-in cubics beside them."""

import shutil
import subprocess
from pathlib import Path

import CoolProp.CoolProp as CP
import numpy as np
import pytest

import fluidtab

ROOT = Path(__file__).parents[2]
TOL = 1e-4
SMALL = {"tol": TOL, "pairs": "p,h"}
OXYGEN = {"p": (2e5, 1e7), "T": (90, 300), **SMALL}


def random_states(table, count=300):
    random = np.random.default_rng(5)
    return random.uniform(*table.info.p, count), random.uniform(*table.info.T, count)


def expect_like_coolprop(table, fluid):
    p, T = random_states(table)
    rho, h, c = (CP.PropsSI(name, "P", p, "T", T, fluid) for name in ("D", "H", "A"))
    found = table.eval(["T", "rho", "c"], p=p, h=h)
    np.testing.assert_allclose(found[:2], [T, rho], rtol=TOL)
    np.testing.assert_allclose(found[2], c, rtol=100 * TOL)

    p = np.linspace(table.info.p[0], 0.9 * table.info.constants.pc, 20)
    for Q in (0, 1):
        known = [CP.PropsSI(name, "P", p, "Q", Q, fluid) for name in ("T", "D")]
        np.testing.assert_allclose(table.eval(["T", "rho"], p=p, Q=Q), known, rtol=TOL)


@pytest.mark.parametrize("backend", ["PR", "SRK"])
def test_a_built_in_cubic_and_coolprops_agree(shared_table, backend):
    theirs = shared_table(f"{backend}::O2", **OXYGEN)
    assert theirs.info.fluid == f"{backend}::Oxygen"
    expect_like_coolprop(theirs, theirs.info.fluid)

    # The cubic backends keep constants of their own. The heat capacity is left to CoolProp.
    state = CP.AbstractState(backend, "Oxygen")
    constants = {"Tc": state.T_critical(), "pc": state.p_critical()}
    constants["omega"] = state.acentric_factor()
    ours = shared_table("O2", source=backend.lower(), parameters=constants, **OXYGEN)
    expect_like_coolprop(ours, theirs.info.fluid)
    p, T = random_states(ours)
    np.testing.assert_allclose(ours.eval("s", p=p, T=T), theirs.eval("s", p=p, T=T), rtol=2 * TOL)


def test_a_cubic_of_a_coolprop_fluid_shares_its_ideal_gas_and_reopens(shared_table):
    table = shared_table("co2", source="pr", p=(10, 1e3), T=(310, 900), **SMALL)
    assert table.info.fluid == "CarbonDioxide"
    assert float(table.info.source_parameters["omega"]) == CP.PropsSI("acentric", "CO2")
    p, T = random_states(table)
    for name, theirs in {"rho": "D", "h": "H", "s": "S"}.items():
        known = CP.PropsSI(theirs, "P", p, "T", T, "CO2")
        np.testing.assert_allclose(table.eval(name, p=p, T=T), known, rtol=TOL)
    assert table.check(1000, threads=1)


@pytest.mark.parametrize(("fluid", "T"), [("Air", (70, 300)), ("R410A", (220, 400))])
def test_a_pseudo_pure_fluid_builds_with_its_glide(shared_table, fluid, T):
    table = shared_table(fluid, p=(1e5, 1e6), T=T, **SMALL)
    bubble, dew = table.eval("T", p=5e5, Q=np.array([0, 1]))
    assert bubble < dew
    assert bubble == pytest.approx(CP.PropsSI("T", "P", 5e5, "Q", 0, fluid), rel=TOL)
    assert dew == pytest.approx(CP.PropsSI("T", "P", 5e5, "Q", 1, fluid), rel=TOL)
    known = CP.PropsSI("D", "P", 101325, "T", 298, fluid)
    assert table.state(p=101325, T=298).rho == pytest.approx(known, rel=TOL)


@pytest.mark.parametrize(
    ("fluid", "source", "message"),
    [
        ("PR::Oxigen", "coolprop", "did you mean Oxygen"),
        ("SKR::Oxygen", "coolprop", "did you mean .*SRK"),
        ("BICUBIC&HEOS::Water", "coolprop", "choose from HEOS"),
        ("IF97::CO2", "coolprop", "only water"),
        ("PR::Air", "coolprop", "cannot open 'PR::Air'"),
        ("Oxigen", "pr", "needs .*Tc .*did you mean Oxygen"),
    ],
)
def test_a_wrong_name_is_explained(fluid, source, message):
    with pytest.raises(fluidtab.RequestError, match=message):
        fluidtab.build(fluid, source=source)


def test_the_shared_librarys_signatures_are_those_of_coolprops_header():
    compiler = shutil.which("c++") or pytest.skip("needs a C++ compiler")
    ours = ROOT / "src/source/coolprop_library_functions.hpp"
    names = [part.split(")")[0] for part in ours.read_text().split("(*")[1:]]
    assert "AbstractState_update" in names
    members = ", ".join(f".{name} = {name}" for name in names)
    code = f'#include "{ours}"\n#include "CoolProp/CoolPropLib.h"\n'
    code += f"const fluidtab::CoolPropLibraryFunctions functions{{{members}}};"
    include = Path(CP.__file__).parent / "include"
    command = [compiler, "-std=c++20", "-fsyntax-only", f"-I{include}", "-xc++", "-"]
    result = subprocess.run(command, input=code, text=True, capture_output=True, check=False)
    assert result.returncode == 0, result.stderr
