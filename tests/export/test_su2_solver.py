"""The exported table in SU2 itself. Runs with -m slow, where SU2_CFD is on the PATH."""

import shutil
import subprocess

import CoolProp.CoolProp as CP
import numpy as np
import pytest

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(shutil.which("SU2_CFD") is None, reason="SU2 is not installed"),
]

CASE = """
SOLVER= EULER
FLUID_MODEL= DATADRIVEN_FLUID
INTERPOLATION_METHOD= LUT
FILENAMES_INTERPOLATOR= (a.drg)
REF_DIMENSIONALIZATION= DIMENSIONAL
INIT_OPTION= TD_CONDITIONS
MACH_NUMBER= {mach}
FREESTREAM_PRESSURE= {back_p}
FREESTREAM_TEMPERATURE= {total_T}
MESH_FORMAT= RECTANGLE
MESH_BOX_SIZE= (9, 3, 0)
MESH_BOX_LENGTH= (1, 0.25, 0)
MARKER_EULER= (y_minus, y_plus)
MARKER_RIEMANN= (x_minus, TOTAL_CONDITIONS_PT, {total_p}, {total_T}, 1, 0, 0, \\
    x_plus, STATIC_PRESSURE, {back_p}, 0, 0, 0, 0)
CONV_NUM_METHOD_FLOW= ROE
MUSCL_FLOW= NO
CFL_NUMBER= 10
ITER= 500
CONV_RESIDUAL_MINVAL= -7
OUTPUT_FILES= (RESTART_ASCII)
WRT_RESTART_COMPACT= NO
RESTART_FILENAME= flow
"""


def assert_isentropic_duct(folder, total_p, total_T, back_p, rtol):
    total_h, s = CP.PropsSI(["H", "S"], "P", total_p, "T", total_T, "CO2")
    rho, T, h, c = CP.PropsSI(["D", "T", "H", "A"], "P", back_p, "S", s, "CO2")
    mach = np.sqrt(2 * (total_h - h)) / c
    case = CASE.format(total_p=total_p, total_T=total_T, back_p=back_p, mach=0.8 * mach)
    (folder / "duct.cfg").write_text(case)
    subprocess.run(["SU2_CFD", "duct.cfg"], cwd=folder, check=True, timeout=300)
    flow = np.genfromtxt(folder / "flow.csv", delimiter=",", names=True)

    inlet = f"inlet {total_p} Pa, {total_T} K"
    np.testing.assert_allclose(flow["Density"], rho, rtol=rtol, err_msg=inlet)
    np.testing.assert_allclose(flow["Temperature"], T, rtol=rtol, err_msg=inlet)
    return flow["Mach"] / mach


def test_su2_expands_co2_along_the_isentrope(export, co2):
    path, _ = export(co2, "a.drg", "-p", "50bar:200bar", "-T", "350:500", "--tol", 1e-4)
    assert assert_isentropic_duct(path.parent, 120e5, 420, 110e5, 2e-4) == pytest.approx(1, 2e-3)


@pytest.mark.parametrize(
    ("p", "T", "inlets"),
    [
        ("1bar:66bar", "220:1000", [(40, 300), (1.2, 230), (10, 250), (60, 305), (64, 980)]),
        ("78bar:500bar", "220:1000", [(90, 225), (90, 290), (100, 320), (490, 230), (490, 990)]),
        ("1bar:500bar", "308:1000", [(1.2, 320), (40, 315), (90, 315), (490, 315), (2, 990)]),
        ("50bar:200bar", "350:500", [(150, 492), (60, 356), (190, 356), (55, 495)]),
    ],
)
def test_su2_solves_inlets_across_the_range(export, co2, p, T, inlets):
    path, _ = export(co2, "a.drg", "-p", p, "-T", T)
    for bar, total_T in inlets:
        assert_isentropic_duct(path.parent, bar * 1e5, total_T, bar * 0.95e5, 2e-3)
