"""The exported table in SU2 itself. Runs with -m slow, where SU2_CFD is on the PATH."""

import shutil
import subprocess

import CoolProp.CoolProp as CP
import numpy as np
import pytest

TOTAL_P, TOTAL_T, BACK_P = 120e5, 420.0, 110e5
CASE = f"""
SOLVER= EULER
FLUID_MODEL= DATADRIVEN_FLUID
INTERPOLATION_METHOD= LUT
FILENAMES_INTERPOLATOR= (a.drg)
REF_DIMENSIONALIZATION= DIMENSIONAL
INIT_OPTION= TD_CONDITIONS
MACH_NUMBER= 0.3
FREESTREAM_PRESSURE= {BACK_P}
FREESTREAM_TEMPERATURE= {TOTAL_T}
MESH_FORMAT= RECTANGLE
MESH_BOX_SIZE= (9, 3, 0)
MESH_BOX_LENGTH= (1, 0.25, 0)
MARKER_EULER= (y_minus, y_plus)
MARKER_RIEMANN= (x_minus, TOTAL_CONDITIONS_PT, {TOTAL_P}, {TOTAL_T}, 1, 0, 0, \\
    x_plus, STATIC_PRESSURE, {BACK_P}, 0, 0, 0, 0)
CONV_NUM_METHOD_FLOW= ROE
MUSCL_FLOW= NO
CFL_NUMBER= 10
ITER= 500
CONV_RESIDUAL_MINVAL= -7
OUTPUT_FILES= (RESTART_ASCII)
WRT_RESTART_COMPACT= NO
RESTART_FILENAME= flow
"""


@pytest.mark.slow
@pytest.mark.skipif(shutil.which("SU2_CFD") is None, reason="SU2 is not installed")
def test_su2_expands_co2_along_the_isentrope(export, co2):
    path, _ = export(co2, "a.drg", "-p", "50bar:200bar", "-T", "350:500", "--tol", 1e-4)
    (path.parent / "duct.cfg").write_text(CASE)
    subprocess.run(["SU2_CFD", "duct.cfg"], cwd=path.parent, check=True, timeout=300)
    flow = np.genfromtxt(path.parent / "flow.csv", delimiter=",", names=True)

    total_h, s = CP.PropsSI(["H", "S"], "P", TOTAL_P, "T", TOTAL_T, "CO2")
    rho, T, h, c = CP.PropsSI(["D", "T", "H", "A"], "P", BACK_P, "S", s, "CO2")
    np.testing.assert_allclose(flow["Density"], rho, rtol=2e-4)
    np.testing.assert_allclose(flow["Temperature"], T, rtol=2e-4)
    np.testing.assert_allclose(flow["Mach"], np.sqrt(2 * (total_h - h)) / c, rtol=2e-3)
