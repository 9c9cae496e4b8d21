import ctypes
import os
import subprocess

import numpy as np
import pytest

NAMES = ["p", "T", "rho", "u", "h", "s", "c", "cp", "cv", "mu", "k", "Q"]
STATE = np.dtype([("values", float, len(NAMES)), ("phase", np.intc)], align=True)
PAIRS = [("p", "h"), ("rho", "u"), ("p", "T"), ("p", "s"), ("p", "Q"), ("T", "Q")]
OK, OUTSIDE_RANGE, INVALID_INPUT, UNSUPPORTED_PAIR = range(4)
STRICT = ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wshadow", "-Werror"]


def compile_c(*words):
    subprocess.run([os.environ.get("CC", "cc"), *STRICT, *map(str, words), "-lm"], check=True)


def load(path, prefix):
    """A function from two named arrays to statuses and states."""
    compile_c("-shared", "-fPIC", path, "-o", path.with_suffix(".so"))
    library = ctypes.CDLL(str(path.with_suffix(".so")))

    def look_up(**inputs):
        function = getattr(library, "_".join([prefix, *inputs]))
        function.argtypes = [ctypes.c_double, ctypes.c_double, ctypes.c_void_p]
        first, second = np.broadcast_arrays(*map(np.atleast_1d, inputs.values()))
        states = np.zeros(len(first), STATE)
        places = states.ctypes.data + STATE.itemsize * np.arange(len(first))
        return np.array(list(map(function, first, second, places.tolist()))), states

    return look_up


def hard_states(table, random_states):
    """In one phase, on the edges, round the critical point, in the dome and on its sides."""
    info = table.info
    p, T = random_states(info.p, info.T, 3000)
    p[:200], T[200:400] = np.resize(info.p, 200), np.resize(info.T, 200)
    p[400:600], T[400:600] = random_states(
        (0.98 * info.constants.pc, 1.05 * info.constants.pc), (-2, 3), 200
    )
    T[400:600] += info.constants.Tc
    one_phase = table.eval(NAMES, p=p, T=T, outside="nan")
    Q = np.random.default_rng(1).uniform(-0.2, 1.2, 1500).clip(0, 1)
    T = np.linspace(info.T[0], info.constants.Tc - 0.01, 1500)
    two_phases = table.eval(NAMES, T=T, Q=Q, outside="nan")
    return dict(zip(NAMES, np.hstack([one_phase, two_phases]), strict=True))


@pytest.mark.parametrize("fluid", ["R134a", "Water"])
def test_c_source_agrees_with_the_library(export, reference_table, random_states, fluid):
    table = reference_table(fluid)
    look_up = load(export(table, "fluid.c", "--option", "name=my_fluid")[0], "my_fluid")
    known = hard_states(table, random_states)
    for pair in PAIRS:
        usable = np.isfinite(known[pair[0]] + known[pair[1]])
        if pair == ("p", "T"):
            usable &= np.isnan(known["Q"])
        if pair == ("p", "s"):  # on the line itself, round-off picks the side
            usable &= (known["Q"] != 0) & (known["Q"] != 1)
        inputs = {name: known[name][usable] for name in pair}
        *expected, phases = table.eval([*NAMES, "phase"], **inputs, outside="nan")
        statuses, states = look_up(**inputs)
        assert ((statuses == OK) == np.isfinite(expected[0])).all(), pair
        assert (statuses == OK).mean() > 0.99, pair
        assert (states["phase"] == phases).all(), pair
        for name, found, exact in zip(NAMES, states["values"].T, expected, strict=True):
            scale = {"p": 1e7, "u": 1e5, "h": 1e5, "s": 1e3, "Q": 1}.get(name, 0)
            np.testing.assert_allclose(found, exact, 1e-8, 1e-10 * scale, err_msg=f"{pair} {name}")

    # Far beyond the range, both refuse the same states.
    random = np.random.default_rng(2)
    for pair in PAIRS:
        inputs = {
            name: random.choice(known[name], 1000) * random.uniform(0.3, 2, 1000) for name in pair
        }
        (T,) = table.eval(["T"], **inputs, outside="nan")
        statuses, states = look_up(**inputs)
        assert ((statuses == OK) == np.isfinite(T)).all(), pair
        assert np.isnan(states["values"][statuses != OK]).all()


def test_statuses_and_use_as_a_header(export, shared_table, tmp_path):
    request = {"p": (1e5, 1e6), "T": (300, 500), "tol": 1e-4, "pairs": ["p,h"]}
    constants = {"R": 287, "gamma": 1.4}
    table = shared_table("4 */ air??/", source="ideal", parameters=constants, **request)
    path, report = export(table, "air.c")
    assert report["details"]["prefix"] == "fluid4air_"
    look_up = load(path, "fluid4air")
    statuses, _ = look_up(p=[2e5, 2e6, -1, np.nan], T=400)
    assert list(statuses) == [OK, OUTSIDE_RANGE, OUTSIDE_RANGE, INVALID_INPUT]
    assert look_up(rho=2, u=1e5)[0] == UNSUPPORTED_PAIR
    assert look_up(T=400, Q=0.5)[0] == look_up(p=2e5, Q=0.5)[0] == OUTSIDE_RANGE

    (tmp_path / "main.c").write_text(
        '#define fluid4air_DECLARATIONS_ONLY\n#include "air.c"\n#include <stdio.h>\n'
        "int main(void) { fluid4air_state s; int status = fluid4air_p_T(2e5, 400, &s);\n"
        'printf("%.9g", s.rho); return status; }\n'
    )
    compile_c("-O2", tmp_path / "main.c", path, "-o", tmp_path / "main")
    assert float(subprocess.check_output(tmp_path / "main")) == pytest.approx(2e5 / 287 / 400, 1e-4)
