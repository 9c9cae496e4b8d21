"""The report and the header. tests/mixture reads the nodes back with pyfas."""

import re

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI


@pytest.fixture
def blend(shared_table):
    def build(p=(1e5, 35e5), T=(220, 400)):
        request = {"parameters": {"transport": "thermo"}, "options": {"verify": 20}}
        return shared_table("R407C.mix", p=p, T=T, **request)

    return build


def bubble_line(path):
    p, T = (
        np.array(re.search(rf"BUBBLE{key} = \((.*)\)", path.read_text())[1].split(","), float)
        for key in ("PRESSURES", "TEMPERATURES")
    )
    return p, T + 273.15


def assert_bubble_pressures(p, T, rel):
    exact = PropsSI("P", "T", T, "Q", 0, "R407C.mix")
    known = np.isfinite(exact)  # CoolProp's flash fails here and there
    assert known.mean() > 0.9
    assert p[known] == pytest.approx(exact[known], rel=rel)


def test_without_a_tolerance_the_report_claims_none(export, run, blend, table_file, reported):
    _, report = export(blend(), "a.tab")
    assert (report["tolerance"], report["met"], report["misses"]) == (None, None, [])
    assert reported(report, "RS") > 0.1
    text = run("export", table_file(blend()), "-o", "b.tab")
    assert re.search(r"tolerance +none\naccuracy +no limit applies; RS is off by up to 0\.2", text)
    assert "limit met" not in text


def test_a_tolerance_holds_for_every_column_measured(export, blend):
    _, report = export(blend(), "a.tab", "--tol", 1e-3, status=1)
    assert (report["tolerance"], report["met"]) == (1e-3, False)
    assert {"RS", "ROG", "HHL", "CPG"} <= {miss.split()[0] for miss in report["misses"]}
    _, report = export(blend(), "a.tab", "--tol", 1e-3, "-p", "5bar:10bar", "-T", "330:400")
    assert report["met"]


def test_bubble_pressures_beyond_the_tables_pressures(export, blend):
    path, report = export(blend(), "a.tab")
    p, T = bubble_line(path)
    assert p[:3] == pytest.approx([62644, 75835, 91153], rel=5e-4)
    assert_bubble_pressures(p[T < 353], T[T < 353], 1e-2)
    assert list(p == 1e9) == list(T > 359.3)
    notes = " ".join(report["notes"])
    assert "from 220 to 227.35 K lie below" in notes
    assert "from 344.9 to 355.92 K lie above" in notes
    assert "from 359.59 to 400 K are 1e9" in notes


def test_bubble_pressures_far_from_a_narrow_table(export, blend):
    p, T = bubble_line(export(blend(p=(8e5, 15e5), T=(240, 340)), "a.tab")[0])
    assert_bubble_pressures(p, T, 2e-2)
